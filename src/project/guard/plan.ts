/** Which two versions `guard` compares. */
import { matchesGlobs } from "../../common/globs.js";
import { UsageError } from "../../common/problem.js";
import { SECTIONS, discover, missingPath, type Selectors } from "../../workspace/discover.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { openRevision, withSparseFiles } from "../../workspace/git/snapshots.js";
import { directoryOf } from "../../workspace/paths.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import { selectionOf, selectorsOf, type Selection } from "../selection/selection.js";

export interface GuardPlan {
  readonly before: Selection;
  readonly after: Selection;
  /** The path of the new version that corresponds to one of the old. */
  readonly mount: (oldPath: string) => string;
  /** The path to show for a file of the old version. */
  readonly labelOf: (oldPath: string) => string;
  /** Whether a path near the new version belongs to the old one, as when one folder is kept inside the other. */
  readonly isOld: (path: string) => boolean;
  /** Whether one of these globs of `--exclude` matches a path of the new version. */
  readonly matches: (path: string, globs: readonly string[]) => boolean;
}

/** The edit may have changed the configuration or a `.gitignore`, so only `--exclude` leaves a file out. */
function openVersion(
  environment: Environment,
  options: SourceOptions,
  fileSystem: FileSystem,
  selectors: Selectors,
  overrides: Pick<Selection, "isExcluded"> & Partial<Pick<Selection, "configOf">>,
): Promise<Selection> {
  const found = { ...discover(fileSystem, selectors), fileSystem };
  return selectionOf(environment, { ...options, exclude: undefined }, found, overrides);
}

export async function planPaths(environment: Environment, options: SourceOptions): Promise<GuardPlan> {
  const { disk } = environment;
  const { root } = disk;
  const [oldRoot, newRoot, ...rest] = (options.paths ?? []).map((word) => disk.place(word));
  if (oldRoot === undefined || newRoot === undefined || rest.length > 0)
    throw new UsageError("guard takes OLD and NEW, or --base REV");
  for (const path of [oldRoot, newRoot]) if (!disk.exists(path)) throw new UsageError("no such file or folder", path);
  const areFolders = disk.isFolder(newRoot);
  if (disk.isFolder(oldRoot) !== areFolders) throw new UsageError("OLD and NEW must be two files or two folders");

  const belongsTo = (own: string, other: string, path: string): boolean =>
    own !== other && root.contains(own, path) && (!root.contains(other, path) || root.contains(other, own));
  const isOld = (path: string): boolean => belongsTo(oldRoot, newRoot, path);
  const mount = (path: string): string => (areFolders ? root.relative(root.within(oldRoot, path), newRoot) : newRoot);
  const matches = (path: string, globs: readonly string[]): boolean =>
    [path, root.within(newRoot, path)].some((each) => matchesGlobs(each, globs));
  const { exclude = [] } = options;
  const after = await openVersion(
    environment,
    options,
    disk,
    { paths: [newRoot] },
    {
      isExcluded: (path) => isOld(path) || matches(path, exclude),
    },
  );
  const before = await openVersion(
    environment,
    options,
    disk,
    { paths: [oldRoot] },
    {
      isExcluded: (path) => belongsTo(newRoot, oldRoot, path) || matches(mount(path), exclude),
      configOf: (directory) => after.configOf(areFolders ? mount(directory) : directoryOf(newRoot)),
    },
  );
  return { before, after, mount, labelOf: (path) => path, isOld, matches };
}

export async function planRevision(
  environment: Environment,
  options: SourceOptions,
  revision: string,
): Promise<GuardPlan> {
  const { disk } = environment;
  const selectors = selectorsOf(options);
  const given = [...selectors.paths, ...(options.repositories === undefined ? [] : [options.repositories])].map(
    (path) => disk.place(path),
  );
  const old = openRevision(disk, revision, given);
  const current = withSparseFiles(disk, given);
  const isExcluded = (path: string): boolean => matchesGlobs(path, options.exclude ?? []);
  const opened = await openVersion(environment, options, current, selectors, { isExcluded });
  // A path that only the revision has was deleted, which is a change and no mistake.
  const deleted = given.filter((path) => !current.exists(path) && old.exists(path));
  const excuses = new Set(deleted.map((path) => JSON.stringify(missingPath(path))));
  const mistakes = opened.problems.splice(0).filter((problem) => !excuses.has(JSON.stringify(problem)));
  opened.problems.push(...mistakes);
  const limits = [...opened.named, ...opened.roots, ...deleted, ...(options.codebase ? SECTIONS : [])];
  const kept = { paths: limits.filter((path) => old.exists(path)), mayBeEmpty: true };
  const before = await openVersion(environment, options, old, kept, { isExcluded, configOf: opened.configOf });
  return {
    before,
    after: opened,
    mount: (path) => path,
    labelOf: (path) => (current.exists(path) ? `${revision}:${path}` : path),
    isOld: () => false,
    matches: matchesGlobs,
  };
}
