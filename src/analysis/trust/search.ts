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

/** The edges that a search goes along. */
export type Follows = "certain" | "any";

/** Several searches of one graph go the same way. */
const adjacencies = new WeakMap<TrustGraph["edges"], Adjacencies>();

export function adjacencyOf(graph: TrustGraph, direction: Direction, follows: Follows): Adjacency {
  const known = adjacencies.get(graph.edges) ?? new Adjacencies(graph);
  adjacencies.set(graph.edges, known);
  return known.of(direction, follows);
}

class Adjacencies {
  private readonly known = new Memo<Direction, Follows, Adjacency>();
  private readonly size: number;
  /** These are by edge. Sorting them is far faster than sorting the edges themselves. */
  private readonly froms: Int32Array;
  private readonly tos: Int32Array;
  private readonly doubts: Uint8Array;

  constructor({ nodes, edges }: TrustGraph) {
    this.size = nodes.length;
    const froms = (this.froms = new Int32Array(edges.length));
    const tos = (this.tos = new Int32Array(edges.length));
    const doubts = (this.doubts = new Uint8Array(edges.length));
    edges.forEach(({ from, to, certain }, index) => {
      froms[index] = from;
      tos[index] = to;
      doubts[index] = certain ? 0 : 1;
    });
  }

  of(direction: Direction, follows: Follows): Adjacency {
    const [nears, fars] = direction === "forward" ? [this.froms, this.tos] : [this.tos, this.froms];
    const skipped = follows === "certain" ? this.doubts : new Uint8Array(nears.length);
    return this.known.of(direction, follows, () => sortEdges(this.size, nears, fars, skipped));
  }
}

function sortEdges(size: number, nears: Int32Array, fars: Int32Array, skipped: Uint8Array): Adjacency {
  const offsets = new Int32Array(size + 2);
  for (let edge = 0; edge < nears.length; edge++) {
    const slot = (nears[edge] ?? 0) + 2;
    if (skipped[edge] === 0) offsets[slot] = (offsets[slot] ?? 0) + 1;
  }
  for (let slot = 2; slot < offsets.length; slot++) offsets[slot] = (offsets[slot] ?? 0) + (offsets[slot - 1] ?? 0);
  const edges = new Int32Array(offsets.at(-1) ?? 0);
  const ends = new Int32Array(edges.length);
  for (let edge = 0; edge < nears.length; edge++) {
    if (skipped[edge] !== 0) continue;
    const slot = (nears[edge] ?? 0) + 1;
    const position = offsets[slot] ?? 0;
    offsets[slot] = position + 1;
    edges[position] = edge;
    ends[position] = fars[edge] ?? 0;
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

export function nodesWhere({ nodes }: TrustGraph, test: (node: TrustNode, index: number) => boolean): number[] {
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
