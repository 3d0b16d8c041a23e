import { relative, resolve, sep } from "node:path";

export function relativePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, "/");
}

export function directoryOf(path: string): string {
  const slash = path.lastIndexOf("/");
  return slash < 0 ? "." : path.slice(0, slash);
}

/** Whether a relative path leaves the folder that it starts from. */
export function leadsOut(path: string): boolean {
  return path === ".." || path.startsWith("../");
}

/** The folder that a run's paths start from. Inside proofsweep every path is relative to it, with forward slashes. */
export class Root {
  /** `folder` is absolute, with links resolved. */
  constructor(readonly folder: string) {}

  absolute(path: string): string {
    return resolve(this.folder, path);
  }

  /** The standard form of an absolute path, or of one that starts from `directory`. */
  relative(path: string, directory = "."): string {
    return relativePath(this.folder, resolve(this.folder, directory, path)) || ".";
  }

  child(directory: string, name: string): string {
    if (directory === ".") return name;
    // From above the root, a child may lead back into it.
    return directory.endsWith("..") ? this.relative(name, directory) : `${directory}/${name}`;
  }

  /** None for the top of the file system. */
  parent(directory: string): string | undefined {
    if (directory !== "." && directory !== ".." && !directory.endsWith("/..")) return directoryOf(directory);
    const parent = this.relative("..", directory);
    return parent === directory ? undefined : parent;
  }

  /** The folder itself, then each folder above it. */
  *ancestors(directory: string): Generator<string> {
    for (let at: string | undefined = directory; at !== undefined; at = this.parent(at)) yield at;
  }

  /** A path as seen from a folder. */
  within(directory: string, path: string): string {
    if (directory === ".") return path;
    if (path.startsWith(`${directory}/`) && !directory.endsWith("..")) return path.slice(directory.length + 1);
    return relativePath(this.absolute(directory), this.absolute(path));
  }

  contains(directory: string, path: string): boolean {
    return !leadsOut(this.within(directory, path));
  }

  /** Remembers, for each folder, the nearest folder at or above it for which `look` finds something. */
  nearestFinder<T>(look: (directory: string) => T | undefined): (directory: string) => T | undefined {
    const found = new Map<string, T | undefined>();
    const find = (directory: string): T | undefined => {
      if (!found.has(directory)) {
        const here = look(directory);
        const parent = here === undefined ? this.parent(directory) : undefined;
        found.set(directory, parent === undefined ? here : find(parent));
      }
      return found.get(directory);
    };
    return find;
  }
}
