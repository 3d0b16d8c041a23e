/** Breadth-first searches of the trust graph. None recurses, and each is linear in the graph. */
import { Memo } from "../calls/memo.js";
import { at, type TrustEdge, type TrustGraph, type TrustNode } from "./model.js";

export const NO_EDGE = -1;
export const UNREACHED = -2;

/** The edges at node `n` are `edges[offsets[n]]` up to `edges[offsets[n + 1]]`, and lead to the same part of `ends`. */
export interface Adjacency {
  readonly offsets: Int32Array;
  readonly edges: Int32Array;
  readonly ends: Int32Array;
}

export type Direction = "forward" | "backward";

type Follows = (edge: TrustEdge) => boolean;

/** Several searches of one graph go the same way. */
const adjacencies = new WeakMap<TrustGraph["edges"], Memo<Direction, Follows, Adjacency>>();

export function adjacencyOf(graph: TrustGraph, direction: Direction, follows: Follows): Adjacency {
  const known = adjacencies.get(graph.edges) ?? new Memo<Direction, Follows, Adjacency>();
  adjacencies.set(graph.edges, known);
  return known.of(direction, follows, () => sortEdges(graph, direction === "forward", follows));
}

function sortEdges(graph: TrustGraph, isForward: boolean, follows: Follows): Adjacency {
  const offsets = new Int32Array(graph.nodes.length + 2);
  const count = (slot: number): number => (offsets[slot] = (offsets[slot] ?? 0) + 1);
  graph.edges.forEach((edge) => follows(edge) && count((isForward ? edge.from : edge.to) + 2));
  for (let slot = 2; slot < offsets.length; slot++) offsets[slot] = (offsets[slot] ?? 0) + (offsets[slot - 1] ?? 0);
  const edges = new Int32Array(offsets.at(-1) ?? 0);
  const ends = new Int32Array(edges.length);
  graph.edges.forEach((edge, index) => {
    if (!follows(edge)) return;
    const position = count((isForward ? edge.from : edge.to) + 1) - 1;
    edges[position] = index;
    ends[position] = isForward ? edge.to : edge.from;
  });
  return { offsets, edges, ends };
}

export const isCertain = (edge: TrustEdge): boolean => edge.certain;
export const isAny = (): boolean => true;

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

export function nodesWhere({ nodes }: TrustGraph, test: (node: TrustNode) => boolean): number[] {
  const found: number[] = [];
  nodes.forEach((node, index) => test(node) && found.push(index));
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
    const edge = at(edges, next);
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
      node = at(edges, next).to;
    }
    const end = ends.get(node) ?? node;
    for (const each of walked) ends.set(each, end);
    return end;
  };
}
