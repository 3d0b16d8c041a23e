/** Counts of Rust constructs. They go by tokens, so they see into `verus!`, ghost code and every other macro. */
import type { Loop } from "../../syntax/outline/model.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import { isMacroCall, readPath } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet, type TagSet } from "../../syntax/tags.js";
import type { Tokens } from "../../syntax/tokens.js";

const AS_OR_BANG = tagSet("as", "!");
const WHERE = tagSet("where");
const OPENING_ANGLE = tagSet("<");
const DECLARES_TYPE = tagSet("struct", "enum", "union", "type", "trait", "fn");
const IN = tagSet("in");
const RANGE_OPERATORS = tagSet("..", "..=");

function countTokens(tokens: Tokens, candidates: TagSet, holds: (index: number) => boolean): number {
  let count = 0;
  for (let index = tokens.find(candidates); index < tokens.count; index = tokens.find(candidates, index + 1)) {
    if (holds(index)) count++;
  }
  return count;
}

/**
 * `<T as Trait>::item`; the type in a cast is never followed by `>::`. Those in the macros of plain Rust are counted
 * apart, since Rust parses them only once they are expanded.
 */
export function countUfcsPaths({ tokens, outline }: SourceFile): Record<"total" | "macros", number> {
  const counts = { total: 0, macros: 0 };
  let macroEnd = -1;
  for (let index = tokens.find(AS_OR_BANG); index < tokens.count; index = tokens.find(AS_OR_BANG, index + 1)) {
    if (tokens.tag(index) === "!") {
      const opener = tokens.tag(index - 1) === "macro_rules" ? index + 2 : index + 1;
      if (opener > index + 1 || isMacroCall(tokens, index - 1)) macroEnd = Math.max(macroEnd, tokens.partner(opener));
      continue;
    }
    const { segments, end } = readPath(tokens, index + 1, "type");
    const closer = tokens.tag(end) === "(" ? tokens.next(end) : end;
    if (segments.length === 0 || tokens.tag(closer) !== ">" || tokens.tag(closer + 1) !== "::") continue;
    const item = itemAt(outline, index);
    counts[index < macroEnd && !item?.inVerus && !item?.verified ? "macros" : "total"]++;
  }
  return counts;
}

/** `Vec<…>`. In an expression it would be `Vec::new` or `Vec::<…>`. */
export function countVecTypes({ tokens }: SourceFile): number {
  const isVecType = (angle: number): boolean => tokens.is(angle - 1, "Vec") && !tokens.isIn(angle - 2, DECLARES_TYPE);
  return countTokens(tokens, OPENING_ANGLE, isVecType);
}

export function countWhereClauses({ tokens }: SourceFile): number {
  return countTokens(tokens, WHERE, (keyword) => tokens.tag(keyword - 1) !== "$");
}

export function countForLoops({ tokens, outline }: SourceFile): Record<"range" | "iterator" | "total", number> {
  const loops = outline.loops.filter(({ keyword }) => tokens.tag(keyword) === "for");
  const range = loops.filter((loop) => runsOverRange(tokens, loop)).length;
  return { range, iterator: loops.length - range, total: loops.length };
}

/** `a..b` and `(a..b).rev()` do; `&v[a..b]` does not. */
function runsOverRange(tokens: Tokens, { keyword, clauses, body }: Loop): boolean {
  let first = tokens.findOuter(IN, keyword, body) + 1;
  if (tokens.tag(first + 1) === ":") first += 2;
  const [clause] = clauses;
  let end = clause && clause.first > keyword ? clause.first : body;
  while (tokens.findOuter(RANGE_OPERATORS, first, end) === end) {
    if (tokens.tag(first) !== "(") return false;
    end = tokens.partner(first++);
  }
  return true;
}
