import { STATUSES, at, type Status, type TrustAnalysis } from "../../features/trust/model.js";
import { labelOf } from "../../features/trust/wording.js";
import { markdownLines, markdownText, textLines } from "../tables.js";
import {
  asLines,
  columns,
  counted,
  omissionsNotice,
  numeral,
  percent,
  printable,
  styleFor,
  type Style,
} from "../terminal.js";
import { countBroadcastOnly, projectTotals, rankedSites, totalsByMode, totalsOf, type TrustReport } from "./report.js";
import { trustSheet } from "./table.js";
import { assumptionLines, statusStyle } from "./tree.js";

export interface TextOptions {
  /** How many sites to rank. */
  readonly top: number;
  readonly statements?: boolean | undefined;
}

export function trustText(report: TrustReport, style: Style, options: TextOptions): string {
  const { analysis, assumptions } = report;
  const body = assumptions
    ? assumptionLines(analysis, assumptions, style, options.statements ?? false)
    : [...ranking(report, style, options), ...projectRows(report), ...summary(analysis, style)];
  return asLines([...body, ...closingLines(report, style)]);
}

export function trustTableText(report: TrustReport, style: Style): string {
  return asLines([...textLines(trustSheet(report, true)), ...closingLines(report, style)]);
}

export function trustMarkdown(report: TrustReport): string {
  const { table, alignment } = trustSheet(report, true);
  const notes = closingLines(report, styleFor(false)).filter((line) => line !== "");
  return asLines([...markdownLines(table, alignment), ...notes.flatMap((note) => ["", markdownText(note)])]);
}

/** What the statuses do not cover. */
function closingLines(report: TrustReport, style: Style): string[] {
  return [...countingLines(report, style), ...outsideLines(report.analysis, style), ...omissionsNotice(report, style)];
}

function ranking(report: TrustReport, style: Style, { top, statements }: TextOptions): string[] {
  const { nodes, sites, reach } = report.analysis;
  const ranked = rankedSites(report);
  if (ranked.length === 0 || top === 0) return [];
  const rows = ranked.slice(0, top).map((id) => {
    const { path, line, column, kind, weight, node, waiver } = at(sites, id);
    const { certain, broadcastOnly, possible, isEstimate } = at(reach, id);
    const about = isEstimate ? "~" : "";
    const label = labelOf(at(nodes, node));
    return [
      about + numeral(certain),
      broadcastOnly > 0 ? about + numeral(broadcastOnly) : "",
      possible > 0 ? `${about}+${numeral(possible)}` : "",
      kind,
      weight,
      `${path}:${line}:${column}`,
      waiver === undefined ? label : `${label} (waived: ${waiver})`,
    ];
  });
  const [header = "", ...lines] = columns(
    [["functions", "by broadcast", "possibly", "kind", "weight", "site", "in"], ...rows],
    "rrrllll",
  );
  const rest = ranked.length - rows.length;
  return [
    style.bold("Sites, claims first, by how many functions rest on them"),
    style.dim(header),
    ...lines.flatMap((line, row) =>
      statements ? [line, `    ${printable(at(sites, at(ranked, row)).statement.text)}`] : [line],
    ),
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
  clean: "rest on no site that was read, their own or a callee's",
  holed: "have a site of their own",
  tainted: "rest on a site",
  "possibly-tainted": "may rest on one, through a call that could not be resolved",
  unverified: "are not looked at by Verus",
};

function summary(analysis: TrustAnalysis, style: Style): string[] {
  const { functions } = analysis;
  const totals = totalsOf(analysis, functions);
  const modes = totalsByMode(analysis, functions);
  const broadcastOnly = countBroadcastOnly(analysis, functions);
  const all = STATUSES.reduce((sum, status) => sum + totals[status], 0);
  const rows = STATUSES.map((status) => [
    numeral(totals[status]),
    percent(totals[status], all),
    status,
    ...modes.map(([, counts]) => numeral(counts[status])),
    MEANINGS[status] +
      (status === "tainted" && broadcastOnly > 0 ? `, ${numeral(broadcastOnly)} of them by broadcast alone` : ""),
  ]);
  const [header = "", ...body] = columns([["", "", "", ...modes.map(([mode]) => mode), ""], ...rows], "rrlrrrl");
  const lines = body.map((line, row) => {
    const status = at(STATUSES, row);
    return `  ${line.replace(status, statusStyle(style, status)(status))}`;
  });
  return [style.bold(counted(all, "function")), style.dim(`  ${header}`), ...lines];
}

/** A status means less where sites are left out, so the text always says which. */
function countingLines({ counting: { weights, kinds, accepted } }: TrustReport, style: Style): string[] {
  const limits = [
    ...(weights ? [`of weight ${weights.join(", ")}`] : []),
    ...(kinds ? [`of kind ${kinds.join(", ")}`] : []),
    ...(accepted ? [`outside ${accepted.join(", ")}`] : []),
  ];
  return limits.length === 0 ? [] : ["", `${style.bold("Counted")}: only sites ${printable(limits.join("; "))}`];
}

function outsideLines({ outsideCrates }: TrustAnalysis, style: Style): string[] {
  if (outsideCrates.length === 0) return [];
  return [
    "",
    `${style.bold("Outside trust")}: ${printable(outsideCrates.join(", "))} (not read; --with PATH adds a crate's source)`,
  ];
}
