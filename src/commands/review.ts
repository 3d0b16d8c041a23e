import { UsageError, sortProblems } from "../analysis/problem.js";
import { isAtLeast, type Finding } from "../engine/finding.js";
import { FINDING_FORMATS } from "../report/findings/formats.js";
import type { FindingsReport } from "../report/findings/report.js";
import { lint } from "../scan/lint.js";
import { Baselines, type BaselineRequest } from "./support/baselines.js";
import { defineCommand } from "./support/command.js";
import { findingsOutcome } from "./support/findings.js";
import { planLint } from "./support/lint-plan.js";
import { FAIL_ON_OPTION, SELECTION_OPTIONS, SOURCE_OPTIONS, TEXT_SOURCE_OPTIONS } from "./support/options.js";
import { progressBar } from "./support/progress.js";
import { openProject } from "./support/project.js";
import { splitWords } from "./support/selection.js";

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
  async run({ args, words }) {
    const { paths, choice } = splitWords(words, args);
    const project = await openProject(args, paths);
    const plan = await planLint(project, choice);
    const baselines = new Baselines(
      project,
      baselineRequest(args["write-baseline"], args["no-baseline"] ? false : args.baseline, args["prune-baseline"]),
    );
    const result = await lint(plan, { jobs: project.jobs, onProgress: progressBar("Reviewing").update });
    const { findings, fixed, written } = baselines.apply(plan, result);

    const failOn = args["fail-on"] ?? project.config.data["fail-on"] ?? "warning";
    const named = [...(choice.select ?? []), ...(choice.extend ?? [])];
    // A note that fails the run, or is new since the baseline, must be seen.
    const listsAll = args.notes ?? (failOn === "note" || baselines.isUsed);
    const suppressedBy = (by: string): number => findings.filter(({ suppressed }) => suppressed?.by === by).length;
    const report: FindingsReport = {
      findings: args["show-suppressed"] ? findings : findings.filter(({ suppressed }) => !suppressed),
      problems: sortProblems([...project.problems, ...result.problems]),
      sources: result.sources,
      rules: plan.rules,
      fileCount: project.files.length || result.completed.size,
      listsNotesOf: (rule) => listsAll || named.includes(rule),
      summaries: result.summaries,
      suppressed: { waiver: suppressedBy("waiver"), baseline: suppressedBy("baseline") },
      fixedEntries: fixed,
      writtenBaselines: written,
      statistics: args.statistics ?? false,
      projects: project.projects,
    };
    const fails = ({ severity, suppressed }: Finding): boolean =>
      failOn !== "never" && !suppressed && isAtLeast(severity, failOn);
    return findingsOutcome(report, findings.some(fails));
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
