/** Where variables are bound. Found by token, so ghost variables and those in macro arguments are found too. */
import { readBindings } from "../../src/syntax/outline/navigate.js";
import { endsValue, splitAtCommas } from "../../src/syntax/shapes.js";
import type { SourceFile } from "../../src/syntax/source-file.js";
import { tagSet } from "../../src/syntax/tags.js";
import type { Span, Tokens } from "../../src/syntax/tokens.js";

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

/** Takes the tokens from `first` up to, but not including, `end`. */
type AddPattern = (first: number, end: number) => void;

/** By token: 1 for each name that a parameter, `let`, `for`, closure, quantifier or match arm binds. */
export function bindingMarks({ tokens, outline }: SourceFile): Uint8Array {
  const marks = new Uint8Array(tokens.count);
  const add: AddPattern = (first, end) => {
    for (let index = first; index < end; index++) {
      if (tokens.tag(index) === "#") index = tokens.next(index + 1) - 1;
      else if (isVariable(tokens, index, end)) marks[index] = 1;
    }
  };
  for (const item of outline.items) {
    if (item.kind !== "fn") continue;
    for (const { pattern } of readBindings(tokens, item.params)) add(pattern.first, pattern.last + 1);
  }
  const closingBars = new Set<number>();
  for (let index = tokens.find(BINDERS); index < tokens.count; index = tokens.find(BINDERS, index + 1)) {
    const tag = tokens.tag(index);
    const first = index + 1;
    if (tag === "let") {
      add(first, tokens.findOuter(LET_PATTERN_ENDS, first, tokens.count));
    } else if (tag === "for") {
      const end = tokens.findOuter(FOR_PATTERN_ENDS, first, tokens.count);
      if (tokens.tag(end) === "in") add(first, end);
    } else if (tag === "match") {
      addArms(tokens, tokens.findOuter(BLOCK, first, tokens.count), add);
    } else if (!closingBars.has(index)) {
      closingBars.add(addParameters(tokens, index, add));
    }
  }
  return marks;
}

/** The tokens of those names, in order. */
export function boundVariables(file: SourceFile): number[] {
  return variablesWithin(file.shared(bindingMarks), { first: 0, last: file.tokens.count - 1 });
}

export function variablesWithin(marks: Uint8Array, { first, last }: Span): number[] {
  const variables: number[] = [];
  for (let token = first; token <= last; token++) if (marks[token] === 1) variables.push(token);
  return variables;
}

/** Returns the closing bar, or -1 if this one opens no parameters. */
function addParameters(tokens: Tokens, bar: number, add: AddPattern): number {
  if (endsValue(tokens, bar - 1) && !tokens.isIn(bar - 1, BEFORE_PARAMETERS)) return -1;
  const end = tokens.findOuter(PARAMETER_ENDS, bar + 1, tokens.count);
  if (tokens.tag(end) !== "|") return -1;
  for (const { first, last } of splitAtCommas(tokens, { first: bar + 1, last: end - 1 }, "types")) {
    add(first, tokens.findOuter(COLON, first, last + 1));
  }
  return end;
}

function addArms(tokens: Tokens, body: number, add: AddPattern): void {
  if (tokens.tag(body) !== "{") return;
  let first = body + 1;
  for (let index = first; index < tokens.partner(body); index = tokens.next(index)) {
    const tag = tokens.tag(index);
    const next = tokens.next(index);
    if (tag === "=>") add(first, tokens.findOuter(GUARD, first, index));
    if (tag === "," || tag === "=>" || (tag === "{" && !tokens.isIn(next, AFTER_STRUCT_PATTERN))) first = next;
  }
}

function isVariable(tokens: Tokens, index: number, end: number): boolean {
  if (!tokens.isName(index) || tokens.tag(index) === "_" || tokens.isIn(index - 1, BEFORE_NON_VARIABLE)) return false;
  if (index + 1 < end) {
    const isField = tokens.tag(index + 1) === ":";
    const isModeWord = tokens.isIn(index, MODE_WORDS) && tokens.isWord(index + 1);
    if (isField || isModeWord || tokens.isIn(index + 1, AFTER_NON_VARIABLE)) return false;
  }
  // In a pattern, a capital marks a constant or a variant. An `r` may start a raw identifier.
  const initial = tokens.source.charAt(tokens.start(index));
  return (initial >= "a" && initial <= "z" && initial !== "r") || !/^\p{Lu}/u.test(tokens.name(index));
}
