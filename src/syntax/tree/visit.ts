/** Walks the tree. Nothing here recurses, since a chain of operators can make a tree of any depth. */
import type { Deferred } from "./base.js";
import type { ItemHeader } from "./items.js";
import type { Node, NodeKind, NodeOf } from "./nodes.js";

type Child = Node | readonly Node[] | Deferred<Node> | ItemHeader | undefined;
type ChildKey<Parent> = { [Key in keyof Parent]-?: Parent[Key] extends Child ? Key : never }[keyof Parent];

const SIGNATURE = ["parameters", "result", "where", "clauses"] as const;
const DECLARATION = ["header", "name", "generics"] as const;

/** The fields of each kind that hold nodes, in source order. Only a `where` can stand on either side of its neighbour. */
const CHILD_KEYS: { readonly [Kind in NodeKind]: readonly ChildKey<NodeOf<Kind>>[] } = {
  error: ["fragments"],
  name: [],
  lifetime: [],
  repetition: [],
  path: ["qualifier", "segments"],
  qualifier: ["type", "trait"],
  "path-segment": ["arguments", "output"],
  attribute: ["contents"],
  "macro-call": ["path", "contents"],

  "reference-type": ["lifetime", "type"],
  "pointer-type": ["type"],
  "tuple-type": ["types"],
  "parenthesized-type": ["type"],
  "array-type": ["type", "length"],
  "function-type": ["binder", "parameters", "result"],
  "bounds-type": ["bounds"],
  "never-type": [],
  "inferred-type": [],
  "trait-bound": ["binder", "trait"],
  "capture-bound": ["arguments"],
  constraint: ["name", "value", "bounds"],
  "generic-parameter": ["attributes", "name", "bounds", "type", "fallback"],
  generics: ["parameters"],
  "where-predicate": ["binder", "subject", "bounds"],
  "where-clause": ["predicates"],

  "binding-pattern": ["name", "pattern"],
  "wildcard-pattern": [],
  "rest-pattern": [],
  "range-pattern": ["from", "to"],
  "reference-pattern": ["pattern"],
  "box-pattern": ["pattern"],
  "parenthesized-pattern": ["pattern"],
  "tuple-pattern": ["path", "patterns"],
  "slice-pattern": ["patterns"],
  "struct-pattern": ["path", "fields"],
  "field-pattern": ["attributes", "name", "pattern"],
  "or-pattern": ["patterns"],

  literal: [],
  underscore: [],
  block: ["label", "statements"],
  clause: ["operands"],
  if: ["condition", "then", "otherwise"],
  match: ["subject", "arms"],
  "match-arm": ["attributes", "pattern", "guard", "body"],
  loop: ["label", "pattern", "iteratorName", "subject", "clauses", "body"],
  closure: ["binder", "parameters", "result", "clauses", "body"],
  quantifier: ["parameters", "body"],
  assert: ["parameters", "premise", "condition", "prover", "clauses", "proof"],
  assume: ["condition"],
  reveal: ["arguments"],
  "atomic-call": ["call", "parameters", "result", "clauses", "body"],
  attributed: ["attributes", "expression"],
  parenthesized: ["expression"],
  tuple: ["elements"],
  array: ["elements", "length"],
  "struct-literal": ["path", "fields", "base"],
  "field-value": ["attributes", "name", "value"],
  unary: ["operand"],
  binary: ["left", "right"],
  bullets: ["operands"],
  range: ["from", "to"],
  cast: ["operand", "type"],
  call: ["callee", "arguments"],
  "method-call": ["receiver", "name", "generics", "arguments"],
  field: ["operand", "name"],
  index: ["operand", "index"],
  postfix: ["operand"],
  is: ["operand", "variant"],
  matches: ["operand", "pattern"],
  "let-condition": ["pattern", "value"],
  jump: ["label", "value"],
  let: ["attributes", "pattern", "type", "value", "otherwise"],
  "expression-statement": ["attributes", "expression"],

  file: ["items"],
  fn: [...DECLARATION, ...SIGNATURE, "body"],
  "assume-specification": ["header", "generics", "target", ...SIGNATURE],
  parameters: ["parameters"],
  parameter: ["attributes", "pattern", "type"],
  result: ["pattern", "type"],
  mod: ["header", "name", "items"],
  impl: ["header", "generics", "trait", "type", "where", "items"],
  trait: [...DECLARATION, "bounds", "where", "items"],
  struct: [...DECLARATION, "where", "fields"],
  union: [...DECLARATION, "where", "fields"],
  fields: ["fields"],
  "field-declaration": ["attributes", "name", "type", "value"],
  enum: [...DECLARATION, "where", "variants"],
  variants: ["variants"],
  variant: ["attributes", "name", "fields", "value"],
  type: [...DECLARATION, "bounds", "where", "type"],
  const: ["header", "name", "type", "clauses", "value", "body"],
  static: ["header", "name", "type", "clauses", "value", "body"],
  use: ["header", "trees"],
  "use-tree": ["attributes", "path", "alias", "trees"],
  "broadcast-use": ["header", "trees"],
  "broadcast-group": ["header", "name", "group"],
  "extern-crate": ["header", "name", "alias"],
  "extern-block": ["header", "items"],
  "macro-rules": ["header", "name"],
  "macro-item": ["header", "call"],
  global: ["header", "type", "values"],
  "state-machine": ["name", "generics", "where", "items"],
  "state-fields": ["fields"],
};

const KEYS_BY_KIND = new Map<string, readonly string[]>(Object.entries(CHILD_KEYS));

function isList(child: Child): child is readonly Node[] {
  return Array.isArray(child);
}

/** In source order, without the nodes that stand for something missing. Parses whatever was deferred. */
export function childrenOf(node: Node): Node[] {
  const { kind } = node;
  const fields = node as unknown as Readonly<Record<string, Child>>;
  const children: Node[] = [];
  for (const key of KEYS_BY_KIND.get(kind) ?? []) {
    const child = fields[key];
    if (child === undefined) continue;
    if (!isList(child) && "kind" in child) {
      if (child.last >= child.first) children.push(child);
      continue;
    }
    const list = isList(child) ? child : "opener" in child ? child.nodes : child.attributes;
    for (const each of list) if (each.last >= each.first) children.push(each);
  }
  return kind === "struct" || kind === "type" ? children.sort((a, b) => a.first - b.first) : children;
}

/** `ancestors` ends with the node's parent, and is reused between calls. Returning `"skip"` leaves out the children. */
export type Handler<Visited> = (node: Visited, ancestors: readonly Node[]) => unknown;
export type Visitor = { readonly [Kind in NodeKind]?: Handler<NodeOf<Kind>> };

export function handlerOf(visitor: Visitor | Handler<Node>): Handler<Node> {
  if (typeof visitor === "function") return visitor;
  return (node, ancestors) => (visitor[node.kind] as Handler<Node> | undefined)?.(node, ancestors);
}

/** Visits `root` and all below it in source order, each node before its children. */
export function visit(root: Node, visitor: Visitor | Handler<Node>, childrenIn = childrenOf): void {
  const handler = handlerOf(visitor);
  const ancestors: Node[] = [];
  const pending: (Node | undefined)[] = [root];
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node) {
      ancestors.pop();
      continue;
    }
    if (handler(node, ancestors) === "skip") continue;
    ancestors.push(node);
    pending.push(undefined);
    for (const child of childrenIn(node).reverse()) pending.push(child);
  }
}
