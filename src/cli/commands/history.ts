import { PERIODS } from "../../features/history/periods.js";
import { historyCsv, historyJson } from "../../report/history/data.js";
import { historySvg } from "../../report/history/svg.js";
import { historyText } from "../../report/history/text.js";
import { defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { SOURCE_OPTIONS } from "./support/options.js";

// A module's name, or a folder of projects, does not mean the same files at every commit.
const { module: _module, repositories: _repositories, ...PATH_OPTIONS } = SOURCE_OPTIONS;

export default defineCommand({
  formats: ["text", "csv", "json", "svg"],
  options: {
    rev: {
      type: "string",
      requiresArg: true,
      describe: "A revision, or a range such as v1..main",
      defaultDescription: "HEAD",
    },
    every: {
      choices: PERIODS,
      requiresArg: true,
      describe: "Read each commit, or the last of each day or week",
      defaultDescription: "commit",
    },
    since: { type: "string", requiresArg: true, describe: "Start at this date, as YYYY-MM-DD" },
    last: { type: "number", requiresArg: true, describe: "Read only this many of the latest commits, days or weeks" },
    ...PATH_OPTIONS,
  },
  async run({ environment, args, words }) {
    const { project, sources } = await openProject(environment, args, words);
    const { rev: revisions, every, since, last } = args;
    const report = await project.history({ ...sources, revisions, every, since, last });
    return {
      render(format, style) {
        if (format === "json") return historyJson(report);
        if (format === "csv") return historyCsv(report);
        return format === "svg" ? historySvg(report) : historyText(report, style);
      },
      problems: report.problems,
    };
  },
});
