import { UsageError } from "../../common/problem.js";
import { SITE_KINDS, WEIGHTS } from "../../features/holes/site.js";
import { FILE_GROUPINGS } from "../../report/groups.js";
import { trustDot } from "../../report/trust/dot.js";
import { trustJson } from "../../report/trust/json.js";
import { trustShort } from "../../report/trust/short.js";
import { trustCsv } from "../../report/trust/table.js";
import { trustMarkdown, trustTableText, trustText } from "../../report/trust/text.js";
import { commaList, defineCommand } from "./support/command.js";
import { openProject } from "./support/open.js";
import { REPEATABLE, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS, WITH_OPTION } from "./support/options.js";
import { DEPTH_OPTION, groupOptionsOf } from "./support/rows.js";

const COUNTABLE = WEIGHTS.filter((weight) => weight !== "none");

export default defineCommand({
  formats: ["text", "short", "json", "dot", "csv", "markdown"],
  options: {
    of: { type: "string", requiresArg: true, describe: "Show what this function rests on: NAME, a::NAME or FILE:LINE" },
    ...WITH_OPTION,
    weight: { ...REPEATABLE, describe: `Count only sites of these weights: ${COUNTABLE.join(", ")} (comma list)` },
    kind: { ...REPEATABLE, describe: "Count only sites of these kinds, such as admit (comma list)" },
    accept: { ...REPEATABLE, describe: "Count no site in these crates, such as vstd (comma list)" },
    statements: { type: "boolean", describe: "Show each site's statement in the text" },
    top: { type: "number", requiresArg: true, default: 20, describe: "How many sites the text ranks" },
    by: {
      choices: ["function", ...FILE_GROUPINGS],
      requiresArg: true,
      describe: "Print a table with a row for each of these",
      defaultDescription: "function for CSV, dir for Markdown",
    },
    ...DEPTH_OPTION,
    ...SOURCE_OPTIONS,
    ...TEXT_SOURCE_OPTIONS,
  },
  async run({ environment, args, words, format: asked }) {
    if (args.of !== undefined && (args.by || asked === "csv" || asked === "markdown"))
      throw new UsageError("--of makes no table; `proofsweep audit --of` writes Markdown");
    if (!Number.isInteger(args.top) || args.top < 0) throw new UsageError("--top takes a whole number");
    const counting = {
      weights: chosen("--weight", args.weight, COUNTABLE),
      kinds: chosen("--kind", args.kind, SITE_KINDS),
      accepted: commaList(args.accept),
    };
    const { project, sources } = await openProject(environment, args, words);
    const report = await project.trust({ ...sources, ...counting, ...groupOptionsOf(args, asked), of: args.of });
    return {
      render(format, style) {
        if (format === "json") return trustJson(report);
        if (format === "dot") return trustDot(report);
        if (format === "csv") return trustCsv(report);
        if (format === "markdown") return trustMarkdown(report);
        if (args.by) return trustTableText(report, style);
        return format === "short" ? trustShort(report) : trustText(report, style, args);
      },
      problems: report.problems,
    };
  },
});

/** An empty list is refused, since it would count nothing and call everything clean. */
function chosen<Word extends string>(
  flag: string,
  given: string[] | undefined,
  known: readonly Word[],
): Word[] | undefined {
  const words = commaList(given);
  const refusal = (): UsageError => new UsageError(`${flag} takes some of: ${known.join(", ")}`);
  if (words?.length === 0) throw refusal();
  return words?.map((word) => {
    const found = known.find((each) => each === word);
    if (found === undefined) throw refusal();
    return found;
  });
}
