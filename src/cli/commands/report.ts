import { UsageError } from "../../common/problem.js";
import { PERIODS } from "../../features/history/periods.js";
import { historySvg } from "../../report/history/svg.js";
import { chartProblems, pageData } from "../../report/html/data.js";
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
    of: {
      type: "string",
      array: true,
      requiresArg: true,
      describe: "Show the reading list of these theorems: NAME, a::NAME, 'a::*' or FILE:LINE",
      defaultDescription: "those of tainted-theorem",
    },
    history: {
      choices: PERIODS,
      requiresArg: true,
      describe: "Add the chart of git's history, by each commit or the last of each day or week",
    },
    since: { type: "string", requiresArg: true, describe: "Start the chart at this date, as YYYY-MM-DD" },
    ...WITH_OPTION,
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  notes: "--of takes all the names that follow it, so put paths before it.",
  async run({ environment, args, words }) {
    const { output, history: every, since } = args;
    if (!output) throw new UsageError("report needs the file to write: -o FILE.html");
    if (since !== undefined && !every) throw new UsageError("--since needs --history commit, day or week");
    environment.outputs.check(output);
    const { project, sources } = await openProject(environment, args, words);
    // The history cannot choose the same files by these.
    if (every && (sources.staged || sources.modules?.length || sources.repositories !== undefined))
      throw new UsageError("--history cannot be used with --staged, --module or --repositories");
    const present = await project.page({ ...sources, title: args.title, of: args.of });
    // A mistyped path must not replace a good page with an empty one.
    if (!present.files.some(({ path }) => present.isTarget(path)))
      return { render: () => "No page was written.\n", problems: present.problems };
    const history = every && (await project.history({ ...sources, every, since }));
    const problems = [...present.problems, ...(history ? chartProblems(history) : [])];
    const report = { ...present, problems };
    await environment.outputs.write(
      output,
      htmlDocument(pageData(report), history && historySvg(history, { isInline: true })),
    );
    return { render: (_format, style) => reportText(report, output, style), problems };
  },
});
