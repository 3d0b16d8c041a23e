import type { Excerpt } from "../../features/guard/change.js";
import { jsonDocument } from "../json.js";
import { asFinding, type GuardReport } from "./report.js";

function excerptJson(excerpt: Excerpt | undefined): object | undefined {
  if (!excerpt) return undefined;
  const { path, lines } = excerpt;
  return { path, line: lines[0]?.line, text: lines.map(({ text }) => text).join("\n") };
}

export function guardJson({ changes, allowed, fileCount, excluded, problems }: GuardReport): string {
  const listed = changes.map((change) => {
    const { kind, detail, before, after } = change;
    const { path, line, column, endLine, endColumn, item, message } = asFinding(change);
    const sides = { before: excerptJson(before), after: excerptJson(after) };
    return { kind, detail, path, line, column, endLine, endColumn, item, message, ...sides };
  });
  return jsonDocument(
    { changes: listed, totals: { files: fileCount, excluded, changes: changes.length, allowed } },
    problems,
  );
}
