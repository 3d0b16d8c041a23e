/** A baseline on disk, where paths are relative to the baseline's own folder. */
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { UsageError, causeOf } from "../../analysis/problem.js";
import type { BaselineEntry, Coverage } from "../../engine/baseline.js";
import { baselineText, parseBaseline } from "../../report/baseline.js";
import type { LintPlan, LintResult } from "../../scan/lint.js";
import { readText } from "../../workspace/decode.js";
import { directoryOf, displayPath, isWithin, pathWithin } from "../../workspace/paths.js";
import { writeOutput } from "../../workspace/write.js";
import type { Config } from "./config.js";
import type { Project } from "./project.js";

export function configuredBaseline({ root, data }: Config): string | undefined {
  return data.baseline === undefined ? undefined : displayPath(posix.resolve(root, data.baseline));
}

export function readBaseline(path: string): BaselineEntry[] {
  try {
    const directory = directoryOf(path);
    return parseBaseline(readText(path).text).map((entry) => ({
      ...entry,
      path: displayPath(posix.resolve(directory, entry.path)),
    }));
  } catch (error) {
    const advice = existsSync(path) ? "" : "; make it with `proofsweep review --write-baseline`";
    throw new UsageError(`the baseline cannot be read: ${causeOf(error)}${advice}`, path);
  }
}

export function writeBaseline(path: string, entries: readonly BaselineEntry[]): void {
  writeOutput(
    path,
    baselineText(entries.map((entry) => ({ ...entry, path: pathWithin(directoryOf(path), entry.path) }))),
  );
}

/** An entry is covered if its rule ran on its file to the end, or if that file is gone from a folder that was searched. */
export function coverageOf(project: Project, plan: LintPlan, { completed }: LintResult): Coverage {
  const profiles = new Map([...plan.inputs, ...plan.companions].map(({ path, profile }) => [path, profile]));
  return ({ path, rule }) => {
    if (completed.has(path)) return profiles.get(path)?.settings.some(({ id }) => id === rule) ?? false;
    return project.roots.some((root) => isWithin(root, path)) && !existsSync(path) && !profiles.has(path);
  };
}
