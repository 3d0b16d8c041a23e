import { UsageError } from "../../common/problem.js";
import { FINDING_FORMATS } from "../../report/findings/formats.js";
import type { FindingsReport } from "../../report/findings/report.js";
import { applyBaselines, type BaselineRequest } from "../../project/review/baselines.js";
import { defineCommand } from "./support/command.js";
import { findingsOutcome } from "./support/findings.js";
import { failureTest, lintProject } from "../../project/review/lint-plan.js";
import { FAIL_ON_OPTION, SELECTION_OPTIONS, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { openProject } from "../../project/selection/selected-files.js";
import { splitWords } from "../../project/config/rule-choice.js";

const group = "Baseline:";
const options = {
  ...SOURCE_OPTIONS,
  ...TEXT_SOURCE_OPTIONS,
  ...SELECTION_OPTIONS,
  ...FAIL_ON_OPTION,
  notes: { type: "boolean", describe: "List notes instead of counting them" },
  statistics: { type: "boolean", describe: "Count the findings of each rule instead of listing them" },
  "show-suppressed": { type: "boolean", describe: "Also show waived and baselined findings" },
  baseline: { group, type: "string", requiresArg: true, describe: "Report only what this baseline lacks" },
  "no-baseline": { group, type: "boolean", describe: "Do not use the configured baseline" },
  "write-baseline": { group, type: "string", describe: "Record the findings in this file, or in the configured one" },
  "prune-baseline": { group, type: "boolean", describe: "Drop the baseline's entries that are fixed" },
} as const;

export default defineCommand({
  formats: FINDING_FORMATS,
  options,
  async run({ environment, args, words }) {
    const { paths, choice } = splitWords(environment.disk, words, args);
    const project = await openProject(environment, args, paths);
    const request = baselineRequest(
      args["write-baseline"],
      args["no-baseline"] ? false : args.baseline,
      args["prune-baseline"],
    );
    const run = await lintProject(project, choice);
    const { plan, crates, result } = run;
    const { findings, fixed, written } = await applyBaselines(environment, project, run, request);

    const isSevere = failureTest(project, run, args["fail-on"]);
    const failing = findings.filter((finding) => !finding.suppressed && isSevere(finding));
    // A note that fails the run, or is new since the baseline, must be seen.
    const listed = new Set([...(choice.select ?? []), ...(choice.extend ?? [])]);
    for (const { rule, severity } of failing) if (severity === "note" && args.notes !== false) listed.add(rule);
    const listsAll = args.notes ?? fixed !== undefined;
    const suppressedBy = (by: string): number => findings.filter(({ suppressed }) => suppressed?.by === by).length;
    const report: FindingsReport = {
      findings: args["show-suppressed"] ? findings : findings.filter(({ suppressed }) => !suppressed),
      problems: result.problems,
      sources: result.sources,
      rules: plan.rules,
      fileCount: crates.targets.length || result.completed.size,
      excluded: crates.excluded,
      listsNotesOf: (rule) => listsAll || listed.has(rule),
      summaries: result.summaries,
      suppressed: { waiver: suppressedBy("waiver"), baseline: suppressedBy("baseline") },
      fixedEntries: fixed,
      writtenBaselines: written,
      statistics: args.statistics ?? false,
      projects: crates.projects,
    };
    return findingsOutcome(environment.disk, report, failing.length > 0);
  },
});

function baselineRequest(
  write: string | undefined,
  path: BaselineRequest["path"],
  prune: boolean | undefined,
): BaselineRequest {
  if (write === undefined) return { path, action: prune ? "prune" : "compare" };
  if (prune) throw new UsageError("--write-baseline already drops what is fixed; leave out --prune-baseline");
  return { path: write === "" ? path : write, action: "write" };
}
