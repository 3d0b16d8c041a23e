/** All that one function rests on, as a tree of shortest chains. */
import { append } from "../../common/append.js";
import type { TrustEdge } from "./edges.js";
import { at, type ChainGraph } from "./model.js";
import { UNREACHED, adjacencyOf, search } from "./search.js";

export interface Branch {
  readonly node: number;
  /** None at the root. */
  readonly edge: TrustEdge | undefined;
  /** The position of the branch that it hangs from, or -1. */
  readonly parent: number;
  /** Whether this is the node's own place in the tree, as against a step on the way to another. */
  readonly isGoal: boolean;
}

export interface Assumptions {
  readonly root: number;
  /** The nodes with sites that certain edges lead to. Each branch comes after its parent, in depth-first order. */
  readonly certain: readonly Branch[];
  /** The same for the other sites, and unread files, that any edges lead to. */
  readonly possible: readonly Branch[];
}

/** `isWanted` limits the chains to those that end at the nodes that it accepts. */
export function assumptionsOf(graph: ChainGraph, root: number, isWanted?: (node: number) => boolean): Assumptions {
  const certain = search(adjacencyOf(graph, "forward", "certain"), [root]);
  const any = search(adjacencyOf(graph, "forward", "any"), [root]);
  const isGoal = (node: number): boolean =>
    (at(graph.nodes, node).sites.length > 0 || at(graph.nodes, node).kind === "unread") && (isWanted?.(node) ?? true);
  const doubtful = any.order.filter((node) => isGoal(node) && certain.via[node] === UNREACHED);
  return {
    root,
    certain: treeOf(graph, root, certain.via, certain.order.filter(isGoal)),
    possible: treeOf(graph, root, any.via, doubtful),
  };
}

function treeOf({ edges }: ChainGraph, root: number, via: Int32Array, goals: readonly number[]): Branch[] {
  const edgeTo = (node: number): TrustEdge | undefined => edges.find(at(via, node));
  const children = new Map<number, number[]>();
  const placed = new Set<number>();
  for (const goal of goals) {
    for (let edge = edgeTo(goal); edge && !placed.has(edge.to); edge = edgeTo(edge.from)) {
      placed.add(edge.to);
      append(children, edge.from, edge.to);
    }
  }
  const goalSet = new Set(goals);
  const branches: Branch[] = [];
  const pending = goals.length === 0 ? [] : [{ node: root, parent: -1 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, parent } = next;
    for (const child of (children.get(node) ?? []).toReversed()) pending.push({ node: child, parent: branches.length });
    branches.push({ node, parent, edge: edgeTo(node), isGoal: goalSet.has(node) });
  }
  return branches;
}
