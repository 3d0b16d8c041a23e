/** Names and paths. */
import { tagSet } from "../tags.js";
import type { Tokens } from "../tokens.js";
import type { Lifetime, Name, Path, PathSegment, Qualifier } from "../tree/base.js";
import type { GenericArgument, Type } from "../tree/types.js";
import { NONE, type Cursor } from "./cursor.js";
import { genericArguments } from "./generics.js";
import { type, typeWithoutPlus } from "./types.js";

/** In a type, `<` opens generic arguments with no `::` before it. An import may be a lone `::`. */
export type PathStyle = "type" | "expression" | "import";

const PATH_KEYWORDS = tagSet("self", "Self", "super", "crate");

/** The token after a name, which in a macro may be `$name` or a pasted `[<a b>]`; -1 if no name starts here. */
export function nameEnd(tokens: Tokens, index: number): number {
  if (tokens.isName(index)) return index + 1;
  if (tokens.tag(index) === "$" && tokens.isWord(index + 1)) return index + 2;
  const isPasted = tokens.tag(index) === "[" && tokens.tag(index + 1) === "<";
  return isPasted && tokens.tag(tokens.partner(index) - 1) === ">" ? tokens.next(index) : -1;
}

/** Where no name comes next, the result covers no tokens. */
export function name(p: Cursor): Name {
  const { tokens, position: first } = p;
  const end = p.atEnd() ? -1 : Math.min(nameEnd(tokens, first), p.limit);
  if (end < 0) p.complain("expected a name");
  else p.position = end;
  const text = end === first + 1 ? tokens.name(first) : tokens.canonical({ first, last: p.position - 1 });
  return p.finish(first, { kind: "name", text });
}

/** Takes the next token as a name, be it a keyword or a number. */
export function anyName(p: Cursor): Name {
  return p.finish(p.position++, { kind: "name", text: p.tokens.name(p.position - 1) });
}

/** A field's name, or its position in a tuple. */
export function fieldName(p: Cursor): Name {
  return p.at("<number>") ? anyName(p) : name(p);
}

export function lifetime(p: Cursor): Lifetime | undefined {
  if (!p.at("<lifetime>")) return undefined;
  return p.finish<Lifetime>(p.position++, { kind: "lifetime", text: p.tokens.text(p.position - 1) });
}

function atSegment(p: Cursor, ahead = 0): boolean {
  if (p.atAny(PATH_KEYWORDS, ahead)) return true;
  return p.position + ahead < p.limit && p.peek(ahead) !== "_" && nameEnd(p.tokens, p.position + ahead) >= 0;
}

export function atPath(p: Cursor): boolean {
  return p.at("::") || p.at("<") || atSegment(p);
}

/** An import's path stops before the `::` of `::*` and `::{`. */
export function path(p: Cursor, style: PathStyle): Path {
  const first = p.position;
  const qualified = p.at("<") ? qualifier(p) : undefined;
  const isGlobal = !qualified && p.eat("::");
  const segments: PathSegment[] = [];
  if (!qualified || p.expect("::")) {
    if (atSegment(p)) segments.push(segment(p, style));
    else if (style !== "import") p.complain("expected a name");
  }
  while (p.at("::") && atSegment(p, 1)) {
    p.position++;
    segments.push(segment(p, style));
  }
  // Paths and their segments are half of all nodes, and V8 makes a complete literal much faster than `finish` can.
  const { start, end } = p.rangeFrom(first);
  return { kind: "path", qualifier: qualified, isGlobal, segments, first, last: p.position - 1, start, end };
}

function qualifier(p: Cursor): Qualifier {
  const first = p.position++;
  const self = type(p);
  const trait = p.eat("as") ? type(p) : undefined;
  p.expect(">");
  return p.finish(first, { kind: "qualifier", type: self, trait });
}

function segment(p: Cursor, style: PathStyle): PathSegment {
  const first = p.position;
  const written = p.atName() || p.atAny(PATH_KEYWORDS) ? p.tokens.name(p.position++) : name(p).text;
  let args: readonly GenericArgument[] = NONE;
  let output: Type | undefined;
  const following = p.at("::") ? p.peek(1) : style === "type" ? p.peek() : undefined;
  if (following === "<") {
    p.eat("::");
    args = genericArguments(p);
  } else if (following === "(" && style === "type") {
    p.eat("::");
    args = p.groupList(type);
    if (p.eat("->")) output = typeWithoutPlus(p);
  }
  const { start, end } = p.rangeFrom(first);
  const text = written === "$crate" ? "crate" : written;
  return { kind: "path-segment", name: text, arguments: args, output, first, last: p.position - 1, start, end };
}
