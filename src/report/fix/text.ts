import { append } from "../../common/append.js";
import { countBy } from "../findings/report.js";
import { shortLine } from "../findings/short.js";
import { asLines, counted, omissionsNotice, numeral, printable, type Style } from "../terminal.js";
import type { FixEntry, FixReport } from "./report.js";

export function fixesText(report: FixReport, style: Style): string {
  const { withheld, patch } = report;
  const sections = [
    patch ? [] : fileLines(report.applied, style),
    withheld.map((entry) => shortLine(entry, ` [not fixed: ${entry.reason}]`)),
    [style.bold(headline(report)), ...remainderLines(report), ...omissionsNotice(report, style)],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map(asLines)
    .join("\n");
}

function fileLines(applied: readonly FixEntry[], style: Style): string[] {
  const byPath = new Map<string, FixEntry[]>();
  for (const entry of applied) append(byPath, entry.path, entry);
  return [...byPath].map(([path, entries]) => {
    const rules = countBy(entries, ({ rule }) => rule).map(([rule, count]) => `${numeral(count)} ${printable(rule)}`);
    return `${style.bold(printable(path))}: ${rules.join(", ")}`;
  });
}

function headline({ applied, changed, patch, fileCount }: FixReport): string {
  if (applied.length === 0) return `No fix ${patch ? "to apply" : "applied"} in ${counted(fileCount, "file")}.`;
  const fixes = counted(applied.length, "fix", "fixes");
  return `${patch ? "Would apply" : "Applied"} ${fixes} in ${numeral(changed.length)} of ${counted(fileCount, "file")}.`;
}

function remainderLines({ withheld, unsafeCount, unfixableCount }: FixReport): string[] {
  const line = (count: number, one: string, many: string, rest: string): string[] =>
    count === 0 ? [] : [`${counted(count, one, many)} ${rest}`];
  return [
    ...line(withheld.length, "fix was", "fixes were", "withheld."),
    ...line(unsafeCount, "finding has", "findings have", "an unsafe fix: see `proofsweep fix --unsafe --diff`."),
    ...line(unfixableCount, "finding has", "findings have", "no fix: see `proofsweep review`."),
  ];
}
