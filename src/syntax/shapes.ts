/** Small token patterns that the outline and the analyses both need. */
import { MAX_NESTING_DEPTH } from "./limits.js";
import { tagSet } from "./tags.js";
import type { Span, Tokens } from "./tokens.js";

const PATH_KEYWORDS = tagSet("self", "Self", "super", "crate");
/** Words that `!(…)` can follow as a negation. */
// prettier-ignore
const WORDS_BEFORE_NEGATION = tagSet(
  "requires", "recommends", "ensures", "default_ensures", "returns", "decreases", "invariant",
  "invariant_except_break", "invariant_ensures", "implies", "when", "has",
);

function isPathSegment(tokens: Tokens, index: number): boolean {
  return tokens.isName(index) || tokens.isIn(index, PATH_KEYWORDS);
}

/** Whether the token is the name in `name!(…)`, with any delimiter. */
export function isMacroCall(tokens: Tokens, name: number): boolean {
  if (tokens.tag(name + 1) !== "!" || !tokens.isOpener(name + 2) || !tokens.isName(name)) return false;
  return !tokens.isIn(name, WORDS_BEFORE_NEGATION) || tokens.tag(name - 1) === "::";
}

/** The first token of the `a::b::c` that ends at this segment. */
export function pathStart(tokens: Tokens, last: number): number {
  let first = last;
  while (tokens.tag(first - 1) === "::" && isPathSegment(tokens, first - 2)) first -= 2;
  if (tokens.tag(first - 1) === "$") return first - 1;
  return tokens.tag(first - 1) === "::" && tokens.tag(first - 2) !== ">" ? first - 1 : first;
}

/** The token after the `>` that closes the `<` at this index. Gives up at a `;` or the end of the enclosing group. */
export function skipAngles(tokens: Tokens, opener: number): number {
  let depth = 0;
  for (let index = opener; ; index = tokens.next(index)) {
    const tag = tokens.tag(index);
    if (tag === "<" && ++depth > MAX_NESTING_DEPTH) return index;
    if (tag === ">" && --depth === 0) return index + 1;
    if (tag === ";" || tag === "<end>" || tokens.isCloser(index)) return index;
  }
}

export interface PathReading {
  /** Without generic arguments. A leading `::` is an empty first segment, and `$crate` is `crate`. */
  readonly segments: string[];
  /** The token after the path. */
  readonly end: number;
}

/** Reads a path that starts here. In a type, `<` opens arguments without a `::` before it. */
export function readPath(tokens: Tokens, first: number, position: "type" | "expression"): PathReading {
  const following = tokens.tag(first + 1);
  if (following !== "::" && following !== "<" && isPathSegment(tokens, first))
    return { segments: [tokens.name(first)], end: first + 1 };
  const segments: string[] = [];
  let index = first;
  if (tokens.tag(index) === "::") {
    segments.push("");
    index++;
  }
  for (;;) {
    const isVariable = tokens.tag(index) === "$" && tokens.isWord(index + 1);
    if (isVariable) index++;
    else if (!isPathSegment(tokens, index)) return { segments, end: index };
    segments.push(isVariable && tokens.tag(index) !== "crate" ? `$${tokens.name(index)}` : tokens.name(index));
    index++;
    if (tokens.tag(index) === "::" && tokens.tag(index + 1) === "<") index = skipAngles(tokens, index + 1);
    else if (position === "type" && tokens.tag(index) === "<") index = skipAngles(tokens, index);
    if (tokens.tag(index) !== "::") return { segments, end: index };
    index++;
  }
}

/**
 * Splits at commas outside groups and drops empty parts. Among types every `<` opens generics; among expressions
 * only a turbofish does, and the commas between a closure's or quantifier's bars do not split.
 */
export function splitAtCommas(tokens: Tokens, { first, last }: Span, among: "types" | "expressions"): Span[] {
  const parts: Span[] = [];
  let partFirst = first;
  for (let index = first; index <= last;) {
    const tag = tokens.tag(index);
    if (tag === ",") {
      if (index > partFirst) parts.push({ first: partFirst, last: index - 1 });
      partFirst = ++index;
    } else if (tag === "<" && (among === "types" || index === partFirst || tokens.tag(index - 1) === "::")) {
      index = skipAngles(tokens, index);
    } else if (tag === "|" && among === "expressions" && (index === partFirst || opensBinder(tokens, index))) {
      index = tokens.findOuter(BARS, index + 1, last + 1) + 1;
    } else {
      index = tokens.next(index);
    }
  }
  if (partFirst <= last) parts.push({ first: partFirst, last });
  return parts;
}

const BARS = tagSet("|", "||");
const QUANTIFIERS = tagSet("forall", "exists", "choose");
const VALUE_ENDS = tagSet(")", "]", "}", "<string>", "<char>", "<number>", "@", "?", "self", "Self", "true", "false");

/** Whether an expression could stop after this token. */
export function endsValue(tokens: Tokens, index: number): boolean {
  return tokens.isName(index) || tokens.isIn(index, VALUE_ENDS);
}

function opensBinder(tokens: Tokens, bar: number): boolean {
  return tokens.isIn(bar - 1, QUANTIFIERS) || !endsValue(tokens, bar - 1);
}

export function stringValue(tokens: Tokens, index: number): string {
  return unquoted(tokens.text(index));
}

const ESCAPE = /\\(?:x([\da-f]{2})|u\{([\da-f_]{1,12})\}|\r?\n\s*|([^]))/gi;
const ESCAPED_LETTERS: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t", 0: "\0" };

/** The value of a plain or raw string literal. */
export function unquoted(literal: string): string {
  const content = literal.slice(literal.indexOf('"') + 1, literal.lastIndexOf('"'));
  if (/^[bc]?r/.test(literal)) return content;
  return content.replace(ESCAPE, (escape, byte?: string, unicode?: string, letter: string = "") => {
    const digits = byte ?? unicode?.replaceAll("_", "");
    if (digits === undefined) return ESCAPED_LETTERS[letter] ?? letter;
    const code = parseInt(digits, 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });
}
