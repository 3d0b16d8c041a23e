/** Lists the files below a folder, without entering the folders that discovery skips. */
import { UsageError, causeOf, type Problem } from "../common/problem.js";
import type { FileSystem, FolderEntry } from "./files/file-system.js";
import { Ignores } from "./git/ignores.js";

export interface Walk {
  readonly wants: (name: string) => boolean;
  /** Whether to leave a folder out. Never asked about the folder that the walk starts from. */
  readonly skips?: (directory: string) => boolean;
  /** Told of each hidden or ignored folder, and of each wanted file that is ignored. */
  readonly onSkipped?: (path: string) => void;
  readonly problems: Problem[];
}

/** Emacs's lock files, and the metadata that macOS stores beside a file on a foreign disk. */
function isDebris(name: string): boolean {
  return name.startsWith(".#") || name.startsWith("._");
}

export function isRustFile(path: string): boolean {
  return path.endsWith(".rs") && !isDebris(path.slice(path.lastIndexOf("/") + 1));
}

/** In a file system of tracked files, nothing is skipped as hidden, ignored or build output. */
export function walk(files: FileSystem, start: string, { wants, skips, onSkipped, problems }: Walk): string[] {
  const { root, isTracked } = files;
  const found: string[] = [];
  const realStart = files.realPath(start);
  const inherited = isTracked ? undefined : Ignores.above(files, realStart, problems);
  const pending = [{ directory: start, real: realStart, inherited }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { directory } = next;
    if (directory !== start && skips?.(directory)) continue;
    const entries = listFolder(files, directory, problems);
    const ignores = next.inherited?.enter(next.real, entries);
    const isPackage = entries.some(({ name }) => name === "Cargo.toml");
    for (const { name, kind } of entries) {
      const isFolder = kind === "folder";
      if (!isFolder && (!wants(name) || isDebris(name))) continue;
      const path = root.child(directory, name);
      const real = directory === next.real ? path : root.child(next.real, name);
      const isHidden = isFolder && (name.startsWith(".") || (name === "target" && isPackage));
      const rules = isHidden ? undefined : ignores?.admit(real, isFolder);
      if (!rules && !isTracked) onSkipped?.(path);
      else if (isFolder) pending.push({ directory: path, real, inherited: rules });
      else if (kind !== "link" || !files.isFolder(path)) found.push(path);
    }
  }
  return found;
}

export function listFolder(files: FileSystem, directory: string, problems: Problem[]): FolderEntry[] {
  try {
    return files.list(directory);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    problems.push({ path: directory, severity: "error", message: `cannot list this folder: ${causeOf(error)}` });
    return [];
  }
}
