/** What a file's modules and impls offer, for the rules of a style in which a module is a type and its trait. */
import {
  isOnlyInTests,
  itemCfg,
  tagSet,
  type Item,
  type Place,
  type SourceFile,
  type Tokens,
} from "../../../src/rule-api.js";

export interface ModuleShape {
  /** None for the file itself. */
  readonly declaration: Item | undefined;
  readonly items: readonly Item[];
}

export interface InherentImpl {
  readonly impl: Item;
  readonly publics: readonly string[];
  /** `pub(crate)` and the like are among these. */
  readonly internals: readonly string[];
}

const PUB = tagSet("pub");
const DATA_KINDS = new Set(["struct", "enum", "union", "type"]);
const CODE_KINDS = new Set(["fn", "trait", "impl"]);

export function isProductCode({ packagePath }: Place): boolean {
  return !/^(?:tests|benches|examples)\//.test(packagePath);
}

/** One that a macro's definition or arguments declare counts too. */
export function hasPublicDataType(tokens: Tokens, items: readonly Item[]): boolean {
  return items.some(({ kind, visibility, first, last }) => {
    if (kind !== "macro-call" && kind !== "macro-rules") return visibility === "pub" && DATA_KINDS.has(kind);
    for (let at = tokens.find(PUB, first, last); at < last; at = tokens.find(PUB, at + 1, last)) {
      if (DATA_KINDS.has(tokens.tag(at + 1))) return true;
    }
    return false;
  });
}

/** The file itself and its top-level inline public modules, as far as they hold functions, traits or impls. */
export function modulesWithCode({ tokens, outline }: SourceFile): ModuleShape[] {
  const isShipped = (item: Item): boolean => !item.inMacro && !isOnlyInTests(itemCfg(tokens, item));
  const roots = outline.roots.filter(isShipped);
  const inline = roots
    .filter(({ kind, visibility }) => kind === "mod" && visibility === "pub")
    .map((declaration) => ({ declaration, items: declaration.children.filter(isShipped) }));
  const modules = [{ declaration: undefined, items: roots }, ...inline];
  return modules.filter(({ items }) => items.some(({ kind }) => CODE_KINDS.has(kind)));
}

export function functionsOf({ children }: Item): Item[] {
  return children.filter(({ kind }) => kind === "fn");
}

/** Those among the items that have functions. */
export function inherentImpls(items: readonly Item[]): InherentImpl[] {
  return items.flatMap((impl) => {
    const functions = impl.kind === "impl" && !impl.target && !impl.inMacro ? functionsOf(impl) : [];
    const publics = functions.filter(({ visibility }) => visibility === "pub").map(({ name }) => name);
    const internals = functions.filter(({ visibility }) => visibility !== "pub").map(({ name }) => name);
    return functions.length > 0 ? { impl, publics, internals } : [];
  });
}
