import { FILE_GROUPINGS } from "../../report/groups.js";
import { holesJson } from "../../report/holes/json.js";
import { holesShort } from "../../report/holes/short.js";
import { holesCsv, holesMarkdown } from "../../report/holes/table.js";
import { holesTableText, holesText } from "../../report/holes/text.js";
import { defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { DEPTH_OPTION, groupOptionsOf } from "./support/rows.js";

export default defineCommand({
  formats: ["text", "short", "json", "csv", "markdown"],
  options: {
    statements: { type: "boolean", describe: "Show each site's weight and statement in the text" },
    by: {
      choices: ["site", ...FILE_GROUPINGS],
      requiresArg: true,
      describe: "Print a table with a row for each of these",
      defaultDescription: "site for CSV, dir for Markdown",
    },
    ...DEPTH_OPTION,
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  async run({ environment, args, words, format: asked }) {
    const { project, sources } = await openProject(environment, args, words);
    const report = await project.holes({ ...sources, ...groupOptionsOf(args, asked) });
    return {
      render(format, style) {
        if (format === "json") return holesJson(report);
        if (format === "short") return holesShort(report);
        if (format === "csv") return holesCsv(report);
        if (format === "markdown") return holesMarkdown(report);
        return args.by ? holesTableText(report, style) : holesText(report, style, args.statements);
      },
      problems: report.problems,
    };
  },
});
