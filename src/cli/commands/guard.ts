import { CHANGE_DETAILS, CHANGE_KINDS, type Change } from "../../features/guard/change.js";
import { compareVersions } from "../../features/guard/compare.js";
import { UsageError } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { FINDING_FORMATS } from "../../report/findings/formats.js";
import { guardJson } from "../../report/guard/json.js";
import { asFindings, type GuardReport } from "../../report/guard/report.js";
import { guardText } from "../../report/guard/text.js";
import { commaList, defineCommand } from "./support/command.js";
import { findingsOutcome } from "./support/findings.js";
import { planPaths, planRevision } from "../../project/guard/plan.js";
import { readVersions } from "../../project/guard/versions.js";
import { sourceOptionsOf } from "./support/open.js";
import { REPEATABLE, SOURCE_OPTIONS } from "./support/options.js";

const ALLOWABLE: readonly string[] = [...CHANGE_KINDS, ...CHANGE_DETAILS];

export default defineCommand({
  formats: FINDING_FORMATS,
  options: {
    base: { type: "string", requiresArg: true, describe: "Compare the working tree with this git revision" },
    allow: { ...REPEATABLE, describe: `Let these changes pass (comma list): ${ALLOWABLE.join(", ")}` },
    ...SOURCE_OPTIONS,
  },
  notes: "Exit status: 0 only proofs changed, 1 something else changed, 2 not everything could be compared.",
  async run({ environment, args, words }) {
    const allowed = commaList(args.allow) ?? [];
    const unknown = allowed.find((name) => !ALLOWABLE.includes(name));
    if (unknown !== undefined) {
      const hint = suggestion(unknown, ALLOWABLE) || `; the kinds are ${ALLOWABLE.join(", ")}`;
      throw new UsageError(`there is no kind of change \`${unknown}\`${hint}`);
    }
    if (args.base === undefined && (args.codebase ?? args.dir ?? args.file ?? args.module ?? args.repositories))
      throw new UsageError("-c, -d, -f, -m and -r go with --base; OLD and NEW already say what to compare");
    const options = sourceOptionsOf(args, words);
    const plan = await (args.base === undefined
      ? planPaths(environment, options)
      : planRevision(environment, options, args.base));
    const { inputs, fileCount, excluded, problems } = await readVersions(plan, args.exclude ?? []);
    const all = compareVersions(inputs);
    const isAllowed = ({ kind, detail }: Change): boolean => allowed.some((name) => name === kind || name === detail);
    const report: GuardReport = {
      changes: all.filter((change) => !isAllowed(change)),
      allowed: all.filter(isAllowed).length,
      fileCount,
      excluded,
      problems,
    };
    const outcome = findingsOutcome(environment.disk, asFindings(report), report.changes.length > 0);
    return {
      ...outcome,
      render(format, style) {
        if (format === "text") return guardText(report, style);
        return format === "json" ? guardJson(report) : outcome.render(format, style);
      },
    };
  },
});
