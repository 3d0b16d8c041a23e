/** The files that a command line means, each with its configuration. */
import { availableParallelism } from "node:os";
import { buffer } from "node:stream/consumers";
import { append } from "../../analysis/append.js";
import { matchesGlobs } from "../../analysis/globs.js";
import { UsageError, causeOf, compareText, hasErrors, sortProblems, type Problem } from "../../analysis/problem.js";
import { scan, type Effort, type Scan } from "../../scan/scan.js";
import type { SourceInput, SourceTask } from "../../scan/source-task.js";
import { decode } from "../../workspace/decode.js";
import { discover, type Discovery, type Selectors } from "../../workspace/discover.js";
import { Manifests } from "../../workspace/manifests.js";
import { directoryOf, displayPath, isWithin, pathWithin } from "../../workspace/paths.js";
import { Configs, type Config } from "./config.js";
import type { SourceArgs } from "./options.js";
import { progressBar } from "./progress.js";

export interface ProjectFile {
  readonly path: string;
  readonly config: Config;
}

export interface Project {
  /** Sorted by path. */
  readonly files: readonly ProjectFile[];
  /** Found, but left out by configuration or `--exclude`. */
  readonly excluded: readonly ProjectFile[];
  /** The folders that were searched. */
  readonly roots: readonly string[];
  /** Text to use in place of what is on disk, by path. */
  readonly texts: ReadonlyMap<string, string>;
  /** With `-r`: each project and its files. */
  readonly projects: ReadonlyMap<string, readonly string[]> | undefined;
  /** For what concerns the whole run: the one that all files share, or else the working directory's. */
  readonly config: Config;
  readonly configs: Configs;
  readonly manifests: Manifests;
  readonly jobs: number;
  /** From discovery and from manifests; more are added as manifests are read. */
  readonly problems: Problem[];
  /** The one among them that says that there is no Rust here, if there is none. */
  readonly lackOfRust: Problem | undefined;
}

export function jobsOf({ jobs }: Pick<SourceArgs, "jobs">): number {
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
    throw new UsageError("--jobs takes a whole number above 0");
  return jobs ?? availableParallelism();
}

export async function openProject(args: SourceArgs, paths: readonly string[]): Promise<Project> {
  if (args.language !== undefined && !/^(?:rust|verus)$/i.test(args.language))
    throw new UsageError("-l takes Rust or Verus");
  const jobs = jobsOf(args);
  const selectors = {
    paths: [...paths, ...(args.dir ?? []), ...(args.file ?? [])],
    codebase: args.codebase,
    modules: args.module,
    repositories: args.repositories,
  };
  const { files: found, named, roots, projectOf, problems, texts } = await findFiles(args, selectors);
  const manifests = new Manifests(problems);
  const configs = new Configs(args, manifests);
  const files: ProjectFile[] = [];
  const excluded: ProjectFile[] = [];
  const excludedHere = args.exclude ?? [];
  for (const file of await configured(found, configs)) {
    const isKept = named.has(file.path) && !args["force-exclude"];
    (isKept || !(isExcluded(file.path, file.config) || matchesGlobs(file.path, excludedHere)) ? files : excluded).push(
      file,
    );
  }
  // A hook that is handed only excluded files, or a commit with no Rust in it, has nothing to check.
  const mayBeEmpty = args.staged ?? (args["force-exclude"] && roots.length === 0);
  let lackOfRust: Problem | undefined;
  if (files.length === 0 && !mayBeEmpty && !hasErrors(problems)) {
    const message = found.length === 0 ? "no .rs file found" : "every .rs file here is excluded";
    problems.push({ path: roots[0] ?? ".", severity: "error", message });
    if (found.length === 0) lackOfRust = problems.at(-1);
  }
  const shared = new Set(files.map(({ config }) => config));
  const config =
    (shared.size === 1 ? files[0]?.config : undefined) ??
    (await configs.of(roots.length === 1 ? (roots[0] ?? ".") : "."));
  return {
    files,
    excluded,
    roots,
    texts,
    projects: projectOf && grouped(files, projectOf),
    config,
    configs,
    manifests,
    jobs,
    problems,
    lackOfRust,
  };
}

async function findFiles(
  args: SourceArgs,
  selectors: Selectors,
): Promise<Discovery & { texts: ReadonlyMap<string, string> }> {
  const stdinName = args["stdin-filename"];
  if (stdinName === undefined && !args.staged) return { ...discover(selectors), texts: new Map() };
  const problems: Problem[] = [];
  const rest = { roots: [], projectOf: undefined, problems };
  if (stdinName === undefined) {
    const { changed, texts } = (await import("../../workspace/staged.js")).readStaged(problems);
    const limits = [...selectors.paths.map(displayPath), ...(selectors.codebase ? ["src", "tests", "benches"] : [])];
    const files = changed.filter((path) => limits.length === 0 || limits.some((limit) => isWithin(limit, path)));
    return { ...rest, files: files.sort(compareText), named: new Set(), texts };
  }
  if (args.staged || selectors.paths.some((path) => path !== "-"))
    throw new UsageError("--stdin-filename cannot be combined with paths or --staged");
  const path = displayPath(stdinName);
  try {
    return {
      ...rest,
      files: [path],
      named: new Set([path]),
      texts: new Map([[path, decode(await buffer(process.stdin)).text]]),
    };
  } catch (error) {
    throw new UsageError(`standard input cannot be read: ${causeOf(error)}`, path);
  }
}

export async function configured(paths: readonly string[], configs: Configs): Promise<ProjectFile[]> {
  const byDirectory = new Map<string, Config>();
  const files: ProjectFile[] = [];
  for (const path of paths) {
    const directory = directoryOf(path);
    const config = byDirectory.get(directory) ?? (await configs.of(directory));
    byDirectory.set(directory, config);
    files.push({ path, config });
  }
  return files;
}

export function isExcluded(path: string, { root, exclude, data: { include } }: Config): boolean {
  if (exclude.length === 0 && !include) return false;
  const projectPath = pathWithin(root, path);
  return matchesGlobs(projectPath, exclude) || (include !== undefined && !matchesGlobs(projectPath, include));
}

function grouped(files: readonly ProjectFile[], projectOf: (path: string) => string): Map<string, string[]> {
  const projects = new Map<string, string[]>();
  for (const { path } of files) {
    const project = projectOf(path);
    append(projects, project, path);
  }
  return projects;
}

export function sourceInput({ texts }: Project, { path, config }: ProjectFile): SourceInput {
  return { path, text: texts.get(path), dialect: config.dialect };
}

/** Runs a task on the project's files. The problems are all of the run's so far, sorted. */
export async function scanProject<Params, Value>(
  project: Project,
  task: SourceTask<Params, Value>,
  params: Params,
  effort: Effort = "outline",
): Promise<Scan<Value>> {
  const inputs = project.files.map((file) => sourceInput(project, file));
  const { files, problems } = await scan(task, inputs, params, {
    jobs: project.jobs,
    effort,
    onProgress: progressBar("Reading").update,
  });
  return { files, problems: sortProblems([...project.problems, ...problems]) };
}
