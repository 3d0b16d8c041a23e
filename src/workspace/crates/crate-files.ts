/** Finds the rest of the crates that some files belong to, so that a crate rule sees them whole. */
import type { Problem } from "../../common/problem.js";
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
  const homeOf = homeFinder(manifests);
  const homes = new Set(paths.flatMap((path) => homeOf(directoryOf(path)) ?? []));
  const unsearched = [...homes].filter(
    (home) => files.exists(home) && !searched.some((folder) => files.root.contains(folder, home)),
  );
  return unsearched.flatMap((home) => filesOfHome(home, manifests, problems));
}

/** A folder's home is its package's folder, or else the nearest above with a `lib.rs` or `main.rs`, within the repository. */
export function homeFinder({ files, packageOf }: Manifests): (directory: string) => string | undefined {
  const nearestRoot = files.root.nearestFinder((directory) => {
    const has = (name: string): boolean => files.exists(files.root.child(directory, name));
    if (has("lib.rs") || has("main.rs")) return { home: directory };
    return has(".git") ? { home: undefined } : undefined;
  });
  return (directory) => packageOf(directory)?.directory ?? nearestRoot(directory)?.home;
}

/** The Rust files below a home, without those of the packages nested in it. */
export function filesOfHome(home: string, manifests: Manifests, problems: Problem[]): string[] {
  const isOtherPackage = (directory: string): boolean => manifests.packageOf(directory)?.directory === directory;
  return walk(manifests.files, home, { wants: isRustFile, skips: isOtherPackage, problems });
}
