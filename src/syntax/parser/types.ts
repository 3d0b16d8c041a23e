import { tagSet } from "../tags.js";
import type { Parameter, Result } from "../tree/items.js";
import type { FunctionType, Generics, Type } from "../tree/types.js";
import { outerAttributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { expression } from "./expressions.js";
import { binder, bounds, genericArguments, traitBound } from "./generics.js";
import { atMacroArguments, macroCall, repetition } from "./macros.js";
import { atPath, lifetime, path } from "./paths.js";
import { singlePattern } from "./patterns.js";
import { modeWord } from "./verus.js";

const FUNCTION_STARTS = tagSet("fn", "unsafe", "extern");
const AFTER_DYN = tagSet("<lifetime>", "for", "?", "(", "$", "self", "super", "crate");

export function type(p: Cursor): Type {
  return p.nested(anyType, true);
}

/** After `&`, `as` or `->`, where a `+` belongs to what is around the type. */
export function typeWithoutPlus(p: Cursor): Type {
  return p.nested(anyType, false);
}

function anyType(p: Cursor, allowsPlus: boolean): Type {
  const first = p.position;
  const tag = p.peek();
  if (tag === "&" || tag === "&&" || tag === "&&&") return referenceType(p);
  if (tag === "(") return tupleType(p);
  if (p.atRepetition()) return repetition(p);
  if (p.eat("!")) return p.finish(first, { kind: "never-type" });
  if (p.eat("_")) return p.finish(first, { kind: "inferred-type" });
  if (p.eat("*")) {
    const isMutable = p.eat("mut");
    if (!isMutable) p.expect("const");
    return p.finish(first, { kind: "pointer-type", isMutable, type: typeWithoutPlus(p) });
  }
  if (tag === "impl" || (tag === "dyn" && atTraitObject(p))) {
    p.position++;
    return p.finish(first, { kind: "bounds-type", keyword: tag, bounds: bounds(p, allowsPlus || tag === "impl") });
  }
  const lifetimes = binder(p);
  if (p.atAny(FUNCTION_STARTS) || atVerusFunctionType(p)) return functionType(p, first, lifetimes);
  if (!atPath(p)) return tag === "[" ? arrayType(p) : p.missing("a type");
  const pathFirst = p.position;
  const named = path(p, "type");
  if (atMacroArguments(p)) return macroCall(p, named);
  if (!lifetimes && !(allowsPlus && p.at("+"))) return named;
  const bound = traitBound(p, lifetimes ? first : pathFirst, lifetimes, undefined, named);
  const rest = allowsPlus && p.eat("+") ? bounds(p) : [];
  return p.finish(first, { kind: "bounds-type", keyword: undefined, bounds: [bound, ...rest] });
}

/** In the 2015 edition `dyn` can be a name. */
function atTraitObject(p: Cursor): boolean {
  return p.atName(1) || p.atAny(AFTER_DYN, 1) || (p.peek(1) === "::" && !p.touches(1));
}

function atVerusFunctionType(p: Cursor): boolean {
  return (p.at("spec_fn") && p.peek(1) === "(") || (p.at("proof_fn") && (p.atOpener(1) || p.peek(1) === "<"));
}

/** The lexer joins `&&` and `&&&`, which here are two or three references. */
function referenceType(p: Cursor): Type {
  const first = p.position;
  const count = p.peek().length;
  p.position++;
  const fields = { kind: "reference-type", lifetime: lifetime(p), isMutable: p.eat("mut") } as const;
  let result = p.finish<Type>(first, { ...fields, type: typeWithoutPlus(p) });
  for (let outer = 1; outer < count; outer++)
    result = p.finish(first, { kind: "reference-type", lifetime: undefined, isMutable: false, type: result });
  return result;
}

function tupleType(p: Cursor): Type {
  const first = p.position;
  const types = p.groupList(type);
  const [only] = types;
  const isTuple = !only || types.length > 1 || p.tokens.tag(only.last + 1) === ",";
  return p.finish(first, isTuple ? { kind: "tuple-type", types } : { kind: "parenthesized-type", type: only });
}

function arrayType(p: Cursor): Type {
  const first = p.position;
  const [element, length] = p.inGroup(() => [type(p), p.eat(";") ? expression(p) : undefined] as const);
  return p.finish(first, { kind: "array-type", type: element, length });
}

function functionType(p: Cursor, first: number, lifetimes: Generics | undefined): FunctionType {
  p.eat("unsafe");
  if (p.eat("extern")) p.eat("<string>");
  const tag = p.peek();
  const keyword = tag === "spec_fn" || tag === "proof_fn" ? tag : "fn";
  p.expect(keyword);
  // A proof function's lifetime and options, as in `proof_fn<'a>[Once]`.
  if (keyword === "proof_fn" && p.at("<")) genericArguments(p);
  if (keyword === "proof_fn" && p.at("[")) p.skip();
  if (!p.at("(")) p.complain("expected `(`");
  const parameters = p.at("(") ? p.groupList(typeParameter) : [];
  return p.finish(first, { kind: "function-type", keyword, binder: lifetimes, parameters, result: result(p, false) });
}

function typeParameter(p: Cursor): Parameter {
  const first = p.position;
  const attributes = outerAttributes(p);
  const mode = modeWord(p);
  const pattern = p.atName() && p.peek(1) === ":" ? singlePattern(p) : undefined;
  if (pattern) p.expect(":");
  return p.finish(first, { kind: "parameter", attributes, mode, pattern, type: p.eat("...") ? undefined : type(p) });
}

/** What follows a `->`, if one comes next. */
export function result(p: Cursor, allowsPlus = true): Result | undefined {
  if (!p.eat("->")) return undefined;
  const first = p.position;
  if (!atNamedResult(p)) {
    const isTracked = modeWord(p) === "tracked";
    return p.finish<Result>(first, {
      kind: "result",
      isTracked,
      pattern: undefined,
      type: p.nested(anyType, allowsPlus),
    });
  }
  const fields = p.inGroup(() => {
    const isTracked = modeWord(p) === "tracked";
    const pattern = singlePattern(p);
    p.expect(":");
    const named = { isTracked, pattern, type: type(p) };
    p.eat(",");
    return named;
  });
  return p.finish<Result>(first, { kind: "result", ...fields });
}

const COLON_OR_COMMA = tagSet(":", ",", "<");

/** A single colon tells `(r: T)` from a tuple type. */
function atNamedResult({ tokens, position, limit }: Cursor): boolean {
  if (position >= limit || tokens.tag(position) !== "(") return false;
  return tokens.tag(tokens.findOuter(COLON_OR_COMMA, position + 1, tokens.partner(position))) === ":";
}
