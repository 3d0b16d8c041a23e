/** What the rules about parallelism need to know and the call graph does not say. */
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range } from "../../syntax/tokens.js";
import type { Expression } from "../../syntax/tree/expressions.js";
import type { Fact } from "../codebase.js";

/** A number or constant that an `if` compares something with. */
export interface Limit extends Range {
  readonly spelling: string;
}

export interface Threading {
  /** The offset of the name in each `.spawn()` without arguments, which starts a process and not a thread. */
  readonly processSpawns: readonly number[];
  readonly limits: readonly Limit[];
}

const COMPARISONS = new Set(["<", "<=", ">", ">="]);

export const threadingFact: Fact<Threading> = { name: "threading", collect: collectThreading };

function collectThreading(file: SourceFile): Threading {
  const processSpawns: number[] = [];
  const limits: Limit[] = [];
  let conditionEnd = 0;
  file.visit(file.tree.root, (node) => {
    if (node.kind === "method-call" && node.name.text === "spawn" && node.arguments.length === 0)
      processSpawns.push(node.name.start);
    const condition = node.kind === "if" ? node.condition : node.kind === "match-arm" ? node.guard : undefined;
    conditionEnd = Math.max(conditionEnd, condition?.end ?? 0);
    if (node.kind === "binary" && node.start < conditionEnd && COMPARISONS.has(node.operator))
      limits.push(...limitIn(node.right));
  });
  return { processSpawns, limits };
}

/** The number or constant that an operand starts with, as in `GRAIN * 2`. */
function limitIn(operand: Expression): Limit[] {
  let node = operand;
  while (node.kind === "binary" || node.kind === "cast") node = node.kind === "binary" ? node.left : node.operand;
  if (node.kind === "literal" && node.type === "number")
    return [{ start: node.start, end: node.end, spelling: node.text }];
  const name = node.kind === "path" ? node.segments.at(-1) : undefined;
  return name && /^[A-Z][A-Z\d_]+$/.test(name.name) ? [{ start: name.start, end: name.end, spelling: name.name }] : [];
}
