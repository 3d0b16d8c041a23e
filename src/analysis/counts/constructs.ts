/** Counts of Rust constructs. They go by tokens, so they see into `verus!`, ghost code and every other macro. */
import type { Loop } from "../../syntax/outline/model.js";
import { readPath } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet, type TagSet } from "../../syntax/tags.js";
import type { Tokens } from "../../syntax/tokens.js";

const AS = tagSet("as");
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

/** `<T as Trait>::item`. The type in a cast is never followed by `>::`. */
export function countUfcsPaths({ tokens }: SourceFile): number {
  return countTokens(tokens, AS, (keyword) => {
    const { segments, end } = readPath(tokens, keyword + 1, "type");
    const closer = tokens.tag(end) === "(" ? tokens.next(end) : end;
    return segments.length > 0 && tokens.tag(closer) === ">" && tokens.tag(closer + 1) === "::";
  });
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
