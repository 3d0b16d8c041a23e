import type { BroadcastImport } from "../../features/axioms/imports.js";
import { TIERS } from "../../features/axioms/tiers.js";
import { asLines, columns, counted, omissionsNotice, numeral, percent, printable, type Style } from "../terminal.js";
import { admittedNotice, axiomTotals, totalsByProject, type AxiomsFile, type AxiomsReport } from "./report.js";

const MOST_NAMES_SHOWN = 3;

export function axiomsText(report: AxiomsReport, style: Style): string {
  const { files } = report;
  const totals = axiomTotals(files);
  const shares = TIERS.map((tier) => ["", tier, numeral(totals[tier]), percent(totals[tier], totals.total)]);
  return asLines([
    ...(projectLines(report) ?? [...files.flatMap((file) => axiomLines(file, style)), ...importLines(files, style)]),
    style.bold(`${counted(totals.total, "axiom")} in ${counted(files.length, "file")}`),
    ...columns(shares, "llrr"),
    ...admittedNotice(totals),
    ...(totals.imports > 0 ? [`${counted(totals.imports, "broadcast import")}, not counted as axioms`] : []),
    ...omissionsNotice(report, style),
  ]);
}

function projectLines(report: AxiomsReport): string[] | undefined {
  const figures = [...TIERS, "total", "imports"] as const;
  const rows = totalsByProject(report)?.map((row) => [row.path, ...figures.map((figure) => numeral(row[figure]))]);
  return rows && [...columns([["project", ...figures], ...rows], "lrrrrr"), ""];
}

function axiomLines(file: AxiomsFile, style: Style): string[] {
  const { path, axioms } = file;
  if (axioms.length === 0) return [];
  const totals = axiomTotals([file]);
  const counts = TIERS.filter((tier) => totals[tier] > 0).map((tier) => `${numeral(totals[tier])} ${tier}`);
  const colours = { numeric: style.green, set: style.cyan, machine: style.yellow };
  const rows = columns(
    axioms.map(({ line, column, item, form, reason }) => [
      `${path}:${line}:${column}`,
      form === "admitted" ? `${item} (admitted)` : item,
      reason,
    ]),
    "lll",
  );
  return [
    `${style.bold(printable(path))}: ${counts.join(", ")}`,
    ...axioms.map(({ tier }, index) => `  ${colours[tier](tier.padEnd(7))}  ${rows[index] ?? ""}`),
    "",
  ];
}

function importLines(files: readonly AxiomsFile[], style: Style): string[] {
  const rows = files.flatMap(({ path, imports }) =>
    columns(
      imports.map((entry) => ["", `${path}:${entry.line}:${entry.column}`, entry.name, describeReach(entry)]),
      "llll",
    ),
  );
  return rows.length === 0 ? [] : [style.bold("Imports by `broadcast use`"), ...rows, ""];
}

function describeReach({ name, axioms, lemmas, unresolved }: BroadcastImport): string {
  if (axioms.length + lemmas === 0 && unresolved[0] === name) return "source not at hand";
  const shown = axioms.slice(0, MOST_NAMES_SHOWN).map((axiom) => axiom.split("::").at(-1));
  const listed = shown.length === 0 ? "" : ` (${shown.join(", ")}${axioms.length > shown.length ? ", …" : ""})`;
  const unknown = unresolved.length === 0 ? "" : `, ${counted(unresolved.length, "member")} not at hand`;
  return `${counted(axioms.length, "axiom")}${listed}, ${counted(lemmas, "lemma")}${unknown}`;
}
