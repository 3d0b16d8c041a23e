import { jsonDocument } from "../json.js";
import { totalsOf, type ReadingReport } from "./report.js";

export function auditJson(report: ReadingReport): string {
  const body = {
    wholeProject: report.isWholeProject,
    theorems: report.theorems.map(({ name, fullName, path, line, endLine, status, statement, trusted }) => ({
      name,
      fullName,
      path,
      line,
      endLine,
      status,
      statement: statement.text,
      trusted,
    })),
    assumptions: report.assumptions.map(({ site, fullName, certain, tier, trusted, chain }) => {
      const { kind, path, line, column, item, statement, weight, waiver } = site;
      const waived = waiver !== undefined;
      return {
        kind,
        path,
        line,
        column,
        item,
        fullName,
        statement: statement.text,
        weight,
        certain,
        tier,
        waived,
        reason: waiver,
        trusted,
        chain,
      };
    }),
    unread: report.unread,
    definitions: report.definitions.map((definition) => ({ ...definition, normalText: undefined })),
    files: report.files,
    outside: report.outsideCrates,
    totals: { ...totalsOf(report), excluded: report.excluded },
  };
  return jsonDocument(body, report.problems);
}
