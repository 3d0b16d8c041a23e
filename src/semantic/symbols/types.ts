/** Types, generics and parameters, read from tokens. */
import type { Item } from "../../syntax/outline/model.js";
import { skipAngles, splitAtCommas, typePath } from "../../syntax/shapes.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { trimmed } from "../../common/trimmed.js";
import type { Generic, TypeRef } from "./symbol.js";

const COLON = tagSet(":");

export function typeRef(tokens: Tokens, type: Span): TypeRef {
  return { path: trimmed(typePath(tokens, type)), text: tokens.sharedText(type) };
}

/** The parts of `A + B<C> + 'a`, up to any `= Default`. */
export function splitBounds(tokens: Tokens, { first, last }: Span): Span[] {
  const bounds: Span[] = [];
  let boundFirst = first;
  let index = first;
  for (
    ;
    index <= last && tokens.tag(index) !== "=";
    index = tokens.tag(index) === "<" ? skipAngles(tokens, index) : tokens.next(index)
  ) {
    if (tokens.tag(index) !== "+") continue;
    bounds.push({ first: boundFirst, last: index - 1 });
    boundFirst = index + 1;
  }
  bounds.push({ first: boundFirst, last: Math.min(index - 1, last) });
  return bounds.filter((bound) => bound.first <= bound.last);
}

export function traitBounds(tokens: Tokens, span: Span): TypeRef[] {
  return splitBounds(tokens, span)
    .filter(({ first }) => tokens.tag(first) !== "<lifetime>")
    .map((bound) => typeRef(tokens, bound));
}

/** The item's own type and const parameters. */
export function readGenerics(tokens: Tokens, { generics, where }: Item): Generic[] {
  if (!generics) return [];
  const boundsByName = new Map<string, TypeRef[]>();
  for (const { first, last } of splitAtCommas(tokens, generics, "types")) {
    let name = first;
    while (tokens.tag(name) === "#") name = tokens.next(name + 1);
    if (tokens.tag(name) === "const") boundsByName.set(tokens.name(name + 1), []);
    else if (tokens.isName(name))
      boundsByName.set(
        tokens.name(name),
        tokens.tag(name + 1) === ":" ? traitBounds(tokens, { first: name + 2, last }) : [],
      );
  }
  for (const { first, last } of where
    ? splitAtCommas(tokens, { first: where.first + 1, last: where.last }, "types")
    : []) {
    if (tokens.findOuter(COLON, first, last) !== first + 1) continue;
    boundsByName.get(tokens.name(first))?.push(...traitBounds(tokens, { first: first + 2, last }));
  }
  return [...boundsByName].map(([name, bounds]) => ({ name, bounds }));
}

export function slotName(tokens: Tokens, pattern: Span, position: number): string {
  const first = tokens.tag(pattern.first) === "mut" ? pattern.first + 1 : pattern.first;
  const name = first === pattern.last ? tokens.name(first) : tokens.sharedText({ first, last: pattern.last });
  return name || String(position);
}
