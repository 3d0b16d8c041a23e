import { renderOutline } from "../../report/outline.js";
import outlineTask from "../../project/scan/tasks/outline.js";
import { defineCommand } from "./support/command.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { scanProject } from "../../project/selection/crates.js";
import { openProject } from "../../project/selection/selected-files.js";

export default defineCommand({
  formats: ["text", "short", "json"],
  options: { ...SOURCE_OPTIONS, ...TEXT_SOURCE_OPTIONS },
  async run({ environment, args, words }) {
    const report = await scanProject(await openProject(environment, args, words), outlineTask, undefined);
    return { render: (format, style) => renderOutline(report, format, style), problems: report.problems };
  },
});
