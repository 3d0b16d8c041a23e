import { UsageError } from "../../common/problem.js";
import { GROWTHS } from "../../features/diff/verdict.js";
import { diffFindings } from "../../report/diff/findings.js";
import { diffJson } from "../../report/diff/json.js";
import { diffMarkdown } from "../../report/diff/markdown.js";
import { diffText } from "../../report/diff/text.js";
import { commaList, defineCommand } from "./support/command.js";
import { findingsOutcome } from "./support/findings.js";
import { openProject } from "./support/open.js";
import { REPEATABLE, SOURCE_OPTIONS } from "./support/options.js";

export default defineCommand({
  formats: ["text", "json", "markdown", "sarif", "github"],
  options: {
    base: { type: "string", requiresArg: true, describe: "Compare the working tree with this git revision" },
    staged: { type: "boolean", describe: "Compare what is staged in git with HEAD, or with --base" },
    allow: {
      ...REPEATABLE,
      describe: `Let these pass (comma list): ${GROWTHS.join(", ")}; or changes to sites of a weight or kind, such as unchecked`,
    },
    theorem: { ...REPEATABLE, describe: "Watch this function too, beside those that tainted-theorem lists" },
    ...SOURCE_OPTIONS,
  },
  notes: "Exit status: 0 nothing more is trusted, 1 more may be trusted, 2 not everything could be compared.",
  async run({ environment, args, words }) {
    const usesGit = args.base !== undefined || args.staged === true;
    if (!usesGit && (args.codebase ?? args.dir ?? args.file ?? args.module ?? args.repositories))
      throw new UsageError("-c, -d, -f, -m and -r go with --base or --staged; OLD and NEW already say what to compare");
    if (!usesGit && words.length !== 2) throw new UsageError("diff takes --base REV, --staged, or OLD and NEW");
    const { project, sources } = await openProject(environment, args, usesGit ? words : []);
    const versions = usesGit ? { base: args.base } : { old: words[0], new: words[1] };
    const report = await project.diff({
      ...sources,
      ...versions,
      allow: commaList(args.allow),
      theorems: args.theorem,
    });
    const outcome = findingsOutcome(environment.disk, diffFindings(report), report.failed);
    return {
      ...outcome,
      render(format, style) {
        if (format === "text") return diffText(report, style);
        if (format === "markdown") return diffMarkdown(report);
        return format === "json" ? diffJson(report) : outcome.render(format, style);
      },
    };
  },
});
