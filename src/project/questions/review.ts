import type { Choice } from "../../engine/catalog.js";
import type { Severity } from "../../engine/finding.js";
import { STALE_BASELINE } from "../../report/findings/baseline-notices.js";
import type { FindingsReport } from "../../report/findings/report.js";
import { directoryOf } from "../../workspace/paths.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import { applyBaselines } from "../review/baselines.js";
import { failureTest, lintSelection } from "../review/lint-plan.js";
import { lintStaged, withoutInherited } from "../review/staged.js";
import { selectFiles } from "../selection/selection.js";

export interface ReviewOptions extends SourceOptions {
  /** Rules or groups to run, to add and to leave out, over the configuration's. */
  readonly rules?: Choice | undefined;
  /** In place of the configured ones; `false` for none at all. */
  readonly baseline?: string | false | undefined;
  /** Without one, the baseline is only read. */
  readonly baselineAction?: "write" | "prune" | "accept" | undefined;
  /** What the action `accept` records: each is `PATH:LINE`, `ITEM` or `PATH:ITEM`. */
  readonly accepted?: readonly string[] | undefined;
  /** Whether fixed findings that are still in the baseline fail the review, whatever the configuration says. */
  readonly failOnFixed?: boolean | undefined;
  /** The least severity that fails the review. */
  readonly failOn?: Severity | "never" | undefined;
  /** Whether notes are listed, as against counted. */
  readonly notes?: boolean | undefined;
  readonly statistics?: boolean | undefined;
  /** Whether waived and baselined findings are listed too. */
  readonly showSuppressed?: boolean | undefined;
}

export interface Review extends FindingsReport {
  readonly failed: boolean;
}

export async function review(environment: Environment, options: ReviewOptions): Promise<Review> {
  const { rules: choice = {}, baseline, baselineAction, accepted = [] } = options;
  const selection = await selectFiles(environment, options);
  const request = { path: baseline, action: baselineAction ?? "compare", accepted } as const;
  const { disk } = environment;
  const runs = options.staged
    ? await lintStaged(disk, selection, choice)
    : { run: await lintSelection(selection, choice) };
  const { run } = runs;
  const { plan, crates, result } = run;
  const { fixed, written, notices, findings: marked } = await applyBaselines(environment, runs, request);
  const findings = await withoutInherited(disk, runs, marked);
  const fixedIn = await Promise.all((fixed ?? []).map(({ path }) => selection.configOf(directoryOf(path))));
  const isStale = fixedIn.some(({ data }) => options.failOnFixed ?? data["fail-on-fixed"]);

  const isSevere = failureTest(selection, run, options.failOn);
  const failing = findings.filter((finding) => !finding.suppressed && isSevere(finding));
  // A note that fails the run, or is new since the baseline, must be seen.
  const listed = new Set([...(choice.select ?? []), ...(choice.extend ?? [])]);
  for (const { rule, severity } of failing) if (severity === "note" && options.notes !== false) listed.add(rule);
  const listsAll = options.notes ?? fixed !== undefined;
  const suppressedBy = (by: string): number => findings.filter(({ suppressed }) => suppressed?.by === by).length;
  return {
    findings: options.showSuppressed ? findings : findings.filter(({ suppressed }) => !suppressed),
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
    notices: isStale ? [...notices, STALE_BASELINE] : notices,
    statistics: options.statistics ?? false,
    projects: crates.projects,
    failed: failing.length > 0 || isStale,
  };
}
