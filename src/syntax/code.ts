/** Walks all the code of a file, also where the tree holds only tokens. */
import { PROOF_MACROS, QUOTING_MACROS } from "./known-macros.js";
import { fragments } from "./parser/fragments.js";
import { parseAt, type SyntaxTree } from "./parser/parse.js";
import type { Span, Tokens } from "./tokens.js";
import type { Node, NodeOf } from "./tree/nodes.js";
import { childrenOf, visit, type Handler } from "./tree/visit.js";

/** The statements and expressions that can be made out in a stretch of tokens. */
export function fragmentsIn({ context }: SyntaxTree, { first, last }: Span, isVerus: boolean): Node[] {
  return parseAt({ ...context, first, limit: last + 1, isVerus }, fragments);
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

/** As `visit`, but it also enters macros' definitions, and the arguments of macros that have a grammar of their own. */
export function visitCode(tree: SyntaxTree, root: Node, handler: Handler<Node>): void {
  const { tokens, wrappers } = tree.context;
  const read = (span: Span): Node[] => fragmentsIn(tree, span, true);
  visit(root, handler, (node) => {
    if (node.kind === "macro-rules") return macroBodies(tokens, node).flatMap(read);
    if (node.kind === "repetition") return read(tokens.inside(node.first + 1));
    if (node.kind !== "macro-call" || wrappers.has(node.name) || PROOF_MACROS.has(node.name)) return childrenOf(node);
    return QUOTING_MACROS.has(node.name) ? [node.path] : [node.path, ...read(tokens.inside(node.contents.opener))];
  });
}
