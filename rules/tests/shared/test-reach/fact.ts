/** What shows that code uses a type's standard traits, which it does without writing a call. */
import { isMacroCall, pathStart, tagSet, type Fact, type SourceFile, type Tokens } from "../../../../src/rule-api.js";

export interface ImplicitUses {
  /** The paths that end in a name with a capital. */
  readonly names: readonly string[];
  /** The `TRAIT_BITS` of those that its macros use. */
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

const IDENTIFIER = tagSet("<ident>");
const STRING = tagSet("<string>");
/** Not `panic!` or an assertion's message, which a passing test does not format. */
const FORMATTING = new Set(["format", "format_args", "print", "println", "eprint", "eprintln", "write", "writeln"]);
const COMPARING = new Set(["assert_eq", "assert_ne", "debug_assert_eq", "debug_assert_ne", "prop_assert_eq"]);

/** By the index of the innermost item. */
export const implicitUsesFact: Fact<Map<number, ImplicitUses>> = { name: "implicit-uses", collect: collectUses };

function collectUses(file: SourceFile): Map<number, ImplicitUses> {
  const byItem = new Map<number, ImplicitUses>();
  for (const item of file.outline.items) {
    const mayRun =
      item.kind === "fn" ? item.mode === "exec" : item.kind === "macro-rules" || item.kind === "macro-call";
    if (!mayRun) continue;
    const names = new Set<string>();
    let traits = 0;
    let from = item.first;
    for (const child of item.children) {
      traits |= readUses(file, from, child.first, names);
      from = child.last + 1;
    }
    traits |= readUses(file, from, item.last + 1, names);
    if (names.size > 0 || traits !== 0) byItem.set(item.index, { names: [...names], traits });
  }
  return byItem;
}

/** Adds to the names, and returns the traits. */
function readUses({ tokens, text }: SourceFile, from: number, to: number, names: Set<string>): number {
  let traits = 0;
  for (let index = tokens.find(IDENTIFIER, from, to); index < to; index = tokens.find(IDENTIFIER, index + 1, to)) {
    const initial = text.charAt(tokens.start(index));
    if (initial >= "A" && initial <= "Z") names.add(pathTo(tokens, index));
    else if (isMacroCall(tokens, index)) traits |= traitsOfMacro(tokens, index);
  }
  return traits;
}

function pathTo(tokens: Tokens, last: number): string {
  const first = pathStart(tokens, last);
  const isDollarCrate = tokens.tag(first) === "$" && tokens.tag(first + 1) === "crate";
  return tokens.sharedText({ first: isDollarCrate ? first + 1 : first, last });
}

function traitsOfMacro(tokens: Tokens, name: number): number {
  if (COMPARING.has(tokens.name(name))) return PARTIAL_EQ;
  if (!FORMATTING.has(tokens.name(name))) return 0;
  const template = tokens.findOuter(STRING, name + 3, tokens.partner(name + 2));
  let traits = 0;
  for (const placeholder of tokens.text(template).match(/\{\{|\{[^{}]*\}/g) ?? []) {
    if (placeholder !== "{{") traits |= placeholder.endsWith("?}") ? DEBUG : DISPLAY;
  }
  return traits;
}
