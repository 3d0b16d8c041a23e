/** Tells the proof text in a body from the code that runs. */
import { PROOF_MACROS } from "../../syntax/known-macros.js";
import type { Expression, Let } from "../../syntax/tree/expressions.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { pathText } from "../../syntax/tree/text.js";

/** `Ghost(…)` or `Tracked(…)`, as a value or a pattern. */
export function isGhostWrapper(node: Node | undefined): boolean {
  const path = node?.kind === "call" ? node.callee : node?.kind === "tuple-pattern" ? node.path : undefined;
  return path?.kind === "path" && ["Ghost", "Tracked"].includes(pathText(path));
}

/** Whether a statement, or a match arm's body, only proves. `hasGhostCode` holds in exec code with Verus's syntax. */
export function isProofText(node: Node, hasGhostCode: boolean): boolean {
  switch (node.kind) {
    case "expression-statement":
      return isProofText(node.expression, hasGhostCode);
    case "block":
      return node.modifier === "proof" || (hasGhostCode && !node.modifier && node.statements.nodes.every(isGhostOrUse));
    case "macro-call":
      return PROOF_MACROS.has(node.name);
    case "assert":
    case "assume":
    case "reveal":
      return hasGhostCode;
    case "let":
      return hasGhostCode && isGhostLet(node);
    case "binary":
      return hasGhostCode && node.operator === "=" && isGhostAssignment(node.left, node.right);
    default:
      return false;
  }
}

function isGhostOrUse(statement: Node): boolean {
  return statement.kind === "broadcast-use" || statement.kind === "use" || isProofText(statement, true);
}

/** `let ghost x = …;`, `let g = Ghost(…);` or `let Ghost(x) = g;` */
function isGhostLet({ mode, pattern, value, otherwise }: Let): boolean {
  if (mode) return true;
  return !otherwise && (isGhostWrapper(value) || (isGhostWrapper(pattern) && value?.kind === "path"));
}

/** `self.g = Ghost(…)`, or `self.g@ = …`, which Verus treats as a proof block. */
function isGhostAssignment(target: Expression, value: Expression): boolean {
  const isView = target.kind === "postfix" && target.operator === "@";
  let place = isView ? target.operand : target;
  while (place.kind === "field" || (place.kind === "unary" && place.operator === "*")) place = place.operand;
  return place.kind === "path" && (isView || isGhostWrapper(value));
}
