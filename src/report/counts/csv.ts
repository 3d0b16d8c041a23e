import { csvLines } from "../tables.js";
import { asLines } from "../terminal.js";
import { gridOf, lineTable } from "./grid.js";
import type { CountReport } from "./report.js";

/** It has no row of totals, so that a column can be summed. */
export function countsCsv(report: CountReport): string {
  if (report.by === "line") return asLines(csvLines(lineTable(report)));
  const { heading, rows } = gridOf(report, { splitsSections: true, ratioCell: (ratio) => ratio ?? "" });
  return asLines(csvLines([heading, ...rows]));
}
