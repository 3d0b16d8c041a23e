import { readAttribute } from "../attributes.js";
import type { AttributeNode } from "../tree/base.js";
import type { Node } from "../tree/nodes.js";
import { NONE, type Cursor } from "./cursor.js";
import { expression } from "./expressions.js";
import { specificationAttribute } from "./verus.js";

export function atInnerAttribute(p: Cursor): boolean {
  return p.at("#") && p.peek(1) === "!" && p.peek(2) === "[";
}

export function attribute(p: Cursor): AttributeNode | undefined {
  const first = p.position;
  const read = p.at("#") && p.peek(atInnerAttribute(p) ? 2 : 1) === "[" ? readAttribute(p.tokens, first) : undefined;
  if (!read) return undefined;
  p.position += read.inner ? 2 : 1;
  const contents = p.defer(attributeContents, true);
  return p.finish<AttributeNode>(first, { kind: "attribute", inner: read.inner, metas: read.metas, contents });
}

export function outerAttributes(p: Cursor): readonly AttributeNode[] {
  return p.at("#") ? attributesWhile(p, () => !atInnerAttribute(p)) : NONE;
}

/** Before an expression, Verus also takes inner ones such as `#![trigger f(x)]`. */
export function anyAttributes(p: Cursor): readonly AttributeNode[] {
  return p.at("#") ? attributesWhile(p, () => true) : NONE;
}

function attributesWhile(p: Cursor, isWanted: () => boolean): AttributeNode[] {
  const attributes: AttributeNode[] = [];
  for (let next = isWanted() && attribute(p); next; next = isWanted() && attribute(p)) attributes.push(next);
  return attributes;
}

function attributeContents(p: Cursor): readonly Node[] {
  if (p.eat("trigger")) return p.commaList(expression);
  const meta = readAttribute(p.tokens, p.position - (p.tokens.tag(p.position - 2) === "!" ? 3 : 2))?.metas.find(
    ({ name, args }) => name === "verus_spec" && args >= 0,
  );
  if (!meta) return NONE;
  p.position = meta.args;
  return p.inGroup(specificationAttribute);
}
