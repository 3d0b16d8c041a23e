import { existsSync, realpathSync } from "node:fs";
import { childPath, directoryOf, displayPath, isWithin, parentDirectory, pathWithin } from "./paths.js";
import { byteOrderMark } from "./source-writer.js";

/** A file as `git apply` sees it. */
export interface PatchTarget {
  readonly name: string;
  /** The byte-order mark, if it has one. */
  readonly prefix: string;
}

/** By path. `git apply` follows no link and no `..`, so names are real, and start from a folder that holds them all. */
export function patchTargets(paths: readonly string[]): Map<string, PatchTarget> {
  const files = paths.map((path) => ({ path, real: displayPath(realpathSync(path)) }));
  const base = baseFolder(files.map(({ real }) => real));
  return new Map(files.map(({ path, real }) => [path, { name: pathWithin(base, real), prefix: byteOrderMark(path) }]));
}

/** The working directory if possible; otherwise the files' repository, or their package, or their common folder. */
function baseFolder(paths: readonly string[]): string {
  const holdsAll = (folder: string): boolean => paths.every((path) => isWithin(folder, path));
  if (holdsAll(".")) return ".";
  const folders: string[] = [];
  for (let at: string | undefined = directoryOf(paths[0] ?? ""); at !== undefined; at = parentDirectory(at))
    if (holdsAll(at)) folders.push(at);
  const having = (name: string): string | undefined => folders.find((folder) => existsSync(childPath(folder, name)));
  return having(".git") ?? having("Cargo.toml") ?? folders[0] ?? ".";
}
