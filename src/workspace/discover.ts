/** Turns paths and rusticate's selectors into a list of source files. */
import { posix } from "node:path";
import { UsageError, compareText, type Problem } from "../common/problem.js";
import { suggestion } from "../common/suggestion.js";
import { MANIFEST } from "./crates/manifests.js";
import type { FileSystem } from "./files/file-system.js";
import { directoryOf } from "./paths.js";
import { isRustFile, walk } from "./walk.js";

export interface Selectors {
  /** Files and folders, from `-f`, `-d` or bare words. */
  readonly paths: readonly string[];
  /** `-c` */
  readonly codebase?: boolean | undefined;
  /** `-m` */
  readonly modules?: readonly string[] | undefined;
  /** `-r` */
  readonly repositories?: string | undefined;
  /** Whether no selector at all means nothing, as against the root. */
  readonly mayBeEmpty?: boolean;
}

export interface Discovery {
  /** Sorted, each once. */
  readonly files: readonly string[];
  /** The files that were named outright. */
  readonly named: ReadonlySet<string>;
  /** The folders that were searched. */
  readonly roots: readonly string[];
  /** The manifests in those folders. */
  readonly manifests: readonly string[];
  readonly problems: Problem[];
}

export const SECTIONS = ["src", "tests", "benches"];

export function discover(files: FileSystem, selectors: Selectors): Discovery {
  const { paths, codebase, modules = [], repositories, mayBeEmpty = false } = selectors;
  if (repositories !== undefined && (paths.length > 0 || codebase || modules.length > 0)) {
    throw new UsageError("-r takes a folder of projects, and cannot be combined with other paths or selectors");
  }
  const problems: Problem[] = [];
  const named = new Set<string>();
  const roots = new Set<string>();
  for (const written of repositories === undefined ? paths : [repositories]) {
    const path = files.place(written);
    const kind = files.kindOf(path);
    if (kind) (kind === "folder" ? roots : named).add(path);
    else problems.push(missingPath(path));
  }
  const sections = codebase ? SECTIONS.filter((section) => files.isFolder(section)) : [];
  for (const section of sections) roots.add(section);
  const hasSelector = paths.length > 0 || modules.length > 0 || repositories !== undefined || mayBeEmpty;
  if (codebase ? sections.length === 0 : !hasSelector) roots.add(".");
  for (const path of modules.flatMap((module) => moduleFiles(files, module, problems))) named.add(path);

  const wants = (name: string): boolean => isRustFile(name) || name === MANIFEST;
  const found = [...roots].flatMap((root) => walk(files, root, { wants, problems }));
  return {
    files: [...new Set([...named, ...found.filter(isRustFile)])].sort(compareText),
    named,
    roots: [...roots],
    manifests: found.filter((path) => !isRustFile(path)),
    problems,
  };
}

export function missingPath(path: string): Problem {
  return { path, severity: "error", message: "cannot be read: no such file or folder" };
}

/** A module's source files, with the tests and benches that are named after it. */
function moduleFiles(files: FileSystem, module: string, problems: Problem[]): string[] {
  const filesIn = (folder: string): string[] =>
    files.isFolder(folder) ? walk(files, folder, { wants: isRustFile, problems }) : [];
  const stemOf = (path: string): string => posix.basename(path.endsWith("/mod.rs") ? directoryOf(path) : path, ".rs");
  const withStem = (paths: string[], ...stems: string[]): string[] =>
    paths.filter((path) => stems.includes(stemOf(path)));
  const sources = filesIn(files.isFolder("src") ? "src" : ".");
  const own = withStem(sources, module);
  if (own.length === 0)
    throw new UsageError(`there is no module file ${module}.rs${suggestion(module, sources.map(stemOf))}`);
  return [
    ...own,
    ...withStem(filesIn("tests"), `test_${module}`, `Test${module}`, module),
    ...withStem(filesIn("benches"), `bench_${module}`, `Bench${module}`, module),
  ];
}
