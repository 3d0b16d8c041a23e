/** Every node of a file by kind, and each node's parent. Building it parses all bodies, once for all who ask. */
import { append } from "../common/append.js";
import { visitCode } from "./code.js";
import type { SyntaxTree } from "./parser/parse.js";
import type { Node, NodeKind, NodeOf } from "./tree/nodes.js";

export class NodeIndex {
  private readonly byKind = new Map<NodeKind, Node[]>();
  /** Few rules look upwards, so this table waits for the first one that does. */
  private parents: Map<Node, Node | undefined> | undefined = undefined;

  constructor(private readonly tree: SyntaxTree) {
    visitCode(tree, tree.root, (node) => {
      append(this.byKind, node.kind, node);
    });
  }

  ofKind<Kind extends NodeKind>(kind: Kind): readonly NodeOf<Kind>[] {
    return (this.byKind.get(kind) ?? []) as NodeOf<Kind>[];
  }

  parentOf(node: Node): Node | undefined {
    if (!this.parents) {
      const parents = (this.parents = new Map<Node, Node | undefined>());
      visitCode(this.tree, this.tree.root, (each, ancestors) => parents.set(each, ancestors.at(-1)));
    }
    return this.parents.get(node);
  }
}
