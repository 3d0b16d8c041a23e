import { UsageError, type Problem } from "../../common/problem.js";
import { lastOfEach, type Period } from "../../features/history/periods.js";
import type { HistoryPoint, HistoryReport } from "../../report/history/report.js";
import { firstParentCommits, isCutOff, revisionsOf, type Commit } from "../../workspace/git/history.js";
import type { Repository } from "../../workspace/git/repository.js";
import { repositoriesOf } from "../../workspace/git/snapshots.js";
import type { Environment } from "../environment.js";
import { Measurer, type Measure } from "../history/measurer.js";
import { PastProblems } from "../history/problems.js";
import type { SourceOptions } from "../options.js";

export interface HistoryOptions extends Omit<SourceOptions, "staged" | "modules" | "repositories"> {
  /** A revision or a range. The default is `HEAD`. */
  readonly revisions?: string | undefined;
  /** Which commits are read: each, or the last of each day or week. */
  readonly every?: Period | undefined;
  /** The first day, as `YYYY-MM-DD` in UTC. */
  readonly since?: string | undefined;
  /** How many of the latest commits, days or weeks to read. */
  readonly last?: number | undefined;
}

export async function history(environment: Environment, options: HistoryOptions): Promise<HistoryReport> {
  const { disk } = environment;
  const [repository, another] = repositoriesOf(
    disk,
    (options.paths ?? []).map((path) => disk.place(path)),
  );
  if (!repository || another) throw new UsageError("the paths of a history must lie in one repository");
  const { commits, notes } = chooseCommits(repository, options);
  const measurer = new Measurer(environment, options);
  const progress = environment.progress?.("Reading commits");
  const problems = new PastProblems();
  const points: HistoryPoint[] = [];
  let latest: Measure | undefined;
  let neverThere: readonly Problem[] | undefined;
  try {
    for (const revision of revisionsOf(disk, repository, commits)) {
      const { commit } = revision;
      progress?.update(points.length, commits.length, commit.date.slice(0, 10));
      latest = await measurer.measure(revision, commit === commits.at(-1));
      const { tally, files, absences, problems: own } = latest;
      problems.add(commit.commit, own);
      neverThere = neverThere?.filter(({ path }) => absences.some((each) => each.path === path)) ?? absences;
      const unread = new Set(own.filter(({ severity }) => severity === "error").map(({ path }) => path));
      points.push({ ...commit, ...tally, files, incomplete: unread.size });
    }
  } finally {
    progress?.clear();
  }
  return {
    every: options.every ?? "commit",
    points,
    excluded: latest?.excluded ?? 0,
    problems: [...notes, ...(neverThere ?? []), ...problems.all()],
  };
}

function chooseCommits(repository: Repository, options: HistoryOptions): { commits: Commit[]; notes: Problem[] } {
  const { revisions = "HEAD", every = "commit", since, last = Infinity } = options;
  if (last !== Infinity && !(Number.isInteger(last) && last > 0))
    throw new UsageError("--last takes a whole number above 0");
  const start = since === undefined ? -Infinity : Date.parse(since);
  if (since !== undefined && (Number.isNaN(start) || new Date(start).toISOString().slice(0, 10) !== since))
    throw new UsageError("--since takes a date, such as 2025-01-31");
  const all = firstParentCommits(repository, revisions);
  const recent = all.filter(({ date }) => Date.parse(date) >= start);
  if (recent.length === 0) throw new UsageError(`no commit is dated ${since ?? ""} or later`);
  const commits = lastOfEach(recent, every).slice(-last);
  const [first] = all;
  const isShort = first && recent[0] === first && commits.length < last && isCutOff(repository, first);
  const message = "this clone is shallow, so the history starts late; `git fetch --unshallow` gets the rest";
  return { commits, notes: isShort ? [{ path: "", severity: "warning", message }] : [] };
}
