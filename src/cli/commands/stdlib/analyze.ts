import { statSync } from "node:fs";
import { append } from "../../../common/append.js";
import { UsageError, causeOf, hasErrors, sortProblems, type Problem } from "../../../common/problem.js";
import { findGaps } from "../../../features/stdlib/gaps.js";
import type { Usage } from "../../../features/stdlib/mir-usage.js";
import type { Specification } from "../../../features/stdlib/specifications.js";
import { mergeUsages, survey } from "../../../features/stdlib/survey.js";
import { usageJson, usageText } from "../../../report/stdlib/usage.js";
import { counted } from "../../../report/terminal.js";
import { runPool } from "../../../project/scan/pool.js";
import mirTask from "../../../project/scan/tasks/mir.js";
import specificationsTask from "../../../project/scan/tasks/specifications.js";
import { MirStore, looseMirFile, looseMirIn, type MirFile } from "../../../workspace/cargo/mir-store.js";
import { findProjects } from "../../../workspace/cargo/projects.js";
import type { FileSystem } from "../../../workspace/files/file-system.js";
import type { Environment } from "../../../project/environment.js";
import type { Outcome } from "../support/command.js";
import { eachFile } from "../../../project/questions/each-file.js";
import { progressBar } from "../support/progress.js";
import { jobsOf } from "../../../project/selection/selection.js";
import { countOf, rootsOf, type StdlibArgs } from "./options.js";

const DEFAULT_TOP = 20;
/** About as much MIR as is read in the time that a worker takes to start. */
const WORKER_BYTES = 3_000_000;
const BATCH_BYTES = 125_000;

export async function analyze(environment: Environment, args: StdlibArgs, words: readonly string[]): Promise<Outcome> {
  const { disk, outputs } = environment;
  const top = countOf(args, "top") ?? DEFAULT_TOP;
  const jobs = jobsOf(args);
  const problems: Problem[] = [];
  const specifications =
    args.vstd === undefined ? undefined : await readSpecifications(environment, args.vstd, jobs, problems);
  const limit = countOf(args, "max-projects");
  const files = rootsOf(disk.root, args, words).flatMap((root) => findMir(disk, root, limit, problems));
  for (const { path } of files) outputs.protect(path, "an input");
  const crates = await readCrates(disk, files, jobs, problems);
  const loose = files.filter(({ hasFullPaths }) => !hasFullPaths).length;
  if (loose > 0) {
    const message = `${counted(loose, "MIR file")} did not come from \`stdlib mirify\`; where rustc shortened a path, its use may be missed`;
    problems.push({ path: "", severity: "warning", message });
  }
  const gaps = specifications && findGaps(crates, specifications);
  const report = { survey: survey(crates), gaps, problems: sortProblems(problems), top };
  return {
    render: (format, style) => (format === "json" ? usageJson(report) : usageText(report, style)),
    problems: report.problems,
  };
}

function findMir(disk: FileSystem, root: string, limit: number | undefined, problems: Problem[]): MirFile[] {
  try {
    if (statSync(disk.root.absolute(root)).isFile()) return [looseMirFile(root)];
    const projects = findProjects(disk, root, problems).slice(0, limit);
    const stored = projects.map((project) => new MirStore(disk, project).files());
    const files = [...looseMirIn(disk, root), ...stored.flat()];
    if (files.length === 0) {
      problems.push({ path: root, severity: "error", message: "no MIR found; run `proofsweep stdlib mirify` first" });
      return [];
    }
    for (const path of projects.filter((_, index) => stored[index]?.length === 0))
      problems.push({ path, severity: "warning", message: "has no MIR, so it is not counted" });
    return files;
  } catch (error) {
    problems.push({ path: root, severity: "error", message: `cannot be read: ${causeOf(error)}` });
    return [];
  }
}

async function readCrates(
  disk: FileSystem,
  files: readonly MirFile[],
  jobs: number,
  problems: Problem[],
): Promise<Usage[]> {
  const inputs = files.map((file) => ({ ...file, path: disk.root.absolute(file.path) }));
  const attempts = await runPool(mirTask, inputs, undefined, {
    jobs,
    weightOf: ({ path }) => statSync(path, { throwIfNoEntry: false })?.size ?? 0,
    workerWeight: WORKER_BYTES,
    batchWeight: BATCH_BYTES,
    onProgress: progressBar("Reading MIR").update,
  });
  const byCrate = new Map<string, Usage[]>();
  files.forEach(({ path, crate }, index) => {
    const attempt = attempts[index] ?? { failure: "no result came back" };
    if ("failure" in attempt) problems.push({ path, severity: "error", message: `cannot be read: ${attempt.failure}` });
    else append(byCrate, crate, attempt.result);
  });
  return Array.from(byCrate.values(), mergeUsages);
}

async function readSpecifications(
  environment: Environment,
  path: string,
  jobs: number,
  problems: Problem[],
): Promise<Specification[]> {
  const scan = await eachFile({ paths: [path], isolated: true, jobs }, specificationsTask, undefined)(environment);
  const specifications = scan.files.flatMap(({ value }) => value);
  if (specifications.length === 0) {
    const cause = hasErrors(scan.problems) ? scan.problems[0]?.message : undefined;
    throw new UsageError(cause ?? "holds no specification of an outside function; --vstd takes vstd's sources", path);
  }
  for (const problem of scan.problems) problems.push(problem);
  return specifications;
}
