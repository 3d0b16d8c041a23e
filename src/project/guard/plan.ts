/** Which two versions `guard` and `diff` compare. */
import { matchesGlobs } from "../../common/globs.js";
import { UsageError } from "../../common/problem.js";
import { SECTIONS, discover, missingPath, type Selectors } from "../../workspace/discover.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { Memory } from "../../workspace/files/memory.js";
import { openHead, openIndex, openRevision, withSparseFiles } from "../../workspace/git/snapshots.js";
import { directoryOf } from "../../workspace/paths.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import { selectionOf, selectorsOf, type Selection } from "../selection/selection.js";

/** Either `base` or `staged`, or one of `old` and `oldText` with one of `new` and `newText`. */
export interface VersionOptions extends SourceOptions {
  /** The git revision to compare the working tree with. `paths` then narrows what is compared. */
  readonly base?: string | undefined;
  /** Two files or two folders. */
  readonly old?: string | undefined;
  readonly new?: string | undefined;
  /** In place of a file. Against a file, a text is read as if it stood at that file's path. */
  readonly oldText?: string | undefined;
  readonly newText?: string | undefined;
}

export interface GuardPlan {
  readonly areFolders: boolean;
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

export function planOf(environment: Environment, options: VersionOptions): Promise<GuardPlan> {
  const { base, old, new: now, oldText, newText } = options;
  const given = [old, oldText, now, newText].map((each) => each !== undefined);
  if ((base !== undefined || options.staged) && !given.includes(true)) return planRevision(environment, options, base);
  if (base !== undefined || given[0] === given[1] || given[2] === given[3])
    throw new UsageError("give one of `old` and `oldText`, and one of `new` and `newText`");
  const { disk } = environment;
  const side = (own: string | undefined, text: string | undefined, other: string | undefined, name: string): Place => {
    const path = disk.place(own ?? other ?? name);
    return {
      path,
      files: text === undefined ? disk : new Memory(other === undefined ? disk.root : disk, [[path, text]]),
    };
  };
  return planPaths(environment, options, side(old, oldText, now, "old.rs"), side(now, newText, old, "new.rs"));
}

interface Place {
  readonly path: string;
  readonly files: FileSystem;
}

async function planPaths(environment: Environment, options: SourceOptions, old: Place, now: Place): Promise<GuardPlan> {
  const { root } = environment.disk;
  const [oldRoot, newRoot] = [old.path, now.path];
  for (const { path, files } of [old, now])
    if (!files.exists(path)) throw new UsageError("no such file or folder", path);
  const areFolders = now.files.isFolder(newRoot);
  if (old.files.isFolder(oldRoot) !== areFolders) throw new UsageError("OLD and NEW must be two files or two folders");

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
    now.files,
    { paths: [newRoot] },
    {
      isExcluded: (path) => isOld(path) || matches(path, exclude),
    },
  );
  const before = await openVersion(
    environment,
    options,
    old.files,
    { paths: [oldRoot] },
    {
      isExcluded: (path) => belongsTo(newRoot, oldRoot, path) || matches(mount(path), exclude),
      configOf: (directory) => after.configOf(areFolders ? mount(directory) : directoryOf(newRoot)),
    },
  );
  return { areFolders, before, after, mount, labelOf: (path) => path, isOld, matches };
}

async function planRevision(
  environment: Environment,
  options: SourceOptions,
  revision: string | undefined,
): Promise<GuardPlan> {
  const { disk } = environment;
  const selectors = selectorsOf(options);
  const given = [...selectors.paths, ...(options.repositories === undefined ? [] : [options.repositories])].map(
    (path) => disk.place(path),
  );
  const old = revision === undefined ? openHead(disk, given) : openRevision(disk, revision, given);
  const current = options.staged ? openIndex(disk, given).files : withSparseFiles(disk, given);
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
    areFolders: false,
    before,
    after: opened,
    mount: (path) => path,
    labelOf: (path) => (current.exists(path) ? `${revision ?? "HEAD"}:${path}` : path),
    isOld: () => false,
    matches: matchesGlobs,
  };
}
