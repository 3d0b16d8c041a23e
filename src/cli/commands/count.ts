import { SUBJECTS, type Subject } from "../../features/counts/subjects.js";
import { UsageError } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { countsCsv } from "../../report/counts/csv.js";
import { countsJson } from "../../report/counts/json.js";
import { countsMarkdown } from "../../report/counts/markdown.js";
import type { CountReport } from "../../report/counts/report.js";
import { countsText } from "../../report/counts/text.js";
import { FILE_GROUPINGS } from "../../report/groups.js";
import type { Style } from "../../report/terminal.js";
import { commaList, defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { REPEATABLE, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS, TRUSTED_OPTION } from "./support/options.js";
import { DEPTH_OPTION } from "./support/rows.js";

const group = "Sections:";

export default defineCommand({
  formats: ["text", "json", "csv", "markdown"],
  options: {
    by: {
      choices: [...FILE_GROUPINGS, "line"] as const,
      requiresArg: true,
      describe: "What gets a row; `line` prints the annotated source, for `loc` only",
      defaultDescription: "file, or with -r project",
    },
    ...DEPTH_OPTION,
    paper: { type: "boolean", describe: "For `loc`: trusted lines apart, and spec with proof, as in the Verus papers" },
    ...TRUSTED_OPTION,
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
    "src-dirs": { group, ...REPEATABLE, describe: "Names of source folders (comma list)" },
    "test-dirs": { group, alias: "t", ...REPEATABLE, describe: "Names of test folders (comma list)" },
    "bench-dirs": { group, alias: "b", ...REPEATABLE, describe: "Names of bench folders (comma list)" },
  },
  idleOptions: (word) => (word !== "loc" && SUBJECTS.some((each) => each === word) ? ["paper", "trusted"] : []),
  async run({ environment, args, words: [word, ...paths] }) {
    const subject = subjectOf(word);
    if (args.by === "line" && subject !== "loc") throw new UsageError("--by line is for `count loc` only");
    const { by, depth, paper, trusted } = args;
    if ((paper || trusted) && subject !== "loc") throw new UsageError("--paper and --trusted are for `count loc` only");
    const { project, sources } = await openProject(environment, args, paths);
    const sectionFolders = {
      src: commaList(args["src-dirs"]),
      tests: commaList(args["test-dirs"]),
      benches: commaList(args["bench-dirs"]),
    };
    const report = await project.count({ ...sources, subject, by, depth, paper, trusted, sectionFolders });
    return { render: (format, style) => render(report, format, style), problems: report.problems };
  },
});

function subjectOf(word: string | undefined): Subject {
  const subject = SUBJECTS.find((each) => each === (word === "verus-modes" ? "modes" : word));
  if (subject) return subject;
  const hint = word === undefined ? "" : `, not \`${word}\`${suggestion(word, SUBJECTS)}`;
  throw new UsageError(`say what to count: one of ${SUBJECTS.join(", ")}${hint}`);
}

function render(report: CountReport, format: string, style: Style): string {
  if (format === "json") return countsJson(report);
  if (format === "csv") return countsCsv(report);
  return format === "markdown" ? countsMarkdown(report) : countsText(report, style);
}
