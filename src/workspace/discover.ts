/** Turns paths and rusticate's selectors into a list of source files. */
import { lstatSync } from "node:fs";
import { posix } from "node:path";
import { UsageError, causeOf, compareText, type Problem } from "../analysis/problem.js";
import { suggestion } from "../analysis/suggestion.js";
import { childPath, directoryOf, displayPath, pathWithin } from "./paths.js";
import { isFolder, walk } from "./walk.js";

export interface Selectors {
  /** Files and folders, from `-f`, `-d` or bare words. */
  readonly paths: readonly string[];
  /** `-c` */
  readonly codebase?: boolean | undefined;
  /** `-m` */
  readonly modules?: readonly string[] | undefined;
  /** `-r` */
  readonly repositories?: string | undefined;
}

export interface Discovery {
  /** Sorted, each once. */
  readonly files: readonly string[];
  /** The files that were named outright. */
  readonly named: ReadonlySet<string>;
  /** The folders that were searched. */
  readonly roots: readonly string[];
  /** With `-r`, the project that a file belongs to. */
  readonly projectOf: ((path: string) => string) | undefined;
  readonly problems: Problem[];
}

export const SECTIONS = ["src", "tests", "benches"];

export function isRustFile(name: string): boolean {
  return name.endsWith(".rs");
}

export function discover({ paths, codebase, modules = [], repositories }: Selectors): Discovery {
  if (repositories !== undefined && (paths.length > 0 || codebase || modules.length > 0)) {
    throw new UsageError("-r takes a folder of projects, and cannot be combined with other paths or selectors");
  }
  const problems: Problem[] = [];
  const named = new Set<string>();
  const roots = new Set<string>();
  for (const path of (repositories === undefined ? paths : [repositories]).map(displayPath)) {
    try {
      const stats = lstatSync(path);
      (stats.isDirectory() || (stats.isSymbolicLink() && isFolder(path)) ? roots : named).add(path);
    } catch (error) {
      problems.push({ path, severity: "error", message: `cannot be read: ${causeOf(error)}` });
    }
  }
  const sections = codebase ? SECTIONS.filter(isFolder) : [];
  for (const section of sections) roots.add(section);
  const hasSelector = paths.length > 0 || modules.length > 0 || repositories !== undefined;
  if (codebase ? sections.length === 0 : !hasSelector) roots.add(".");
  for (const path of modules.flatMap((module) => moduleFiles(module, problems))) named.add(path);

  const found = [...roots].flatMap((root) => walk(root, { wants: isRustFile, problems }));
  const files = [...new Set([...named, ...found])].sort(compareText);
  const projectOf = repositories === undefined ? undefined : projectFinder(displayPath(repositories));
  return { files, named, roots: [...roots], projectOf, problems };
}

/** A module's source files, with the tests and benches that are named after it. */
function moduleFiles(module: string, problems: Problem[]): string[] {
  const filesIn = (folder: string): string[] => (isFolder(folder) ? walk(folder, { wants: isRustFile, problems }) : []);
  const stemOf = (path: string): string => posix.basename(path.endsWith("/mod.rs") ? directoryOf(path) : path, ".rs");
  const withStem = (files: string[], ...stems: string[]): string[] =>
    files.filter((path) => stems.includes(stemOf(path)));
  const sources = filesIn(isFolder("src") ? "src" : ".");
  const own = withStem(sources, module);
  if (own.length === 0)
    throw new UsageError(`there is no module file ${module}.rs${suggestion(module, sources.map(stemOf))}`);
  return [
    ...own,
    ...withStem(filesIn("tests"), `test_${module}`, `Test${module}`, module),
    ...withStem(filesIn("benches"), `bench_${module}`, `Bench${module}`, module),
  ];
}

/** Each folder directly inside the root is a project. Loose files belong to the root itself. */
function projectFinder(root: string): (path: string) => string {
  return (path) => {
    const [top = "", ...rest] = pathWithin(root, path).split("/");
    return rest.length === 0 ? root : childPath(root, top);
  };
}
