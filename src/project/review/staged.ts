/** Runs the rules for a commit, including those by which a change in one file gives a finding in any other. */
import { UsageError, sortProblems } from "../../common/problem.js";
import { matchEntries } from "../../engine/baseline/matching.js";
import { candidatesOf } from "../../engine/baseline/update.js";
import type { Finding } from "../../engine/finding.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { openRevision } from "../../workspace/git/snapshots.js";
import type { LintRun } from "./lint-plan.js";
import { itemFinder, lintFolders } from "./surveys.js";

/** The run of the project-wide rules that a staged run put off, on all that its files' configurations govern. */
export async function lintProjectWide(disk: FileSystem, run: LintRun): Promise<LintRun | undefined> {
  const { selection, deferred, crates, companions } = run;
  const folders = new Set([...crates.targets, ...companions].map(({ config }) => config.root));
  if (deferred.length === 0 || folders.size === 0) return undefined;
  const wide = await lintFolders(disk, selection, [...folders], deferred);
  const { findings, sources, problems } = wide.result;
  for (const finding of findings)
    for (const { path } of [finding, ...(finding.chain ?? [])]) run.result.sources.add(path, sources.text(path));
  const reported = new Set(run.result.problems.map((problem) => JSON.stringify(problem)));
  const further = problems.filter((problem) => problem.severity === "error" && !reported.has(JSON.stringify(problem)));
  return { ...wide, result: { ...wide.result, problems: sortProblems(further) } };
}

/** Of the wide run's findings in files that are not staged, leaves out those that the last commit had too. */
export async function withoutInherited(
  disk: FileSystem,
  { selection: { staged } }: LintRun,
  wide: LintRun,
  findings: readonly Finding[],
): Promise<Finding[]> {
  const { selection, result, plan } = wide;
  const rules = plan.rules.map(({ id }) => id);
  const elsewhere = findings.filter(({ path, rule }) => rules.includes(rule) && !staged?.has(path));
  const candidates = candidatesOf(elsewhere, result.sources);
  const head = candidates.length === 0 ? undefined : lastCommit(disk, selection.roots);
  if (!head) return [...findings];
  const before = (await lintFolders(disk, selection, selection.roots, rules, head)).result;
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
