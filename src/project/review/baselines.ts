/** Applies, prunes or writes the baselines of a run. Each configuration may name its own. */
import { UsageError } from "../../common/problem.js";
import { compareWithBaseline, updatedBaseline, type BaselineEntry, type Comparison } from "../../engine/baseline.js";
import { compareFindings, type Finding } from "../../engine/finding.js";
import type { LintResult } from "./lint.js";
import { whileLocked } from "../../workspace/write.js";
import { coverageOf, readBaseline, writeBaseline } from "./baseline-file.js";
import type { Environment } from "../environment.js";
import type { PlannedLint } from "./lint-plan.js";
import type { Selection } from "../selection/selection.js";

export interface BaselineRequest {
  /** In place of the configured ones; `false` for none at all. */
  readonly path: string | false | undefined;
  readonly action: "compare" | "prune" | "write";
}

export interface Baselined {
  readonly findings: Finding[];
  /** Undefined where the run has no baseline. */
  readonly fixed: BaselineEntry[] | undefined;
  /** The files written. */
  readonly written: string[];
}

export async function applyBaselines(
  { disk, outputs }: Environment,
  selection: Selection,
  run: PlannedLint & { readonly result: LintResult },
  { path: requested, action }: BaselineRequest,
): Promise<Baselined> {
  const { result, crates } = run;
  const named = typeof requested === "string" ? disk.place(requested) : undefined;
  const fallback = requested === undefined ? selection.config.baseline : named;
  const byFile = new Map(
    crates.targets.map(({ path, config }) => [path, requested === undefined ? config.baseline : named]),
  );
  const baselineOf = (path: string): string | undefined => (byFile.has(path) ? byFile.get(path) : fallback);
  const paths = [...new Set([fallback, ...byFile.values()])].filter((path) => path !== undefined);
  if (paths.length === 0 && action === "compare") return { findings: result.findings, fixed: undefined, written: [] };
  if (paths.length === 0) throw new UsageError("name the baseline file, or set `baseline` in the configuration");

  const read = (path: string): BaselineEntry[] =>
    action === "write" && !disk.exists(path) ? [] : readBaseline(disk, path, crates.nameOf);
  for (const path of paths) {
    outputs.protect(path, "a baseline");
    if (action === "compare") continue;
    // One that is refused or broken stops the run before any is written.
    outputs.check(path, "a baseline");
    read(path);
  }
  const covers = coverageOf(selection, run, result);
  const compare = (path: string): Comparison => {
    const own = result.findings.filter((finding) => baselineOf(finding.path) === path);
    const entries = action === "write" ? updatedBaseline(own, result.sources, read(path), covers) : read(path);
    const comparison = compareWithBaseline(own, result.sources, entries, covers);
    if (action !== "compare") writeBaseline(disk, path, comparison.pruned);
    return comparison;
  };
  const parts: Comparison[] = [];
  for (const path of paths) {
    // Another run may be writing the entries of other files.
    const real = disk.root.absolute(disk.realPath(path));
    parts.push(action === "compare" ? compare(path) : await whileLocked(real, path, () => compare(path)));
  }
  const ungoverned = result.findings.filter((finding) => baselineOf(finding.path) === undefined);
  return {
    findings: [...ungoverned, ...parts.flatMap(({ findings }) => findings)].sort(compareFindings),
    fixed: action === "compare" ? parts.flatMap(({ fixed }) => fixed) : [],
    written: action === "compare" ? [] : paths,
  };
}
