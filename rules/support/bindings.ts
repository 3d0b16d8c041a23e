/** Where variables are bound. Found by token, so ghost variables and those in macro arguments are found too. */
import { readBindings } from "../../src/syntax/outline/navigate.js";
import { endsValue, splitAtCommas } from "../../src/syntax/shapes.js";
import type { SourceFile } from "../../src/syntax/source-file.js";
import { tagSet } from "../../src/syntax/tags.js";
import type { Tokens } from "../../src/syntax/tokens.js";

const BINDERS = tagSet("let", "for", "match", "|");
const LET_PATTERN_ENDS = tagSet("=", ":", ";");
const FOR_PATTERN_ENDS = tagSet("in", ";", "fn", "impl", "for");
const PARAMETER_ENDS = tagSet("|", "||", ";", "=>");
const BEFORE_PARAMETERS = tagSet("forall", "exists", "choose");
const AFTER_STRUCT_PATTERN = tagSet("=>", "|", "if");
const AFTER_NON_VARIABLE = tagSet("::", "(", "{", "!");
const BEFORE_NON_VARIABLE = tagSet("::", "$", "#");
const MODE_WORDS = tagSet("ghost", "tracked");
const BLOCK = tagSet("{", ";");
const COLON = tagSet(":");
const GUARD = tagSet("if");

/** Token indexes from `first` up to, but not including, `end`. */
type Pattern = readonly [first: number, end: number];

/** The token of each name that a parameter, `let`, `for`, closure, quantifier or match arm binds, in order. */
export function boundVariables({ tokens, outline }: SourceFile): number[] {
  const names = new Set<number>();
  const add = ([first, end]: Pattern): void => {
    for (let index = first; index < end; index++) {
      if (tokens.tag(index) === "#") index = tokens.partner(index + 1);
      else if (isVariable(tokens, index, end)) names.add(index);
    }
  };
  for (const item of outline.items) {
    if (item.kind !== "fn") continue;
    for (const { pattern } of readBindings(tokens, item.params)) add([pattern.first, pattern.last + 1]);
  }
  const closingBars = new Set<number>();
  for (let index = tokens.find(BINDERS); index < tokens.count; index = tokens.find(BINDERS, index + 1)) {
    if (!closingBars.has(index)) patternsAt(tokens, index, closingBars).forEach(add);
  }
  return [...names].sort((a, b) => a - b);
}

function patternsAt(tokens: Tokens, binder: number, closingBars: Set<number>): Pattern[] {
  const first = binder + 1;
  switch (tokens.tag(binder)) {
    case "let":
      return [[first, tokens.findOuter(LET_PATTERN_ENDS, first, tokens.count)]];
    case "for": {
      const end = tokens.findOuter(FOR_PATTERN_ENDS, first, tokens.count);
      return tokens.tag(end) === "in" ? [[first, end]] : [];
    }
    case "match":
      return armPatterns(tokens, tokens.findOuter(BLOCK, first, tokens.count));
    default: {
      if (endsValue(tokens, binder - 1) && !tokens.isIn(binder - 1, BEFORE_PARAMETERS)) return [];
      const end = tokens.findOuter(PARAMETER_ENDS, first, tokens.count);
      if (tokens.tag(end) !== "|") return [];
      closingBars.add(end);
      return splitAtCommas(tokens, { first, last: end - 1 }, "types").map((parameter) => [
        parameter.first,
        tokens.findOuter(COLON, parameter.first, parameter.last + 1),
      ]);
    }
  }
}

function armPatterns(tokens: Tokens, body: number): Pattern[] {
  if (tokens.tag(body) !== "{") return [];
  const patterns: Pattern[] = [];
  let first = body + 1;
  for (let index = first; index < tokens.partner(body); index = tokens.next(index)) {
    const tag = tokens.tag(index);
    const next = tokens.next(index);
    if (tag === "=>") patterns.push([first, tokens.findOuter(GUARD, first, index)]);
    if (tag === "," || tag === "=>" || (tag === "{" && !tokens.isIn(next, AFTER_STRUCT_PATTERN))) first = next;
  }
  return patterns;
}

function isVariable(tokens: Tokens, index: number, end: number): boolean {
  if (!tokens.isName(index) || tokens.tag(index) === "_" || tokens.isIn(index - 1, BEFORE_NON_VARIABLE)) return false;
  if (index + 1 < end) {
    const isField = tokens.tag(index + 1) === ":";
    const isModeWord = tokens.isIn(index, MODE_WORDS) && tokens.isWord(index + 1);
    if (isField || isModeWord || tokens.isIn(index + 1, AFTER_NON_VARIABLE)) return false;
  }
  // In a pattern, a capital marks a constant or a variant.
  return !/^\p{Lu}/u.test(tokens.name(index));
}
