import type { LineClass } from "../../features/counts/lines/classes.js";
import { textLines } from "../tables.js";
import { asLines, omissionsNotice, printable, type Style } from "../terminal.js";
import { annotatedLines, closingSentences, readableGrid } from "./grid.js";
import type { CountReport, CountedFile } from "./report.js";

export function countsText(report: CountReport, style: Style): string {
  const { heading, rows, footer, alignment } = readableGrid(report);
  const table = textLines({ table: [heading, ...rows, ...footer], alignment }).map((line, index) =>
    index === 0 || index > rows.length ? style.bold(line) : line,
  );
  return asLines([
    ...(report.by === "line" ? report.files.flatMap((file) => annotatedSource(file, style)) : []),
    ...table,
    "",
    ...closingSentences(report),
    ...omissionsNotice(report, style),
  ]);
}

function annotatedSource({ path, annotation }: CountedFile, style: Style): string[] {
  const colours: Partial<Record<LineClass, Style>> = {
    spec: style.blue,
    proof: style.magenta,
    exec: style.green,
    rust: style.yellow,
  };
  const lines = annotatedLines(annotation);
  const width = String(lines.length).length;
  const shown = lines.map(({ line, lineClass, isTrusted, text }) => {
    const label = (colours[lineClass] ?? style.dim)(lineClass.padEnd(7));
    const source = printable(text.replaceAll("\t", "    "));
    return `${String(line).padStart(width)} ${label} ${isTrusted ? "T" : " "} | ${source}`.trimEnd();
  });
  return [style.bold(printable(path)), ...shown, ""];
}
