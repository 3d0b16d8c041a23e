/** The syntax tree of Rust and Verus: a union of plain objects, told apart by `kind`. */
import type { BaseNode } from "./base.js";
import type { Expression, ExpressionNode } from "./expressions.js";
import type { ItemNode } from "./items.js";
import type { PatternNode } from "./patterns.js";
import type { TypeNode } from "./types.js";

export type Node = BaseNode | TypeNode | PatternNode | ExpressionNode | ItemNode;
export type NodeKind = Node["kind"];
export type NodeOf<Kind extends NodeKind> = Node & { readonly kind: Kind };

// prettier-ignore
const EXPRESSION_KINDS: Record<Expression["kind"], true> = {
  literal: true, path: true, block: true, if: true, loop: true, closure: true, quantifier: true, assert: true,
  underscore: true, attributed: true, parenthesized: true, tuple: true, array: true, "struct-literal": true, unary: true,
  binary: true, bullets: true, range: true, cast: true, call: true, "method-call": true, field: true, index: true,
  postfix: true, is: true, matches: true, "let-condition": true, match: true, jump: true, assume: true, reveal: true,
  "atomic-call": true, "macro-call": true, repetition: true, error: true,
};

/** By kind alone: a path, say, may also stand as a type or a pattern. */
export function isExpression(node: Node): node is Expression {
  return node.kind in EXPRESSION_KINDS;
}
