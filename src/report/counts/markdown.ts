import { markdownLines } from "../tables.js";
import { asLines, omissionsNotice, styleFor } from "../terminal.js";
import { closingSentences, lineTable, readableGrid } from "./grid.js";
import type { CountReport } from "./report.js";

export function countsMarkdown(report: CountReport): string {
  const { heading, rows, footer, alignment } = readableGrid(report);
  return asLines([
    ...(report.by === "line" ? [...markdownLines(lineTable(report), "lrlrl"), ""] : []),
    ...markdownLines([heading, ...rows, ...footer], alignment),
    "",
    ...closingSentences(report),
    ...omissionsNotice(report, styleFor(false)),
  ]);
}
