/** Breadth-first searches of the trust graph. None recurses, and each is linear in the graph. */
import { Memo } from "../../common/memo.js";
import type { Edges, TrustEdge } from "./edges.js";
import type { ChainGraph, TrustGraph, TrustNode } from "./model.js";

export const NO_EDGE = -1;
export const UNREACHED = -2;

/** The edges at node `n` are `edges[offsets[n]]` up to `edges[offsets[n + 1]]`, and lead to the same part of `ends`. */
export interface Adjacency {
  readonly offsets: Int32Array;
  readonly edges: Int32Array;
  readonly ends: Int32Array;
}

export type Direction = "forward" | "backward";

/** The edges that a search goes along. The `direct` ones are the certain ones other than `broadcast`. */
export type Follows = "direct" | "certain" | "any";

/** Several searches of one graph go the same way. */
const adjacencies = new WeakMap<Edges, Memo<Direction, Follows, Adjacency>>();

export function adjacencyOf(graph: ChainGraph, direction: Direction, follows: Follows): Adjacency {
  const known = adjacencies.get(graph.edges) ?? new Memo();
  adjacencies.set(graph.edges, known);
  return known.of(direction, follows, () => sortEdges(graph, direction === "forward", follows));
}

function sortEdges({ nodes, edges: all }: ChainGraph, isForward: boolean, follows: Follows): Adjacency {
  const takes = (edge: number): boolean =>
    follows === "any" || (follows === "direct" ? all.isDirect(edge) : all.isCertain(edge));
  const offsets = new Int32Array(nodes.length + 2);
  for (let edge = 0; edge < all.length; edge++) {
    const slot = (isForward ? all.from(edge) : all.to(edge)) + 2;
    if (takes(edge)) offsets[slot] = (offsets[slot] ?? 0) + 1;
  }
  for (let slot = 2; slot < offsets.length; slot++) offsets[slot] = (offsets[slot] ?? 0) + (offsets[slot - 1] ?? 0);
  const edges = new Int32Array(offsets.at(-1) ?? 0);
  const ends = new Int32Array(edges.length);
  for (let edge = 0; edge < all.length; edge++) {
    if (!takes(edge)) continue;
    const from = all.from(edge);
    const to = all.to(edge);
    const slot = (isForward ? from : to) + 1;
    const position = offsets[slot] ?? 0;
    offsets[slot] = position + 1;
    edges[position] = edge;
    ends[position] = isForward ? to : from;
  }
  return { offsets, edges, ends };
}

export interface Search {
  /** The nodes that were reached, nearest first. */
  readonly order: number[];
  /** By node, the edge by which it was first reached, `NO_EDGE` for a start, or `UNREACHED`. */
  readonly via: Int32Array;
}

export function search({ offsets, edges, ends }: Adjacency, starts: readonly number[]): Search {
  const via = new Int32Array(offsets.length - 2).fill(UNREACHED);
  const order = [...starts];
  for (const start of starts) via[start] = NO_EDGE;
  for (const node of order) {
    for (let position = offsets[node] ?? 0; position < (offsets[node + 1] ?? 0); position++) {
      const end = ends[position] ?? 0;
      if (via[end] !== UNREACHED) continue;
      via[end] = edges[position] ?? NO_EDGE;
      order.push(end);
    }
  }
  return { order, via };
}

export function nodesWhere(
  { nodes }: Pick<TrustGraph, "nodes">,
  test: (node: TrustNode, index: number) => boolean,
): number[] {
  const found: number[] = [];
  nodes.forEach((node, index) => test(node, index) && found.push(index));
  return found;
}

/** The edges from a node to a start of the backward search that gave `nextEdges`. */
export function chainFrom(
  { edges }: TrustGraph,
  nextEdges: ArrayLike<number>,
  node: number,
  most = Infinity,
): TrustEdge[] {
  const chain: TrustEdge[] = [];
  for (let next = nextEdges[node] ?? NO_EDGE; next >= 0 && chain.length < most;) {
    const edge = edges.get(next);
    chain.push(edge);
    next = nextEdges[edge.to] ?? NO_EDGE;
  }
  return chain;
}

/** Finds the node at which a node's chain ends, walking each stretch only once. */
export function chainEnds({ edges }: TrustGraph, nextEdges: ArrayLike<number>): (node: number) => number {
  const ends = new Map<number, number>();
  return (start) => {
    const walked: number[] = [];
    let node = start;
    for (let next = nextEdges[node] ?? NO_EDGE; next >= 0 && !ends.has(node); next = nextEdges[node] ?? NO_EDGE) {
      walked.push(node);
      node = edges.to(next);
    }
    const end = ends.get(node) ?? node;
    for (const each of walked) ends.set(each, end);
    return end;
  };
}

export interface ForwardChains {
  /** The nodes that were reached, nearest first. */
  readonly order: readonly number[];
  readonly has: (node: number) => boolean;
  /** The first edges of a shortest chain to a node that was reached. */
  readonly chainTo: (node: number) => TrustEdge[];
}

export function chainsFrom(graph: TrustGraph, start: number, follows: Follows, mostEdges: number): ForwardChains {
  const { edges } = graph;
  const { order, via } = search(adjacencyOf(graph, "forward", follows), [start]);
  // By node, its distance, and the node at which its chain is cut off.
  const depths = new Map([[start, 0]]);
  const cuts = new Map<number, number>();
  for (const node of order.slice(1)) {
    const parent = edges.from(via[node] ?? 0);
    const depth = (depths.get(parent) ?? 0) + 1;
    depths.set(node, depth);
    if (depth > mostEdges) cuts.set(node, cuts.get(parent) ?? parent);
  }
  const chainTo = (node: number): TrustEdge[] => {
    const chain: TrustEdge[] = [];
    for (let edge = via[cuts.get(node) ?? node] ?? NO_EDGE; edge >= 0; edge = via[edges.from(edge)] ?? NO_EDGE)
      chain.push(edges.get(edge));
    return chain.reverse();
  };
  return { order, has: (node) => depths.has(node), chainTo };
}
