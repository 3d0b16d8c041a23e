/** Reads both versions as `trust` reads one. A file that did not change is read once. */
import { isDeepStrictEqual } from "node:util";
import { UsageError, causeOf, type Problem } from "../../common/problem.js";
import type { VersionInput } from "../../features/diff/side.js";
import { Codebase } from "../../semantic/codebase.js";
import { dialectFact } from "../../semantic/sources.js";
import { loadCodebase, type LoadedCodebase } from "../codebase.js";
import type { Environment } from "../environment.js";
import { planOf, type GuardPlan, type VersionOptions } from "../guard/plan.js";
import type { Collected } from "../scan/facts-task.js";
import type { Scanned } from "../scan/scan.js";
import { attempt } from "../scan/task.js";
import trustTask from "../scan/tasks/trust.js";
import { taskReader, type Reader } from "../selection/crates.js";
import { dependencyFiles } from "../selection/dependencies.js";
import type { Selection } from "../selection/selection.js";
import type { ConfigPairs } from "./config-pairs.js";

export interface Versions extends Pick<LoadedCodebase, "excluded" | "problems"> {
  readonly before: VersionInput;
  readonly after: VersionInput;
  readonly fileCount: number;
}

export async function planDiff(environment: Environment, options: VersionOptions): Promise<GuardPlan> {
  const plan = await planOf(environment, withOldFileAsText(environment, options));
  if (plan.before.fileSystem.isTracked) return plan;
  // What lies outside the old folder, such as a path dependency, is the new version's too.
  return { ...plan, mount: (path) => (isOwn(plan.before, path) ? plan.mount(path) : path) };
}

/** An old file is read as if it stood where the new one does, so that its names mean what they mean there. */
function withOldFileAsText({ disk }: Environment, options: VersionOptions): VersionOptions {
  const { old, new: now } = options;
  if (old === undefined || now === undefined || [old, now].some((path) => disk.kindOf(path) !== "file")) return options;
  try {
    return { ...options, old: undefined, oldText: disk.read(old).text };
  } catch (error) {
    throw new UsageError(`cannot be read: ${causeOf(error)}`, old);
  }
}

export async function readBoth(plan: GuardPlan, configs: ConfigPairs): Promise<Versions> {
  const { mount, labelOf } = plan;
  const newSelection = excluding(plan.after, (path) => configs.excludes(path));
  const readNew = taskReader(newSelection, trustTask, undefined, "facts");
  const known = new Map<string, Scanned<Collected>>();
  const now = await loadCodebase(
    newSelection,
    trustTask,
    dependencyFiles(newSelection, []),
    async (files, areTargets) => {
      const scan = await readNew(files, areTargets);
      for (const file of scan.files) known.set(file.path, file);
      return scan;
    },
  );
  const oldSelection = { ...excluding(plan.before, (path) => configs.excludes(mount(path))), cache: undefined };
  const readOld = reusing(oldSelection, (path) => known.get(mount(path)));
  const old = await loadCodebase(oldSelection, trustTask, dependencyFiles(oldSelection, []), readOld);

  // What is missing from the old version can only make more seem new. A project may also start with no source.
  const keyOf = ({ path, message }: Problem): string => `${path}\0${message}`;
  const stillThere = new Set(now.problems.map(keyOf));
  const former = old.problems
    .filter((problem) => problem.severity === "error" && old.targets.length > 0)
    .filter((problem) => !stillThere.has(keyOf({ ...problem, path: mount(problem.path) })))
    .map((problem): Problem => {
      const message = `${problem.message} (in the old version)`;
      return { ...problem, path: labelOf(problem.path), severity: "warning", message };
    });
  const untracked = now.targets.filter(
    ({ path }) => plan.before.fileSystem.isTracked && plan.before.fileSystem.diskPath(path) !== undefined,
  );
  const message = "lies outside the repository, so the revision has no version of it; leave it out with --exclude";
  return {
    before: {
      codebase: without(
        old,
        (path) => !plan.before.fileSystem.isTracked && !isOwn(plan.before, path) && isOwn(plan.after, path),
      ),
      isTarget: old.isTarget,
      mount,
    },
    after: { codebase: without(now, plan.isOld), isTarget: now.isTarget, mount: (path) => path },
    fileCount: now.targets.length,
    excluded: now.excluded,
    problems: [
      ...now.problems,
      ...former,
      ...untracked.map(({ path }): Problem => ({ path, severity: "error", message })),
    ],
  };
}

function isOwn({ named, roots, fileSystem }: Selection, path: string): boolean {
  return named.has(path) || roots.some((root) => fileSystem.root.contains(root, path));
}

/** Where both versions lie in one crate, each is read as the other's context. */
function without({ codebase, isTarget }: LoadedCodebase, isOfOther: (path: string) => boolean): Codebase {
  const files = codebase.files.filter(({ path }) => isTarget(path) || !isOfOther(path));
  return files.length === codebase.files.length ? codebase : new Codebase(codebase.partsWith(files));
}

function excluding(selection: Selection, excludes: (path: string) => boolean): Selection {
  const { files, excluded, named, options } = selection;
  const isLeftOut = ({ path }: { path: string }): boolean =>
    (!named.has(path) || !!options.forceExclude) && excludes(path);
  return {
    ...selection,
    files: files.filter((file) => !isLeftOut(file)),
    excluded: [...excluded, ...files.filter(isLeftOut)],
    isExcluded: (path, config) => selection.isExcluded(path, config) || excludes(path),
  };
}

/** A twin's problems are reported for the new version. */
function reusing(selection: Selection, twinOf: (path: string) => Scanned<Collected> | undefined): Reader<Collected> {
  const { fileSystem } = selection;
  const read = taskReader(selection, trustTask, undefined, "facts");
  return async (files, areTargets) => {
    fileSystem.prefetch?.(files.map(({ path }) => path));
    const reused = files.flatMap((file) => {
      const twin = twinOf(file.path);
      if (!twin || !isDeepStrictEqual(twin.value.facts[dialectFact.name], selection.dialectOf(file))) return [];
      const text = attempt(() => fileSystem.read(file.path).text);
      return "result" in text && text.result === twin.value.text ? { ...twin, path: file.path } : [];
    });
    const paths = new Set(reused.map(({ path }) => path));
    const rest = await read(
      files.filter(({ path }) => !paths.has(path)),
      areTargets,
    );
    return { files: [...reused, ...rest.files], problems: rest.problems };
  };
}
