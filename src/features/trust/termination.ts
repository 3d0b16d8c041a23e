/** Waived termination gives nothing to code that neither loops nor recurses. */
import { cyclesAmong } from "../../common/cycles.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { Edges } from "./edges.js";
import { at, type TrustGraph } from "./model.js";
import type { GraphBuilder } from "./nodes.js";
import { adjacencyOf, nodesWhere, type Follows } from "./search.js";

/** Takes from such functions their own termination sites, and their edges to scopes that have no other. */
export function withoutIdleWaivers(graph: TrustGraph, { subjects, selfCallers }: GraphBuilder): TrustGraph {
  const { nodes, edges, sites } = graph;
  const isWaiver = (site: number): boolean => at(sites, site).weight === "termination";
  if (!sites.some(({ weight }) => weight === "termination")) return graph;
  const surely = nodesOnCycles(graph, "direct");
  const maybe = nodesOnCycles(graph, "any");
  const symbolOf = (node: number): Definition["symbol"] | undefined =>
    (at(subjects, node) as Partial<Definition>).symbol;
  // A macro that was not expanded may write a loop.
  const isUnseen = (to: number): boolean => symbolOf(to)?.kind === "macro-rules" || at(nodes, to).kind === "unread";
  for (const edge of edges.where((_, to) => isUnseen(to))) maybe[edges.from(edge)] = 1;
  nodes.forEach((node, id) => {
    const { symbol, children } = at(subjects, id) as Partial<Definition>;
    // A waiver on a function also covers the functions nested in it.
    const hasFunctions = children?.some((child) => child.symbol.kind === "fn" || child.symbol.kind === "impl");
    if (node.kind !== "function" || !symbol?.hasBody || symbol.hasLoop || hasFunctions || selfCallers.has(id))
      surely[id] = 1;
    if (!surely[id] && !maybe[id] && node.sites.some(isWaiver))
      node.sites = node.sites.filter((site) => !isWaiver(site));
  });
  // A site that a macro writes has a node of its own, which counts here as part of each item that gets a copy.
  const isCopied = (to: number): boolean => at(nodes, to).kind === "macro" && !symbolOf(to);
  const held = nodes.map((node) => node.sites);
  for (const edge of edges.where((from, to) => at(nodes, from).kind === "scope" && isCopied(to)))
    held[edges.from(edge)] = [...at(held, edges.from(edge)), ...at(held, edges.to(edge))];
  const onlyWaives = held.map((own) => own.length > 0 && own.every(isWaiver));
  const kept = new Edges(edges.length);
  for (let index = 0; index < edges.length; index++) {
    const edge = edges.get(index);
    const isOwn = isCopied(edge.to);
    const isWaived = isOwn || (edge.kind === "within" && at(nodes, edge.to).kind === "scope");
    const isInDoubt = isWaived && at(onlyWaives, edge.to) && !surely[edge.from];
    if (!isInDoubt || maybe[edge.from])
      kept.set(kept.length, edge.from, edge.to, edge.kind, edge.certain && (isOwn || !isInDoubt), edge);
  }
  return { ...graph, edges: kept };
}

/** By node, 1 if it is on a cycle of exec code. Ghost code cannot call back into that. */
function nodesOnCycles(graph: TrustGraph, follows: Follows): Uint8Array {
  const { offsets, ends } = adjacencyOf(graph, "forward", follows);
  const isExec = (node: number): boolean => at(graph.nodes, node).mode === "exec";
  const successorsOf = (node: number): number[] => [...ends.subarray(offsets[node], offsets[node + 1])].filter(isExec);
  const starts = nodesWhere(graph, (_, node) => isExec(node) && offsets[node] !== offsets[node + 1]);
  const onCycle = new Uint8Array(graph.nodes.length);
  for (const node of cyclesAmong(starts, successorsOf).flat()) onCycle[node] = 1;
  return onCycle;
}
