/** The source of other crates, which a proof can rest on as much as on its own. */
import type { CargoPackage } from "../../semantic/cargo-package.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { UsageError } from "../../common/problem.js";
import { crateFiles } from "../../workspace/crates/crate-files.js";
import { crateRoots } from "../../workspace/crates/crate-roots.js";
import type { Manifests } from "../../workspace/crates/manifests.js";
import { discover } from "../../workspace/discover.js";
import { directoryOf } from "../../workspace/paths.js";
import type { Selection } from "./selection.js";

/** The files under `paths`, and those of all path dependencies but Verus's own, which are read only when named. */
export function dependencyFiles(selection: Selection, paths: readonly string[]): string[] {
  const { fileSystem, manifests, problems } = selection;
  const named = paths.flatMap((path) => {
    const found = discover(fileSystem, { paths: [path] });
    if (found.files.length === 0)
      throw new UsageError(`--with: ${found.problems[0]?.message ?? "no .rs file found"}`, path);
    for (const problem of found.problems) problems.push(problem);
    return found.files;
  });
  const own = selection.files.flatMap(({ cargo }) => cargo ?? []);
  const known = new Set([...own, ...named.flatMap((path) => manifests.packageOf(directoryOf(path)) ?? [])]);
  const added = [...withPathDependencies(known, manifests, new Set(own))].slice(known.size);
  const roots = added.flatMap((cargo) =>
    crateRoots(cargo, manifests).map(({ path }) => fileSystem.root.relative(path)),
  );
  const manifestPaths = added.map(({ manifestPath }) => manifestPath);
  return [
    ...named,
    ...crateFiles(manifestPaths, selection.roots, manifests, problems),
    ...roots.filter((path) => fileSystem.exists(path)),
  ];
}

/** The packages, and then all that they depend on by path, other than Verus's own. The `[patch]`es are those of `tops`. */
export function withPathDependencies(
  start: Iterable<CargoPackage>,
  manifests: Manifests,
  tops = start,
): Set<CargoPackage> {
  // A workspace's `[patch]` also applies to the dependencies of its dependencies.
  const patches = new Map([...tops].flatMap(({ directory }) => [...manifests.patchesFor(directory)]));
  const packages = new Set(start);
  // A set's iterator also visits what is added on the way.
  for (const { dependencies } of packages) {
    for (const dependency of dependencies) {
      const directory = dependency.directory ?? patches.get(dependency.package);
      if (directory === undefined || AMBIENT_CRATES.has(dependency.name)) continue;
      const cargo = manifests.packageOf(directory);
      if (cargo?.directory === directory) packages.add(cargo);
    }
  }
  return packages;
}
