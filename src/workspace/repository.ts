import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { childPath, nearestFinder, relativePath } from "./paths.js";

export interface Repository {
  /** Absolute. Outside a git repository, the working directory. */
  readonly root: string;
  /** The real file's path from the root, since GitHub shows nothing that is reported through a link. */
  readonly pathOf: (path: string) => string;
}

function real(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

export function gitRootOf(directory: string): string | undefined {
  return nearestFinder((each) => (existsSync(childPath(each, ".git")) ? each : undefined))(directory);
}

export function findRepository(): Repository {
  const root = real(gitRootOf(".") ?? ".");
  const known = new Map<string, string>();
  const pathOf = (path: string): string => {
    let found = known.get(path);
    if (found === undefined) {
      const target = relativePath(root, real(path));
      found = target.startsWith("../") ? relativePath(root, path) : target;
      known.set(path, found);
    }
    return found;
  };
  return { root, pathOf };
}
