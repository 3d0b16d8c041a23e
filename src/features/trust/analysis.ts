/** Gives each function its status and shortest chain, and each site its reach. */
import type { Codebase } from "../../semantic/codebase.js";
import { withSitesCounted, type Counting } from "./counting.js";
import { trustGraphOf } from "./graph.js";
import { at, type Status, type TrustAnalysis, type TrustGraph, type TrustNode } from "./model.js";
import { reachOfSites } from "./reach.js";
import { NO_EDGE, UNREACHED, adjacencyOf, nodesWhere, search } from "./search.js";

/** `isTarget` tells the files that were asked about from those that were read to understand them. */
export function analyseTrust(
  codebase: Codebase,
  isTarget: (path: string) => boolean,
  counting: Counting = {},
  whole = codebase.shared(trustGraphOf),
): TrustAnalysis {
  const graph = withSitesCounted(codebase, whole, counting);
  const { certain, nextEdges } = chainsTo(graph, ({ sites }) => sites.length > 0);
  const statuses = graph.nodes.map(({ kind, verified, sites }, node): Status => {
    if (kind === "function" && !verified) return "unverified";
    if (sites.length > 0) return "holed";
    if (certain[node] !== UNREACHED) return "tainted";
    return nextEdges[node] === UNREACHED ? "clean" : "possibly-tainted";
  });
  const functions = nodesWhere(graph, ({ kind, path }) => kind === "function" && isTarget(path));
  const verified = functions.filter((node) => at(graph.nodes, node).verified);
  const reach = reachOfSites(graph, verified);
  const direct = search(
    adjacencyOf(graph, "backward", "direct"),
    nodesWhere(graph, ({ sites }) => sites.length > 0),
  ).via;
  const isBroadcastOnly = statuses.map((status, node) => status === "tainted" && direct[node] === UNREACHED);
  return {
    ...graph,
    statuses,
    isBroadcastOnly,
    nextEdges: Array.from(nextEdges, (edge) => Math.max(edge, NO_EDGE)),
    reach,
    functions,
  };
}

export interface Chains {
  /** By node, the first edge of a shortest chain of certain edges to a goal; `NO_EDGE` at a goal, or `UNREACHED`. */
  readonly certain: Int32Array;
  /** The same, or where there is no such chain, by any edges to a goal or an unread file. */
  readonly nextEdges: Int32Array;
}

export function chainsTo(graph: TrustGraph, isGoal: (node: TrustNode) => boolean): Chains {
  const certain = search(adjacencyOf(graph, "backward", "certain"), nodesWhere(graph, isGoal)).via;
  const doubts = nodesWhere(graph, (node) => node.kind === "unread" || isGoal(node));
  const any = search(adjacencyOf(graph, "backward", "any"), doubts).via;
  return {
    certain,
    nextEdges: any.map((edge, node) => (certain[node] === UNREACHED ? edge : (certain[node] ?? edge))),
  };
}
