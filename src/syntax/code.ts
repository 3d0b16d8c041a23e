/** Walks all the code of a file, also where the tree holds only tokens. */
import { PROOF_MACROS, QUOTING_MACROS } from "./known-macros.js";
import { fragments } from "./parser/fragments.js";
import { parseAt, type SyntaxTree } from "./parser/parse.js";
import type { Span, Tokens } from "./tokens.js";
import type { Node, NodeOf } from "./tree/nodes.js";
import { childrenOf, visit, type Handler, type Visitor } from "./tree/visit.js";

/** The statements and expressions that can be made out in a stretch of tokens. */
export function fragmentsIn({ context }: SyntaxTree, { first, last }: Span, isVerus: boolean): Node[] {
  const { tokens, wrappers, abandoned } = context;
  return parseAt({ tokens, wrappers, abandoned, first, limit: last + 1, isVerus }, fragments);
}

/** The stretches of a macro's definition that are code. In `macro_rules!`, those are the groups after each `=>`. */
export function macroBodies(tokens: Tokens, { header, body }: NodeOf<"macro-rules">): Span[] {
  if (body < 0) return [];
  if (tokens.tag(header.keyword) !== "macro_rules") return [tokens.inside(body)];
  const bodies: Span[] = [];
  for (let index = body + 1; index < tokens.partner(body); index = tokens.next(index)) {
    if (tokens.tag(index - 1) === "=>" && tokens.isOpener(index)) bodies.push(tokens.inside(index));
  }
  return bodies;
}

const fragmentsByNode = new WeakMap<Node, Node[]>();

/** As `childrenOf`, plus the code in macros' definitions and in the arguments of macros with a grammar of their own. */
export function codeChildrenOf(tree: SyntaxTree, node: Node): Node[] {
  const { kind } = node;
  const spans =
    kind === "macro-call" || kind === "macro-rules" || kind === "repetition" ? unparsedSpans(tree, node) : undefined;
  if (!spans) return childrenOf(node);
  let nodes = fragmentsByNode.get(node);
  if (!nodes) fragmentsByNode.set(node, (nodes = spans.flatMap((span) => fragmentsIn(tree, span, true))));
  return [...(node.kind === "macro-call" ? [node.path] : childrenOf(node)), ...nodes];
}

function unparsedSpans({ context: { tokens, wrappers } }: SyntaxTree, node: Node): Span[] | undefined {
  if (node.kind === "macro-rules") return macroBodies(tokens, node);
  if (node.kind === "repetition") return [tokens.inside(node.first + 1)];
  if (node.kind !== "macro-call" || wrappers.has(node.name)) return undefined;
  if (PROOF_MACROS.has(node.name) && node.name !== "proof_with") return undefined;
  return QUOTING_MACROS.has(node.name) ? [] : [tokens.inside(node.contents.opener)];
}

/** As `visit`, over the children that `codeChildrenOf` gives. */
export function visitCode(tree: SyntaxTree, root: Node, visitor: Visitor | Handler<Node>): void {
  visit(root, visitor, (node) => codeChildrenOf(tree, node));
}
