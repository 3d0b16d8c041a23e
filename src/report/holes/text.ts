import type { SiteRecord } from "../../features/holes/records.js";
import { textLines } from "../tables.js";
import { asLines, columns, counted, omissionsNotice, numeral, percent, printable, type Style } from "../terminal.js";
import { projectTotals, statusOf, totalsOf, type HoleTotals, type HolesFile, type HolesReport } from "./report.js";
import { readableSheet } from "./table.js";

export function holesText(report: HolesReport, style: Style, showsStatements = false): string {
  const projects = projectTotals(report);
  const listing = projects
    ? projectRows(projects)
    : report.files.flatMap((file) => fileLines(file, style, showsStatements));
  return asLines([...listing, "", ...summary(totalsOf(report.files), style), ...omissionsNotice(report, style)]);
}

export function holesTableText(report: HolesReport, style: Style): string {
  return asLines([...textLines(readableSheet(report)), ...omissionsNotice(report, style)]);
}

function fileLines(file: HolesFile, style: Style, showsStatements: boolean): string[] {
  const { path, value } = file;
  const status = statusOf(file);
  const colour = { clean: style.green, holed: style.red, axioms: style.yellow, incomplete: style.red.bold }[status];
  const axioms = value.sites.filter(({ kind }) => kind === "axiom").length;
  const holes = value.sites.length - axioms;
  const details = [
    ...(holes > 0 ? [counted(holes, "hole")] : []),
    ...(axioms > 0 ? [counted(axioms, "axiom")] : []),
    ...(value.holedProofs > 0
      ? [`${numeral(value.holedProofs)} of ${counted(value.holedProofs + value.cleanProofs, "proof function")} holed`]
      : []),
  ];
  const rows = value.sites.map(({ line, column, kind, item, waiver }) => [
    `${path}:${String(line)}:${String(column)}`,
    kind,
    waiver === undefined ? item : `${item} (waived: ${waiver})`,
  ]);
  const heading = `${colour(status.padEnd(6))} ${printable(path)}${details.length > 0 ? `: ${details.join(", ")}` : ""}`;
  const lines = columns(rows, "lll").flatMap((row, index) => {
    const site = showsStatements ? value.sites[index] : undefined;
    return site ? [row, `  ${statementLine(site, style)}`] : [row];
  });
  return [heading, ...lines.map((line) => `         ${line}`)];
}

export function statementLine({ weight, statement }: SiteRecord, style: Style): string {
  return `${style.dim(`${weight}:`)} ${printable(statement.text)}`;
}

function projectRows(projects: readonly [string, HoleTotals][]): string[] {
  const rows = projects.map(([project, { files, holes, axioms, proofFunctions }]) => [
    project,
    ...[files.clean, files.holed, files.incomplete, holes, axioms, proofFunctions.clean, proofFunctions.holed].map(
      numeral,
    ),
  ]);
  return columns(
    [
      ["project", "clean files", "holed files", "incomplete", "holes", "axioms", "clean proofs", "holed proofs"],
      ...rows,
    ],
    "lrrrrrrr",
  );
}

function summary(
  { files, holes, kinds, axioms, weights, waived, proofFunctions, opaque, uninterp }: HoleTotals,
  style: Style,
): string[] {
  const line = (label: string, text: string): string => `${style.bold(label.padEnd(17))}${text}`;
  const breakdown = Object.entries(kinds)
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => ["", numeral(count), kind]);
  const fileCounts = [
    `${numeral(files.clean)} clean`,
    `${numeral(files.holed)} holed`,
    ...(files.axioms > 0 ? [`${numeral(files.axioms)} with axioms only`] : []),
    ...(files.incomplete > 0 ? [`${numeral(files.incomplete)} incomplete`] : []),
  ];
  const { clean, holed } = proofFunctions;
  const byWeight = Object.entries(weights).flatMap(([weight, count]) =>
    count > 0 ? `${numeral(count)} ${weight}` : [],
  );
  return [
    line("Files", fileCounts.join(", ")),
    line(
      "Proof functions",
      `${numeral(clean)} clean, ${numeral(holed)} holed${clean + holed > 0 ? ` (${percent(clean, clean + holed)} clean)` : ""}`,
    ),
    line("Holes", numeral(holes)),
    ...columns(breakdown, "lrl").map((row) => `${" ".repeat(17)}${row}`),
    line(
      "Axioms",
      `${numeral(axioms)} ${style.dim("(each an `axiom fn`; `proofsweep axioms` also lists wholly admitted lemmas)")}`,
    ),
    ...(byWeight.length > 0 ? [line("By weight", byWeight.join(", "))] : []),
    ...(waived > 0 ? [line("Waived", `${numeral(waived)} of these holes and axioms`)] : []),
    line("Sound, not holes", `${numeral(opaque)} opaque, ${numeral(uninterp)} uninterp`),
    style.dim("Clean here means with no site of its own; `proofsweep trust` also follows calls."),
  ];
}
