/** Finds the rest of the crates that some files belong to, so that a crate rule sees them whole. */
import { existsSync } from "node:fs";
import type { Problem } from "../analysis/problem.js";
import { isRustFile } from "./discover.js";
import type { Manifests } from "./manifests.js";
import { childPath, directoryOf, displayPath, isWithin, parentDirectory } from "./paths.js";
import { walk } from "./walk.js";

/** The files that share a package or module tree with any of `files`. `searched` are folders that need no second look. */
export function crateFiles(
  files: readonly string[],
  searched: readonly string[],
  manifests: Manifests,
  problems: Problem[],
): string[] {
  const roots = new Set<string>();
  for (const directory of new Set(files.map(directoryOf))) {
    const cargo = manifests.packageOf(directory);
    const root = cargo?.directory ?? moduleTreeRoot(directory);
    if (root !== undefined) roots.add(root);
    for (const { path } of cargo?.targets ?? []) {
      if (cargo && path?.startsWith("../")) roots.add(directoryOf(displayPath(`${cargo.directory}/${path}`)));
    }
  }
  const unsearched = [...roots].filter(
    (root) => existsSync(root) && !searched.some((folder) => isWithin(folder, root)),
  );
  const isOtherPackage = (directory: string): boolean => manifests.packageOf(directory)?.directory === directory;
  return unsearched.flatMap((root) => walk(root, { wants: isRustFile, skips: isOtherPackage, problems }));
}

/** Without a manifest: the nearest folder above with a `lib.rs` or `main.rs`, within the repository. */
function moduleTreeRoot(start: string): string | undefined {
  for (let directory: string | undefined = start; directory !== undefined; directory = parentDirectory(directory)) {
    const here = directory;
    const has = (name: string): boolean => existsSync(childPath(here, name));
    if (has("lib.rs") || has("main.rs")) return directory;
    if (has(".git")) break;
  }
  return undefined;
}
