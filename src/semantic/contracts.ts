/** What a function's contract says, and whether Verus checks it. */
import { hasMeta } from "../syntax/attributes.js";
import { attributeClauses } from "../syntax/outline/items.js";
import type { Item } from "../syntax/outline/model.js";
import type { Tag } from "../syntax/tags.js";
import type { Clause, Expression } from "../syntax/tree/expressions.js";
import { isExpression } from "../syntax/tree/nodes.js";
import { unwrapped } from "./expressions.js";

/** Inline, or in `#[verus_spec]`. */
export function clausesOf({ node }: Item): Clause[] {
  return node && "clauses" in node ? [...attributeClauses(node.header.attributes), ...node.clauses] : [];
}

export function hasClause({ clauses }: Item, ...keywords: Tag[]): boolean {
  return clauses.some(({ keyword }) => keywords.includes(keyword));
}

/** The conditions in an item's clauses of these kinds, in order, with conjunctions taken apart. */
export function conditionsIn(item: Item, ...keywords: Tag[]): Expression[] {
  const clauses = clausesOf(item).filter(({ keyword }) => keywords.includes(keyword));
  return conjunctsOf(clauses.flatMap(({ operands }) => operands.filter(isExpression)));
}

/** The operands of `&&` and `&&&` at any depth, in order. */
export function conjunctsOf(expressions: readonly Expression[]): Expression[] {
  const pending = expressions.toReversed();
  const conditions: Expression[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const condition = unwrapped(next);
    if (condition.kind === "binary" && condition.operator === "&&") pending.push(condition.right, condition.left);
    else if (condition.kind !== "bullets" || condition.operator !== "&&&") conditions.push(condition);
    else for (const operand of condition.operands.toReversed()) pending.push(operand);
  }
  return conditions;
}

/** Whether the item is a method of a trait impl, and so has its trait's contract too. */
export function inheritsContract({ parent }: Item): boolean {
  return parent?.kind === "impl" && parent.target !== undefined;
}

/** Whether Verus takes the item's contract without looking at a body. */
export function isAssumed({ kind, modifiers, attributes }: Item): boolean {
  if (kind === "assume-specification" || modifiers.includes("axiom")) return true;
  return hasMeta(attributes, "verifier::external_body") || hasMeta(attributes, "verifier::external_fn_specification");
}

/** Whether the item is a function whose body Verus checks. */
export function hasCheckedBody(item: Item): boolean {
  return item.kind === "fn" && item.verified && item.body >= 0 && !isAssumed(item);
}
