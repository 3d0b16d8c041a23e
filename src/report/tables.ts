/** Tables for spreadsheets and for Markdown. A string cell stays text in both, whatever it holds. */
import { columns, numeral, printable } from "./terminal.js";

export type Cell = string | number;
export type Table = readonly (readonly Cell[])[];

export interface Sheet {
  /** The first row is the heading. */
  readonly table: Table;
  /** An `l` or `r` for each column. */
  readonly alignment: string;
}

export function textLines({ table, alignment }: Sheet): string[] {
  return columns(
    table.map((row) => row.map((cell) => (typeof cell === "number" ? numeral(cell) : cell))),
    alignment,
  );
}

const FORMULA = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]/;
const NUMBER_OR_DATE = /^\.?\d[\d.,:/ %-]*(?:e[+-]?\d+)?$/i;

function csvCell(cell: Cell | Date): string {
  // In UTC, and in the form that spreadsheets read as a date.
  if (cell instanceof Date) return cell.toISOString().slice(0, 19).replace("T", " ");
  if (typeof cell === "number") return String(cell);
  const shown = printable(cell);
  const text = FORMULA.test(shown) || NUMBER_OR_DATE.test(shown) ? `'${shown}` : shown;
  // Where the list separator is a semicolon, a spreadsheet splits there even within quotes.
  const guarded = text.replace(/;(?=[ "]*[=+\-@])/g, ";'");
  return /[",; ]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export function csvLines(table: readonly (readonly (Cell | Date)[])[]): string[] {
  return table.map((row) => row.map(csvCell).join(","));
}

/** Markup, an underscore that is not inside a word, and what would start a link, a mention or an emoji. */
const MARKUP = /[\\`*[\]<>|&~#$@:!]|(?<![\p{L}\d])_|_(?![\p{L}\d])|(?<=www)\./giu;

export function markdownText(text: string): string {
  return printable(text).replace(MARKUP, "\\$&");
}

/** The first row is the heading. `alignment` has an `l` or `r` for each column. */
export function markdownLines([heading = [], ...rows]: Table, alignment: string): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const cellsOf = (row: readonly Cell[]): string[] =>
    row.map((cell) => (typeof cell === "number" ? numeral(cell) : markdownText(cell)));
  const rule = Array.from(alignment, (side) => (side === "r" ? "--:" : ":--"));
  return [cellsOf(heading), rule, ...rows.map(cellsOf)].map(line);
}

/** A run of backticks that is longer than any in the text. */
function fenceFor(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

/** Code within a line. Not for a table's cell, which a `|` would end even here. */
export function markdownCode(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = /^[` ]|[` ]$/.test(text) ? " " : "";
  return fence + padding + printable(text) + padding + fence;
}

export function markdownBlock(language: string, lines: readonly string[]): string[] {
  const fence = fenceFor(lines.join("\n"), 3);
  return [fence + language, ...lines.map((line) => printable(line.replaceAll("\t", "    ")).trimEnd()), fence];
}
