/** What lies under some theorems in the trust graph, and the way there. */
import type { TrustEdge } from "../trust/edges.js";
import { at, type TrustGraph } from "../trust/model.js";
import { UNREACHED, adjacencyOf, search, type Search } from "../trust/search.js";
import { labelOf, placeOfStep, verbOf } from "../trust/wording.js";
import type { Chain } from "./model.js";

/** Keeps the output linear in the graph, however deep that is. */
const MOST_STEPS = 50;

interface Descent extends Search {
  /** By node, the theorem from which it was reached, and in how many steps. */
  readonly origins: Map<number, { readonly theorem: number; readonly depth: number }>;
}

export class Chains {
  private readonly certain: Descent;
  private readonly any: Descent;

  constructor(
    private readonly graph: TrustGraph,
    theorems: readonly number[],
  ) {
    const descend = (follows: "certain" | "any"): Descent => {
      const { order, via } = search(adjacencyOf(graph, "forward", follows), theorems);
      const origins: Descent["origins"] = new Map();
      for (const node of order) {
        const above = at(via, node) < 0 ? undefined : origins.get(graph.edges.from(at(via, node)));
        origins.set(node, above ? { theorem: above.theorem, depth: above.depth + 1 } : { theorem: node, depth: 0 });
      }
      return { order, via, origins };
    };
    this.certain = descend("certain");
    this.any = descend("any");
  }

  /** The nodes that a theorem may rest on, the theorems included. */
  get reached(): readonly number[] {
    return this.any.order;
  }

  isCertain(node: number): boolean {
    return this.certain.via[node] !== UNREACHED;
  }

  /** A certain chain, if there is one. */
  to(node: number): Chain | undefined {
    const { graph } = this;
    const { via, origins } = this.isCertain(node) ? this.certain : this.any;
    const origin = origins.get(node);
    if (!origin) return undefined;
    const edges: TrustEdge[] = [];
    const edgeTo = (end: number): TrustEdge | undefined => graph.edges.find(at(via, end));
    for (let edge = edgeTo(node); edge && edges.length < MOST_STEPS; edge = edgeTo(edge.from)) edges.push(edge);
    const steps = edges
      .reverse()
      .map((edge) => ({ verb: verbOf(edge), name: labelOf(at(graph.nodes, edge.to)), ...placeOfStep(graph, edge) }));
    return { from: at(graph.nodes, origin.theorem).fullName, omitted: origin.depth - steps.length, steps };
  }
}
