import { renderOutline } from "../../report/outline.js";
import { eachFile } from "../../project/questions/each-file.js";
import outlineTask from "../../project/scan/tasks/outline.js";
import { defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";

export default defineCommand({
  formats: ["text", "short", "json"],
  options: { ...SOURCE_OPTIONS, ...TEXT_SOURCE_OPTIONS },
  async run({ environment, args, words }) {
    const { project, sources } = await openProject(environment, args, words);
    const report = await project.run(eachFile(sources, outlineTask, undefined));
    return { render: (format, style) => renderOutline(report, format, style), problems: report.problems };
  },
});
