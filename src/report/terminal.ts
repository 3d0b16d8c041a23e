/** Colour, and the guard that keeps users' text from acting on a terminal. */
import { Chalk, type ChalkInstance } from "chalk";
import type { Problem } from "../common/problem.js";
import type { Severity } from "../engine/finding.js";
import { displayWidth } from "./display-width.js";

export type Style = ChalkInstance;

export function styleFor(colour: boolean): Style {
  return new Chalk({ level: colour ? 1 : 0 });
}

/** Controls, and the marks that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Every path, name and piece of source must pass through here on its way into text output. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character === "\t" ? " " : `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

export function severityStyle(style: Style, severity: Severity): Style {
  return { error: style.red.bold, warning: style.yellow.bold, note: style.cyan.bold }[severity];
}

export function numeral(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${numeral(count)} ${count === 1 ? noun : plural}`;
}

export function percent(part: number, whole: number): string {
  return whole === 0 ? "-" : `${((100 * part) / whole).toFixed(1)}%`;
}

export function asLines(lines: readonly string[]): string {
  return lines.length === 0 ? "" : `${lines.join("\n")}\n`;
}

/** Pads cells into columns. `alignment` has an `l` or `r` for each. Cells are made printable here. */
export function columns(rows: readonly (readonly string[])[], alignment: string): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = Array.from(alignment, (_, column) =>
    cells.reduce((widest, row) => Math.max(widest, displayWidth(row[column] ?? "")), 0),
  );
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat(Math.max(0, (widths[column] ?? 0) - displayWidth(cell)));
    return alignment[column] === "r" ? padding + cell : cell + padding;
  };
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}

export function problemLines(problems: readonly Problem[], style: Style): string[] {
  return problems.map(({ path, line, severity, message }) => {
    const place = path === "" ? "proofsweep" : printable(line === undefined ? path : `${path}:${String(line)}`);
    return `${place}: ${severityStyle(style, severity)(severity)}: ${printable(message)}`;
  });
}

/** What a run did not cover. */
export interface Omissions {
  readonly problems: readonly Problem[];
  /** How many files the user's exclusions left out. */
  readonly excluded?: number | undefined;
}

/** The closing line of any text report that did not cover everything. */
export function omissionsNotice({ problems, excluded = 0 }: Omissions, style: Style): string[] {
  const paths = new Set(problems.filter(({ severity }) => severity === "error").map(({ path }) => path));
  const sentences = [
    ...(excluded > 0 ? [`${counted(excluded, "file")} excluded.`] : []),
    ...(paths.size > 0
      ? [style.red.bold(`Incomplete: ${counted(paths.size, "path")} could not be checked in full.`)]
      : []),
  ];
  return sentences.length === 0 ? [] : [sentences.join(" ")];
}
