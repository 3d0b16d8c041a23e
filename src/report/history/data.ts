/** A history for programs and spreadsheets. */
import { LINE_CLASSES } from "../../features/counts/lines/classes.js";
import { HOLE_KINDS } from "../../features/holes/site.js";
import { jsonDocument } from "../json.js";
import { csvLines } from "../tables.js";
import { asLines } from "../terminal.js";
import type { HistoryReport } from "./report.js";

export function historyJson({ every, points, excluded, problems }: HistoryReport): string {
  return jsonDocument({ every, commits: points, excluded }, problems);
}

export function historyCsv({ points }: HistoryReport): string {
  const heading = [
    "commit",
    "date",
    "holes",
    ...HOLE_KINDS,
    "axioms",
    ...LINE_CLASSES,
    "files",
    "incomplete",
    "subject",
  ];
  const rows = points.map(({ commit, date, holes, kinds, axioms, lines, files, incomplete, subject }) => [
    commit,
    new Date(date),
    holes,
    ...HOLE_KINDS.map((kind) => kinds[kind] ?? 0),
    axioms,
    ...LINE_CLASSES.map((lineClass) => lines[lineClass]),
    files,
    incomplete,
    subject,
  ]);
  return asLines(csvLines([heading, ...rows]));
}
