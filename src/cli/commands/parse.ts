import { renderVerusParse } from "../../report/parse-verus.js";
import { renderParse } from "../../report/parse.js";
import { eachFile } from "../../project/questions/each-file.js";
import parseVerusTask from "../../project/scan/tasks/parse-verus.js";
import parseTask from "../../project/scan/tasks/parse.js";
import { defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";

export default defineCommand({
  formats: ["text", "short", "json"],
  options: {
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
    errors: { type: "boolean", describe: "Show only what the grammar cannot parse" },
    erased: { type: "boolean", conflicts: "errors", describe: "Show the text that is parsed, with ghost code erased" },
    verus: { type: "boolean", conflicts: "erased", describe: "Show proofsweep's own tree, ghost code included" },
  } as const,
  async run({ environment, args, words }) {
    const { project, sources } = await openProject(environment, args, words);
    if (args.verus) {
      const report = await project.run(eachFile(sources, parseVerusTask, !args.errors, "facts"));
      return { render: (format, style) => renderVerusParse(report, format, style), problems: report.problems };
    }
    const show = args.errors ? "errors" : args.erased ? "erased" : "tree";
    const { files, excluded, problems } = await project.run(eachFile(sources, parseTask, show, "trees"));
    return { render: (format, style) => renderParse({ show, files, excluded, problems }, format, style), problems };
  },
});
