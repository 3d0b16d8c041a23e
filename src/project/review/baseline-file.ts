/** A baseline on disk, where paths are relative to the baseline's own folder. */
import { UsageError, causeOf } from "../../common/problem.js";
import type { Baseline, BaselineEntry } from "../../engine/baseline/entry.js";
import { baselineText, hasConflict, parseBaseline, parseConflict } from "../../report/baseline.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { directoryOf } from "../../workspace/paths.js";
import { writeOutput } from "../../workspace/write.js";

/** `nameOf` gives the path under which the run knows a file. Only a run that rewrites the file may mend a conflict. */
export function readBaseline(
  disk: FileSystem,
  path: string,
  nameOf: (path: string) => string,
  { mendsConflict = false } = {},
): Baseline {
  try {
    const { text } = disk.read(path);
    const baseline = mendsConflict && hasConflict(text) ? parseConflict(text) : parseBaseline(text);
    const entries = withPaths(baseline.entries, (stored) => nameOf(disk.root.relative(stored, directoryOf(path))));
    return { ...baseline, entries };
  } catch (error) {
    const advice = disk.exists(path) ? "" : "; make it with `proofsweep review --write-baseline`";
    throw new UsageError(`the baseline cannot be read: ${causeOf(error)}${advice}`, path);
  }
}

export function writeBaseline({ root }: FileSystem, path: string, baseline: Omit<Baseline, "version">): void {
  const entries = withPaths(baseline.entries, (own) => root.within(directoryOf(path), own));
  writeOutput(root.absolute(path), baselineText({ ...baseline, entries }), path);
}

function withPaths(entries: readonly BaselineEntry[], convert: (path: string) => string): BaselineEntry[] {
  const known = new Map<string, string>();
  const pathOf = (path: string): string => {
    const converted = known.get(path) ?? convert(path);
    known.set(path, converted);
    return converted;
  };
  return entries.map(({ restsOn, ...entry }) => ({
    ...entry,
    path: pathOf(entry.path),
    restsOn: restsOn && { ...restsOn, path: pathOf(restsOn.path) },
  }));
}
