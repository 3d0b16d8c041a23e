/** The source of other crates, which a proof can rest on as much as on its own. */
import { existsSync } from "node:fs";
import { AMBIENT_CRATES } from "../../analysis/names/prelude.js";
import { UsageError } from "../../analysis/problem.js";
import { crateFiles } from "../../workspace/crate-files.js";
import { discover } from "../../workspace/discover.js";
import { childPath, directoryOf } from "../../workspace/paths.js";
import { configured, type Project, type ProjectFile } from "./project.js";

/** The files under `paths`, and those of all path dependencies but Verus's own, which are read only when named. */
export async function dependencyFiles(project: Project, paths: readonly string[]): Promise<ProjectFile[]> {
  const { manifests, problems } = project;
  const named = paths.flatMap((path) => {
    const found = discover({ paths: [path] });
    if (found.files.length === 0)
      throw new UsageError(`--with: ${found.problems[0]?.message ?? "no .rs file found"}`, path);
    for (const problem of found.problems) problems.push(problem);
    return found.files;
  });
  const directories = new Set([...project.files.map(({ path }) => path), ...named].map(directoryOf));
  const packages = new Set([...directories].flatMap((directory) => manifests.packageOf(directory) ?? []));
  const manifestPaths: string[] = [];
  // A set's iterator also visits what is added on the way.
  for (const { dependencies } of packages) {
    for (const { name, directory } of dependencies) {
      if (directory === undefined || AMBIENT_CRATES.has(name) || !existsSync(childPath(directory, "Cargo.toml")))
        continue;
      const dependency = manifests.packageOf(directory);
      if (!dependency || packages.has(dependency)) continue;
      packages.add(dependency);
      manifestPaths.push(dependency.manifestPath);
    }
  }
  return configured([...named, ...crateFiles(manifestPaths, project.roots, manifests, problems)], project.configs);
}
