import { matchesGlobs } from "../../common/globs.js";
import type { Config } from "./configs.js";

/** Whether a file's configuration lists it as trusted. `globs` are the command line's, which replace that list. */
export function isListedAsTrusted(path: string, config: Config, globs: readonly string[] | undefined): boolean {
  return globs ? matchesGlobs(path, globs) : config.matches(path, config.data.trusted ?? []);
}
