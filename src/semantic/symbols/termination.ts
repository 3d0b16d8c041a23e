import type { Expression } from "../../syntax/tree/expressions.js";
import type { FunctionItem } from "../../syntax/tree/items.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { visit } from "../../syntax/tree/visit.js";

/**
 * Whether showing that a recursive function ends may take facts about other functions. It does not where the measure
 * and each recursive call's arguments are made of variables, fields and arithmetic alone.
 */
export function terminationNeedsFacts({ clauses, body, name }: FunctionItem): boolean {
  const measure = clauses.find(({ keyword }) => keyword === "decreases");
  if (!measure || !body) return false;
  const inputs: Node[] = [measure];
  const found = { recursion: false, doubt: false };
  visit(body, (node, ancestors) => {
    const parent = ancestors.at(-1);
    const operands = recursiveOperands(node, name.text);
    for (const operand of operands ?? []) inputs.push(operand);
    found.recursion ||= operands !== undefined;
    const isMention =
      node.kind === "path" &&
      node.segments.at(-1)?.name === name.text &&
      !(parent?.kind === "call" && parent.callee === node);
    found.doubt ||= isMention || (node.kind === "block" && node.modifier === "proof");
  });
  // Without a call of its own name, it recurses through another function.
  return found.doubt || !found.recursion || inputs.some(hasCall);
}

/** The receiver and arguments of a call of this name. */
function recursiveOperands(node: Node, name: string): readonly Expression[] | undefined {
  if (node.kind === "method-call") return node.name.text === name ? [node.receiver, ...node.arguments] : undefined;
  const isOwn = node.kind === "call" && node.callee.kind === "path" && node.callee.segments.at(-1)?.name === name;
  return isOwn ? node.arguments : undefined;
}

function hasCall(root: Node): boolean {
  let found = false;
  visit(root, (node) => {
    const isView = node.kind === "postfix" && node.operator === "@";
    found ||=
      isView ||
      node.kind === "call" ||
      node.kind === "method-call" ||
      node.kind === "index" ||
      node.kind === "macro-call";
    return found ? "skip" : undefined;
  });
  return found;
}
