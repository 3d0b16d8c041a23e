import type { Assumptions, Branch } from "../../features/trust/assumptions.js";
import type { TrustEdge } from "../../features/trust/edges.js";
import { at } from "../../features/trust/model.js";
import { adjacencyOf, nodesWhere, search } from "../../features/trust/search.js";
import { JsonList, jsonPieces } from "../json.js";
import { countBroadcastOnly, projectTotals, rankedSites, totalsByMode, totalsOf, type TrustReport } from "./report.js";
import { groupTotals } from "./table.js";

type EdgeEntry = Pick<TrustEdge, "from" | "to" | "kind" | "certain"> & { readonly line?: number };

export function trustJson(report: TrustReport): Iterable<string> {
  return jsonPieces(trustBody(report), report.problems);
}

export function trustBody(report: TrustReport) {
  const { analysis, assumptions } = report;
  const { nodes, edges, sites, reach, statuses, nextEdges } = analysis;
  const functions = assumptions ? [assumptions.root] : analysis.functions;
  const reached = search(adjacencyOf(analysis, "forward", "any"), functions).order;
  const listedSites = rankedSites(report).filter(
    isAmong(assumptions && reached.flatMap((node) => at(nodes, node).sites)),
  );
  const isListed = new Uint8Array(nodes.length);
  for (const node of reached) isListed[node] = 1;
  for (const site of listedSites) isListed[at(sites, site).node] = 1;
  const isOther = isListed.slice();
  for (const node of functions) isOther[node] = 0;
  const others = nodesWhere(analysis, (_, node) => isOther[node] === 1);
  const describe = (id: number) => {
    const { kind, name, fullName, path, line, mode } = at(nodes, id);
    const nextEdge = at(nextEdges, id);
    const isPlaced = kind !== "choice";
    return {
      id,
      kind,
      name,
      fullName,
      path: isPlaced ? path : undefined,
      line: isPlaced ? line : undefined,
      mode: kind === "function" ? mode : undefined,
      status: statuses[id],
      broadcastOnly: at(analysis.isBroadcastOnly, id) || undefined,
      next: nextEdge < 0 ? undefined : edges.to(nextEdge),
    };
  };
  return {
    functions: JsonList.of(functions, describe),
    nodes: JsonList.of(others, describe),
    edges: JsonList.ofWritten<number, EdgeEntry>(
      edges.where((from, to) => isListed[from] === 1 && isListed[to] === 1),
      (edge) => edgeText(edges.get(edge)),
    ),
    sites: listedSites.map((id) => {
      const { kind, path, line, column, item, message, statement, weight, waiver, node } = at(sites, id);
      const { certain, broadcastOnly, possible, isEstimate } = at(reach, id);
      const waived = waiver !== undefined;
      const counts = { reach: certain, broadcastReach: broadcastOnly, possibleReach: possible, estimated: isEstimate };
      return {
        kind,
        path,
        line,
        column,
        item,
        message,
        statement: statement.text,
        weight,
        waived,
        reason: waiver,
        node,
        ...counts,
      };
    }),
    assumptions: assumptions && describeAssumptions(assumptions),
    outside: analysis.outsideCrates,
    groups: groupTotals(report),
    projects: projectTotals(report)?.map(([path, totals]) => ({ path, ...totals })),
    counting: report.counting,
    modes: Object.fromEntries(totalsByMode(analysis, functions)),
    broadcastOnly: countBroadcastOnly(analysis, functions),
    totals: totalsOf(analysis, functions),
  };
}

/** No list stands for all. */
function isAmong(ids: readonly number[] | undefined): (id: number) => boolean {
  const set = ids && new Set(ids);
  return (id) => set?.has(id) ?? true;
}

function edgeText({ from, to, kind, certain, line }: TrustEdge): string {
  const end = kind === "candidate" ? "}" : `,"line":${line}}`;
  return `{"from":${from},"to":${to},"kind":"${kind}","certain":${String(certain)}${end}`;
}

function describeAssumptions({ certain, possible }: Assumptions) {
  const edgesOf = (tree: readonly Branch[]): EdgeEntry[] =>
    tree.flatMap(({ edge }) => (edge ? (JSON.parse(edgeText(edge)) as EdgeEntry) : []));
  return { certain: edgesOf(certain), possible: edgesOf(possible) };
}
