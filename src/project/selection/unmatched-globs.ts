/** Warns of the user's globs that match nothing, which is what a misspelt one does. */
import picomatch from "picomatch";
import { matchesGlobs } from "../../common/globs.js";
import type { Problem } from "../../common/problem.js";
import { walk } from "../../workspace/walk.js";
import type { Config } from "../config/configs.js";
import type { Selection, SourceEntry } from "./selection.js";

/** A configuration's globs are judged only by a run that searches its whole folder. */
export function unmatchedGlobs(selection: Selection, files: readonly SourceEntry[]): Problem[] {
  const { roots, options, fileSystem } = selection;
  if (roots.length === 0 || fileSystem.isTracked) return [];
  const configs = [...new Set([selection.config, ...files.map(({ config }) => config)])].filter((config) =>
    roots.some((root) => fileSystem.root.contains(root, config.root)),
  );
  const matcher = new GlobMatcher(selection, files);
  const ofConfig = (config: Config): Problem[] =>
    config.globs
      .filter(({ glob }) => !matcher.matchesAny(glob, config.root))
      .map(({ glob, key, line }) => ({
        path: config.path ?? "",
        line: line() ?? 1,
        severity: "warning",
        message: `the glob \`${glob}\` in \`${key}\` matches nothing`,
      }));
  const unmatched = (options.exclude ?? []).filter((glob) => !matcher.matchesAny(glob, "."));
  return [...configs.flatMap(ofConfig), ...unmatched.map(unmatchedExclusion)];
}

export function unmatchedExclusion(glob: string): Problem {
  return { path: "", severity: "warning", message: `--exclude \`${glob}\` matches nothing` };
}

class GlobMatcher {
  private listing: { readonly paths: string[]; readonly skipped: string[] } | undefined = undefined;

  constructor(
    private readonly selection: Selection,
    private readonly sources: readonly SourceEntry[],
  ) {}

  /** A glob may also be meant for files that are not Rust, or that the search skips. */
  matchesAny(glob: string, base: string): boolean {
    const { fileSystem } = this.selection;
    const globs = [glob];
    const matches = (path: string): boolean => matchesGlobs(fileSystem.root.within(base, path), globs);
    if (this.sources.some(({ path }) => matches(path))) return true;
    const { paths, skipped } = (this.listing ??= this.listAll());
    const fixedPart = fileSystem.root.relative(picomatch.scan(glob.replace(/^\//, "")).base, base);
    const isInSkipped = skipped.some((folder) => fileSystem.root.contains(folder, fixedPart));
    return paths.some(matches) || skipped.some(matches) || (isInSkipped && fileSystem.exists(fixedPart));
  }

  private listAll(): { paths: string[]; skipped: string[] } {
    const { fileSystem, roots } = this.selection;
    const skipped: string[] = [];
    const options = { wants: () => true, onSkipped: (path: string) => skipped.push(path), problems: [] };
    return { paths: roots.flatMap((root) => walk(fileSystem, root, options)), skipped };
  }
}
