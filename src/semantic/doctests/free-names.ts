/** The names that an example uses without declaring or importing them. */
import { AMBIENT_CRATES, PRELUDE_PATHS } from "../std/prelude.js";
import { symbolsFact } from "../symbols/fact.js";
import { attributeBracket } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { isMacroCall } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Tokens } from "../../syntax/tokens.js";
import { boundName } from "../use-trees.js";
import { boundVariables } from "../bindings.js";
import { STANDARD_MACROS } from "../std/macros.js";

/** `call` is `f(…)`, `prefix` is `m::…`, and `item` is any name with a capital. */
export type Usage = "macro" | "call" | "prefix" | "item";

export interface FreeName {
  readonly name: string;
  readonly usage: Usage;
  readonly offset: number;
}

export interface ExampleNames {
  /** The first use of each. */
  readonly free: readonly FreeName[];
  /** The paths of its glob imports. */
  readonly globs: readonly (readonly string[])[];
  /** The macros that it calls as statements, which may declare or import more. */
  readonly macros: readonly string[];
}

const BEFORE_NON_USE = tagSet(".", "::", "$");
const AFTER_NON_USE = tagSet(":", "=");
const STATEMENT_BOUNDS = tagSet(";", "{", "}", "]");
const OPAQUE_ITEMS = new Set(["use", "macro-rules", "extern-crate"]);

export function exampleNames(example: SourceFile): ExampleNames {
  const { tokens, outline } = example;
  const { symbols } = symbolsFact.collect(example, []);
  const leaves = symbols.flatMap((symbol) => symbol.leaves ?? []);
  const known = new Set([
    ...example.shared(boundVariables).map((token) => tokens.name(token)),
    ...leaves.flatMap((leaf) => boundName(leaf) ?? []),
    ...symbols.flatMap(({ kind, name }) => (kind === "impl" || kind === "macro-call" ? [] : name)),
    ...symbols.flatMap(({ generics = [], variants = [] }) => [...generics.map(({ name }) => name), ...variants]),
  ]);
  const importsMacros = symbols.some(({ attributes }) => attributes?.includes("macro_use"));
  const opaque = new Map(outline.items.filter(({ kind }) => OPAQUE_ITEMS.has(kind)).map((item) => [item.first, item]));
  const free = new Map<string, FreeName>();
  const names = usableNames(tokens, opaque, known);
  for (const index of names) {
    const name = tokens.name(index);
    const usage = usageAt(tokens, index);
    const isAmbient =
      usage === "macro"
        ? importsMacros || STANDARD_MACROS.has(name)
        : PRELUDE_PATHS.has(name) || AMBIENT_CRATES.has(name);
    if (usage && !isAmbient && !free.has(name)) free.set(name, { name, usage, offset: tokens.start(index) });
  }
  return {
    free: [...free.values()].filter(({ name }) => !known.has(name)),
    globs: leaves.filter(({ form }) => form === "glob").map(({ path }) => path),
    macros: names.filter((index) => mayDeclareItems(tokens, index)).map((index) => tokens.name(index)),
  };
}

/** Names outside attributes and imports. Those in a macro call that may declare them are added to `known`. */
function usableNames(tokens: Tokens, opaque: ReadonlyMap<number, Item>, known: Set<string>): number[] {
  const names: number[] = [];
  let declaringEnd = -1;
  for (let index = 0; index < tokens.count; index++) {
    const bracket = attributeBracket(tokens, index);
    const skipped = opaque.get(index)?.last ?? (bracket < 0 ? undefined : tokens.partner(bracket));
    if (skipped !== undefined) index = skipped;
    else if (!tokens.isName(index)) continue;
    else if (index < declaringEnd) known.add(tokens.name(index));
    else {
      names.push(index);
      if (mayDeclareItems(tokens, index)) declaringEnd = tokens.partner(index + 2);
    }
  }
  return names;
}

function mayDeclareItems(tokens: Tokens, name: number): boolean {
  if (!isMacroCall(tokens, name)) return false;
  if (STANDARD_MACROS.has(tokens.name(name))) return tokens.is(name, "thread_local") || tokens.is(name, "stringify");
  return tokens.isIn(name - 1, STATEMENT_BOUNDS) || tokens.tag(name - 1) === "::";
}

function usageAt(tokens: Tokens, index: number): Usage | undefined {
  if (tokens.isIn(index - 1, BEFORE_NON_USE)) return undefined;
  if (isMacroCall(tokens, index)) return "macro";
  const isAnnotation = tokens.tag(index - 1) === ":";
  if (tokens.isIn(index + 1, AFTER_NON_USE) && !isAnnotation) return undefined;
  if (/^\p{Lu}/u.test(tokens.name(index))) return "item";
  if (tokens.tag(index + 1) === "::") return tokens.tag(index + 2) === "<" ? "call" : "prefix";
  return tokens.tag(index + 1) === "(" ? "call" : undefined;
}
