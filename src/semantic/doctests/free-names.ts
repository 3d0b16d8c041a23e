/** The names that an example uses without declaring or importing them. */
import { namesIn } from "../../syntax/scan.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { MacroCall, Path } from "../../syntax/tree/base.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { variablesOf } from "../bindings.js";
import { STANDARD_MACROS } from "../std/macros.js";
import { AMBIENT_CRATES, PRELUDE_PATHS } from "../std/prelude.js";
import { symbolsFact } from "../symbols/fact.js";
import { boundName } from "../use-trees.js";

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

const WITHOUT_USES = new Set<Node["kind"]>(["use", "macro-rules", "extern-crate", "attribute"]);
const PATH_KEYWORDS = ["self", "Self", "super", "crate"];
const CAPITALISED = /^\p{Lu}/u;

export function exampleNames(example: SourceFile): ExampleNames {
  const { symbols } = symbolsFact.collect(example);
  const leaves = symbols.flatMap((symbol) => symbol.leaves ?? []);
  const known = new Set([
    ...PATH_KEYWORDS,
    ...example.shared(variablesOf).map(({ name }) => name.text),
    ...leaves.flatMap((leaf) => boundName(leaf) ?? []),
    ...symbols.flatMap(({ kind, name }) => (kind === "impl" || kind === "macro-call" ? [] : name)),
    ...symbols.flatMap(({ generics = [], variants = [] }) => [...generics.map(({ name }) => name), ...variants]),
  ]);
  const importsMacros = symbols.some(({ attributes }) => attributes?.includes("macro_use"));
  const free = new Map<string, FreeName>();
  const macros: string[] = [];
  const add = (name: string, usage: Usage | undefined, offset: number): void => {
    const isAmbient =
      usage === "macro"
        ? importsMacros || STANDARD_MACROS.has(name)
        : PRELUDE_PATHS.has(name) || AMBIENT_CRATES.has(name);
    if (usage && !isAmbient && !free.has(name)) free.set(name, { name, usage, offset });
  };
  example.visit(example.tree.root, (node, ancestors) => {
    const parent = ancestors.at(-1);
    const isOpaque = node.kind === "macro-call" && mayDeclareItems(node, ancestors);
    const path = isOpaque ? node.path : node;
    if (path.kind === "path") add(path.segments[0]?.name ?? "", usageOf(path, isOpaque ? node : parent), path.start);
    // A constant in a pattern looks like a variable.
    if (node.kind === "binding-pattern" && parent?.kind !== "let" && parent?.kind !== "parameter")
      add(node.name.text, CAPITALISED.test(node.name.text) ? "item" : undefined, node.name.start);
    if (isOpaque) {
      macros.push(node.name);
      for (const name of namesIn(example, example.tokens.inside(node.contents.opener))) known.add(name);
    }
    return isOpaque || WITHOUT_USES.has(node.kind) ? "skip" : undefined;
  });
  return {
    free: [...free.values()].filter(({ name }) => !known.has(name)),
    globs: leaves.filter(({ form }) => form === "glob").map(({ path }) => path),
    macros,
  };
}

function mayDeclareItems({ name, path, start }: MacroCall, ancestors: readonly Node[]): boolean {
  if (STANDARD_MACROS.has(name)) return name === "thread_local" || name === "stringify";
  if (path.segments.length > 1 || ancestors.at(-1)?.kind === "macro-item") return true;
  // A macro's arguments are visited as statements too.
  const index = ancestors.findLastIndex(({ kind }) => kind === "expression-statement");
  const statement = ancestors[index];
  const startsStatement = statement?.kind === "expression-statement" && statement.expression.start === start;
  return startsStatement && ancestors[index - 1]?.kind !== "macro-call";
}

/** How the path uses its first segment. None where that may be a variable, or is no name in scope. */
function usageOf(path: Path, parent: Node | undefined): Usage | undefined {
  const [first, second] = path.segments;
  if (!first || path.qualifier || path.isGlobal) return undefined;
  if (!second && parent?.kind === "macro-call" && parent.path === path) return "macro";
  // As in `Iterator<Item = u8>` and `format!("{N}", N = 1)`.
  const isLabel =
    parent?.kind === "constraint"
      ? parent.name === path
      : parent?.kind === "binary" && parent.operator === "=" && parent.left === path;
  if (!second && isLabel) return undefined;
  if (CAPITALISED.test(first.name)) return "item";
  if (second) return "prefix";
  return first.arguments.length > 0 || (parent?.kind === "call" && parent.callee === path) ? "call" : undefined;
}
