import { jsonDocument } from "../json.js";
import { axiomTotals, totalsByProject, type AxiomsReport } from "./report.js";

export function axiomsJson(report: AxiomsReport): string {
  const { files, problems } = report;
  const axioms = files
    .flatMap((file) => file.axioms)
    .map(({ name, item, path, line, column, tier, reason, form, broadcast }) => ({
      name,
      item,
      path,
      line,
      column,
      tier,
      reason,
      form,
      broadcast,
    }));
  const imports = files.flatMap((file) => file.imports);
  return jsonDocument({ axioms, imports, projects: totalsByProject(report), totals: axiomTotals(files) }, problems);
}
