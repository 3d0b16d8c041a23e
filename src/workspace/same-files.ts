import { realpathSync } from "node:fs";

/** For each path that leads to the same file as another: the first of those paths, which may be itself. */
export function firstNames(paths: readonly string[]): Map<string, string> {
  const byTarget = new Map<string, string>();
  const firsts = new Map<string, string>();
  for (const path of paths) {
    const target = targetOf(path);
    const first = byTarget.get(target);
    if (first === undefined) byTarget.set(target, path);
    else firsts.set(first, first).set(path, first);
  }
  return firsts;
}

function targetOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // Reading it will say what is wrong.
    return path;
  }
}
