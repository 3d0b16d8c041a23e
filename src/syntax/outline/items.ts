/** Flattens the tree's node of an item into the outline's record of it. */
import type { Span, Tokens } from "../tokens.js";
import type { AttributeNode } from "../tree/base.js";
import type { Item as ItemNode } from "../tree/items.js";
import type { Node, NodeOf } from "../tree/nodes.js";
import { typePathOf } from "../tree/text.js";
import { Item, type Clause, type Scope } from "./model.js";
import { modeOf } from "./modes.js";

export type HeadedItem = Extract<ItemNode, { header: unknown }>;

export function outlineItem(tokens: Tokens, node: HeadedItem, scope: Scope): Item {
  const { attributes, visibility, modifiers, keyword } = node.header;
  const kind = node.kind === "macro-item" ? "macro-call" : node.kind;
  const item = new Item(kind, node.first, (attributes.at(-1)?.last ?? node.first - 1) + 1, keyword, scope);
  item.node = node;
  item.last = node.last;
  item.attributes = [...attributes];
  item.visibility = visibility;
  item.modifiers = modifiers;
  item.mode = modeOf(item);
  if ("name" in node && node.name.text !== "") {
    item.name = node.name.text;
    item.nameToken = node.name.first;
  }
  if ("items" in node) item.body = node.items?.opener ?? -1;
  if ("clauses" in node) item.clauses = [...attributeClauses(attributes), ...node.clauses].map(outlineClause);
  addParts(tokens, node, item);
  return item;
}

function addParts(tokens: Tokens, node: HeadedItem, item: Item): void {
  const beforeSemicolon = tokens.tag(node.last) === ";" ? node.last - 1 : node.last;
  switch (node.kind) {
    case "fn":
      item.body = node.body?.first ?? -1;
      break;
    case "assume-specification":
      item.target = node.target && tokens.inside(node.target.first - 1);
      item.name = item.target ? tokens.canonical(item.target) : "";
      break;
    case "impl":
      item.target = spanOf(node.trait);
      item.name = typePathOf(node.type).at(-1) ?? tokens.canonical(node.type);
      break;
    case "trait":
    case "type": {
      const colon = (node.generics ?? node.name).last + 1;
      if (tokens.tag(colon) === ":") item.target = { first: colon + 1, last: node.bounds.at(-1)?.last ?? colon };
      break;
    }
    case "struct":
    case "union":
      if (node.fields?.isTuple === false) item.body = node.fields.first;
      break;
    case "enum":
      item.body = node.variants?.first ?? -1;
      break;
    case "const":
    case "static":
      item.value = node.value && { first: node.value.first, last: beforeSemicolon };
      item.body = node.body?.first ?? -1;
      break;
    case "use":
    case "broadcast-use":
      item.target = { first: node.trees[0]?.first ?? node.last, last: beforeSemicolon };
      break;
    case "broadcast-group":
      item.body = node.group?.first ?? -1;
      break;
    case "macro-rules":
      item.body = node.body;
      break;
    case "macro-item":
      item.name = node.call.name;
      item.body = node.call.contents.opener;
      if (tokens.tag(item.body) === "{") item.last = node.call.last;
      break;
    default:
  }
}

/** A copy, so that the outline's spans are all of one shape. */
function spanOf(node: Span | undefined): Span | undefined {
  return node && { first: node.first, last: node.last };
}

export function outlineClause({ keyword, first, last }: Clause): Clause {
  return { keyword, first, last };
}

/** The parts of `#[verus_spec(…)]`: a parameter for the result's name, and clauses. */
export function specificationOf(attributes: readonly AttributeNode[]): readonly Node[] {
  return attributes.find(({ metas }) => metas.some(({ name }) => name === "verus_spec"))?.contents.nodes ?? [];
}

export function attributeClauses(attributes: readonly AttributeNode[]): NodeOf<"clause">[] {
  return specificationOf(attributes).filter((node) => node.kind === "clause");
}
