/** One whole run of the rules: file rules in the pool, then crate rules, then waivers. */
import { catalogWith } from "../../../rules/index.js";
import { Codebase, type CodebaseFile } from "../../semantic/codebase.js";
import { hasErrors, type Problem } from "../../common/problem.js";
import { applyWaivers } from "../../engine/apply-waivers.js";
import { checkCrates } from "../../engine/check-crates.js";
import { checkManifest } from "../../engine/check-manifests.js";
import { compareFindings, type Finding, type Summary } from "../../engine/finding.js";
import { folded } from "../../engine/folding.js";
import type { Place } from "../../semantic/place.js";
import type { CrateRule, Rule } from "../../engine/rule.js";
import { Sources } from "../../engine/sources.js";
import type { Cache } from "../cache.js";
import { scan, type Scan, type ScanOptions } from "../scan/scan.js";
import lintTask, { type LintInput, type Linted, type Profile } from "../scan/tasks/lint.js";

/** A file that is not Rust, such as a manifest. With a profile, crate rules may report on it. */
export interface Companion {
  readonly path: string;
  readonly text: string;
  readonly place: Place;
  readonly profile: Profile | undefined;
}

export interface LintPlan {
  /** Sorted by path. To lint other text than is on disk, give an input its `text`. */
  readonly inputs: readonly LintInput[];
  readonly companions: readonly Companion[];
  /** Every rule that is on for some file. */
  readonly rules: readonly Rule[];
  /** The crate rules among them that have something to do. */
  readonly crateRules: readonly CrateRule[];
  /** The files that are reported on but never fixed, since code that the run did not read may share them. */
  readonly readOnly?: ReadonlySet<string>;
  /** Gives the path under which a file is listed. */
  readonly nameOf?: (path: string) => string;
  /** Words a problem in a file for the user, or drops it. */
  readonly explain?: (problem: Problem) => Problem[];
}

export interface LintResult {
  /** Sorted. Waived ones are here too, marked. */
  readonly findings: Finding[];
  readonly summaries: Summary[];
  readonly problems: Problem[];
  readonly sources: Sources;
  /** The files that were reported on and read in full. */
  readonly completed: ReadonlySet<string>;
  /** The files in which the outline may have lost its way. */
  readonly doubtful: ReadonlySet<string>;
}

export async function lint(plan: LintPlan, options: ScanOptions): Promise<LintResult> {
  return conclude(plan, await scanFiles(plan, options));
}

/** The part that works on one file at a time. */
export function scanFiles(
  { inputs, rules, crateRules }: Pick<LintPlan, "inputs" | "rules" | "crateRules">,
  options: ScanOptions,
): Promise<Scan<Linted>> {
  const isHeavy = crateRules.length > 0 || rules.some((rule) => rule.scope === "file" && rule.query !== undefined);
  return scan(
    lintTask,
    inputs,
    crateRules.map(({ id }) => id),
    { ...options, effort: isHeavy ? "trees" : "outline" },
  );
}

/** The part that needs all files. It leaves `scanned` as it is, so that a later round can reuse most of it. */
export function conclude(plan: LintPlan, scanned: Scan<Linted>, cache?: Cache): LintResult {
  const { inputs, companions, crateRules, nameOf, explain = (problem: Problem) => [problem] } = plan;
  const byPath = new Map([...inputs, ...companions].map((input) => [input.path, input]));
  const targets = new Map(
    [...byPath].flatMap(([path, { profile }]) => (profile ? [[path, profile.settings] as const] : [])),
  );

  const sources = new Sources();
  for (const { path, text } of companions) sources.add(path, text);
  const problems = [...scanned.problems, ...scanned.files.flatMap(({ value }) => value.problems)].flatMap(explain);
  const files = scanned.files.map(({ path, value, complete }): CodebaseFile => {
    if (value.text !== undefined) sources.add(path, value.text);
    const cargo = byPath.get(path)?.place.cargo;
    return {
      path,
      text: value.text ?? "",
      cargo,
      complete: complete && !hasErrors(value.problems),
      facts: value.facts,
    };
  });

  const parts = { files, companions: new Map(companions.map(({ path, text }) => [path, text])), listedPath: nameOf };
  const codebase = (crateRules.length > 0 ? cache?.codebase("lint", parts) : undefined) ?? new Codebase(parts);
  // A codebase from the cache has its own objects for the packages, and rules compare them by identity.
  const packages = new Map(codebase.packages.map((cargo) => [cargo.manifestPath, cargo]));
  const placeOf = (path: string): Place => {
    const place = byPath.get(path)?.place ?? { cargo: undefined, packagePath: path, projectPath: path };
    return { ...place, cargo: place.cargo && (packages.get(place.cargo.manifestPath) ?? place.cargo) };
  };
  const honoursWaivers = (path: string): boolean => !byPath.get(path)?.profile?.ignoresWaivers;
  const crates = checkCrates(codebase, sources, { rules: crateRules, targets, placeOf, honoursWaivers });
  const found = new Map(scanned.files.map(({ path, value }) => [path, [...value.findings]]));
  const inManifests = companions.flatMap(({ path, place, profile }) =>
    checkManifest(path, place, plan.rules, profile ?? { settings: [] }, sources),
  );
  for (const finding of [...crates.findings, ...inManifests]) {
    if (!found.has(finding.path)) found.set(finding.path, []);
    found.get(finding.path)?.push(finding);
  }

  const completed = new Set(
    [...companions, ...files.filter(({ complete }) => complete)]
      .map(({ path }) => path)
      .filter((path) => targets.has(path)),
  );
  for (const { path, value } of scanned.files) {
    const profile = byPath.get(path)?.profile;
    if (!profile || value.waivers.length === 0) continue;
    const complete = completed.has(path) && value.problems.length === 0 && crates.problems.length === 0;
    const file = {
      path,
      waivers: value.waivers,
      findings: found.get(path) ?? [],
      settings: profile.settings,
      complete,
      ignoresWaivers: !honoursWaivers(path),
    };
    found.set(path, applyWaivers({ ...file, catalog: catalogWith(profile.teamRules) }, sources));
  }
  const doubtful = new Set(scanned.problems.map(({ path }) => path));
  // No fix is offered that `fix` would refuse.
  const isFixable = (path: string): boolean => completed.has(path) && !doubtful.has(path) && !plan.readOnly?.has(path);
  const findings = [...found.values()]
    .flat()
    .map((finding) => (isFixable(finding.path) ? finding : { ...finding, fix: undefined }));
  return {
    findings: folded(findings.sort(compareFindings)),
    summaries: crates.summaries,
    problems: [...problems, ...crates.problems],
    sources,
    completed,
    doubtful,
  };
}
