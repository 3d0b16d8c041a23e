/** Where each trait bound of an impl or of one of its functions is written. The symbols hold no such places. */
import {
  splitAtCommas,
  splitBounds,
  tagSet,
  typePath,
  type Codebase,
  type Definition,
  type Fact,
  type Item,
  type Range,
  type SourceFile,
  type Span,
  type Tokens,
  type TypeRef,
} from "../../../src/rule-api.js";

export interface WrittenBound extends Range, TypeRef {
  /** The bounded type in canonical layout. */
  readonly subject: string;
}

/** By a bound's text. Equal bounds share one array, which then crosses threads once. */
type Paths = Map<string, readonly string[]>;

const COLON = tagSet(":");
/** A parameter under an attribute may not exist. */
const NOT_A_TYPE = tagSet("<lifetime>", "const", "#");

/** By symbol index. */
export const writtenBoundsFact: Fact<Map<number, WrittenBound[]>> = { name: "written-bounds", collect };

function collect({ tokens, outline }: SourceFile): Map<number, WrittenBound[]> {
  const byItem = new Map<number, WrittenBound[]>();
  const paths: Paths = new Map();
  for (const item of outline.items) {
    const belongsToImpl = item.kind === "impl" || (item.kind === "fn" && item.parent?.kind === "impl");
    const bounds = belongsToImpl && !item.inMacro ? boundsIn(tokens, item, paths) : [];
    if (bounds.length > 0) byItem.set(item.index, bounds);
  }
  return byItem;
}

function boundsIn(tokens: Tokens, { generics, where }: Item, paths: Paths): WrittenBound[] {
  const bounds: WrittenBound[] = [];
  if (generics) addBounds(tokens, generics, paths, bounds);
  if (where) addBounds(tokens, { first: where.first + 1, last: where.last }, paths, bounds);
  return bounds;
}

function addBounds(tokens: Tokens, list: Span, paths: Paths, bounds: WrittenBound[]): void {
  for (const { first, last } of splitAtCommas(tokens, list, "types")) {
    const colon = tokens.findOuter(COLON, first, last + 1);
    if (colon > last || tokens.isIn(first, NOT_A_TYPE)) continue;
    const subject = tokens.canonical({ first, last: colon - 1 });
    for (const bound of splitBounds(tokens, { first: colon + 1, last })) {
      if (tokens.tag(bound.first) === "<lifetime>") continue;
      const text = tokens.canonical(bound);
      const path = paths.get(text) ?? typePath(tokens, bound);
      paths.set(text, path);
      bounds.push({ start: tokens.start(bound.first), end: tokens.end(bound.last), path, text, subject });
    }
  }
}

export function writtenBounds(codebase: Codebase, { file, index }: Definition): readonly WrittenBound[] {
  return codebase.fact(writtenBoundsFact, file).get(index) ?? [];
}
