/** The cells that the text, CSV and Markdown forms of a count share. */
import { COLUMNS, type Annotation, type Counts } from "../../features/counts/subjects.js";
import { classOfLetter, type LineClass } from "../../features/counts/lines/classes.js";
import type { Cell } from "../tables.js";
import { counted, numeral, percent } from "../terminal.js";
import {
  RATIO_DEFINITIONS,
  hasSections,
  paperFigures,
  proofToExec,
  rowsOf,
  sectionRows,
  sumOf,
  type CountReport,
  type Row,
} from "./report.js";

export interface Grid {
  readonly heading: string[];
  readonly alignment: string;
  readonly rows: Cell[][];
  /** A row for each section, then the total. */
  readonly footer: Cell[][];
}

export interface GridOptions {
  /** Whether a group has a row for each of its sections. */
  readonly splitsSections: boolean;
  readonly ratioCell: (ratio: number | undefined) => Cell;
}

const PAPER_COLUMNS = ["trusted", "spec+proof", "exec", "(spec+proof)/exec"];

export function gridOf(report: CountReport, { splitsSections, ratioCell }: GridOptions): Grid {
  const { subject, by, files, isPaper } = report;
  const splits = splitsSections && hasSections(report);
  const figures = ({ files: members, counts }: Omit<Row, "name">): Cell[] => {
    if (isPaper) {
      const { trusted, specAndProof, exec, ratio } = paperFigures(members);
      return [trusted, specAndProof, exec, ratioCell(ratio)];
    }
    return [
      ...COLUMNS[subject].map((column) => counts[column] ?? 0),
      ...(subject === "loc" ? [ratioCell(proofToExec(counts))] : []),
    ];
  };
  const rows = rowsOf(report, "group").flatMap((row) =>
    splits
      ? sectionRows(subject, row.files).map((section) => [row.name, section.name, ...figures(section)])
      : [[row.name, ...figures(row)]],
  );
  const closing = (label: string, row: Omit<Row, "name">): Cell[] => [label, ...(splits ? [""] : []), ...figures(row)];
  const labels = [by === "line" ? "file" : by, ...(splits ? ["section"] : [])];
  const columns = isPaper ? PAPER_COLUMNS : [...COLUMNS[subject], ...(subject === "loc" ? ["proof/exec"] : [])];
  return {
    heading: [...labels, ...columns],
    alignment: "l".repeat(labels.length) + "r".repeat(columns.length),
    rows,
    footer: [
      ...sectionRows(subject, files).map((row) => closing(`Total in ${row.name}`, row)),
      closing("Total", { files, counts: sumOf(subject, files) }),
    ],
  };
}

/** For people to read: a file's path already shows its section, and a file with none of a construct has no row. */
export function readableGrid(report: CountReport): Grid {
  const isByFile = report.by === "file" || report.by === "line";
  const grid = gridOf(report, { splitsSections: !isByFile, ratioCell: (ratio) => ratio?.toFixed(2) ?? "-" });
  if (!isByFile || report.subject === "loc") return grid;
  return { ...grid, rows: grid.rows.filter((row) => row.some((cell) => typeof cell === "number" && cell > 0)) };
}

/** The totals in words. */
export function closingSentences({ subject, files }: CountReport): string[] {
  const totals = sumOf(subject, files);
  const { total = 0, spec = 0, proof = 0, exec = 0, rust = 0, range = 0, iterator = 0 } = totals;
  const found = (noun: string): string => `${counted(total, noun)} in ${counted(files.length, "file")}`;
  const shares = (parts: Counts): string =>
    Object.entries(parts)
      .map(([name, count]) => `${numeral(count)} ${name}${total > 0 ? ` (${percent(count, total)})` : ""}`)
      .join(", ");
  const shown = (ratio: number | undefined): string => ratio?.toFixed(2) ?? "none, as there is no exec line";
  switch (subject) {
    case "loc":
      return [
        `${found("line")}: ${shares({ spec, proof, exec, rust })}.`,
        `Proof-to-exec ratio: ${shown(proofToExec(totals))} (${RATIO_DEFINITIONS.proofToExec}).`,
        `The Verus papers' ratio: ${shown(paperFigures(files).ratio)} (${RATIO_DEFINITIONS.paper}).`,
      ];
    case "modes":
      return [`${found("function")}: ${shares({ spec, proof, exec, rust })}.`];
    case "for-loops":
      return [`${found("for loop")}: ${shares({ range, iterator })}.`];
    case "as":
      return [`${found("UFCS path")}, and ${numeral(totals.macros ?? 0)} more in the macros of plain Rust.`];
    default:
      return [`${found(subject === "vec" ? "Vec type" : "where clause")}.`];
  }
}

export interface AnnotatedLine {
  readonly line: number;
  readonly lineClass: LineClass;
  readonly isTrusted: boolean;
  readonly text: string;
}

export function annotatedLines(annotation: Annotation | undefined): AnnotatedLine[] {
  if (!annotation) return [];
  const texts = annotation.text.split(/\r?\n/);
  const trusted = new Set(annotation.trustedLines);
  return Array.from(annotation.classes, (letter, index) => ({
    line: index + 1,
    lineClass: classOfLetter(letter),
    isTrusted: trusted.has(index + 1),
    text: texts[index] ?? "",
  }));
}

/** A heading, then a row for each line of each file. */
export function lineTable({ files }: CountReport): Cell[][] {
  const rows = files.flatMap(({ path, annotation }) =>
    annotatedLines(annotation).map(({ line, lineClass, isTrusted, text }) => [
      path,
      line,
      lineClass,
      Number(isTrusted),
      text,
    ]),
  );
  return [["file", "line", "class", "trusted", "text"], ...rows];
}
