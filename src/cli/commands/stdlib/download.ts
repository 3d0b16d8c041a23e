import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { UsageError, causeOf, type Problem } from "../../../common/problem.js";
import { readRepositoryList, withoutCredentials, type Repository } from "../../../features/stdlib/repository-list.js";
import type { BatchEntry } from "../../../report/stdlib/batch.js";
import { clone } from "../../../workspace/clone.js";
import type { FileSystem } from "../../../workspace/files/file-system.js";
import type { Environment } from "../../../project/environment.js";
import type { Outcome } from "../support/command.js";
import { jobsOf } from "../../../project/selection/selection.js";
import { batchOutcome, runBatch } from "./batch.js";
import { countOf, type StdlibArgs } from "./options.js";

const DEFAULT_JOBS = 4;

export async function download(
  { disk, outputs }: Environment,
  args: StdlibArgs,
  words: readonly string[],
): Promise<Outcome> {
  const positional = [...words];
  const list = args.input ?? positional.shift();
  const output = args.output ?? positional.shift();
  if (list === undefined || output === undefined || positional.length > 0)
    throw new UsageError("`stdlib download` takes one list and one folder: -i LIST -o FOLDER");
  const jobs = jobsOf({ jobs: args.jobs ?? DEFAULT_JOBS });
  const problems: Problem[] = [];
  outputs.protect(list, "an input");
  const wanted = readList(disk, disk.root.relative(list), problems)
    .slice(countOf(args, "start-at"))
    .slice(0, countOf(args, "max-repos"))
    .map((repository) => ({ ...repository, path: disk.root.relative(repository.folder, output) }));

  const entries = await runBatch("Cloning", wanted, jobs, async (repository): Promise<BatchEntry> => {
    const { path, source, isLocal, isOptional } = repository;
    // Git makes a shallow clone of a URL only, not of a path.
    const url = isLocal ? pathToFileURL(source).href : source;
    const entry = { path, url: withoutCredentials(url) };
    if (isOptional && !args["include-all"]) return { ...entry, status: "skipped", reason: "it needs --include-all" };
    if (disk.exists(join(path, ".git")) && !args.overwrite) return { ...entry, status: "present" };
    if (args["dry-run"]) return { ...entry, status: "planned" };
    const failure = await clone(url, disk.root.absolute(path), !args.full);
    if (failure === undefined) return { ...entry, status: "cloned" };
    return { ...entry, status: "failed", reason: withoutCredentials(failure) };
  });
  return batchOutcome({ key: "repositories", entries, problems });
}

function readList(disk: FileSystem, path: string, problems: Problem[]): Repository[] {
  let text: string;
  try {
    ({ text } = disk.read(path));
  } catch (error) {
    throw new UsageError(`cannot be read: ${causeOf(error)}`, path);
  }
  const repositories = readRepositoryList(
    { path, text },
    (entry) => disk.root.absolute(disk.root.relative(entry, dirname(path))),
    problems,
  );
  if (repositories.length === 0 && problems.length === 0) throw new UsageError("lists no repository", path);
  return repositories;
}
