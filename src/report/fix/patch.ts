/** Unified diffs. They start from what the edits are known to have kept, so the time is linear in the number of fixes. */
import { diffArrays } from "diff";
import { asLines, printable, type Style } from "../terminal.js";
import type { PatchedFile } from "./report.js";

const CONTEXT = 3;
/** Past this, a changed stretch is shown as removed and added whole. */
const MOST_EDITS_TO_ALIGN = 200;

interface Row {
  readonly sign: " " | "-" | "+";
  /** With its line end, if it has one. */
  readonly line: string;
}

export function patchText(files: readonly PatchedFile[]): string {
  return asLines(files.flatMap(patchLines));
}

export function patchForTerminal(files: readonly PatchedFile[], style: Style): string {
  const colours: Partial<Record<string, Style>> = { "-": style.red, "+": style.green, "@": style.cyan };
  const shown = (line: string): string => line.replace(/\r$/, "").split("\t").map(printable).join("\t");
  return asLines(files.flatMap(patchLines).map((line) => colours[line.charAt(0)]?.(shown(line)) ?? shown(line)));
}

function patchLines(file: PatchedFile): string[] {
  return [`--- ${label(`a/${file.name}`)}`, `+++ ${label(`b/${file.name}`)}`, ...hunkLines(rowsOf(file))];
}

/** As git writes names: quoted with octal escapes where they need it, and ended by a tab where they hold a space. */
function label(name: string): string {
  const octal = (character: string): string =>
    Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const escaped = name.replace(/[\p{Cc}"\\]/gu, octal);
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function rowsOf({ draft, prefix }: PatchedFile): Row[] {
  const [before, after] = [prefix + draft.original, prefix + draft.text];
  const rows: Row[] = [];
  let [doneBefore, doneAfter] = [0, 0];
  for (const kept of draft.kept) {
    const [from, to] = [kept.from + prefix.length, kept.to + prefix.length];
    const stretch = before.slice(from, from + kept.length);
    const startsLine = before[from - 1] === "\n" && after[to - 1] === "\n";
    const [start, end] = [startsLine ? 0 : stretch.indexOf("\n") + 1, stretch.lastIndexOf("\n") + 1];
    if (start >= end) continue;
    align(rows, before.slice(doneBefore, from + start), after.slice(doneAfter, to + start));
    for (const line of linesOf(stretch.slice(start, end))) rows.push({ sign: " ", line });
    [doneBefore, doneAfter] = [from + end, to + end];
  }
  align(rows, before.slice(doneBefore), after.slice(doneAfter));
  return rows;
}

function align(rows: Row[], before: string, after: string): void {
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const changes = diffArrays(old, fresh, { maxEditLength: MOST_EDITS_TO_ALIGN }) ?? [
    { removed: true, added: false, value: old },
    { removed: false, added: true, value: fresh },
  ];
  for (const { removed, added, value } of changes) {
    for (const line of value) rows.push({ sign: removed ? "-" : added ? "+" : " ", line });
  }
}

function hunkLines(rows: readonly Row[]): string[] {
  const hunks: { start: number; end: number }[] = [];
  rows.forEach(({ sign }, index) => {
    if (sign === " ") return;
    const [start, end] = [Math.max(0, index - CONTEXT), index + CONTEXT + 1];
    const last = hunks.at(-1);
    if (last && start <= last.end) last.end = end;
    else hunks.push({ start, end });
  });
  const span = (before: number, count: number): string => `${count === 0 ? before : before + 1},${count}`;
  let [added, removed] = [0, 0];
  return hunks.flatMap(({ start, end }) => {
    const own = rows.slice(start, end);
    const [plus, minus] = ["+", "-"].map((wanted) => own.filter(({ sign }) => sign === wanted).length);
    const header = `@@ -${span(start - added, own.length - (plus ?? 0))} +${span(start - removed, own.length - (minus ?? 0))} @@`;
    added += plus ?? 0;
    removed += minus ?? 0;
    return [header, ...own.flatMap(rowLines)];
  });
}

function rowLines({ sign, line }: Row): string[] {
  return line.endsWith("\n") ? [sign + line.slice(0, -1)] : [sign + line, "\\ No newline at end of file"];
}
