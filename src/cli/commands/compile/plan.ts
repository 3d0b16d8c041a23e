/** Maps paths and selectors to cargo's packages and targets. */
import { dirname } from "node:path";
import type { Target } from "../../../features/compile/targets.js";
import { UsageError, type Problem } from "../../../common/problem.js";
import { findProjects } from "../../../workspace/cargo/projects.js";
import { readWorkspace, type Package } from "../../../workspace/cargo/run.js";
import { MANIFEST } from "../../../workspace/crates/manifests.js";
import { discover, missingPath } from "../../../workspace/discover.js";
import type { FileSystem } from "../../../workspace/files/file-system.js";
import type { Root } from "../../../workspace/paths.js";
import type { SourceArgs } from "../support/options.js";

export interface Build {
  readonly package: Package;
  /** None where the whole package is meant, which leaves the choice to cargo. */
  readonly targets: readonly Target[] | undefined;
}

export async function planBuilds(
  disk: FileSystem,
  args: SourceArgs,
  words: readonly string[],
  problems: Problem[],
): Promise<Build[]> {
  const { root } = disk;
  const workspaces = new Map<string, Package[]>();
  const packagesAt = async (project: string): Promise<Package[]> => {
    const read = workspaces.has(project) ? undefined : await readWorkspace(root.absolute(project));
    if (read && "failure" in read)
      problems.push({ path: root.child(project, MANIFEST), severity: "error", message: `cargo: ${read.failure}` });
    if (read) workspaces.set(project, "packages" in read ? read.packages : []);
    return workspaces.get(project) ?? [];
  };
  const projectAround = root.nearestFinder((path) => (disk.exists(root.child(path, MANIFEST)) ? path : undefined));

  const builds = new Map<string, Build>();
  for (const path of selectedPaths(disk, args, words, problems)) {
    const around = args.repositories === undefined ? projectAround(path) : undefined;
    const projects = around === undefined ? projectsBelow(disk, path, problems) : [around];
    for (const project of projects) {
      const packages = await packagesAt(project);
      const found = buildsFor(root, path, packages);
      if (found.length === 0 && packages.length > 0)
        problems.push({ path, severity: "error", message: "belongs to no cargo target" });
      for (const build of found)
        builds.set(build.package.directory, merged(build, builds.get(build.package.directory)));
    }
  }
  return [...builds.values()];
}

function selectedPaths(disk: FileSystem, args: SourceArgs, words: readonly string[], problems: Problem[]): string[] {
  const { module: modules, repositories, codebase, dir = [], file = [] } = args;
  const moduleFiles = modules ? discover(disk, { paths: [], modules }).files : [];
  const paths = [...words, ...dir, ...file, ...moduleFiles, ...(codebase ? ["."] : [])];
  if (repositories !== undefined && paths.length > 0)
    throw new UsageError("-r takes a folder of projects, and cannot be combined with other paths or selectors");
  return (paths.length > 0 ? paths : [repositories ?? "."]).flatMap((path) => {
    if (disk.exists(path)) return disk.realPath(path);
    problems.push(missingPath(path));
    return [];
  });
}

function projectsBelow(disk: FileSystem, path: string, problems: Problem[]): string[] {
  const projects = path.endsWith(".rs") ? [] : findProjects(disk, path, problems);
  if (projects.length === 0) problems.push({ path, severity: "error", message: `no ${MANIFEST} found` });
  return projects;
}

function buildsFor(root: Root, path: string, packages: readonly Package[]): Build[] {
  const whole = packages.filter(({ manifestPath }) => root.contains(path, root.relative(manifestPath)));
  if (whole.length > 0) return whole.map((each) => ({ package: each, targets: undefined }));
  const meant = targetsFor(
    root,
    path,
    packages.flatMap(({ targets }) => targets),
  );
  return packages
    .map((each) => ({ package: each, targets: each.targets.filter((target) => meant.includes(target)) }))
    .filter(({ targets }) => targets.length > 0);
}

/** The targets whose roots are at the path; failing that, the nearest ones that it can be a module of. */
function targetsFor(top: Root, path: string, targets: readonly Target[]): Target[] {
  const rooted = targets.filter(({ root }) => top.contains(path, top.relative(root)));
  if (rooted.length > 0) return rooted;
  const above = targets.filter(({ root }) => top.contains(top.relative(dirname(root)), path));
  const nearest = above.reduce((longest, { root }) => Math.max(longest, dirname(root).length), 0);
  return above.filter(({ root }) => dirname(root).length === nearest);
}

function merged(build: Build, earlier: Build | undefined): Build {
  if (!earlier) return build;
  if (!build.targets || !earlier.targets) return { ...build, targets: undefined };
  const byRoot = new Map([...earlier.targets, ...build.targets].map((target) => [target.root, target]));
  return { ...build, targets: [...byRoot.values()] };
}
