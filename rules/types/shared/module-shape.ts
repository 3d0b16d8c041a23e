/** What a file's modules and impls offer, for the rules of a style in which a module is a type and its trait. */
import {
  cfgsOfItem,
  isOnlyInTests,
  type Item,
  type NodeOf,
  type Place,
  type Range,
  type SourceFile,
} from "../../../src/rule-api.js";

export interface ModuleShape {
  /** None for the file itself. */
  readonly declaration: Item | undefined;
  readonly items: readonly Item[];
}

export interface InherentImpl {
  readonly impl: Item;
  /** From `impl` to the end of the type. */
  readonly header: Range;
  /** The names of the `pub` functions. */
  readonly publics: readonly string[];
  /** The names of the other functions, `pub(crate)` ones included. */
  readonly internals: readonly string[];
}

const DATA_KINDS = new Set(["struct", "enum", "union", "type"]);
const CODE_KINDS = new Set(["fn", "trait", "impl"]);

export function isProductCode({ packagePath }: Place): boolean {
  return !/^(?:tests|benches|examples)\//.test(packagePath);
}

/** A type that a macro's definition or arguments declare counts too. */
export function hasPublicDataType(items: readonly Item[]): boolean {
  return items.some(({ kind, visibility, children, inMacro }) =>
    DATA_KINDS.has(kind)
      ? visibility === "pub"
      : (inMacro || kind === "macro-call" || kind === "macro-rules") && hasPublicDataType(children),
  );
}

/** The file itself and its top-level inline public modules, as far as they hold functions, traits or impls. */
export function modulesWithCode(file: SourceFile): ModuleShape[] {
  const isShipped = (item: Item): boolean => !item.inMacro && !isOnlyInTests(cfgsOfItem(file, item));
  const roots = file.outline.roots.filter(isShipped);
  const inline = roots
    .filter(({ kind, visibility }) => kind === "mod" && visibility === "pub")
    .map((declaration) => ({ declaration, items: declaration.children.filter(isShipped) }));
  const modules = [{ declaration: undefined, items: roots }, ...inline];
  return modules.filter(({ items }) => items.some(({ kind }) => CODE_KINDS.has(kind)));
}

export function functionsOf({ children }: Item): Item[] {
  return children.filter(({ kind }) => kind === "fn");
}

/** The inherent impls among the items that have functions. */
export function inherentImpls(file: SourceFile, items: readonly Item[]): InherentImpl[] {
  return items.flatMap((impl) => {
    const functions = functionsOf(impl);
    if (impl.node?.kind !== "impl" || impl.node.trait || impl.inMacro || functions.length === 0) return [];
    return {
      impl,
      header: { start: file.nameRangeOf(impl).start, end: impl.node.type.end },
      publics: functions.filter(({ visibility }) => visibility === "pub").map(({ name }) => name),
      internals: functions.filter(({ visibility }) => visibility !== "pub").map(({ name }) => name),
    };
  });
}

export function isTraitImpl(item: Item | undefined): boolean {
  return item?.node?.kind === "impl" && item.node.trait !== undefined;
}

export function parametersOf({ node }: Item): readonly NodeOf<"parameter">[] {
  return (node?.kind === "fn" && node.parameters?.parameters) || [];
}
