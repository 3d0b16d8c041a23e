/** A baseline on disk, where paths are relative to the baseline's own folder. */
import { UsageError, causeOf } from "../../common/problem.js";
import type { BaselineEntry, Coverage } from "../../engine/baseline.js";
import { baselineText, parseBaseline } from "../../report/baseline.js";
import type { LintResult } from "./lint.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { notCheckedOutFinder } from "../../workspace/git/snapshots.js";
import { directoryOf } from "../../workspace/paths.js";
import { writeOutput } from "../../workspace/write.js";
import type { PlannedLint } from "./lint-plan.js";
import type { Selection } from "../selection/selection.js";

/** `nameOf` gives the path under which the run knows a file. */
export function readBaseline(disk: FileSystem, path: string, nameOf: (path: string) => string): BaselineEntry[] {
  try {
    const entries = parseBaseline(disk.read(path).text);
    return entries.map((entry) => ({ ...entry, path: nameOf(disk.root.relative(entry.path, directoryOf(path))) }));
  } catch (error) {
    const advice = disk.exists(path) ? "" : "; make it with `proofsweep review --write-baseline`";
    throw new UsageError(`the baseline cannot be read: ${causeOf(error)}${advice}`, path);
  }
}

export function writeBaseline({ root }: FileSystem, path: string, entries: readonly BaselineEntry[]): void {
  const stored = entries.map((entry) => ({ ...entry, path: root.within(directoryOf(path), entry.path) }));
  writeOutput(root.absolute(path), baselineText(stored), path);
}

/** An entry is covered if its rule ran on its file to the end, or if that file was deleted from a searched folder. */
export function coverageOf(
  { fileSystem, roots }: Selection,
  { plan, crates }: PlannedLint,
  { completed }: LintResult,
): Coverage {
  const profiles = new Map([...plan.inputs, ...plan.companions].map(({ path, profile }) => [path, profile]));
  const isNotCheckedOut = notCheckedOutFinder(fileSystem);
  return ({ path, rule }) => {
    if (completed.has(path)) return profiles.get(path)?.settings.some(({ id }) => id === rule) ?? false;
    const isGone = roots.some((root) => fileSystem.root.contains(root, path)) && !fileSystem.exists(path);
    return isGone && !profiles.has(path) && !crates.unread.mayHold(path) && !isNotCheckedOut(path);
  };
}
