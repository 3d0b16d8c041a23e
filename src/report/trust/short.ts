import { at, type TrustAnalysis } from "../../features/trust/model.js";
import { labelOf, verbOf } from "../../features/trust/wording.js";
import { asLines, printable } from "../terminal.js";
import type { TrustReport } from "./report.js";

/** A line for each function that rests on something or, with `--of`, for each site that the one function rests on. */
export function trustShort({ analysis, assumptions }: TrustReport): string {
  const lines = assumptions
    ? [
        ...assumptions.certain.flatMap(({ node, isGoal }) => (isGoal ? siteLines(analysis, node, "") : [])),
        ...assumptions.possible.flatMap(({ node, isGoal }) => (isGoal ? siteLines(analysis, node, " [possible]") : [])),
      ]
    : analysis.functions.flatMap((node) => functionLine(analysis, node) ?? []);
  return asLines(lines.map(printable));
}

function functionLine(
  { nodes, edges, sites, statuses, nextEdges, isBroadcastOnly }: TrustAnalysis,
  id: number,
): string | undefined {
  const status = at(statuses, id);
  if (status === "clean" || status === "unverified") return undefined;
  const node = at(nodes, id);
  const edge = edges.find(at(nextEdges, id));
  const site = sites[node.sites[0] ?? -1];
  const cause = edge ? `${verbOf(edge)} \`${labelOf(at(nodes, edge.to))}\`` : `has a site of kind ${site?.kind ?? ""}`;
  return `${node.path}:${node.line}:${node.column}: note[${status}]: \`${node.fullName}\` ${cause}${at(isBroadcastOnly, id) ? " [broadcast]" : ""}`;
}

function siteLines({ nodes, sites }: TrustAnalysis, id: number, suffix: string): string[] {
  const node = at(nodes, id);
  if (node.kind === "unread")
    return [`${node.path}:${node.line}:${node.column}: note[unread]: ${labelOf(node)}${suffix}`];
  return node.sites.map((site) => {
    const { path, line, column, kind, message, waiver } = at(sites, site);
    return `${path}:${line}:${column}: note[${kind}]: ${message}${waiver === undefined ? "" : " [waiver]"}${suffix}`;
  });
}
