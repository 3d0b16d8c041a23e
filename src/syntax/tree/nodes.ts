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

/** Whether a path stands for a type or a trait, and not for a value. */
export function isInTypePosition(path: Node, parent: Node): boolean {
  switch (parent.kind) {
    case "tuple-type":
    case "trait-bound":
    case "constraint":
    case "generic-parameter":
    case "where-predicate":
    case "qualifier":
    case "path-segment":
      return true;
    case "method-call":
      return parent.generics.some((argument) => argument === path);
    case "struct-literal":
    case "struct-pattern":
      return parent.path === path;
    default:
      return "type" in parent && parent.type === path;
  }
}

/** `self`, `&mut self`, `self: Box<Self>` and the like. */
export function isSelfParameter({ pattern }: NodeOf<"parameter">): boolean {
  const inner = pattern?.kind === "reference-pattern" ? pattern.pattern : pattern;
  return inner?.kind === "binding-pattern" && inner.name.text === "self";
}
