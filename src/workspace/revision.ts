/** The Rust files of a git revision. */
import { posix } from "node:path";
import { UsageError } from "../analysis/problem.js";
import { isRustFile } from "./discover.js";
import { git, gitRecords, readBlobs } from "./git.js";
import { displayPath } from "./paths.js";

const LINK_MODE = "120000";
const MAX_LINKS = 16;

interface Entry {
  readonly mode: string;
  readonly id: string;
}

/** Their contents by path, or nothing for a link that leads out of the revision. */
export function readRevision(revision: string, wants: (path: string) => boolean): Map<string, Buffer | undefined> {
  const top = git(["rev-parse", "--show-cdup"]).toString().trim();
  const entries = new Map<string, Entry>();
  for (const record of gitRecords(["ls-tree", "-r", "-z", "--full-tree", treeOf(revision)])) {
    const [, mode, id, name] = /^(\d+) blob (\w+)\t(.*)$/s.exec(record) ?? [];
    if (mode !== undefined && id !== undefined && name !== undefined) entries.set(name, { mode, id });
  }
  const wanted = [...entries.keys()]
    .filter(isRustFile)
    .map((name) => ({ name, path: displayPath(top + name) }))
    .filter(({ path }) => wants(path))
    .map(({ name, path }) => ({ path, id: followLinks(entries, name)?.id }));
  const ids = wanted.flatMap(({ id }) => id ?? []);
  const blobs = new Map(readBlobs(ids).map((bytes, index) => [ids[index], bytes]));
  return new Map(wanted.map(({ path, id }) => [path, blobs.get(id)]));
}

function treeOf(revision: string): string {
  const unknown = new UsageError(`git knows no revision \`${revision}\`; a shallow clone may need to fetch it`);
  if (revision === "" || revision.startsWith("-")) throw unknown;
  const resolve = (name: string): string => git(["rev-parse", "--verify", "--quiet", name]).toString().trim();
  try {
    // In two steps, since a revision such as `:/text` would swallow the suffix.
    return resolve(`${resolve(revision)}^{tree}`);
  } catch {
    throw unknown;
  }
}

function followLinks(entries: ReadonlyMap<string, Entry>, start: string): Entry | undefined {
  let name = start;
  for (let hops = 0; hops < MAX_LINKS; hops++) {
    const entry = entries.get(name);
    if (entry?.mode !== LINK_MODE) return entry;
    name = posix.join(posix.dirname(name), String(readBlobs([entry.id])[0]));
  }
  return undefined;
}
