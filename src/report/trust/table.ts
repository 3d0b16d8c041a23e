/** Statuses as tables: a row for each group of files, or for each function. */
import { STATUSES, at } from "../../features/trust/model.js";
import { chainEnds } from "../../features/trust/search.js";
import { labelOf } from "../../features/trust/wording.js";
import { grouped } from "../groups.js";
import { csvLines, type Cell, type Sheet } from "../tables.js";
import { asLines, percent } from "../terminal.js";
import { totalsOf, type StatusTotals, type TrustReport } from "./report.js";

export interface GroupTotals extends StatusTotals {
  readonly name: string;
  readonly functions: number;
  /** The counted sites that are written in the group's files. */
  readonly sites: number;
}

export function groupTotals({ analysis, groups }: TrustReport): GroupTotals[] | undefined {
  if (!groups) return undefined;
  const functions = new Map(grouped(groups, analysis.functions, (node) => at(analysis.nodes, node).path));
  const sites = new Map(
    grouped(
      groups,
      analysis.sites.filter(({ trusts }) => trusts),
      ({ path }) => path,
    ),
  );
  return groups.order
    .filter((name) => functions.has(name) || sites.has(name))
    .map((name) => {
      const own = functions.get(name) ?? [];
      return { name, functions: own.length, ...totalsOf(analysis, own), sites: sites.get(name)?.length ?? 0 };
    });
}

/** `isReadable` adds a row of totals and a column of shares, neither of which can be summed. */
export function trustSheet(report: TrustReport, isReadable: boolean): Sheet {
  const rows = groupTotals(report);
  if (!rows) return functionSheet(report);
  const { analysis } = report;
  const sites = rows.reduce((sum, row) => sum + row.sites, 0);
  const total = {
    name: "Total",
    functions: analysis.functions.length,
    ...totalsOf(analysis, analysis.functions),
    sites,
  };
  const cellsOf = (row: GroupTotals): Cell[] => [
    row.name,
    row.functions,
    ...STATUSES.map((status) => row[status]),
    row.sites,
    ...(isReadable ? [percent(row.clean, row.functions - row.unverified)] : []),
  ];
  const heading = [
    report.groups?.by ?? "",
    "functions",
    ...STATUSES,
    "sites",
    ...(isReadable ? ["clean/verified"] : []),
  ];
  return {
    table: [heading, ...[...rows, ...(isReadable ? [total] : [])].map(cellsOf)],
    alignment: `l${"r".repeat(heading.length - 1)}`,
  };
}

export function trustCsv(report: TrustReport): string {
  return asLines(csvLines(trustSheet(report, false).table));
}

function functionSheet({ analysis }: TrustReport): Sheet {
  const { nodes, sites, statuses, isBroadcastOnly } = analysis;
  const endOf = chainEnds(analysis, analysis.nextEdges);
  const rows = analysis.functions.map((node): Cell[] => {
    const { fullName, path, line, mode } = at(nodes, node);
    const status = at(statuses, node);
    const goal = status === "clean" || status === "unverified" ? undefined : at(nodes, endOf(node));
    const site = sites[goal?.sites[0] ?? -1];
    const nearest = goal
      ? [site?.kind ?? "unread", labelOf(goal), `${(site ?? goal).path}:${(site ?? goal).line}`]
      : ["", "", ""];
    return [fullName, path, line, mode, status, Number(at(isBroadcastOnly, node)), ...nearest];
  });
  const heading = ["function", "file", "line", "mode", "status", "by broadcast alone", "nearest site", "in", "at"];
  return { table: [heading, ...rows], alignment: "llrllrlll" };
}
