/** Applies, prunes or writes the baselines of a run. Each configuration may name its own. */
import { existsSync } from "node:fs";
import { UsageError } from "../../analysis/problem.js";
import { compareWithBaseline, updatedBaseline, type BaselineEntry } from "../../engine/baseline.js";
import { compareFindings, type Finding } from "../../engine/finding.js";
import type { LintPlan, LintResult } from "../../scan/lint.js";
import { displayPath } from "../../workspace/paths.js";
import { configuredBaseline, coverageOf, readBaseline, writeBaseline } from "./baseline-file.js";
import type { Project } from "./project.js";

export interface BaselineRequest {
  /** In place of the configured ones; `false` for none at all. */
  readonly path: string | false | undefined;
  readonly action: "compare" | "prune" | "write";
}

export interface Baselined {
  readonly findings: Finding[];
  readonly fixed: BaselineEntry[] | undefined;
  /** The files written. */
  readonly written: string[];
}

export class Baselines {
  private readonly entries = new Map<string, BaselineEntry[]>();
  private readonly byFile = new Map<string, string | undefined>();
  private readonly fallback: string | undefined;

  /** Reads them at once, so that a broken one stops the run before any work and is never overwritten. */
  constructor(
    private readonly project: Project,
    private readonly request: BaselineRequest,
  ) {
    const { path, action } = request;
    const named = typeof path === "string" ? displayPath(path) : undefined;
    this.fallback = path === undefined ? configuredBaseline(project.config) : named;
    const configured = new Map(
      [...new Set(project.files.map(({ config }) => config))].map((config) => [config, configuredBaseline(config)]),
    );
    for (const { path: file, config } of project.files)
      this.byFile.set(file, path === undefined ? configured.get(config) : named);
    for (const each of new Set([this.fallback, ...this.byFile.values()])) {
      if (each !== undefined) this.entries.set(each, action === "write" && !existsSync(each) ? [] : readBaseline(each));
    }
    if (action !== "compare" && this.entries.size === 0)
      throw new UsageError("name the baseline file, or set `baseline` in the configuration");
  }

  get isUsed(): boolean {
    return this.entries.size > 0;
  }

  apply(plan: LintPlan, result: LintResult): Baselined {
    const { sources } = result;
    if (!this.isUsed) return { findings: result.findings, fixed: undefined, written: [] };
    const baselineOf = (path: string): string | undefined =>
      this.byFile.has(path) ? this.byFile.get(path) : this.fallback;
    const covers = coverageOf(this.project, plan, result);
    const { action } = this.request;
    const parts = [...this.entries].map(([path, stored]) => {
      const own = result.findings.filter((finding) => baselineOf(finding.path) === path);
      const entries = action === "write" ? updatedBaseline(own, sources, stored, covers) : stored;
      const comparison = compareWithBaseline(own, sources, entries, covers);
      if (action !== "compare") writeBaseline(path, comparison.pruned);
      return comparison;
    });
    const ungoverned = result.findings.filter((finding) => baselineOf(finding.path) === undefined);
    return {
      findings: [...ungoverned, ...parts.flatMap(({ findings }) => findings)].sort(compareFindings),
      fixed: action === "compare" ? parts.flatMap(({ fixed }) => fixed) : [],
      written: action === "compare" ? [] : [...this.entries.keys()],
    };
  }
}
