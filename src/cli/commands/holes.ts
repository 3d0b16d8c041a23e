import { holesJson } from "../../report/holes/json.js";
import type { HolesFile, HolesReport } from "../../report/holes/report.js";
import { holesShort } from "../../report/holes/short.js";
import { holesText } from "../../report/holes/text.js";
import holesTask from "../../project/scan/tasks/holes.js";
import { defineCommand } from "./support/command.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { scanProject } from "../../project/selection/crates.js";
import { openProject } from "../../project/selection/selected-files.js";

const NOTHING_READ = { sites: [], cleanProofs: 0, holedProofs: 0, opaque: 0, uninterp: 0 };

export default defineCommand({
  formats: ["text", "short", "json"],
  options: { ...SOURCE_OPTIONS, ...TEXT_SOURCE_OPTIONS },
  async run({ environment, args, words }) {
    const project = await openProject(environment, args, words);
    const { files, targets, projects, excluded, problems } = await scanProject(project, holesTask, undefined);
    const read = new Map(files.map((file) => [file.path, file]));
    const all = targets.map(({ path }): HolesFile => read.get(path) ?? { path, value: NOTHING_READ, complete: false });
    const report: HolesReport = { files: all, problems, projects, excluded };
    return {
      render: (format, style) =>
        format === "json" ? holesJson(report) : format === "short" ? holesShort(report) : holesText(report, style),
      problems,
    };
  },
});
