/** Applies, prunes or writes the baselines of a run. Each configuration may name its own. */
import { FIRST_RELEASE_RULES } from "../../../rules/first-release.js";
import { UsageError } from "../../common/problem.js";
import { findingsNamed } from "../../engine/baseline/acceptance.js";
import { isStated, type Baseline, type BaselineEntry } from "../../engine/baseline/entry.js";
import { candidatesOf, needsRest, updateOf, type Update, type UpdateRequest } from "../../engine/baseline/update.js";
import { compareFindings, type Finding } from "../../engine/finding.js";
import { folded, unfolded } from "../../engine/folding.js";
import { BASELINE_VERSION } from "../../report/baseline.js";
import { baselineNotices, newerRuleHelp } from "../../report/findings/baseline-notices.js";
import { directoryOf } from "../../workspace/paths.js";
import { whileLocked } from "../../workspace/write.js";
import type { Environment } from "../environment.js";
import { readBaseline, writeBaseline } from "./baseline-file.js";
import type { LintRun } from "./lint-plan.js";
import type { Runs } from "./staged.js";
import { coverageOf, itemFinder, lintFolders } from "./surveys.js";

export interface BaselineRequest {
  /** In place of the configured ones; `false` for none at all. */
  readonly path: string | false | undefined;
  readonly action: "compare" | "prune" | "write" | "accept";
  /** The findings and items to accept, as the user named them. */
  readonly accepted: readonly string[];
}

export interface Baselined {
  readonly findings: Finding[];
  /** Undefined where the run has no baseline. */
  readonly fixed: BaselineEntry[] | undefined;
  /** The files written. */
  readonly written: string[];
  readonly notices: string[];
}

type Comparison = Omit<UpdateRequest, "accepts">;

const EMPTY: Baseline = { version: BASELINE_VERSION, rules: [], entries: [] };

export function applyBaselines(
  environment: Environment,
  { run, wide }: Runs,
  request: BaselineRequest,
): Promise<Baselined> {
  return new Baselines(environment, run, wide ? [run, wide] : [run], request).apply();
}

class Baselines {
  private readonly findings: Finding[];
  private readonly named: string | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly run: LintRun,
    private readonly runs: readonly LintRun[],
    private readonly request: BaselineRequest,
  ) {
    this.findings = runs.flatMap(({ result }) => unfolded(result.findings));
    this.named = typeof request.path === "string" ? environment.disk.place(request.path) : undefined;
  }

  async apply(): Promise<Baselined> {
    const { environment, findings, runs, request } = this;
    const { action } = request;
    const { baselineOf, paths } = this.governance(runs);
    if (paths.length === 0 && action !== "compare")
      throw new UsageError("name the baseline file, or set `baseline` in the configuration");
    // A baseline that is refused or broken, or a name that matches nothing, stops the run before any is written.
    const parts = [];
    for (const path of paths) {
      environment.outputs.protect(path, "a baseline");
      if (action !== "compare") environment.outputs.check(path, "a baseline");
      const baseline = this.read(path);
      const own = findings.filter((finding) => baselineOf(finding.path) === path);
      parts.push({ path, baseline, comparison: await this.comparisonOf(path, baseline, own) });
    }
    const accepts = this.acceptance(parts);
    const shown = findings.filter(({ path, suppressed }) => suppressed ?? baselineOf(path) === undefined);
    const updates: Update[] = [];
    const notices: string[] = [];
    for (const { path, baseline, comparison } of parts) {
      const update =
        action === "compare"
          ? updateOf(baseline.entries, { ...comparison, accepts })
          : await this.rewrite(path, { ...comparison, accepts });
      updates.push({ ...update, findings: this.withNewerRulesMarked(update.findings, baseline) });
      notices.push(...baselineNotices(path, update, action));
    }
    const dropsFixed = action === "prune" || action === "write";
    return {
      findings: folded([...shown, ...updates.flatMap((each) => each.findings)].sort(compareFindings)),
      fixed: paths.length === 0 ? undefined : dropsFixed ? [] : updates.flatMap(({ fixed }) => fixed),
      written: action === "compare" ? [] : paths,
      notices,
    };
  }

  /** Which baseline governs each file of these runs. */
  private governance(runs: readonly LintRun[]): { baselineOf: (path: string) => string | undefined; paths: string[] } {
    const isConfigured = this.request.path === undefined;
    const fallback = isConfigured ? this.run.selection.config.baseline : this.named;
    const files = runs.flatMap(({ crates, companions, plan }) => {
      const reported = new Set(plan.companions.flatMap(({ path, profile }) => (profile ? path : [])));
      return [...crates.targets, ...companions.filter(({ path, config }) => reported.has(path) && config.baseline)];
    });
    const byFile = new Map(files.map(({ path, config }) => [path, isConfigured ? config.baseline : this.named]));
    return {
      baselineOf: (path) => (byFile.has(path) ? byFile.get(path) : fallback),
      paths: [...new Set([fallback, ...byFile.values()])].filter((path) => path !== undefined),
    };
  }

  private read(path: string): Baseline {
    const { disk } = this.environment;
    const { action } = this.request;
    if (action === "write" && !disk.exists(path)) return EMPTY;
    return readBaseline(disk, path, this.run.crates.nameOf, {
      mendsConflict: action === "prune" || action === "write",
    });
  }

  private async comparisonOf(path: string, baseline: Baseline, findings: readonly Finding[]): Promise<Comparison> {
    const { run, runs, request } = this;
    const { selection, result } = run;
    const coverages = runs.map(coverageOf);
    const covers = (entry: BaselineEntry): boolean => coverages.some((coverage) => coverage(entry));
    const hasItem = itemFinder(selection);
    const candidates = candidatesOf(findings, result.sources);
    const comparison = { run: { candidates, covers }, hasItem, followsFiles: baseline.version > 1 };

    const home = this.folderOf(path, baseline);
    const isWhole = selection.roots.some((searched) => selection.fileSystem.root.contains(searched, home));
    // Where the item is still there, the hole was almost surely closed. Only a run that drops the entry makes certain.
    const mayHaveLeft = (entry: BaselineEntry): boolean =>
      request.action !== "compare" || !hasItem(entry.path, entry.item);
    if (isWhole || !needsRest(baseline.entries, comparison, mayHaveLeft)) return comparison;

    const recorded = new Set(baseline.entries.filter(isStated).map(({ rule }) => rule));
    const whole = await lintFolders(this.environment.disk, run, [home], (id) => recorded.has(id) && run.runs(id));
    const { baselineOf } = this.governance([whole]);
    const own = new Set([...result.completed, ...run.result.findings.map((finding) => finding.path)]);
    const others = whole.result.findings.filter((each) => !own.has(each.path) && baselineOf(each.path) === path);
    return {
      ...comparison,
      rest: { candidates: candidatesOf(others, whole.result.sources), covers: coverageOf(whole) },
    };
  }

  /** The folder that a baseline is about: its configuration's, or for a named one, the nearest that holds its entries. */
  private folderOf(path: string, { entries }: Baseline): string {
    const { selection, crates } = this.run;
    const { root } = selection.fileSystem;
    const config = crates.targets.find((file) => file.config.baseline === path)?.config ?? selection.config;
    if (this.named === undefined) return config.root;
    const folders = [...new Set(entries.map((entry) => directoryOf(entry.path)))];
    const holdsAll = (folder: string): boolean => folders.every((each) => root.contains(folder, each));
    return [...root.ancestors(config.root)].find(holdsAll) ?? config.root;
  }

  private acceptance(parts: readonly { baseline: Baseline; comparison: Comparison }[]): UpdateRequest["accepts"] {
    const { action, accepted } = this.request;
    if (action !== "accept") return () => action === "write";
    const open = parts.flatMap(({ baseline, comparison }) => {
      const { findings } = updateOf(baseline.entries, { ...comparison, accepts: () => false });
      return comparison.run.candidates.flatMap(({ finding }, index) => (findings[index]?.suppressed ? [] : finding));
    });
    const pathOf = (path: string): string => this.run.crates.nameOf(this.environment.disk.place(path));
    const chosen = new Set(accepted.flatMap((name) => findingsNamed(name, open, pathOf)));
    return (finding) => chosen.has(finding);
  }

  private rewrite(path: string, request: UpdateRequest): Promise<Update> {
    const { disk } = this.environment;
    const { action } = this.request;
    // Another run may be writing the entries of other files.
    return whileLocked(disk.root.absolute(disk.realPath(path)), path, () => {
      const { rules, entries } = this.read(path);
      const update = updateOf(entries, request);
      writeBaseline(disk, path, {
        rules: action === "write" ? [...rules, ...this.run.plan.rules.map(({ id }) => id)] : rules,
        entries: action === "accept" ? [...update.kept, ...update.fixed] : update.kept,
      });
      return update;
    });
  }

  /** A rule that came with an upgrade finds old code, which the user may want to accept all at once. */
  private withNewerRulesMarked(findings: readonly Finding[], { rules, entries }: Baseline): Finding[] {
    const teamRules = this.run.plan.rules.filter(({ group }) => group === "team").map(({ id }) => id);
    const known = new Set([...FIRST_RELEASE_RULES, ...teamRules, ...rules, ...entries.map(({ rule }) => rule)]);
    return findings.map((finding) =>
      finding.suppressed || known.has(finding.rule)
        ? finding
        : { ...finding, help: `${finding.help}. ${newerRuleHelp(finding.rule, this.named)}` },
    );
  }
}
