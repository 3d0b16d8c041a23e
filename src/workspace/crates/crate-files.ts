/** Finds the rest of the crates that some files belong to, so that a crate rule sees them whole. */
import type { Problem } from "../../common/problem.js";
import type { FileSystem } from "../files/file-system.js";
import { directoryOf } from "../paths.js";
import { isRustFile, walk } from "../walk.js";
import type { Manifests } from "./manifests.js";

/** The files that share a package or module tree with any of `paths`. `searched` are folders that need no second look. */
export function crateFiles(
  paths: readonly string[],
  searched: readonly string[],
  manifests: Manifests,
  problems: Problem[],
): string[] {
  const { files } = manifests;
  const homes = new Set(
    [...new Set(paths.map(directoryOf))].flatMap(
      (directory) => manifests.packageOf(directory)?.directory ?? moduleTreeRoot(files, directory) ?? [],
    ),
  );
  const unsearched = [...homes].filter(
    (home) => files.exists(home) && !searched.some((folder) => files.root.contains(folder, home)),
  );
  const isOtherPackage = (directory: string): boolean => manifests.packageOf(directory)?.directory === directory;
  return unsearched.flatMap((home) => walk(files, home, { wants: isRustFile, skips: isOtherPackage, problems }));
}

/** Without a manifest: the nearest folder above with a `lib.rs` or `main.rs`, within the repository. */
function moduleTreeRoot(files: FileSystem, start: string): string | undefined {
  for (const directory of files.root.ancestors(start)) {
    const has = (name: string): boolean => files.exists(files.root.child(directory, name));
    if (has("lib.rs") || has("main.rs")) return directory;
    if (has(".git")) break;
  }
  return undefined;
}
