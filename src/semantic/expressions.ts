/** What can be told about an expression without resolving its names. */
import type { Block, Expression } from "../syntax/tree/expressions.js";
import type { Node } from "../syntax/tree/nodes.js";

/** The expression of a block's only statement. */
export function soleExpressionOf(block: Block | undefined): Expression | undefined {
  const [only, more] = block?.statements.nodes ?? [];
  return only?.kind === "expression-statement" && !more ? only.expression : undefined;
}

/** Without the parentheses, braces and attributes around it. */
export function unwrapped(expression: Expression): Expression {
  let node = expression;
  for (let inner = contentOf(node); inner; inner = contentOf(node)) node = inner;
  return node;
}

function contentOf(node: Expression): Expression | undefined {
  if (node.kind === "parenthesized" || node.kind === "attributed") return node.expression;
  return node.kind === "block" ? soleExpressionOf(node) : undefined;
}

/** The value of a condition that is written as a constant: `true`, `!true`, `1 == 2`. */
function constantTruthOf(condition: Expression): boolean | undefined {
  const node = unwrapped(condition);
  if (node.kind === "literal") return node.type === "bool" ? node.text === "true" : undefined;
  if (node.kind === "unary" && node.operator === "!") {
    const truth = constantTruthOf(node.operand);
    return truth === undefined ? undefined : !truth;
  }
  if (node.kind !== "binary" || (node.operator !== "==" && node.operator !== "!=")) return undefined;
  const [left, right] = [decimalOf(node.left), decimalOf(node.right)];
  return left === undefined || right === undefined ? undefined : (left === right) === (node.operator === "==");
}

function decimalOf(node: Expression): string | undefined {
  return node.kind === "literal" ? /^(0|[1-9]\d*)(?:int|nat)?$/.exec(node.text)?.[1] : undefined;
}

export function isFalse(condition: Expression): boolean {
  return constantTruthOf(condition) === false;
}

export function isTrue(condition: Expression): boolean {
  return constantTruthOf(condition) === true;
}

/** The last segment of a path, such as a type's or a function's. */
export function lastNameOf(node: Node | undefined): string | undefined {
  return node?.kind === "path" ? node.segments.at(-1)?.name : undefined;
}

/** The name of the function, method or macro that a node calls, without its path. */
export function calledName(node: Node | undefined): string | undefined {
  if (node?.kind === "call") return lastNameOf(node.callee);
  if (node?.kind === "method-call") return node.name.text;
  return node?.kind === "macro-call" ? node.name : undefined;
}
