import { matchesGlobs } from "../../common/globs.js";
import type { Problem } from "../../common/problem.js";
import type { Config } from "./configs.js";

/** Whether a file's configuration lists it as trusted. `globs` are the command line's, which replace that list. */
export function isListedAsTrusted(path: string, config: Config, globs: readonly string[] | undefined): boolean {
  return globs ? matchesGlobs(path, globs) : config.matches(path, config.data.trusted ?? []);
}

/** A warning for each of the command line's globs that matches no file, which is what a misspelt one does. */
export function unmatchedTrusted(globs: readonly string[] | undefined, files: readonly { path: string }[]): Problem[] {
  return (globs ?? [])
    .map((glob) => [glob])
    .filter((one) => !files.some(({ path }) => matchesGlobs(path, one)))
    .map(([glob = ""]) => ({ path: "", severity: "warning", message: `--trusted \`${glob}\` matches nothing` }));
}
