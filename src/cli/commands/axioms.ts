import { BroadcastImports } from "../../features/axioms/imports.js";
import { axiomsJson } from "../../report/axioms/json.js";
import type { AxiomsReport } from "../../report/axioms/report.js";
import { axiomsCsv, axiomsMarkdown } from "../../report/axioms/table.js";
import { axiomsText } from "../../report/axioms/text.js";
import type { Style } from "../../report/terminal.js";
import axiomsTask from "../../project/scan/tasks/axioms.js";
import { axiomFinder } from "../../project/config/axiom-tiers.js";
import { loadCodebase } from "../../project/codebase.js";
import { defineCommand } from "./support/command.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { openProject } from "../../project/selection/selected-files.js";

export default defineCommand({
  formats: ["text", "json", "csv", "markdown"],
  options: { ...SOURCE_OPTIONS, ...TEXT_SOURCE_OPTIONS },
  async run({ environment, args, words }) {
    const project = await openProject(environment, args, words);
    const { codebase, targets, projects, excluded, problems } = await loadCodebase(project, axiomsTask);
    const axiomsIn = axiomFinder(codebase);
    const imports = new BroadcastImports(codebase);
    const files = targets.flatMap((named) => {
      const file = codebase.file(named.path);
      return file ? [{ path: file.path, axioms: axiomsIn(named), imports: imports.in(file) }] : [];
    });
    const report: AxiomsReport = { files, projects, excluded, problems };
    return { render: (format, style) => render(report, format, style), problems };
  },
});

function render(report: AxiomsReport, format: string, style: Style): string {
  if (format === "json") return axiomsJson(report);
  if (format === "csv") return axiomsCsv(report);
  return format === "markdown" ? axiomsMarkdown(report) : axiomsText(report, style);
}
