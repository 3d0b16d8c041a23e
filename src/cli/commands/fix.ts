import { UsageError, compareText, sortProblems, type Problem } from "../../common/problem.js";
import { changesBetween } from "../../engine/fixing/draft.js";
import type { Fixed } from "../../engine/fixing/fixer.js";
import { FIX_FORMATS, renderFixes } from "../../report/fix/formats.js";
import { fixReport } from "../../report/fix/report.js";
import { jsonDocument } from "../../report/json.js";
import type { LintPlan, LintResult } from "../../project/review/lint.js";
import { patchTargets } from "../../workspace/patch-targets.js";
import { WriteFailure } from "../../workspace/source-writer.js";
import { defineCommand, timeLimitOf, type Outcome } from "./support/command.js";
import { previewFixes, writeFixes, writeVerifiedFixes, type FixSettings } from "../../project/fix/modes.js";
import { failureTest, planLint } from "../../project/review/lint-plan.js";
import { FAIL_ON_OPTION, SELECTION_OPTIONS, SOURCE_OPTIONS, WITH_OPTION } from "./support/options.js";
import { progressBar } from "./support/progress.js";
import { sourceOptionsOf } from "./support/open.js";
import { splitWords } from "./support/rule-words.js";
import { selectFiles } from "../../project/selection/selection.js";
import type { Verification } from "../../project/fix/trials.js";

const group = "Fixing:";
const options = {
  ...SOURCE_OPTIONS,
  ...WITH_OPTION,
  ...SELECTION_OPTIONS,
  ...FAIL_ON_OPTION,
  diff: { group, alias: "dry-run", type: "boolean", describe: "Print a patch and write nothing" },
  unsafe: { group, type: "boolean", describe: "Also apply the fixes that could change or break the code" },
  verify: { group, type: "string", requiresArg: true, describe: "Keep only the fixes with which this command passes" },
  "verify-timeout": {
    group,
    type: "number",
    requiresArg: true,
    describe: "Seconds after which a run of that command is ended, and counts as failed",
  },
} as const;

export default defineCommand({
  formats: FIX_FORMATS,
  options,
  notes:
    "Exit status 1 means that a fix was withheld, or that --diff has a patch. Findings without a fix do not count.",
  async run({ environment, args, words }) {
    const { diff = false, unsafe = false, verify } = args;
    if (verify?.trim() === "") throw new UsageError("--verify needs a command, such as `cargo check`");
    if (diff && verify !== undefined)
      throw new UsageError("--verify must write the files, so it cannot be combined with --diff");
    const timeLimit = timeLimitOf(args["verify-timeout"], "verify-timeout");
    if (timeLimit !== undefined && verify === undefined) throw new UsageError("--verify-timeout goes with --verify");
    const { disk } = environment;
    const { paths, choice } = splitWords(disk, words, args);
    const selection = await selectFiles(environment, sourceOptionsOf(args, paths));
    const planned = await planLint(selection, choice, "Fixing");
    const { plan, crates } = planned;
    const settings = {
      fileSystem: disk,
      jobs: selection.jobs,
      includesUnsafe: unsafe,
      scanned: crates.scanned,
      onProgress: progressBar("Fixing").update,
    };

    let fixed: Fixed<LintResult>;
    try {
      fixed = await (diff
        ? previewFixes(plan, settings)
        : write(
            plan,
            settings,
            verify === undefined ? undefined : { command: verify, timeLimit, progress: progressBar },
          ));
    } catch (error) {
      return stopped(error, planned.problems, verify !== undefined);
    }
    const changed = changesBetween(new Map(), fixed.drafts).map(({ path }) => path);
    const report = fixReport(fixed, {
      changed: changed.sort(compareText),
      patched: diff ? patchTargets(disk, changed) : undefined,
      problems: [...planned.problems, ...fixed.review.problems],
      fileCount: crates.targets.length,
      excluded: crates.excluded,
    });
    const isSevere = failureTest(selection, planned, args["fail-on"]);
    return {
      render: (format, style, isTerminal = false) => renderFixes(report, format, style, isTerminal),
      problems: report.problems,
      failed:
        (diff && changed.length > 0 && args["fail-on"] !== "never") ||
        fixed.withheld.some(({ finding }) => isSevere(finding)),
    };
  },
});

function write(plan: LintPlan, settings: FixSettings, verify: Verification | undefined): Promise<Fixed<LintResult>> {
  return verify === undefined ? writeFixes(plan, settings) : writeVerifiedFixes(plan, settings, verify);
}

function stopped(error: unknown, earlier: readonly Problem[], isVerified: boolean): Outcome {
  if (!(error instanceof WriteFailure)) throw error;
  const state = isVerified ? "the other files are as they last passed" : "no file was changed";
  const message = `cannot be written: ${error.message}; ${state}`;
  const problems = sortProblems([
    ...earlier,
    ...error.paths.map((path): Problem => ({ path, severity: "error", message })),
  ]);
  return { render: (format) => (format === "json" ? jsonDocument({}, problems) : ""), problems };
}
