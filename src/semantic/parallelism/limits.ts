/** Finds what may be a size cut-off, below which a parallel algorithm turns sequential. */
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range } from "../../syntax/tokens.js";
import type { Expression } from "../../syntax/tree/expressions.js";

/** A number or constant that an `if` compares something with. */
export interface Limit extends Range {
  readonly spelling: string;
}

const COMPARISONS = new Set(["<", "<=", ">", ">="]);

export function limitsIn(file: SourceFile): Limit[] {
  const limits: Limit[] = [];
  let conditionEnd = 0;
  file.visit(file.tree.root, (node) => {
    const condition = node.kind === "if" ? node.condition : node.kind === "match-arm" ? node.guard : undefined;
    conditionEnd = Math.max(conditionEnd, condition?.end ?? 0);
    if (node.kind === "binary" && node.start < conditionEnd && COMPARISONS.has(node.operator))
      limits.push(...leadingLimit(node.right));
  });
  return limits;
}

/** The number or constant that an operand starts with, as in `GRAIN * 2`. */
function leadingLimit(operand: Expression): Limit[] {
  let node = operand;
  while (node.kind === "binary" || node.kind === "cast") node = node.kind === "binary" ? node.left : node.operand;
  if (node.kind === "literal" && node.type === "number")
    return [{ start: node.start, end: node.end, spelling: node.text }];
  const name = node.kind === "path" ? node.segments.at(-1) : undefined;
  return name && /^[A-Z][A-Z\d_]+$/.test(name.name) ? [{ start: name.start, end: name.end, spelling: name.name }] : [];
}
