import { relative, resolve, sep } from "node:path";

/** The form that all paths take inside proofsweep: relative to the working directory, with forward slashes. */
export function displayPath(path: string): string {
  return relativePath(".", path) || ".";
}

export function relativePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, "/");
}

export function childPath(directory: string, name: string): string {
  if (directory === ".") return name;
  // From above the working directory, a child may lead back into it.
  return directory.endsWith("..") ? displayPath(`${directory}/${name}`) : `${directory}/${name}`;
}

export function directoryOf(path: string): string {
  const slash = path.lastIndexOf("/");
  return slash < 0 ? "." : path.slice(0, slash);
}

/** None for the root of the file system. */
export function parentDirectory(directory: string): string | undefined {
  if (directory !== "." && directory !== ".." && !directory.endsWith("/..")) return directoryOf(directory);
  return resolve(directory, "..") === resolve(directory) ? undefined : displayPath(`${directory}/..`);
}

/** A path below a folder, relative to that folder. */
export function pathWithin(directory: string, path: string): string {
  if (directory === ".") return path;
  return path.startsWith(`${directory}/`) ? path.slice(directory.length + 1) : relativePath(directory, path);
}

export function isWithin(directory: string, path: string): boolean {
  const inner = pathWithin(directory, path);
  return inner !== ".." && !inner.startsWith("../");
}

/** Remembers, for each folder, the nearest folder at or above it for which `look` finds something. */
export function nearestFinder<T>(look: (directory: string) => T | undefined): (directory: string) => T | undefined {
  const found = new Map<string, T | undefined>();
  const find = (directory: string): T | undefined => {
    if (!found.has(directory)) {
      const here = look(directory);
      const parent = here === undefined ? parentDirectory(directory) : undefined;
      found.set(directory, parent === undefined ? here : find(parent));
    }
    return found.get(directory);
  };
  return find;
}
