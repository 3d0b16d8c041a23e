/** Reads the two versions that `guard` compares. Their tokens are needed side by side, so this stays on one thread. */
import { append } from "../../common/append.js";
import { hasErrors, sortProblems, type Problem } from "../../common/problem.js";
import type { Inputs } from "../../features/comparison/comparison.js";
import type { VersionFile } from "../../features/comparison/version.js";
import { scanOf } from "../scan/scan.js";
import { openSource, sourceResult, type SourceInput, type SourceResult } from "../scan/source-task.js";
import { attempt } from "../scan/task.js";
import { readCrates, type Crates, type Reader } from "../selection/crates.js";
import { configured, type Selection, type SourceEntry } from "../selection/selection.js";
import { unmatchedExclusion } from "../selection/unmatched-globs.js";
import { relatedGroups } from "./groups.js";
import type { GuardPlan } from "./plan.js";
import { StoredSource, digestOf } from "./stored-source.js";

/** One path in both versions. A file that is the same in both is one object. */
export interface StoredFile extends Pick<SourceEntry, "path" | "cargo"> {
  readonly before: StoredSource | undefined;
  readonly after: StoredSource | undefined;
  /** Whether it is read only to understand the others. */
  readonly isContext: boolean;
}

export interface Versions {
  /** Each holds the files that can name each other's items. Open one at a time, with `inputsOf`. */
  readonly groups: readonly (readonly StoredFile[])[];
  /** Also those that could not be read. `labels` are the paths that the two versions show. */
  readonly compared: readonly { path: string; labels: readonly string[]; isEdited: boolean }[];
  readonly excluded: number;
  /** Sorted. */
  readonly problems: Problem[];
}

/** For each version. Past it, a file is read twice so that memory does not grow with the number of files. */
const MOST_KEPT_CHARACTERS = 1_000_000;

export function inputsOf(files: readonly StoredFile[]): Inputs {
  const inputs: Record<keyof Inputs, VersionFile[]> = { before: [], after: [], context: [] };
  for (const { path, cargo, before, after, isContext } of files) {
    const source = after?.take();
    const old = before === after ? source : before?.take();
    if (source) inputs[isContext ? "context" : "after"].push({ path, source, cargo });
    if (old && !isContext) inputs.before.push({ path, source: old, cargo });
  }
  return inputs;
}

/** One version's files and their problems, by their paths in the new version. */
class Side {
  readonly sources = new Map<string, StoredSource>();
  readonly problems = new Map<string, Problem[]>();
  private readonly results = new Map<string, SourceResult<StoredSource>>();
  private room = MOST_KEPT_CHARACTERS;

  constructor(
    private readonly selection: Selection,
    private readonly naming: Pick<GuardPlan, "mount" | "labelOf">,
    /** The other version, whose sources serve where the texts are the same. */
    private readonly other?: Side,
  ) {}

  readonly read: Reader<StoredSource> = (files) => {
    const { mount } = this.naming;
    const inputs = files.map((file) => ({
      path: file.path,
      // A word must mean the same in both versions, and an old file may stand apart from its crate.
      dialect: this.other?.sources.get(mount(file.path))?.dialect ?? this.selection.dialectOf(file),
    }));
    this.selection.fileSystem.prefetch?.(inputs.map(({ path }) => path));
    const scanned = scanOf(
      inputs,
      inputs.map((input) => attempt(() => this.open(input))),
    );
    for (const { path } of files) this.problems.delete(mount(path));
    for (const { path, value } of scanned.files) this.sources.set(mount(path), value);
    for (const problem of scanned.problems) append(this.problems, mount(problem.path), problem);
    return Promise.resolve(scanned);
  };

  private open({ path, dialect }: SourceInput): SourceResult<StoredSource> {
    const { mount, labelOf } = this.naming;
    const readText = (): string => this.selection.fileSystem.read(path).text;
    const text = readText();
    const digest = digestOf(text);
    const twin = this.other?.results.get(mount(path));
    if (twin?.value.digest === digest) return twin;
    const source = openSource({ path: labelOf(path), text, dialect });
    const result = sourceResult(source, new StoredSource(source, digest, readText, (this.room -= text.length) >= 0));
    this.results.set(mount(path), result);
    return result;
  }
}

/** A file that cannot be read in full in either version is left out of both, with an error. */
export async function readVersions(plan: GuardPlan, exclude: readonly string[]): Promise<Versions> {
  const { before, after, mount, labelOf } = plan;
  const now = new Side(after, { mount: (path) => path, labelOf: (path) => path });
  const newCrates = await readCrates(after, now.read, []);
  const old = new Side(before, plan, now);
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

  const files: StoredFile[] = [];
  const problems = layoutProblems(plan, oldCrates, newCrates, compared.size > 0);
  const addContext = ({ path, cargo }: SourceEntry): void => {
    const [source, own = []] = [now.sources.get(path), now.problems.get(path)];
    problems.push(...own.flatMap(newCrates.unread.explain));
    if (source) files.push({ path, cargo, before: source, after: source, isContext: true });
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
    files.push({ path, cargo, before: oldSource, after: source, isContext: false });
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
  const linksOf = ({ links }: Crates<unknown>, place: (path: string) => string): [string, string][] =>
    [...links].flatMap(([from, found]) => found.map(({ to }): [string, string] => [place(from), place(to)]));
  const links = [...linksOf(newCrates, (path) => path), ...linksOf(oldCrates, mount)];
  return {
    groups: relatedGroups(files, links, after.fileSystem.root),
    compared: [...compared].map((path) => {
      const oldPath = oldPaths.get(path);
      const labels = oldPath === undefined ? [path] : [path, labelOf(oldPath)];
      return { path, labels, isEdited: now.sources.get(path) !== old.sources.get(path) };
    }),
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
