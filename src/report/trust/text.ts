import { STATUSES, at, type Status, type TrustAnalysis } from "../../features/trust/model.js";
import { labelOf } from "../../features/trust/wording.js";
import { asLines, columns, counted, omissionsNotice, numeral, percent, printable, type Style } from "../terminal.js";
import { projectTotals, rankedSites, totalsOf, type StatusTotals, type TrustReport } from "./report.js";
import { assumptionLines, statusStyle } from "./tree.js";

/** `top` is how many sites to rank. */
export function trustText(report: TrustReport, style: Style, top: number): string {
  const { analysis, assumptions } = report;
  const body = assumptions
    ? assumptionLines(analysis, assumptions, style)
    : [
        ...ranking(report, style, top),
        ...projectRows(report),
        ...summary(totalsOf(analysis, analysis.functions), style),
      ];
  return asLines([...body, ...outsideLines(analysis, style), ...omissionsNotice(report, style)]);
}

function ranking(report: TrustReport, style: Style, top: number): string[] {
  const { nodes, sites, reach } = report.analysis;
  const ranked = rankedSites(report);
  if (ranked.length === 0 || top === 0) return [];
  const rows = ranked.slice(0, top).map((id) => {
    const { path, line, column, kind, node, waiver } = at(sites, id);
    const { certain, possible, isEstimate } = at(reach, id);
    const about = isEstimate ? "~" : "";
    const label = labelOf(at(nodes, node));
    return [
      about + numeral(certain),
      possible > 0 ? `${about}+${numeral(possible)}` : "",
      kind,
      `${path}:${line}:${column}`,
      waiver === undefined ? label : `${label} (waived: ${waiver})`,
    ];
  });
  const [header = "", ...lines] = columns([["functions", "possibly", "kind", "site", "in"], ...rows], "rrlll");
  const rest = ranked.length - rows.length;
  return [
    style.bold("Sites, by how many functions rest on them"),
    style.dim(header),
    ...lines,
    ...(rest > 0 ? [style.dim(`and ${counted(rest, "more site")}; --top ${ranked.length} lists all`)] : []),
    "",
  ];
}

function projectRows(report: TrustReport): string[] {
  const rows = projectTotals(report)?.map(([project, totals]) => [
    project,
    ...STATUSES.map((status) => numeral(totals[status])),
  ]);
  return rows ? [...columns([["project", ...STATUSES], ...rows], "lrrrrr"), ""] : [];
}

const MEANINGS: Record<Status, string> = {
  clean: "rest on no site that was read",
  holed: "have a site of their own",
  tainted: "rest on a site",
  "possibly-tainted": "may rest on one, through a call that could not be resolved",
  unverified: "are not looked at by Verus",
};

function summary(totals: StatusTotals, style: Style): string[] {
  const all = STATUSES.reduce((sum, status) => sum + totals[status], 0);
  const rows = STATUSES.map((status) => [
    numeral(totals[status]),
    percent(totals[status], all),
    status,
    MEANINGS[status],
  ]);
  const lines = columns(rows, "rrll").map((line, row) => {
    const status = at(STATUSES, row);
    return `  ${line.replace(status, statusStyle(style, status)(status))}`;
  });
  return [style.bold(counted(all, "function")), ...lines];
}

function outsideLines({ outsideCrates }: TrustAnalysis, style: Style): string[] {
  if (outsideCrates.length === 0) return [];
  return [
    "",
    `${style.bold("Outside trust")}: ${printable(outsideCrates.join(", "))} (not read; --with PATH adds a crate's source)`,
  ];
}
