import { shortLine } from "../findings/short.js";
import { jsonDocument } from "../json.js";
import { asLines, type Style } from "../terminal.js";
import { patchForTerminal, patchText } from "./patch.js";
import type { FixReport } from "./report.js";
import { fixesText } from "./text.js";

export const FIX_FORMATS = ["text", "short", "json"] as const;

/** A patch must keep every byte, so it is made printable only for a terminal. */
export function renderFixes(report: FixReport, format: string, style: Style, isTerminal: boolean): string {
  if (format === "json") return fixesJson(report);
  if (format === "short") return fixesShort(report);
  if (!report.patch) return fixesText(report, style);
  return isTerminal ? patchForTerminal(report.patch, style) + fixesText(report, style) : patchText(report.patch);
}

function fixesShort({ applied, withheld, patch }: FixReport): string {
  return asLines([
    ...applied.map((entry) => shortLine(entry, patch ? " [would be fixed]" : " [fixed]")),
    ...withheld.map((entry) => shortLine(entry, ` [not fixed: ${entry.reason}]`)),
  ]);
}

function fixesJson(report: FixReport): string {
  const { applied, withheld, changed, patch } = report;
  const totals = { files: report.fileCount, unsafe: report.unsafeCount, unfixable: report.unfixableCount };
  return jsonDocument({ applied, withheld, changed, patch: patch && patchText(patch), totals }, report.problems);
}
