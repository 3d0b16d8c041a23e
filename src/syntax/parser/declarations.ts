/** The items that declare types, traits and constants. */
import type { Repetition } from "../tree/base.js";
import type { Field, Fields, Item, ItemHeader, Variant, Variants } from "../tree/items.js";
import { outerAttributes } from "./attributes.js";
import { NONE, type Cursor } from "./cursor.js";
import { expression } from "./expressions.js";
import { bounds, generics, whereClause } from "./generics.js";
import { visibility } from "./headers.js";
import { endOfItem, itemBody, itemList } from "./items.js";
import { repetition } from "./macros.js";
import { name } from "./paths.js";
import { type } from "./types.js";
import { FUNCTION_CLAUSES, clauses, modeWord } from "./verus.js";

export function dataType(p: Cursor, first: number, header: ItemHeader, kind: "struct" | "union" | "enum"): Item {
  const head = { header, name: name(p), generics: generics(p) };
  const tuple = kind === "struct" && p.at("(") ? fields(p) : undefined;
  const where = whereClause(p);
  const hasBody = endOfItem(p, !tuple);
  if (kind !== "enum") return p.finish(first, { kind, ...head, where, fields: hasBody ? fields(p) : tuple });
  const opener = p.position;
  const variants = hasBody
    ? p.finish<Variants>(opener, { kind: "variants", variants: p.groupList(variant) })
    : undefined;
  return p.finish(first, { kind, ...head, where, variants });
}

/** The group of fields that opens here. */
export function fields(p: Cursor): Fields {
  const first = p.position;
  const isTuple = p.at("(");
  return p.finish(first, { kind: "fields", isTuple, fields: p.groupList(() => field(p, isTuple)) });
}

function field(p: Cursor, isPositional: boolean): Field {
  const first = p.position;
  const head = { attributes: outerAttributes(p), visibility: visibility(p), mode: modeWord(p) };
  const own = isPositional || p.atRepetition() ? undefined : name(p);
  if (own) p.expect(":");
  return p.finish(first, {
    kind: "field-declaration",
    ...head,
    name: own,
    type: type(p),
    value: p.eat("=") ? expression(p) : undefined,
  });
}

function variant(p: Cursor): Variant | Repetition {
  if (p.atRepetition()) return repetition(p);
  const first = p.position;
  const attributes = outerAttributes(p);
  visibility(p);
  return p.finish<Variant>(first, {
    kind: "variant",
    attributes,
    name: name(p),
    fields: p.at("(") || p.at("{") ? fields(p) : undefined,
    value: p.eat("=") ? expression(p) : undefined,
  });
}

export function trait(p: Cursor, first: number, header: ItemHeader): Item {
  const head = { header, name: name(p), generics: generics(p) };
  const supertraits = p.eat(":") || p.eat("=") ? bounds(p) : NONE;
  return p.finish(first, { kind: "trait", ...head, bounds: supertraits, where: whereClause(p), items: itemList(p) });
}

export function typeAlias(p: Cursor, first: number, header: ItemHeader): Item {
  const head = { header, name: name(p), generics: generics(p), bounds: p.eat(":") ? bounds(p) : NONE };
  const earlyWhere = whereClause(p);
  const value = p.eat("=") ? type(p) : undefined;
  const where = earlyWhere ?? whereClause(p);
  endOfItem(p, false);
  return p.finish(first, { kind: "type", ...head, where, type: value });
}

export function constant(p: Cursor, first: number, header: ItemHeader, kind: "const" | "static"): Item {
  // `static ref` is `lazy_static!`'s.
  if (!p.eat("mut")) p.eat("ref");
  const own = name(p);
  p.expect(":");
  const head = { header, name: own, type: type(p), clauses: clauses(p, FUNCTION_CLAUSES) };
  const value = p.eat("=") ? expression(p) : undefined;
  if (value) endOfItem(p, false);
  return p.finish(first, { kind, ...head, value, body: value ? undefined : itemBody(p, header) });
}

/** After `global`. */
export function layout(p: Cursor, first: number, header: ItemHeader): Item {
  name(p);
  const subject = type(p);
  if (!p.eat("is")) p.expect("==");
  const values = [expression(p)];
  while (p.eat(",") && !p.at(";")) values.push(expression(p));
  endOfItem(p, false);
  return p.finish(first, { kind: "global", header, type: subject, values });
}
