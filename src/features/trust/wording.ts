/** A chain's steps in words. */
import type { EdgeKind, TrustEdge } from "./edges.js";
import { at, type TrustGraph, type TrustNode } from "./model.js";

const VERBS: Record<EdgeKind, readonly [certain: string, possible: string]> = {
  function: ["calls", "may call"],
  method: ["calls", "may call"],
  operator: ["implicitly calls", "may implicitly call"],
  mention: ["names", "may name"],
  macro: ["expands", "may expand"],
  broadcast: ["has in scope", "may have in scope"],
  dispatch: ["is implemented by", "may be implemented by"],
  instance: ["picks a type that brings", "may pick a type that brings"],
  contract: ["inherits a contract with", "may inherit a contract with"],
  within: ["is within", "may get code from"],
  assume: ["makes an", "may make an"],
  candidate: ["is", "may be"],
};

export function verbOf({ kind, certain }: TrustEdge): string {
  return VERBS[kind][certain ? 0 : 1];
}

export function labelOf({ kind, name, fullName }: TrustNode): string {
  if (kind === "choice") return `any ${name}`;
  if (kind === "assumption") return `assumption in ${fullName}`;
  if (kind === "unread") return `unread ${name}`;
  if (kind === "specification") return `specification of ${name}`;
  return name === "broadcast use" || name === "global" ? `${name} in ${fullName}` : fullName;
}

/** A step out of a choice is written nowhere, so it is shown at the candidate. */
export function placeOfStep({ nodes }: Pick<TrustGraph, "nodes">, edge: TrustEdge): { path: string; line: number } {
  const { path, line } = at(nodes, edge.kind === "candidate" ? edge.to : edge.from);
  return { path, line: edge.kind === "candidate" ? line : edge.line };
}

export function sentenceOf({ nodes }: TrustGraph, edge: TrustEdge): string {
  return `\`${labelOf(at(nodes, edge.from))}\` ${verbOf(edge)} \`${labelOf(at(nodes, edge.to))}\``;
}
