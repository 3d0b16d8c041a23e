/** Splits the files of a comparison into those that can name each other's items, so that each group is compared alone. */
import { posix } from "node:path";
import { append } from "../../common/append.js";
import { moduleKey } from "../../features/comparison/version.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { directoryOf, type Root } from "../../workspace/paths.js";
import type { SourceEntry } from "../selection/selection.js";

/** `links` lead from a file to one that it declares or includes, in either version. */
export function relatedGroups<File extends Pick<SourceEntry, "path" | "cargo">>(
  files: readonly File[],
  links: Iterable<readonly [string, string]>,
  root: Root,
): File[][] {
  const packages = [...new Set(files.flatMap(({ cargo }) => cargo ?? []))];
  // A loose file can name any library, and any file can name vstd.
  const hasLooseFiles = files.some(({ cargo }) => !cargo);
  if (packages.some(({ crateName }) => hasLooseFiles || AMBIENT_CRATES.has(crateName))) return [[...files]];
  const leaders = new Map<string, string>();
  const leaderOf = (member: string): string => {
    let leader = member;
    for (let next = leaders.get(leader); next !== undefined; next = leaders.get(leader)) leader = next;
    if (leader !== member) leaders.set(member, leader);
    return leader;
  };
  const join = (a: string, b: string): unknown => leaderOf(a) !== leaderOf(b) && leaders.set(leaderOf(a), leaderOf(b));
  for (const [from, to] of links) join(to, from);
  const names = new Set(packages.map(({ name }) => name));
  for (const { directory, dependencies } of packages) {
    for (const { directory: home, package: name } of dependencies) {
      if (home !== undefined) join(directory, home);
      else if (names.has(name)) for (const other of packages) if (other.name === name) join(directory, other.directory);
    }
  }
  const isCrateRoot = ({ path }: File): boolean => ["lib.rs", "main.rs"].includes(posix.basename(path));
  const crateFolders = new Set(files.filter(isCrateRoot).map(({ path }) => directoryOf(path)));
  for (const { path, cargo } of files) {
    const home = cargo?.directory ?? [...root.ancestors(directoryOf(path))].find((folder) => crateFolders.has(folder));
    if (home !== undefined) join(path, home);
    join(path, moduleKey(path));
  }
  const groups = new Map<string, File[]>();
  for (const file of files) append(groups, leaderOf(file.path), file);
  return [...groups.values()];
}
