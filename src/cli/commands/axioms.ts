import { axiomsJson } from "../../report/axioms/json.js";
import type { AxiomsReport } from "../../report/axioms/report.js";
import { axiomsCsv, axiomsMarkdown } from "../../report/axioms/table.js";
import { axiomsText } from "../../report/axioms/text.js";
import type { Style } from "../../report/terminal.js";
import { defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";

export default defineCommand({
  formats: ["text", "json", "csv", "markdown"],
  options: { ...SOURCE_OPTIONS, ...TEXT_SOURCE_OPTIONS },
  async run({ environment, args, words }) {
    const { project, sources } = await openProject(environment, args, words);
    const report = await project.axioms(sources);
    return { render: (format, style) => render(report, format, style), problems: report.problems };
  },
});

function render(report: AxiomsReport, format: string, style: Style): string {
  if (format === "json") return axiomsJson(report);
  if (format === "csv") return axiomsCsv(report);
  return format === "markdown" ? axiomsMarkdown(report) : axiomsText(report, style);
}
