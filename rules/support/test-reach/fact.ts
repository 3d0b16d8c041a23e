/** What shows that code uses a type's standard traits, which it does without writing a call. */
import type { Fact } from "../../../src/analysis/codebase.js";
import { itemAt } from "../../../src/syntax/outline/navigate.js";
import { isMacroCall, pathStart } from "../../../src/syntax/shapes.js";
import type { SourceFile } from "../../../src/syntax/source-file.js";
import { tagSet } from "../../../src/syntax/tags.js";
import type { Tokens } from "../../../src/syntax/tokens.js";

export interface ImplicitUses {
  /** The paths that end in a name with a capital. */
  readonly names: Set<string>;
  /** `Display`, `Debug` and `PartialEq`, where a macro uses them. */
  readonly traits: Set<string>;
}

const IDENTIFIER = tagSet("<ident>");
const STRING = tagSet("<string>");
/** Not `panic!` or an assertion's message, which a passing test does not format. */
const FORMATTING = new Set(["format", "format_args", "print", "println", "eprint", "eprintln", "write", "writeln"]);
const COMPARING = new Set(["assert_eq", "assert_ne", "debug_assert_eq", "debug_assert_ne", "prop_assert_eq"]);

/** By the index of the innermost item. */
export const implicitUsesFact: Fact<Map<number, ImplicitUses>> = { name: "implicit-uses", collect: collectUses };

function collectUses({ tokens, outline, text }: SourceFile): Map<number, ImplicitUses> {
  const byItem = new Map<number, ImplicitUses>();
  for (let index = tokens.find(IDENTIFIER); index < tokens.count; index = tokens.find(IDENTIFIER, index + 1)) {
    const initial = text.charAt(tokens.start(index));
    const isCapital = initial >= "A" && initial <= "Z";
    if (!isCapital && !isMacroCall(tokens, index)) continue;
    const item = itemAt(outline, index);
    if (!item || (item.kind !== "fn" && item.kind !== "macro-rules" && item.kind !== "macro-call")) continue;
    const uses = byItem.get(item.index) ?? { names: new Set(), traits: new Set() };
    byItem.set(item.index, uses);
    if (isCapital) uses.names.add(pathTo(tokens, index));
    else for (const trait of traitsOfMacro(tokens, index)) uses.traits.add(trait);
  }
  return byItem;
}

function pathTo(tokens: Tokens, last: number): string {
  return tokens.canonical({ first: pathStart(tokens, last), last }).replace(/^\$crate\b/, "crate");
}

function traitsOfMacro(tokens: Tokens, name: number): string[] {
  if (COMPARING.has(tokens.name(name))) return ["PartialEq"];
  if (!FORMATTING.has(tokens.name(name))) return [];
  const template = tokens.findOuter(STRING, name + 3, tokens.partner(name + 2));
  const placeholders = tokens.text(template).match(/\{\{|\{[^{}]*\}/g) ?? [];
  return placeholders.flatMap((each) => (each === "{{" ? [] : each.endsWith("?}") ? "Debug" : "Display"));
}
