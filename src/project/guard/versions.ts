/** Reads the two versions that `guard` compares. Their tokens are needed side by side, so this stays on one thread. */
import { append } from "../../common/append.js";
import type { Inputs } from "../../features/guard/comparison.js";
import type { VersionFile } from "../../features/comparison/version.js";
import { hasErrors, sortProblems, type Problem } from "../../common/problem.js";
import { openSources, type OpenOptions } from "../scan/open-sources.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { readCrates, type Crates, type Reader } from "../selection/crates.js";
import type { GuardPlan } from "./plan.js";
import { configured, type Selection, type SourceEntry } from "../selection/selection.js";
import { unmatchedExclusion } from "../selection/unmatched-globs.js";

export interface Versions {
  readonly inputs: Inputs;
  readonly fileCount: number;
  readonly excluded: number;
  /** Sorted. */
  readonly problems: Problem[];
}

/** One version's files and their problems, by their paths in the new version. */
class Side {
  readonly sources = new Map<string, SourceFile>();
  readonly problems = new Map<string, Problem[]>();

  constructor(
    private readonly selection: Selection,
    private readonly mount: (path: string) => string,
    private readonly options: OpenOptions = {},
  ) {}

  readonly read: Reader<SourceFile> = (files) => {
    const inputs = files.map(({ path, config }) => ({ path, dialect: config.dialect }));
    const scanned = openSources(this.selection.fileSystem, inputs, this.options);
    for (const { path } of files) this.problems.delete(this.mount(path));
    for (const { path, value } of scanned.files) this.sources.set(this.mount(path), value);
    for (const problem of scanned.problems) append(this.problems, this.mount(problem.path), problem);
    return Promise.resolve(scanned);
  };
}

/** A file that cannot be read in full in either version is left out of both, with an error. */
export async function readVersions(plan: GuardPlan, exclude: readonly string[]): Promise<Versions> {
  const { before, after, mount, labelOf } = plan;
  const now = new Side(after, (path) => path);
  const newCrates = await readCrates(after, now.read, []);
  const old = new Side(before, mount, { labelOf, twinOf: (path) => now.sources.get(mount(path)) });
  const oldCrates = await readCrates(before, old.read);
  const oldPaths = new Map(oldCrates.targets.map(({ path }) => [mount(path), path]));

  const listed = new Map([...newCrates.context, ...newCrates.targets].map((file) => [file.path, file]));
  const unlisted = await configured(
    [...oldPaths.keys()].filter((path) => !listed.has(path)),
    after,
  );
  await now.read(
    unlisted.filter(({ path }) => after.fileSystem.exists(path)),
    true,
  );
  const newPaths = new Set(newCrates.targets.map(({ path }) => path));
  const compared = new Set([...newPaths, ...oldPaths.keys()]);

  const inputs: Record<keyof Inputs, VersionFile[]> = { before: [], after: [], context: [] };
  const problems = layoutProblems(plan, oldCrates, newCrates, compared.size > 0);
  const addContext = ({ path, cargo }: SourceEntry): void => {
    const [source, own = []] = [now.sources.get(path), now.problems.get(path)];
    problems.push(...own.flatMap(newCrates.unread.explain));
    if (source) inputs.context.push({ path, source, cargo });
  };
  const addCompared = ({ path, cargo }: SourceEntry): void => {
    const oldPath = oldPaths.get(path);
    const [source, oldSource] = [now.sources.get(path), oldPath === undefined ? undefined : old.sources.get(path)];
    const isSame = source !== undefined && source === oldSource;
    const oldProblems = (oldPath === undefined || isSame ? undefined : old.problems.get(path)) ?? [];
    // What the outline skipped is compared with nothing, so in an edited file any complaint is an error.
    const weigh = (problem: Problem): Problem => (isSame ? problem : { ...problem, severity: "error" });
    const explain = newPaths.has(path) ? newCrates.unread.explain : (problem: Problem) => [problem];
    const found = [
      ...(now.problems.get(path) ?? []).map(weigh).flatMap(explain),
      ...oldProblems
        .map(weigh)
        .flatMap(oldCrates.unread.explain)
        .map((problem) => ({ ...problem, path: labelOf(problem.path) })),
    ];
    if (oldPath !== undefined && before.fileSystem.isTracked && before.fileSystem.diskPath(oldPath) !== undefined)
      found.push({
        path,
        severity: "error",
        message: "lies outside the repository, so the revision has no version of it; leave it out with --exclude",
      });
    problems.push(...found);
    if (hasErrors(found) || (!source && newCrates.unread.mayHold(path, { onlyErrors: true }))) return;
    if (source) inputs.after.push({ path, source, cargo });
    if (oldSource) inputs.before.push({ path, source: oldSource, cargo });
  };
  for (const file of [...listed.values(), ...unlisted]) {
    if (compared.has(file.path)) addCompared(file);
    else if (!plan.isOld(file.path)) addContext(file);
  }
  const everything = [
    ...listed.keys(),
    ...before.excluded.map(({ path }) => mount(path)),
    ...oldCrates.context.map(({ path }) => mount(path)),
  ];
  const excluded = new Set(
    everything.filter((path) => !compared.has(path) && !plan.isOld(path) && plan.matches(path, exclude)),
  );
  const unmatched = exclude.filter((glob) => ![...excluded].some((path) => plan.matches(path, [glob])));
  return {
    inputs,
    fileCount: compared.size,
    excluded: excluded.size,
    problems: sortProblems([...problems, ...(after.roots.length > 0 ? unmatched.map(unmatchedExclusion) : [])]),
  };
}

/** What kept files from being found. A problem that both versions have is given once. */
function layoutProblems(
  { before, after, mount, labelOf }: GuardPlan,
  oldCrates: Crates<unknown>,
  newCrates: Crates<unknown>,
  hasFiles: boolean,
): Problem[] {
  const own = [...after.problems, ...newCrates.problems];
  const keyOf = ({ path, message }: Problem): string => `${path}\0${message}`;
  const known = new Set(own.map(keyOf));
  const former = [...before.problems, ...oldCrates.problems].filter(
    (problem) => problem.severity === "error" && !known.has(keyOf({ ...problem, path: mount(problem.path) })),
  );
  const lack = newCrates.lackOfSources;
  return [
    ...own,
    ...former.map((problem) => ({ ...problem, path: labelOf(problem.path) })),
    ...(lack && !hasFiles ? [lack] : []),
  ];
}
