/** Every node of a file in one list, each before its children. Building it parses all bodies, once for all who ask. */
import { append } from "../common/append.js";
import { codeChildrenOf } from "./code.js";
import type { SyntaxTree } from "./parser/parse.js";
import { countLeading } from "./sorted.js";
import type { Node, NodeKind, NodeOf } from "./tree/nodes.js";
import type { Handler } from "./tree/visit.js";

export class NodeIndex {
  private readonly nodes: Node[] = [];
  /** By position, the position of the node's parent, and the position after its last descendant. */
  private readonly parents: number[] = [];
  private readonly ends: number[];
  private readonly byKind = new Map<NodeKind, Node[]>();

  /** A node that fails `keeps` is left out with all below it. */
  constructor(tree: SyntaxTree, keeps?: (node: Node) => boolean) {
    const { nodes, parents } = this;
    const pending: Node[] = [tree.root];
    const pendingParents = [-1];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const position = nodes.push(node) - 1;
      parents.push(pendingParents.pop() ?? -1);
      append(this.byKind, node.kind, node);
      const children = codeChildrenOf(tree, node);
      for (let child = children.pop(); child; child = children.pop()) {
        if (keeps && !keeps(child)) continue;
        pending.push(child);
        pendingParents.push(position);
      }
    }
    const ends = (this.ends = nodes.map((_, position) => position + 1));
    for (let position = nodes.length - 1; position > 0; position--) {
      const parent = parents[position] ?? 0;
      ends[parent] = Math.max(ends[parent] ?? 0, ends[position] ?? 0);
    }
  }

  ofKind<Kind extends NodeKind>(kind: Kind): readonly NodeOf<Kind>[] {
    return (this.byKind.get(kind) ?? []) as NodeOf<Kind>[];
  }

  parentOf(node: Node): Node | undefined {
    const position = this.positionOf(node);
    return position > 0 ? this.nodes[this.parents[position] ?? 0] : undefined;
  }

  /** As `visitCode`, and several times faster. Returns false, having done nothing, for a node that is not listed. */
  visit(root: Node, handler: Handler<Node>): boolean {
    const { nodes, ends } = this;
    const first = this.positionOf(root);
    if (first < 0) return false;
    const ancestors: Node[] = [];
    const ancestorEnds: number[] = [];
    for (let position = first, limit = ends[first] ?? 0; position < limit;) {
      while (ancestorEnds.length > 0 && ancestorEnds[ancestorEnds.length - 1] === position) {
        ancestorEnds.pop();
        ancestors.pop();
      }
      const node = nodes[position] ?? root;
      const end = ends[position] ?? limit;
      if (handler(node, ancestors) === "skip") {
        position = end;
      } else if (++position < end) {
        ancestors.push(node);
        ancestorEnds.push(end);
      }
    }
    return true;
  }

  /** The list is sorted by first token, and then longest first. Only a few nodes can have the very same tokens. */
  private positionOf(node: Node): number {
    const { nodes } = this;
    const { first, last } = node;
    let position = countLeading(nodes, (each) => each.first < first || (each.first === first && each.last > last));
    while (nodes[position] !== node && nodes[position]?.first === first && nodes[position]?.last === last) position++;
    return nodes[position] === node ? position : -1;
  }
}
