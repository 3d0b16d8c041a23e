import { holesJson } from "../../report/holes/json.js";
import { holesShort } from "../../report/holes/short.js";
import { holesText } from "../../report/holes/text.js";
import { defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";

export default defineCommand({
  formats: ["text", "short", "json"],
  options: {
    statements: { type: "boolean", describe: "Show each site's weight and statement in the text" },
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  async run({ environment, args, words }) {
    const { project, sources } = await openProject(environment, args, words);
    const report = await project.holes(sources);
    return {
      render: (format, style) =>
        format === "json"
          ? holesJson(report)
          : format === "short"
            ? holesShort(report)
            : holesText(report, style, args.statements),
      problems: report.problems,
    };
  },
});
