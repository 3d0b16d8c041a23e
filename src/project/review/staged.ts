/** Runs the rules for a commit, including those by which a change in one file gives a finding in any other. */
import { UsageError, sortProblems } from "../../common/problem.js";
import { matchEntries } from "../../engine/baseline/matching.js";
import { candidatesOf } from "../../engine/baseline/update.js";
import type { Choice } from "../../engine/catalog.js";
import type { Finding } from "../../engine/finding.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { openRevision } from "../../workspace/git/snapshots.js";
import { Profiles } from "../config/rule-choice.js";
import type { Selection } from "../selection/selection.js";
import { configsOf, lintSelection, type LintRun } from "./lint-plan.js";
import { itemFinder, lintFolders } from "./surveys.js";

export interface Runs {
  readonly run: LintRun;
  /** With `--staged`, the project-wide rules on all that the staged files' configurations govern. */
  readonly wide?: LintRun | undefined;
}

/** The main run's sources and problems include those of the wide one. */
export async function lintStaged(disk: FileSystem, selection: Selection, choice: Choice): Promise<Runs> {
  const configs = configsOf(selection);
  const profiles = new Profiles(choice, configs);
  const wideRules = new Set(configs.flatMap((config) => profiles.projectWideRules(config)));
  const run = await lintSelection(selection, choice, (id) => !wideRules.has(id));
  const folders = new Set([...run.crates.targets, ...run.companions].map(({ config }) => config.root));
  if (wideRules.size === 0 || folders.size === 0) return { run };
  const wide = await lintFolders(disk, run, [...folders], (id) => wideRules.has(id));
  const { findings, sources, problems } = wide.result;
  for (const finding of findings)
    for (const { path } of [finding, ...(finding.chain ?? [])]) run.result.sources.add(path, sources.text(path));
  const reported = new Set(run.result.problems.map((problem) => JSON.stringify(problem)));
  const further = problems.filter((problem) => problem.severity === "error" && !reported.has(JSON.stringify(problem)));
  const result = { ...run.result, problems: sortProblems([...run.result.problems, ...further]) };
  return { run: { ...run, result }, wide };
}

/** Of the wide run's findings in files that are not staged, leaves out those that the last commit had too. */
export async function withoutInherited(disk: FileSystem, { run, wide }: Runs, findings: Finding[]): Promise<Finding[]> {
  if (!wide) return findings;
  const { selection, result, runs } = wide;
  const elsewhere = findings.filter(({ path, rule }) => runs(rule) && !run.selection.staged?.has(path));
  const candidates = candidatesOf(elsewhere, result.sources);
  const head = candidates.length === 0 ? undefined : lastCommit(disk, selection.roots);
  if (!head) return findings;
  const before = (await lintFolders(disk, wide, selection.roots, runs, head)).result;
  const entries = candidatesOf(before.findings, before.sources).map(({ entry }) => entry);
  const code = { covers: () => true, hasItem: itemFinder(selection), followsFiles: true };
  const { matches } = matchEntries(candidates, entries, code);
  const inherited = candidates.filter((each) => matches.get(each)?.isRestated === false).map((each) => each.finding);
  const dropped = new Set(inherited);
  return findings.filter((finding) => !dropped.has(finding));
}

/** None before the first commit. */
function lastCommit(disk: FileSystem, folders: readonly string[]): FileSystem | undefined {
  try {
    return openRevision(disk, "HEAD", folders);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
