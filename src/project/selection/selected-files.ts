/** The files that a command line selects, each with its configuration. `crates.ts` adds all else that they compile. */
import { availableParallelism } from "node:os";
import { buffer } from "node:stream/consumers";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import { matchesGlobs } from "../../common/globs.js";
import { UsageError, causeOf, compareText, type Problem } from "../../common/problem.js";
import { Manifests } from "../../workspace/crates/manifests.js";
import { decode } from "../../workspace/decode.js";
import { SECTIONS, discover, missingPath, type Discovery, type Selectors } from "../../workspace/discover.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { Memory } from "../../workspace/files/memory.js";
import type { Outputs } from "../../workspace/outputs.js";
import { directoryOf } from "../../workspace/paths.js";
import { isRustFile, walk } from "../../workspace/walk.js";
import type { Environment } from "../../cli/commands/support/command.js";
import { Configs, type Config } from "../config/configs.js";
import type { SourceArgs } from "../../cli/commands/support/options.js";

export interface ProjectFile {
  readonly path: string;
  readonly config: Config;
  readonly cargo: CargoPackage | undefined;
}

/** What the selectors lead to in one file system. */
export interface Selection extends Discovery {
  readonly fileSystem: FileSystem;
  /** With `--staged`: all the selected files that the commit changes, of any extension. */
  readonly staged?: ReadonlySet<string>;
}

export interface Project extends Omit<Selection, "files" | "manifests"> {
  /** Sorted by path. */
  readonly files: readonly ProjectFile[];
  /** Found, but left out by configuration or `--exclude`. */
  readonly excluded: readonly ProjectFile[];
  readonly foundManifests: readonly string[];
  /** For what concerns the whole run: the one that all files share, or else the root's. */
  readonly config: Config;
  readonly configOf: (directory: string) => Promise<Config>;
  readonly manifests: Manifests;
  readonly outputs: Outputs;
  readonly isExcluded: (path: string, config: Config) => boolean;
  readonly args: SourceArgs;
  readonly jobs: number;
}

export function jobsOf({ jobs }: Pick<SourceArgs, "jobs">): number {
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
    throw new UsageError("--jobs takes a whole number above 0");
  return jobs ?? availableParallelism();
}

export function selectorsOf(args: SourceArgs, paths: readonly string[]): Selectors {
  return {
    paths: [...paths, ...(args.dir ?? []), ...(args.file ?? [])],
    codebase: args.codebase,
    modules: args.module,
    repositories: args.repositories,
  };
}

export async function openProject(
  environment: Environment,
  args: SourceArgs,
  paths: readonly string[],
): Promise<Project> {
  return projectOf(environment, args, await select(environment.disk, args, selectorsOf(args, paths)));
}

export async function projectOf(
  { disk, outputs }: Environment,
  args: SourceArgs,
  selection: Selection,
  overrides: Partial<Pick<Project, "configOf" | "isExcluded">> = {},
): Promise<Project> {
  if (args.language !== undefined && !/^(?:rust|verus)$/i.test(args.language))
    throw new UsageError("-l takes Rust or Verus");
  const jobs = jobsOf(args);
  const { fileSystem, named, roots, problems } = selection;
  const manifests = new Manifests(fileSystem, problems);
  // The configuration is always the working tree's.
  const configs = new Configs(args, fileSystem === disk ? manifests : new Manifests(disk, []), outputs);
  const {
    configOf = (directory: string) => configs.of(directory),
    isExcluded = (path: string, config: Config) => config.excludes(path) || matchesGlobs(path, args.exclude ?? []),
  } = overrides;
  const files: ProjectFile[] = [];
  const excluded: ProjectFile[] = [];
  for (const file of await configured(selection.files, { configOf, manifests })) {
    const isKept = named.has(file.path) && !args["force-exclude"];
    (isKept || !isExcluded(file.path, file.config) ? files : excluded).push(file);
  }
  const shared = new Set(files.map(({ config }) => config));
  const config =
    (shared.size === 1 ? files[0]?.config : undefined) ??
    (await configOf(roots.length === 1 ? (roots[0] ?? ".") : "."));
  const foundManifests = selection.manifests;
  return {
    ...selection,
    files,
    excluded,
    foundManifests,
    config,
    configOf,
    manifests,
    outputs,
    isExcluded,
    args,
    jobs,
  };
}

async function select(disk: FileSystem, args: SourceArgs, selectors: Selectors): Promise<Selection> {
  const stdinName = args["stdin-filename"];
  if (stdinName === undefined)
    return args.staged ? selectStaged(disk, selectors) : { ...discover(disk, selectors), fileSystem: disk };
  if (args.staged || selectors.paths.some((path) => path !== "-"))
    throw new UsageError("--stdin-filename cannot be combined with paths or --staged");
  const path = disk.place(stdinName);
  try {
    const fileSystem = new Memory(disk, [[path, decode(await buffer(process.stdin)).text]]);
    return { ...discover(fileSystem, { paths: [path] }), fileSystem };
  } catch (error) {
    throw new UsageError(`standard input cannot be read: ${causeOf(error)}`, path);
  }
}

async function selectStaged(disk: FileSystem, selectors: Selectors): Promise<Selection> {
  const paths = selectors.paths.map((path) => disk.place(path));
  const { files: fileSystem, changed } = (await import("../../workspace/git/snapshots.js")).openIndex(disk, paths);
  const problems: Problem[] = paths.filter((path) => !disk.exists(path) && !fileSystem.exists(path)).map(missingPath);
  const limits = [...paths, ...(selectors.codebase ? SECTIONS : [])].flatMap((path) => [path, disk.realPath(path)]);
  const staged = changed
    // A submodule is one path, and any of its files may have changed.
    .flatMap((path) => (fileSystem.isFolder(path) ? walk(fileSystem, path, { wants: () => true, problems }) : path))
    .filter((path) => limits.length === 0 || limits.some((limit) => disk.root.contains(limit, path)));
  const files = staged.filter(isRustFile).sort(compareText);
  return { fileSystem, files, named: new Set(), roots: [], manifests: [], staged: new Set(staged), problems };
}

export async function configured(
  paths: readonly string[],
  { configOf, manifests }: Pick<Project, "configOf" | "manifests">,
): Promise<ProjectFile[]> {
  const byDirectory = new Map<string, Config>();
  const files: ProjectFile[] = [];
  for (const path of paths) {
    const directory = directoryOf(path);
    const config = byDirectory.get(directory) ?? (await configOf(directory));
    byDirectory.set(directory, config);
    files.push({ path, config, cargo: manifests.packageOf(directory) });
  }
  return files;
}
