/** The types that each item uses, and the standard traits that it uses on them without writing a call. */
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { MacroCall } from "../../syntax/tree/base.js";
import type { Node } from "../../syntax/tree/nodes.js";
import type { Fact } from "../codebase.js";

/** The paths here are those that end in a capitalised name, and so may name a type. */
export interface TypeUses {
  /** The paths anywhere in an item that can run. */
  readonly named: readonly string[];
  /** The paths in a function's result, a constant's type, or a type's fields. */
  readonly yielded: readonly string[];
  /** The `TRAIT_BITS` of the traits that its formatting and comparing macros use. */
  readonly traits: number;
}

const DISPLAY = 1;
const DEBUG = 2;
const PARTIAL_EQ = 4;
export const TRAIT_BITS = new Map([
  ["Display", DISPLAY],
  ["Debug", DEBUG],
  ["PartialEq", PARTIAL_EQ],
]);

/** Not `panic!` or an assertion's message, which a passing test does not format. */
const FORMATTING = new Set(["format", "format_args", "print", "println", "eprint", "eprintln", "write", "writeln"]);
const COMPARING = new Set(["assert_eq", "assert_ne", "debug_assert_eq", "debug_assert_ne", "prop_assert_eq"]);

/** By the item's index. */
export const typeUsesFact: Fact<Map<number, TypeUses>> = { name: "type-uses", collect: collectUses };

function collectUses(file: SourceFile): Map<number, TypeUses> {
  const byItem = new Map<number, TypeUses>();
  for (const item of file.outline.items) {
    const [named, yielded] = [new Set<string>(), new Set<string>()];
    let traits = 0;
    if (item.kind === "fn" ? item.mode === "exec" : item.kind === "macro-rules" || item.kind === "macro-call") {
      file.visitItem(item, (node) => {
        addPaths(node, named);
        if (node.kind === "macro-call") traits |= traitsOfMacro(node);
      });
    }
    const part = yieldingPart(item);
    if (part) file.visit(part, (node) => addPaths(node, yielded));
    if (named.size + yielded.size + traits > 0)
      byItem.set(item.index, { named: [...named], yielded: [...yielded], traits });
  }
  return byItem;
}

function yieldingPart({ node }: Item): Node | undefined {
  switch (node?.kind) {
    case "fn":
    case "assume-specification":
      return node.result?.type;
    case "const":
    case "static":
      return node.type;
    case "struct":
    case "union":
      return node.fields;
    case "enum":
      return node.variants;
    default:
      return undefined;
  }
}

/** Each prefix counts, since `Stack::new` uses `Stack`. */
function addPaths(node: Node, paths: Set<string>): Set<string> {
  if (node.kind !== "path" || node.qualifier) return paths;
  let prefix = node.isGlobal ? "::" : "";
  for (const { name } of node.segments) {
    if (/^\p{Lu}/u.test(name)) paths.add(prefix + name);
    prefix += `${name}::`;
  }
  return paths;
}

function traitsOfMacro({ name, contents }: MacroCall): number {
  if (COMPARING.has(name)) return PARTIAL_EQ;
  if (!FORMATTING.has(name)) return 0;
  const template = contents.nodes.filter((node) => node.kind === "literal").find(({ type }) => type === "string");
  let traits = 0;
  for (const placeholder of template?.text.match(/\{\{|\{[^{}]*\}/g) ?? []) {
    if (placeholder !== "{{") traits |= placeholder.endsWith("?}") ? DEBUG : DISPLAY;
  }
  return traits;
}
