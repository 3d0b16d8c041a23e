/** The files that a question selects, each with its configuration. `crates.ts` adds all else that they compile. */
import { availableParallelism } from "node:os";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import { matchesGlobs } from "../../common/globs.js";
import { UsageError, compareText, type Problem } from "../../common/problem.js";
import type { Dialect } from "../../syntax/dialect.js";
import { Manifests } from "../../workspace/crates/manifests.js";
import { SECTIONS, discover, missingPath, type Discovery, type Selectors } from "../../workspace/discover.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { directoryOf } from "../../workspace/paths.js";
import { isRustFile, walk } from "../../workspace/walk.js";
import type { Environment } from "../environment.js";
import { Configs, type Config } from "../config/configs.js";
import type { SourceOptions } from "../options.js";
import { Dialects } from "./dialects.js";

export interface SourceEntry {
  readonly path: string;
  readonly config: Config;
  readonly cargo: CargoPackage | undefined;
}

/** What the selectors lead to in one file system. */
export interface FoundFiles extends Discovery {
  readonly fileSystem: FileSystem;
  /** With `--staged`: all the selected files that the commit changes, of any extension. */
  readonly staged?: ReadonlySet<string>;
}

export interface Selection extends Omit<FoundFiles, "files" | "manifests">, Omit<Environment, "disk"> {
  /** Sorted by path. */
  readonly files: readonly SourceEntry[];
  /** Found, but left out by configuration or `--exclude`. */
  readonly excluded: readonly SourceEntry[];
  readonly foundManifests: readonly string[];
  /** For what concerns the whole run: the one that all files share, or else the root's. */
  readonly config: Config;
  readonly configOf: (directory: string) => Promise<Config>;
  readonly manifests: Manifests;
  /** The configured dialect with what the file's crate adds, without which some trust sites are missed. */
  readonly dialectOf: (file: SourceEntry) => Dialect;
  readonly isExcluded: (path: string, config: Config) => boolean;
  readonly options: SourceOptions;
  readonly jobs: number;
}

export function jobsOf({ jobs }: Pick<SourceOptions, "jobs">): number {
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
    throw new UsageError("--jobs takes a whole number above 0");
  return jobs ?? availableParallelism();
}

export function selectorsOf({ paths = [], codebase, modules, repositories }: SourceOptions): Selectors {
  return { paths, codebase, modules, repositories };
}

export async function selectFiles(environment: Environment, options: SourceOptions): Promise<Selection> {
  const { disk } = environment;
  const selectors = selectorsOf(options);
  const found = options.staged
    ? await selectStaged(disk, selectors)
    : { ...discover(disk, selectors), fileSystem: disk };
  return selectionOf(environment, options, found);
}

export async function selectionOf(
  { disk, outputs, progress, cache }: Environment,
  options: SourceOptions,
  found: FoundFiles,
  overrides: Partial<Pick<Selection, "configOf" | "isExcluded">> = {},
): Promise<Selection> {
  const jobs = jobsOf(options);
  const { fileSystem, named, roots, problems } = found;
  const manifests = new Manifests(fileSystem, problems);
  // The configuration is always the working tree's.
  const configs = new Configs(options, fileSystem === disk ? manifests : new Manifests(disk, []), outputs);
  const {
    configOf = (directory: string) => configs.of(directory),
    isExcluded = (path: string, config: Config) => config.excludes(path) || matchesGlobs(path, options.exclude ?? []),
  } = overrides;
  const files: SourceEntry[] = [];
  const excluded: SourceEntry[] = [];
  for (const file of await configured(found.files, { configOf, manifests })) {
    const isKept = named.has(file.path) && !options.forceExclude;
    (isKept || !isExcluded(file.path, file.config) ? files : excluded).push(file);
  }
  const shared = new Set(files.map(({ config }) => config));
  const config =
    (shared.size === 1 ? files[0]?.config : undefined) ??
    (await configOf(roots.length === 1 ? (roots[0] ?? ".") : "."));
  const foundManifests = found.manifests;
  return {
    ...found,
    files,
    excluded,
    foundManifests,
    config,
    configOf,
    manifests,
    dialectOf: new Dialects(manifests, fileSystem === disk ? cache : undefined).of,
    outputs,
    isExcluded,
    options,
    progress,
    cache: fileSystem === disk ? cache : undefined,
    jobs,
  };
}

async function selectStaged(disk: FileSystem, selectors: Selectors): Promise<FoundFiles> {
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
  { configOf, manifests }: Pick<Selection, "configOf" | "manifests">,
): Promise<SourceEntry[]> {
  const byDirectory = new Map<string, Config>();
  const files: SourceEntry[] = [];
  for (const path of paths) {
    const directory = directoryOf(path);
    const config = byDirectory.get(directory) ?? (await configOf(directory));
    byDirectory.set(directory, config);
    files.push({ path, config, cargo: manifests.packageOf(directory) });
  }
  return files;
}
