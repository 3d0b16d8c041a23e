import type { FileSystem } from "./files/file-system.js";
import { directoryOf } from "./paths.js";

/** A file as `git apply` sees it. */
export interface PatchTarget {
  readonly name: string;
  /** The byte-order mark, if it has one. */
  readonly prefix: string;
}

/** By path. `git apply` follows no link and no `..`, so names are real, and start from a folder that holds them all. */
export function patchTargets(disk: FileSystem, paths: readonly string[]): Map<string, PatchTarget> {
  const base = baseFolder(
    disk,
    paths.map((path) => disk.realPath(path)),
  );
  return new Map(
    paths.map((path) => [
      path,
      { name: disk.root.within(base, disk.realPath(path)), prefix: disk.read(path).hasBom ? "\uFEFF" : "" },
    ]),
  );
}

/** The root if possible; otherwise the files' repository, or their package, or their common folder. */
function baseFolder(disk: FileSystem, paths: readonly string[]): string {
  const { root } = disk;
  const holdsAll = (folder: string): boolean => paths.every((path) => root.contains(folder, path));
  if (holdsAll(".")) return ".";
  const folders = [...root.ancestors(directoryOf(paths[0] ?? ""))].filter(holdsAll);
  const having = (name: string): string | undefined => folders.find((folder) => disk.exists(root.child(folder, name)));
  return having(".git") ?? having("Cargo.toml") ?? folders[0] ?? ".";
}
