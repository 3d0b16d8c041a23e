/** Lists the files below a folder, without entering the folders that discovery skips. */
import ignore, { type Ignore } from "ignore";
import { existsSync, readdirSync, statSync, type Dirent } from "node:fs";
import { causeOf, type Problem } from "../analysis/problem.js";
import { readText } from "./decode.js";
import { childPath, parentDirectory, pathWithin } from "./paths.js";

interface IgnoreFile {
  readonly directory: string;
  readonly patterns: Ignore;
}

export interface Walk {
  readonly wants: (name: string) => boolean;
  /** Whether to leave a folder out, given what is in it. Never asked about the root. */
  readonly skips?: (directory: string, entries: readonly Dirent[]) => boolean;
  readonly problems: Problem[];
}

export function walk(root: string, { wants, skips, problems }: Walk): string[] {
  const files: string[] = [];
  const pending = [{ directory: root, inherited: ignoreFilesAbove(root, problems) }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { directory } = next;
    let entries: Dirent[];
    try {
      entries = readdirSync(directory, { withFileTypes: true });
    } catch (error) {
      problems.push({ path: directory, severity: "error", message: `cannot list this folder: ${causeOf(error)}` });
      continue;
    }
    if (directory !== root && skips?.(directory, entries)) continue;
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const inherited = has(".gitignore") ? [...readIgnoreFile(directory, problems), ...next.inherited] : next.inherited;
    for (const entry of entries) {
      const { name } = entry;
      const isDirectory = entry.isDirectory();
      if (isDirectory ? name.startsWith(".") || (name === "target" && has("Cargo.toml")) : !wants(name)) continue;
      const path = childPath(directory, name);
      if (isIgnored(inherited, path, isDirectory)) continue;
      if (isDirectory) pending.push({ directory: path, inherited });
      else if (!entry.isSymbolicLink() || !isFolder(path)) files.push(path);
    }
  }
  return files;
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Whoever reads the path reports why it cannot be read.
    return false;
  }
}

/** The innermost file that says anything about the path decides. */
function isIgnored(files: readonly IgnoreFile[], path: string, isDirectory: boolean): boolean {
  for (const { directory, patterns } of files) {
    const { ignored, unignored } = patterns.test(pathWithin(directory, path) + (isDirectory ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function readIgnoreFile(directory: string, problems: Problem[]): IgnoreFile[] {
  const path = childPath(directory, ".gitignore");
  try {
    return [{ directory, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(readText(path).text) }];
  } catch (error) {
    problems.push({ path, severity: "warning", message: `not honoured: ${causeOf(error)}` });
    return [];
  }
}

/** Those up to the root of the git repository, or outside one up to the working directory. */
function ignoreFilesAbove(root: string, problems: Problem[]): IgnoreFile[] {
  const above: string[] = [];
  let directory: string | undefined = root;
  while (directory !== undefined && !existsSync(childPath(directory, ".git"))) {
    directory = parentDirectory(directory);
    if (directory !== undefined) above.push(directory);
  }
  const inReach = directory === undefined ? above.slice(0, above.indexOf(".") + 1) : above;
  const files = inReach
    .filter((each) => existsSync(childPath(each, ".gitignore")))
    .flatMap((each) => readIgnoreFile(each, problems));
  // A folder that was asked for by name is read even if it is ignored.
  return files.filter((file) => !isIgnored([file], root, true));
}
