/** Generic parameters and arguments, bounds and `where` clauses. */
import { tagSet } from "../tags.js";
import type { Repetition } from "../tree/base.js";
import type { Bound, GenericArgument, GenericParameter, Generics, TraitBound, Type } from "../tree/types.js";
import type { WhereClause, WherePredicate } from "../tree/types.js";
import { outerAttributes } from "./attributes.js";
import { NONE, type Cursor } from "./cursor.js";
import { repetition } from "./macros.js";
import { atLiteral, literal } from "./operands.js";
import { atPath, lifetime, name, path } from "./paths.js";
import { block } from "./statements.js";
import { type } from "./types.js";
import { FUNCTION_CLAUSES } from "./verus.js";

const BOUND_STARTS = tagSet("<lifetime>", "(", "?", "!", "~", "[", "for", "const", "use", "$");
/** Before one of these, a word such as `returns` is a name and starts no clause. */
const AFTER_TYPE_NAME = tagSet("::", ":", "+", ">");
const WHERE_ENDS = tagSet("{", ";", "=");

/** From a `<` to its `>`. */
function angleList<Element>(p: Cursor, element: (p: Cursor) => Element): Element[] {
  const elements: Element[] = [];
  p.position++;
  while (!p.atEnd() && !p.at(">")) {
    const isRepetition = p.atRepetition();
    elements.push(element(p));
    if (!p.eat(",") && !isRepetition && !p.atRepetition()) break;
  }
  p.expect(">");
  return elements;
}

export function genericArguments(p: Cursor): GenericArgument[] {
  return angleList(p, (inner) => inner.nested(genericArgument, undefined));
}

function genericArgument(p: Cursor): GenericArgument {
  const first = p.position;
  const argument = lifetime(p) ?? typeOrConstant(p);
  if (argument.kind !== "path" || !(p.at("=") || p.at(":"))) return argument;
  const value = p.eat("=") ? typeOrConstant(p) : undefined;
  return p.finish(first, { kind: "constraint", name: argument, value, bounds: p.eat(":") ? bounds(p) : NONE });
}

function typeOrConstant(p: Cursor): Exclude<GenericArgument, { kind: "lifetime" | "constraint" }> {
  if (p.at("{")) return block(p);
  return atLiteral(p) || p.at("-") ? literal(p) : type(p);
}

export function generics(p: Cursor): Generics | undefined {
  const first = p.position;
  if (!p.at("<")) return undefined;
  return p.finish<Generics>(first, { kind: "generics", parameters: angleList(p, genericParameter) });
}

function genericParameter(p: Cursor): GenericParameter | Repetition {
  if (p.atRepetition()) return repetition(p);
  const first = p.position;
  const attributes = outerAttributes(p);
  const isConstant = p.eat("const");
  const own = lifetime(p) ?? name(p);
  const hasColon = p.eat(":");
  return p.finish(first, {
    kind: "generic-parameter",
    attributes,
    name: own,
    bounds: hasColon && !isConstant ? bounds(p) : NONE,
    type: hasColon && isConstant ? type(p) : undefined,
    fallback: p.eat("=") ? typeOrConstant(p) : undefined,
  });
}

/** `for<'a>` */
export function binder(p: Cursor): Generics | undefined {
  if (!p.at("for") || p.peek(1) !== "<") return undefined;
  p.position++;
  return generics(p);
}

/** The list may be empty, and may end in `+`. */
export function bounds(p: Cursor, allowsPlus = true): Bound[] {
  const list: Bound[] = [];
  while ((p.atAny(BOUND_STARTS) || atPath(p)) && !atClauseWord(p)) {
    const next = p.nested(bound, undefined);
    if (next.kind !== "error") list.push(next);
    if (!allowsPlus || !p.eat("+")) break;
  }
  return list;
}

function atClauseWord(p: Cursor): boolean {
  return p.atAny(FUNCTION_CLAUSES) && !p.atAny(AFTER_TYPE_NAME, 1);
}

export function bound(p: Cursor): Bound {
  const first = p.position;
  if (p.at("(")) {
    const [inner] = p.inGroup(bounds);
    return inner ?? traitBound(p, first, undefined, undefined, p.missing("a bound"));
  }
  if (p.at("use") && p.peek(1) === "<") {
    p.position++;
    return p.finish(first, { kind: "capture-bound", arguments: genericArguments(p) });
  }
  const own = lifetime(p);
  if (own) return own;
  const outerBinder = binder(p);
  const modifier = boundModifier(p);
  const lifetimes = outerBinder ?? binder(p);
  return traitBound(p, first, lifetimes, modifier, p.atRepetition() ? repetition(p) : path(p, "type"));
}

export function boundModifier(p: Cursor): TraitBound["modifier"] {
  if (p.at("[") && p.peek(1) === "const") {
    p.skip();
    return "const";
  }
  p.eat("~");
  const tag = p.peek();
  if (tag !== "?" && tag !== "!" && tag !== "const" && !(tag === "async" && p.atName(1))) return undefined;
  p.position++;
  return tag;
}

export function traitBound(
  p: Cursor,
  first: number,
  lifetimes: Generics | undefined,
  modifier: TraitBound["modifier"],
  trait: Type,
): TraitBound {
  return p.finish(first, { kind: "trait-bound", binder: lifetimes, modifier, trait });
}

export function whereClause(p: Cursor): WhereClause | undefined {
  const first = p.position;
  if (!p.eat("where")) return undefined;
  const predicates: WherePredicate[] = [];
  while (!p.atEnd() && !p.atAny(WHERE_ENDS) && !atClauseWord(p)) {
    const isRepetition = p.atRepetition();
    predicates.push(wherePredicate(p));
    if (!p.eat(",") && !isRepetition) break;
  }
  return p.finish<WhereClause>(first, { kind: "where-clause", predicates });
}

function wherePredicate(p: Cursor): WherePredicate {
  const first = p.position;
  const lifetimes = binder(p);
  const subject = lifetime(p) ?? type(p);
  const hasBounds = subject.kind === "repetition" ? p.eat(":") : p.expect(":");
  return p.finish(first, { kind: "where-predicate", binder: lifetimes, subject, bounds: hasBounds ? bounds(p) : NONE });
}
