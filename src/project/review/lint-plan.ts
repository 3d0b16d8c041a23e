/** Everything that a run of the rules needs to know about a project. */
import { UsageError, causeOf, compareText, sortProblems, type Problem } from "../../common/problem.js";
import type { Choice } from "../../engine/catalog.js";
import { isAtLeast, type Finding, type Severity } from "../../engine/finding.js";
import type { Place } from "../../semantic/place.js";
import { conclude, scanFiles, type Companion, type LintPlan, type LintResult } from "./lint.js";
import type { LintInput, Linted } from "../scan/tasks/lint.js";
import { directoryOf } from "../../workspace/paths.js";
import { walk } from "../../workspace/walk.js";
import { readCrates, scanOptionsOf, type Crates } from "../selection/crates.js";
import { dependencyFiles } from "../selection/dependencies.js";
import { configured, type Selection, type SourceEntry } from "../selection/selection.js";
import type { Config } from "../config/configs.js";
import { Profiles } from "../config/rule-choice.js";

export interface PlannedLint {
  readonly plan: LintPlan;
  /** With what the file rules found. */
  readonly crates: Crates<Linted>;
  /** The manifests and other files that are not Rust. */
  readonly companions: readonly SourceEntry[];
  /** Those of finding the files, as against those in them. */
  readonly problems: readonly Problem[];
}

/** Which of the chosen rules a run includes, by id. */
export type RuleFilter = (id: string) => boolean;

const EVERY_RULE: RuleFilter = () => true;

export interface LintRun extends PlannedLint {
  readonly selection: Selection;
  readonly choice: Choice;
  readonly runs: RuleFilter;
  readonly result: LintResult;
}

export function configsOf({ config, files }: Selection): Config[] {
  return [...new Set([config, ...files.map((file) => file.config)])];
}

function placeOf({ fileSystem: { root } }: Selection, { path, config, cargo }: SourceEntry): Place {
  const projectPath = root.within(config.root, path);
  return { cargo, projectPath, packagePath: cargo ? root.within(cargo.directory, path) : projectPath };
}

/** Runs the rules. The result's problems are all of the run's, sorted. */
export async function lintSelection(selection: Selection, choice: Choice, runs = EVERY_RULE): Promise<LintRun> {
  const planned = await planLint(selection, choice, "Reviewing", runs);
  const result = conclude(planned.plan, planned.crates.scanned, selection.cache);
  return {
    ...planned,
    selection,
    choice,
    runs,
    result: { ...result, problems: sortProblems([...planned.problems, ...result.problems]) },
  };
}

/** Runs the file rules on the way, since only reading a file shows which further files it asks for. */
export async function planLint(
  selection: Selection,
  choice: Choice,
  activity: string,
  runs = EVERY_RULE,
): Promise<PlannedLint> {
  const { fileSystem } = selection;
  const profiles = new Profiles(choice, configsOf(selection), runs);
  for (const file of selection.files.length > 0 ? selection.files : [{ path: "", config: selection.config }])
    profiles.of(file);
  if (profiles.rules.size === 0 && !selection.config.data.overrides) throw new UsageError("no rule is selected");
  const inputOf = (file: SourceEntry, isTarget: boolean): LintInput => ({
    path: file.path,
    dialect: selection.dialectOf(file),
    place: placeOf(selection, file),
    profile: isTarget ? profiles.of(file) : undefined,
  });
  const isCompanion = (path: string): boolean =>
    [...profiles.busyCrateRules].some(({ companions }) => companions?.some((extension) => path.endsWith(extension)));

  let dependencies: string[] | undefined;
  let crates: Crates<Linted>;
  let crateRules: LintPlan["crateRules"];
  // A file that turns up on the way may have a further crate rule on, whose facts all files must then supply.
  do {
    const rules = (crateRules = [...profiles.busyCrateRules]);
    if (rules.length > 0) dependencies ??= dependencyFiles(selection, selection.options.with ?? []);
    const read = (files: readonly SourceEntry[], areTargets: boolean): ReturnType<typeof scanFiles> => {
      const inputs = files.filter(({ path }) => !isCompanion(path)).map((file) => inputOf(file, areTargets));
      const options = scanOptionsOf(selection, activity);
      return scanFiles({ inputs, rules: [...profiles.rules.values()], crateRules: rules }, options);
    };
    crates = await readCrates(selection, read, dependencies);
  } while (profiles.busyCrateRules.size > crateRules.length);

  const inputs = [
    ...crates.targets.map((file) => inputOf(file, true)),
    ...crates.context.map((file) => inputOf(file, false)),
  ]
    .filter(({ path }) => !isCompanion(path))
    .sort((a, b) => compareText(a.path, b.path));
  const readsCompanions = crateRules.some(({ companions }) => companions?.length);
  const found = selection.roots.flatMap((root) =>
    readsCompanions ? walk(fileSystem, root, { wants: isCompanion, problems: [] }) : [],
  );
  const named = crates.targets.map(({ path }) => path).filter(isCompanion);
  const readsManifests =
    crateRules.length > 0 || [...profiles.rules.values()].some(({ scope }) => scope === "manifest");
  const staged = [...(selection.staged ?? [])].filter(
    (path) => selection.manifests.packageOf(directoryOf(path))?.manifestPath === path,
  );
  const manifests = readsManifests
    ? [...staged, ...inputs.flatMap(({ place }) => place.cargo?.manifestPath ?? [])]
    : [];
  const others = await configured([...new Set([...manifests, ...found, ...named])], selection);
  const companions = others.flatMap((file) => loadCompanion(selection, file, named.includes(file.path), profiles));
  // Rules that were asked for by name and read such files need no Rust beside them.
  const needsNoRust = [...profiles.rules.values()].every((rule) => rule.scope === "crate" && rule.companions);
  const lack = found.length > 0 && needsNoRust ? undefined : crates.lackOfSources;
  return {
    plan: {
      inputs,
      companions,
      rules: [...profiles.rules.values()],
      crateRules: [...profiles.busyCrateRules],
      readOnly: outsideSelection(selection, crates.targets),
      nameOf: crates.nameOf,
      explain: crates.unread.explain,
    },
    crates,
    companions: others,
    problems: [...selection.problems, ...crates.problems, ...(lack ? [lack] : [])],
  };
}

/** The files that a crate compiles from outside the folders and files that were given. */
function outsideSelection({ files, roots, fileSystem }: Selection, targets: readonly SourceEntry[]): Set<string> {
  const found = new Set(files.map(({ path }) => path));
  const folders = roots.map((root) => fileSystem.realPath(root));
  const isInside = (path: string): boolean =>
    folders.some((folder) => fileSystem.root.contains(folder, fileSystem.realPath(path)));
  return new Set(targets.map(({ path }) => path).filter((path) => !found.has(path) && !isInside(path)));
}

function loadCompanion(selection: Selection, file: SourceEntry, isNamed: boolean, profiles: Profiles): Companion[] {
  const { roots, problems, fileSystem } = selection;
  const { path, config } = file;
  // A manifest is reported on when its package, or a folder of it, is searched.
  const isSearched = roots.some(
    (root) => fileSystem.root.contains(root, path) || directoryOf(root) === directoryOf(path),
  );
  const isTarget = isNamed || ((isSearched || selection.staged?.has(path) === true) && !config.excludes(path));
  try {
    const profile = isTarget ? profiles.of(file) : undefined;
    return [{ path, text: fileSystem.read(path).text, place: placeOf(selection, file), profile }];
  } catch (error) {
    if (isTarget)
      problems.push({ path, severity: isNamed ? "error" : "warning", message: `cannot be read: ${causeOf(error)}` });
    return [];
  }
}

/** Tells whether a finding is severe enough to fail the run, by the command line or else its own file's configuration. */
export function failureTest(
  selection: Selection,
  { crates, companions }: PlannedLint,
  failOn: Severity | "never" | undefined,
): (finding: Finding) => boolean {
  const configs = new Map([...companions, ...crates.targets].map(({ path, config }) => [path, config]));
  return ({ path, severity }) => {
    const least = failOn ?? (configs.get(path) ?? selection.config).data["fail-on"] ?? "warning";
    return least !== "never" && isAtLeast(severity, least);
  };
}
