/** Questions about an outline that many readers ask. */
import { splitAtCommas } from "../shapes.js";
import { countLeading } from "../sorted.js";
import { tagSet } from "../tags.js";
import type { Span, Tokens } from "../tokens.js";
import { attributeBracket } from "../attributes.js";
import type { Item, Outline } from "./model.js";

/** The innermost item that holds the token, its attributes included. */
export function itemAt({ items }: Outline, token: number): Item | undefined {
  let item = items[countLeading(items, ({ first }) => first <= token) - 1];
  while (item && item.last < token) item = item.parent;
  return item;
}

/** The tokens that open the bodies of `verus!` and its like. */
export function wrapperOpeners({ wrappers }: Outline): Set<number> {
  return new Set(wrappers.map(({ opener }) => opener));
}

/** The item's path within its file, such as `inner::Stack::push`; empty at file level. */
export function qualifiedName(item: Item | undefined): string {
  let path = "";
  for (let at = item; at; at = at.parent) path = qualify(at, path);
  return path;
}

/** Puts an enclosing item's name before a path. */
export function qualify({ kind, name }: Pick<Item, "kind" | "name">, path: string): string {
  if (name === "" || (kind === "macro-call" && path !== "")) return path;
  const shown = kind === "macro-rules" || kind === "macro-call" ? `${name}!` : name;
  return path === "" ? shown : `${shown}::${path}`;
}

/** A parameter or a field. */
export interface Binding extends Span {
  /** Without attributes, visibility and `ghost` or `tracked`. Empty for a tuple field. */
  readonly pattern: Span;
  /** Empty for a plain `self`. */
  readonly type: Span;
  /** The `ghost` or `tracked` word, or -1. */
  readonly modeWord: number;
  readonly isSelf: boolean;
}

const COLON = tagSet(":");
const RESTRICTIONS = tagSet("crate", "super", "self", "in");
const MODE_WORDS = tagSet("ghost", "tracked");
const COLONS = tagSet(":", "::");
const SELF = tagSet("self");

/** The parameters or fields in the group that opens here. */
export function readBindings(tokens: Tokens, opener: number): Binding[] {
  if (opener < 0) return [];
  return splitAtCommas(tokens, tokens.inside(opener), "types").map(({ first, last }) => {
    let index = first;
    while (attributeBracket(tokens, index) >= 0) index = tokens.next(attributeBracket(tokens, index));
    if (tokens.tag(index) === "pub") {
      const restricted = tokens.tag(index + 1) === "(" && tokens.isIn(index + 2, RESTRICTIONS);
      index = restricted ? tokens.next(index + 1) : index + 1;
    }
    const hasMode = tokens.isIn(index, MODE_WORDS) && index < last && !tokens.isIn(index + 1, COLONS);
    const modeWord = hasMode ? index++ : -1;
    const colon = tokens.findOuter(COLON, index, last + 1);
    const self = tokens.findOuter(SELF, index, colon);
    const isSelf = self < colon && tokens.tag(self + 1) !== "::";
    const unnamed = colon > last && !isSelf;
    const pattern = { first: index, last: unnamed ? index - 1 : colon - 1 };
    return { first, last, pattern, type: { first: unnamed ? index : colon + 1, last }, modeWord, isSelf };
  });
}

/** The `:` of a named result `(r: T)` that opens here, or -1. */
export function resultColon(tokens: Tokens, opener: number): number {
  if (tokens.tag(opener) !== "(") return -1;
  const closer = tokens.partner(opener);
  const colon = tokens.findOuter(COLON, opener + 1, closer);
  return colon < closer ? colon : -1;
}

/** A function's result type, without the name or `tracked` that Verus allows before it. */
export function resultType(tokens: Tokens, { type }: Item): Span | undefined {
  if (!type) return undefined;
  const colon = resultColon(tokens, type.first);
  if (colon >= 0) return { first: colon + 1, last: tokens.partner(type.first) - 1 };
  return tokens.tag(type.first) === "tracked" && type.last > type.first
    ? { first: type.first + 1, last: type.last }
    : type;
}
