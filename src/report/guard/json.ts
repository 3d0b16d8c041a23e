import type { Excerpt } from "../../features/guard/excerpts.js";
import { jsonDocument } from "../json.js";
import { diffRows } from "./diff.js";
import { verdictOf, type GuardReport, type ReportedChange } from "./report.js";

function excerptJson(excerpt: Excerpt | undefined) {
  return (
    excerpt && {
      path: excerpt.path,
      line: excerpt.lines[0]?.line,
      text: excerpt.lines.map(({ text }) => text).join("\n"),
    }
  );
}

function changeJson(change: ReportedChange) {
  const { kind, detail, clause, path, line, column, endLine, endColumn, item, message, help, before, after } = change;
  const diff = diffRows(change).map(({ sign, text }) => sign + text);
  const sides = { before: excerptJson(before), after: excerptJson(after), diff: diff.join("\n") };
  return { kind, detail, clause, path, line, column, endLine, endColumn, item, message, help, ...sides };
}

/** The JSON document without its version and problems. */
export function guardBody(report: GuardReport) {
  const { changes, files, allowed, excluded } = report;
  return {
    verdict: verdictOf(report),
    changes: changes.map(changeJson),
    files: files.map(({ path, verdict }) => ({ path, verdict })),
    totals: { files: files.length, excluded, changes: changes.length, allowed },
  };
}

export function guardJson(report: GuardReport): string {
  return jsonDocument(guardBody(report), report.problems);
}
