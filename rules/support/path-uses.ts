/** The paths that a file's code uses, kept as offsets so that they cost little where no rule looks at them. */
import type { CodebaseFile, Fact } from "../../src/analysis/codebase.js";
import type { Namespace } from "../../src/analysis/names/scope.js";
import { attributeBracket } from "../../src/syntax/attributes.js";
import { isMacroCall, isPathSegment, skipAngles } from "../../src/syntax/shapes.js";
import type { SourceFile } from "../../src/syntax/source-file.js";
import { tagSet } from "../../src/syntax/tags.js";
import type { Range, Tokens } from "../../src/syntax/tokens.js";

export interface PathUse extends Range {
  readonly path: readonly string[];
  /** Those to try, in order. */
  readonly namespaces: readonly Namespace[];
}

/** How a path stands in the code. */
const [CALL, MACRO, BINDING, OTHER] = [0, 1, 2, 3];
const NAMESPACES: readonly (readonly Namespace[])[] = [["value"], ["macro"], [], ["value", "type"]];

// prettier-ignore
const BEFORE_NO_USE = tagSet(
  ".", "fn", "struct", "enum", "union", "trait", "mod", "type", "static", "macro_rules",
);
const BEFORE_BINDING = tagSet("let", "mut", "ref", "for", "ghost", "tracked", "|");

/** For each path: its form, its number of segments, then the start and end of each. Imports are left out. */
export const pathUsesFact: Fact<Int32Array> = { name: "path-uses", collect: collectPaths };

function collectPaths({ tokens, outline }: SourceFile): Int32Array {
  const imports = outline.items.filter(({ kind }) => kind === "use" || kind === "extern-crate");
  const numbers: number[] = [];
  let nextImport = 0;
  for (let index = 0; index < tokens.count; index++) {
    const upcoming = imports[nextImport];
    if (upcoming && index >= upcoming.first) {
      index = upcoming.last;
      nextImport++;
    } else if (attributeBracket(tokens, index) >= 0) {
      index = tokens.partner(attributeBracket(tokens, index));
    } else if (startsPath(tokens, index)) {
      addPath(tokens, index, numbers);
    }
  }
  return Int32Array.from(numbers);
}

function startsPath(tokens: Tokens, index: number): boolean {
  if (!isPathSegment(tokens, index) || tokens.isIn(index - 1, BEFORE_NO_USE)) return false;
  if (tokens.tag(index - 1) === "$") return tokens.tag(index) === "crate";
  if (tokens.tag(index - 1) === "::") return !isPathSegment(tokens, index - 2) && tokens.tag(index - 2) !== ">";
  return tokens.tag(index) === "<ident>" || tokens.tag(index + 1) === "::";
}

function addPath(tokens: Tokens, first: number, numbers: number[]): void {
  const header = numbers.push(OTHER, 0) - 2;
  let last = first;
  let end: number;
  for (; ; last = end + 1) {
    numbers.push(tokens.start(last), tokens.end(last));
    end = tokens.tag(last + 1) === "::" && tokens.tag(last + 2) === "<" ? skipAngles(tokens, last + 2) : last + 1;
    if (tokens.tag(end) !== "::" || !isPathSegment(tokens, end + 1)) break;
  }
  numbers[header + 1] = (numbers.length - header - 2) / 2;
  if (isMacroCall(tokens, last)) numbers[header] = MACRO;
  else if (tokens.tag(end) === "(") numbers[header] = CALL;
  else if (last === first && (tokens.tag(end) === ":" || bindsVariable(tokens, first))) numbers[header] = BINDING;
}

function bindsVariable(tokens: Tokens, name: number): boolean {
  const isBorrowed = tokens.tag(name - 2) === "&" || tokens.tag(name - 2) === "*";
  return tokens.isIn(name - 1, BEFORE_BINDING) && !isBorrowed;
}

export interface PathUses {
  readonly uses: PathUse[];
  /** The names that the file gives to variables and fields, with their offsets in order. */
  readonly bindings: Range[];
}

export function readPathUses({ text }: CodebaseFile, numbers: Int32Array): PathUses {
  const found: PathUses = { uses: [], bindings: [] };
  for (let at = 0; at < numbers.length;) {
    const [form = OTHER, count = 0] = numbers.subarray(at, at + 2);
    const offsets = numbers.subarray(at + 2, (at += 2 + 2 * count));
    const range = { start: offsets[0] ?? 0, end: offsets.at(-1) ?? 0 };
    const path = Array.from({ length: count }, (_, segment) =>
      text.slice(offsets[2 * segment], offsets[2 * segment + 1]).replace(/^r#/, ""),
    );
    if (form === BINDING) found.bindings.push(range);
    else found.uses.push({ ...range, path, namespaces: NAMESPACES[form] ?? [] });
  }
  return found;
}
