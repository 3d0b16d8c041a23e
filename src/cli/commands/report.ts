import { UsageError } from "../../common/problem.js";
import { pageData } from "../../report/html/data.js";
import { htmlDocument } from "../../report/html/document.js";
import { reportText } from "../../report/html/text.js";
import { defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS, WITH_OPTION } from "./support/options.js";

export default defineCommand({
  formats: ["text"],
  options: {
    output: { alias: "o", type: "string", requiresArg: true, describe: "The page to write" },
    title: { type: "string", requiresArg: true, describe: "Its heading", defaultDescription: "the crate's name" },
    ...WITH_OPTION,
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  async run({ environment, args, words }) {
    const { output } = args;
    if (!output) throw new UsageError("report needs the file to write: -o FILE.html");
    environment.outputs.check(output);
    const { project, sources } = await openProject(environment, args, words);
    const report = await project.page({ ...sources, title: args.title });
    const { files, isTarget, problems } = report;
    // A mistyped path must not replace a good page with an empty one.
    if (!files.some(({ path }) => isTarget(path))) return { render: () => "No page was written.\n", problems };
    await environment.outputs.write(output, htmlDocument(pageData(report)));
    return { render: (_format, style) => reportText(report, output, style), problems };
  },
});
