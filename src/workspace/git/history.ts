/** The first-parent commits of a branch, and a file system for each, made from the differences between them. */
import { posix } from "node:path";
import { UsageError } from "../../common/problem.js";
import { MANIFEST } from "../crates/manifests.js";
import type { FileSystem } from "../files/file-system.js";
import { GitSnapshot } from "../files/git-snapshot.js";
import { isRustFile } from "../walk.js";
import { LINK_MODE, SUBMODULE_MODE, type GitEntry, type Repository } from "./repository.js";

export interface Commit {
  readonly commit: string;
  /** When it was committed, in ISO 8601 with the committer's offset. */
  readonly date: string;
  readonly subject: string;
}

export interface Revision {
  readonly commit: Commit;
  /** This and `blobAt` hold until the next revision is asked for. */
  readonly files: FileSystem;
  /** The id of the blob at a path that passes through no link. */
  readonly blobAt: (path: string) => string | undefined;
  /** The paths that differ from the revision before. */
  readonly changed: ReadonlySet<string>;
  /** Whether a file or link was also added or removed. */
  readonly isRearranged: boolean;
}

const ABSENT_MODE = "000000";
/** Starting git costs as much as reading a few files, so blobs are fetched for many commits at a time. */
const BLOBS_PER_FETCH = 400;

/** Oldest first. `revisions` is a revision or a range, such as `v1..main`. */
export function firstParentCommits(repository: Repository, revisions: string): Commit[] {
  const args = ["rev-list", "--first-parent", "--reverse", "--format=%x00%H%x00%cI%x00%s", revisions, "--"];
  const listed =
    revisions.startsWith("-") || revisions === "" ? "" : repository.run(args, { statuses: [0, 128] }).toString();
  if (listed === "") throw new UsageError(`git knows no commit in \`${revisions}\``);
  return Array.from(listed.matchAll(/\0(\w+)\0([^\0]*)\0([^\n]*)/g), ([, commit = "", date = "", subject = ""]) => ({
    commit,
    date,
    subject,
  }));
}

/** Whether the commit has parents that this clone lacks. */
export function isCutOff(repository: Repository, { commit }: Commit): boolean {
  const [header = ""] = repository.run(["cat-file", "commit", commit]).toString().split("\n\n", 1);
  return /^parent /m.test(header) && repository.run(["rev-parse", `${commit}^@`]).length === 0;
}

/** A submodule has a history of its own, and is left out. */
export function* revisionsOf(
  disk: FileSystem,
  repository: Repository,
  commits: readonly Commit[],
): Generator<Revision> {
  const steps = stepsOf(repository, commits);
  const entries = new Map<string, GitEntry>();
  const blobs = new Map<string, Buffer>();
  const blobAt = (path: string): string | undefined => {
    const entry = entries.get(path);
    return entry?.mode === LINK_MODE ? undefined : entry?.id;
  };
  let files: GitSnapshot | undefined;
  let fetched = 0;
  for (const [index, commit] of commits.entries()) {
    if (fetched === index) {
      const live = new Set(Array.from(entries.values(), ({ id }) => id));
      for (const id of blobs.keys()) if (!live.has(id)) blobs.delete(id);
      const wanted = new Set<string>();
      while (fetched < steps.length && wanted.size < BLOBS_PER_FETCH)
        for (const entry of steps[fetched++] ?? []) if (isLikelyRead(entry)) wanted.add(entry.id);
      for (const [id, bytes] of repository.readBlobs([...wanted])) blobs.set(id, bytes);
    }
    const changed = new Set<string>();
    let isRearranged = false;
    for (const entry of steps[index] ?? []) {
      const path = repository.pathOf(entry.name);
      changed.add(path);
      isRearranged ||= entries.get(path)?.mode !== entry.mode || entry.mode === LINK_MODE;
      if (entry.mode === ABSENT_MODE || entry.mode === SUBMODULE_MODE) entries.delete(path);
      else entries.set(path, entry);
    }
    if (isRearranged || !files)
      files = new GitSnapshot(disk, new Map([[repository, [...entries.values()]]]), undefined, blobs);
    else for (const path of changed) files.replace(path, blobAt(path) ?? "");
    yield { commit, files, blobAt, changed, isRearranged };
  }
}

function isLikelyRead({ name, mode }: GitEntry): boolean {
  if (mode === ABSENT_MODE || mode === SUBMODULE_MODE) return false;
  return isRustFile(name) || posix.basename(name) === MANIFEST;
}

/** By commit, the entries that differ from the commit before it in the list; for the first, all of them. */
function stepsOf(repository: Repository, commits: readonly Commit[]): GitEntry[][] {
  const ids = commits.map(({ commit }) => commit);
  if (ids[0] === undefined) return [];
  const input = ids
    .slice(1)
    .map((id, before) => `${id} ${ids[before] ?? ""}\n`)
    .join("");
  const args = ["diff-tree", "--stdin", "--always", "-r", "-z", "--no-renames", "--no-abbrev"];
  const records = repository.run(args, { input }).toString().split("\0").values();
  const steps = [repository.entriesAt(ids[0])];
  for (const record of records) {
    const [, mode, id] = /^:\d+ (\d+) \w+ (\w+) /.exec(record) ?? [];
    if (mode !== undefined && id !== undefined) steps.at(-1)?.push({ mode, id, name: records.next().value ?? "" });
    else if (record !== "") steps.push([]);
  }
  return steps;
}
