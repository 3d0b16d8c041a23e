/** Lists of items, functions, impls and imports. `declarations.ts` has the items that declare types and constants. */
import { tagSet } from "../tags.js";
import type { AttributeNode } from "../tree/base.js";
import type { Block } from "../tree/expressions.js";
import type { Item, ItemHeader, ItemList, Parameter, Parameters, Signature, UseTree } from "../tree/items.js";
import { atInnerAttribute, attribute, outerAttributes } from "./attributes.js";
import { NONE, type Cursor } from "./cursor.js";
import { constant, dataType, layout, trait, typeAlias } from "./declarations.js";
import { expression } from "./expressions.js";
import { boundModifier, generics, traitBound, whereClause } from "./generics.js";
import { afterModifier, itemHeader, type KindedHeader } from "./headers.js";
import { macroCall, macroPathLength, repetition } from "./macros.js";
import { parameter } from "./operands.js";
import { anyName, atPath, name, path } from "./paths.js";
import { block } from "./statements.js";
import { result, type } from "./types.js";
import { FUNCTION_CLAUSES, clauses } from "./verus.js";

const ITEM_ENDS = tagSet(";", "{");
const NEXT_ITEM = tagSet("struct", "enum", "trait", "mod", "pub", "static", "let");
const PARAMETER_PARTS = tagSet(":", ",", "<", "self");
const GHOST_MODES: readonly string[] = ["spec", "proof", "axiom"];

/** Up to the end of the group. */
export function items(p: Cursor): (Item | AttributeNode)[] {
  const list: (Item | AttributeNode)[] = [];
  while (!p.atEnd()) if (!p.eat(";")) list.push(item(p));
  return list;
}

/** Always moves on. Text that is no item is skipped up to its `;` or its block. */
export function item(p: Cursor): Item | AttributeNode {
  const first = p.position;
  const found = (atInnerAttribute(p) ? attribute(p) : undefined) ?? optionalItem(p);
  if (found) return found;
  if (p.atRepetition()) return repetition(p);
  p.complain("expected an item");
  p.skipTo(ITEM_ENDS);
  if (!p.atEnd()) p.skip();
  return p.finish<Item>(first, { kind: "error" });
}

/** Stays where it is if no item starts here. */
export function optionalItem(p: Cursor): Item | undefined {
  const first = p.position;
  const attributes = outerAttributes(p);
  const header = itemHeader(p, attributes);
  if (header) return itemAfter(p, first, header);
  const length = macroPathLength(p);
  if (length === 0) {
    p.position = first;
    return undefined;
  }
  const keyword = p.position + length - 1;
  const call = macroCall(p, path(p, "import"));
  p.eat(";");
  return p.finish<Item>(first, {
    kind: "macro-item",
    header: { attributes, visibility: "", modifiers: NONE, keyword },
    call,
  });
}

/** The cursor is at the header's keyword. */
export function itemAfter(p: Cursor, first: number, header: KindedHeader): Item {
  const { itemKind: kind } = header;
  if (kind === "extern-block") p.position = afterModifier(p.tokens, p.position);
  else p.position = Math.min(p.position + (kind.startsWith("broadcast") || kind === "extern-crate" ? 2 : 1), p.limit);
  switch (kind) {
    case "fn":
      return functionItem(p, first, header);
    case "assume-specification": {
      const own = generics(p);
      const target = p.at("[") ? p.inGroup(expression) : undefined;
      const rest = signature(p, own);
      endOfItem(p, false);
      return p.finish(first, { kind, header, target, ...rest });
    }
    case "mod":
      return p.finish(first, { kind, header, name: name(p), items: itemList(p) });
    case "extern-block":
      return p.finish(first, { kind, header, items: itemList(p) });
    case "impl":
      return impl(p, first, header);
    case "use":
    case "broadcast-use": {
      const trees = [useTree(p)];
      while (kind === "broadcast-use" && p.eat(",") && !p.at(";")) trees.push(useTree(p));
      endOfItem(p, false);
      return p.finish(first, { kind, header, trees });
    }
    case "broadcast-group":
      return p.finish(first, { kind, header, name: name(p), group: endOfItem(p) ? useTree(p) : undefined });
    case "extern-crate": {
      const names = { name: p.at("self") ? anyName(p) : name(p), alias: p.eat("as") ? name(p) : undefined };
      endOfItem(p, false);
      return p.finish(first, { kind, header, ...names });
    }
    case "macro-rules":
      return macroDefinition(p, first, header);
    case "trait":
      return trait(p, first, header);
    case "type":
      return typeAlias(p, first, header);
    case "const":
    case "static":
      return constant(p, first, header, kind);
    case "global":
      return layout(p, first, header);
    default:
      return dataType(p, first, header, kind);
  }
}

/**
 * Moves past an item's `;`, or to the `{` of its body, and returns whether there is a body. After an error it stops
 * before anything that must be the next item.
 */
export function endOfItem(p: Cursor, mayHaveBody = true): boolean {
  while (!p.at(";") && !(mayHaveBody && p.at("{"))) {
    if (p.atRepetition()) {
      repetition(p);
      continue;
    }
    p.complain(mayHaveBody ? "expected `{` or `;`" : "expected `;`");
    if (p.atEnd() || p.atAny(NEXT_ITEM) || (p.at("fn") && p.atName(1))) return false;
    p.skip();
  }
  return !p.eat(";");
}

export function itemList(p: Cursor): ItemList | undefined {
  return endOfItem(p) ? p.defer(items) : undefined;
}

/** A ghost item's body is Verus even outside `verus!`. */
export function itemBody(p: Cursor, { modifiers }: ItemHeader): Block | undefined {
  const { isVerus } = p;
  p.isVerus ||= modifiers.some((modifier) => GHOST_MODES.includes(modifier));
  const body = endOfItem(p) ? block(p) : undefined;
  p.isVerus = isVerus;
  return body;
}

function functionItem(p: Cursor, first: number, header: ItemHeader): Item {
  const own = name(p);
  while (p.atRepetition()) repetition(p);
  const rest = signature(p, generics(p));
  if (!rest.parameters) p.complain("expected `(`");
  return p.finish(first, { kind: "fn", header, name: own, ...rest, body: itemBody(p, header) });
}

function signature(p: Cursor, own: Signature["generics"]): Signature {
  const first = p.position;
  const parameters = p.at("(")
    ? p.finish<Parameters>(first, { kind: "parameters", parameters: p.inGroup(functionParameters) })
    : undefined;
  const output = result(p);
  while (p.atRepetition()) repetition(p);
  return { generics: own, parameters, result: output, where: whereClause(p), clauses: clauses(p, FUNCTION_CLAUSES) };
}

function functionParameters(p: Cursor): Parameter[] {
  let telling = -1;
  return p.commaList(() => {
    // Where commas are missing, a new search for each parameter would take quadratic time.
    if (telling < p.position) telling = p.tokens.findOuter(PARAMETER_PARTS, p.position, p.limit);
    return functionParameter(p, telling);
  });
}

/**
 * In the 2015 edition a trait's parameter may be a type alone, and a C function's may be `...`. `telling` is the first
 * token that shows whether there is a pattern.
 */
function functionParameter(p: Cursor, telling: number): Parameter {
  const { tokens, position: first } = p;
  const hasPattern = telling < p.limit && (tokens.tag(telling) === ":" || tokens.tag(telling) === "self");
  if (hasPattern || (tokens.tag(telling) === "<" && tokens.tag(telling - 1) === "::")) return parameter(p);
  const attributes = outerAttributes(p);
  const own = p.eat("...") ? undefined : type(p);
  return p.finish(first, { kind: "parameter", attributes, mode: undefined, pattern: undefined, type: own });
}

function impl(p: Cursor, first: number, header: ItemHeader): Item {
  // `impl <A as B>::C {}` starts with a type.
  const startsWithType = p.at("<") && p.atName(1) && (p.peek(2) === "as" || p.peek(2) === "::" || p.peek(2) === "<");
  const own = startsWithType ? undefined : generics(p);
  const traitFirst = p.position;
  const modifier = p.at("!") && p.peek(1) === "{" ? undefined : boundModifier(p);
  const head = type(p);
  const implemented = p.at("for") ? traitBound(p, traitFirst, undefined, modifier, head) : undefined;
  const self = p.eat("for") ? type(p) : head;
  const fields = { generics: own, trait: implemented, type: self, where: whereClause(p), items: itemList(p) };
  return p.finish(first, { kind: "impl", header, ...fields });
}

function useTree(p: Cursor): UseTree {
  const first = p.position;
  const attributes = outerAttributes(p);
  const prefix = atPath(p) ? path(p, "import") : undefined;
  const goesOn = !prefix || prefix.segments.length === 0 || p.eat("::");
  const isGlob = goesOn && p.eat("*");
  const trees = goesOn && !isGlob && p.at("{") ? p.groupList(useTree) : undefined;
  if (goesOn && !isGlob && !trees) {
    if (p.atRepetition()) repetition(p);
    else p.complain("expected a name, `*` or `{`");
  }
  const alias = !goesOn && p.eat("as") ? name(p) : undefined;
  return p.finish(first, { kind: "use-tree", attributes, path: prefix, isGlob, alias, trees });
}

/** `macro_rules! name { … }`, or the unstable `macro name(…) { … }`. */
function macroDefinition(p: Cursor, first: number, header: ItemHeader): Item {
  const isRules = p.eat("!");
  const own = name(p);
  if (!isRules && p.at("(")) p.skip();
  const body = p.atOpener() ? p.position : -1;
  if (body < 0) p.complain("expected the macro's rules");
  else p.skip();
  if (body >= 0 && p.tokens.tag(body) !== "{") p.expect(";");
  return p.finish(first, { kind: "macro-rules", header, name: own, body });
}
