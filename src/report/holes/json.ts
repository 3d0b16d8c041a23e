import { jsonDocument } from "../json.js";
import { projectTotals, statusOf, totalsOf, type HolesReport } from "./report.js";
import { groupTotals } from "./table.js";

export function holesJson(report: HolesReport): string {
  return jsonDocument(holesBody(report), report.problems);
}

export function holesBody(report: HolesReport) {
  const { files } = report;
  const sites = files.flatMap(({ path, value }) =>
    value.sites.map(({ kind, line, column, item, message, statement, weight, trusts, waiver }) => ({
      kind,
      path,
      line,
      column,
      item,
      message,
      statement: statement.text,
      weight,
      trusts,
      waived: waiver !== undefined,
      reason: waiver,
    })),
  );
  const projects = projectTotals(report)?.map(([path, totals]) => ({ path, ...totals }));
  const groups = groupTotals(report)?.map(([name, totals]) => ({ name, ...totals }));
  const listed = files.map((file) => ({ path: file.path, status: statusOf(file) }));
  return { sites, files: listed, groups, projects, totals: { ...totalsOf(files), excluded: report.excluded } };
}
