/** The nearest site that each node of a trust graph rests on, by certain edges if there is such a chain. */
import type { TrustEdge } from "../trust/edges.js";
import type { TrustGraph, TrustSite } from "../trust/model.js";
import { UNREACHED, adjacencyOf, chainEnds, chainFrom, search } from "../trust/search.js";

export class Roots {
  private readonly certain: Int32Array;
  private readonly nextEdges: Int32Array;
  private readonly endOf: (node: number) => number;

  /** `holed` gives the nodes that have a site which counts. */
  constructor(
    private readonly graph: TrustGraph,
    private readonly holed: ReadonlyMap<number, TrustSite>,
  ) {
    const certain = (this.certain = search(adjacencyOf(graph, "backward", "certain"), [...holed.keys()]).via);
    const any = search(adjacencyOf(graph, "backward", "any"), [...holed.keys()]).via;
    this.nextEdges = any.map((edge, node) => (certain[node] === UNREACHED ? edge : (certain[node] ?? edge)));
    this.endOf = chainEnds(graph, this.nextEdges);
  }

  of(node: number): TrustSite | undefined {
    return this.holed.get(this.endOf(node));
  }

  isCertain(node: number): boolean {
    return this.certain[node] !== UNREACHED;
  }

  chainFrom(node: number): TrustEdge[] {
    return chainFrom(this.graph, this.nextEdges, node);
  }
}
