/** Opens a revision or the index of the repositories that some paths lie in. */
import { posix } from "node:path";
import { UsageError, causeOf } from "../../common/problem.js";
import { MANIFEST } from "../crates/manifests.js";
import type { FileSystem } from "../files/file-system.js";
import { GitSnapshot } from "../files/git-snapshot.js";
import { Memory } from "../files/memory.js";
import { directoryOf } from "../paths.js";
import { isRustFile } from "../walk.js";
import { Repository, SUBMODULE_MODE, type GitEntry } from "./repository.js";

export interface Staged {
  /** What a commit made now would hold, and the ignored files that no commit holds. */
  readonly files: FileSystem;
  /** The paths that the commit adds or changes. A submodule is one path. */
  readonly changed: readonly string[];
}

export function openRevision(disk: FileSystem, revision: string, paths: readonly string[]): FileSystem {
  return new GitSnapshot(disk, new Map(repositoriesOf(disk, paths).map((each) => [each, each.entriesAt(revision)])));
}

/** Before the first commit, it is empty. */
export function openHead(disk: FileSystem, paths: readonly string[]): FileSystem {
  const entriesOf = (each: Repository): GitEntry[] =>
    each.run(["rev-parse", "--verify", "--quiet", "HEAD"], { statuses: [0, 1] }).length > 0
      ? each.entriesAt("HEAD")
      : [];
  return new GitSnapshot(disk, new Map(repositoriesOf(disk, paths).map((each) => [each, entriesOf(each)])));
}

export function openIndex(disk: FileSystem, paths: readonly string[]): Staged {
  const repositories = repositoriesOf(disk, paths);
  const contents = repositories.map(
    (each) => [each, each.indexEntries().filter(({ isUnmerged }) => !isUnmerged)] as const,
  );
  const known = new Map<string, boolean>();
  const isIgnored = (path: string): boolean => {
    const check = ["check-ignore", "--", disk.root.absolute(path)];
    if (!known.has(path))
      known.set(path, !!Repository.around(disk, directoryOf(path))?.run(check, { statuses: [0, 1] }).length);
    return known.get(path) ?? false;
  };
  return {
    files: new GitSnapshot(disk, new Map(contents), isIgnored),
    changed: repositories.flatMap((each) => each.stagedPaths()),
  };
}

/** The working tree, with the index's text for the sources and manifests that a sparse checkout leaves out. */
export function withSparseFiles(disk: FileSystem, paths: readonly string[]): FileSystem {
  const repositories = repositoriesOf(disk, paths);
  const omitted = repositories
    .flatMap((each) =>
      each.indexEntries().flatMap(({ name, skipsWorkTree }) => (skipsWorkTree ? each.pathOf(name) : [])),
    )
    .filter((path) => !disk.exists(path));
  if (omitted.length === 0) return disk;
  const index = new GitSnapshot(disk, new Map(repositories.map((each) => [each, each.indexEntries()])));
  const wanted = omitted.filter((path) => isRustFile(path) || posix.basename(path) === MANIFEST);
  index.prefetch(wanted);
  return new Memory(
    disk,
    wanted.map((path) => [path, readOrRefuse(index, path)]),
  );
}

function readOrRefuse(files: FileSystem, path: string): string {
  try {
    return files.read(path).text;
  } catch (error) {
    throw new UsageError(`cannot be read from the index: ${causeOf(error)}`, path);
  }
}

/** A path in a submodule of the root's repository belongs to the root's, which records the submodule's commit. */
export function repositoriesOf(disk: FileSystem, paths: readonly string[]): Repository[] {
  const own = Repository.around(disk, ".");
  const isInSubmodule = ({ top }: Repository): boolean =>
    own
      ?.indexEntries()
      .some(({ mode, name }) => mode === SUBMODULE_MODE && disk.root.contains(own.pathOf(name), top)) ?? false;
  const byTop = new Map<string, Repository>();
  for (const path of paths.length > 0 ? paths : ["."]) {
    const nearest = Repository.around(disk, path);
    if (!nearest) throw new UsageError("not a git repository, nor in one", path === "." ? "" : path);
    const repository = own && (nearest.top === own.top || isInSubmodule(nearest)) ? own : nearest;
    if (!byTop.has(repository.top)) byTop.set(repository.top, repository);
  }
  return [...byTop.values()];
}

/** Tells the tracked files that the working tree lacks on purpose: by a sparse checkout, or in an unfetched submodule. */
export function notCheckedOutFinder(disk: FileSystem): (path: string) => boolean {
  const omissions = new Map<string, ReadonlySet<string>>();
  const omittedIn = (repository: Repository): string[] => {
    try {
      return repository
        .indexEntries()
        .filter(({ skipsWorkTree, mode }) => skipsWorkTree || mode === SUBMODULE_MODE)
        .map(({ name }) => repository.pathOf(name));
    } catch (error) {
      // Without a working git there is no sparse checkout to allow for.
      if (error instanceof UsageError) return [];
      throw error;
    }
  };
  return (path) => {
    // For a path in a fetched submodule, this is the submodule.
    const repository = disk.exists(path) ? undefined : Repository.around(disk, path);
    if (!repository) return false;
    const omitted = omissions.get(repository.top) ?? new Set(omittedIn(repository));
    omissions.set(repository.top, omitted);
    return [...disk.root.ancestors(disk.realPath(path))].some((each) => omitted.has(each));
  };
}
