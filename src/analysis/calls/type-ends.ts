/** Where a type or pattern that stands among expressions ends. */
import { isPathSegment, readPath, skipAngles } from "../../syntax/shapes.js";
import { tagSet, type TagSet } from "../../syntax/tags.js";
import type { Tokens } from "../../syntax/tokens.js";

const POINTER_WORDS = tagSet("&", "&&", "*", "mut", "const", "dyn", "<lifetime>");

/** The first of `stops` outside brackets of any kind, or the limit. */
export function typeEnd(tokens: Tokens, from: number, limit: number, stops: TagSet): number {
  let index = from;
  while (index < limit && !tokens.isIn(index, stops)) {
    index = tokens.tag(index) === "<" ? skipAngles(tokens, index) : tokens.next(index);
  }
  return Math.min(index, limit);
}

/** The end of the type after an `as`. Verus reads the `<` of `x as int < y` as a comparison. */
export function castEnd(tokens: Tokens, from: number): number {
  let index = from;
  while (tokens.isIn(index, POINTER_WORDS)) index++;
  if (tokens.isOpener(index)) return tokens.next(index);
  const { end } = readPath(tokens, index, "expression");
  const takesArguments = tokens.tag(end) === "<" && /^\p{Lu}/u.test(tokens.text(end - 1));
  if (!takesArguments) return end;
  const closed = skipAngles(tokens, end);
  return tokens.tag(closed - 1) === ">" ? closed : end;
}

const AFTER_STRUCT_PATTERN = tagSet("{", "&&", "==>", "&&&", "||");

/** The end of the pattern after `matches`. In a header, a `{` may open the block instead. */
export function matchesEnd(tokens: Tokens, from: number, inHeader: boolean): number {
  let index = from;
  while (tokens.isIn(index, POINTER_WORDS)) index++;
  if (!isPathSegment(tokens, index)) return tokens.isCloser(index) ? index : tokens.next(index);
  const { end } = readPath(tokens, index, "expression");
  const isBlock = inHeader && tokens.tag(end) === "{" && !tokens.isIn(tokens.next(end), AFTER_STRUCT_PATTERN);
  return tokens.isOpener(end) && !isBlock ? tokens.next(end) : end;
}
