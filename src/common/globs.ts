import picomatch from "picomatch";

const matchers = new WeakMap<readonly string[], (path: string) => boolean>();

/**
 * Whether a path, relative to the project root, matches any of the globs. As in `.gitignore`, a glob with no inner
 * slash matches at any depth, and one that matches a folder matches all that is in it.
 */
export function matchesGlobs(path: string, globs: readonly string[]): boolean {
  if (globs.length === 0) return false;
  const matcher = matchers.get(globs) ?? picomatch(globs.flatMap(variantsOf), { dot: true, nonegate: true });
  matchers.set(globs, matcher);
  return matcher(path.replace(/^(?:\.\.\/)+/, ""));
}

function variantsOf(glob: string): string[] {
  const trimmed = glob.replace(/\/+$/, "");
  if (trimmed === "" || trimmed === ".") return ["**"];
  const anchored = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
  return [anchored, `${anchored}/**`];
}
