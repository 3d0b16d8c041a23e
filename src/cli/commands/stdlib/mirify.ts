import type { Problem } from "../../../common/problem.js";
import type { BatchEntry } from "../../../report/stdlib/batch.js";
import { emitMir } from "../../../workspace/cargo/emit-mir.js";
import { findProjects } from "../../../workspace/cargo/projects.js";
import { MANIFEST } from "../../../workspace/crates/manifests.js";
import type { Environment } from "../../../project/environment.js";
import { timeLimitOf, type Outcome } from "../support/command.js";
import { jobsOf } from "../../../project/selection/selection.js";
import { batchOutcome, runBatch } from "./batch.js";
import { countOf, rootsOf, type StdlibArgs } from "./options.js";

export async function mirify({ disk }: Environment, args: StdlibArgs, words: readonly string[]): Promise<Outcome> {
  const problems: Problem[] = [];
  const found = rootsOf(disk.root, args, words).flatMap((root) => {
    const problemsBefore = problems.length;
    const projects = findProjects(disk, root, problems);
    if (projects.length === 0 && problems.length === problemsBefore)
      problems.push({ path: root, severity: "error", message: `no ${MANIFEST} found` });
    return projects;
  });
  const projects = [...new Set(found)].slice(0, countOf(args, "max-projects")).map((path) => ({ path }));
  const options = {
    tests: args.tests ?? false,
    clean: args.clean ?? false,
    cleanArtifacts: args["clean-artifacts"] ?? false,
    timeLimit: timeLimitOf(args.timeout, "timeout"),
    cargoFlags: [
      ...(args.jobs === undefined ? [] : [`--jobs=${jobsOf(args)}`]),
      ...(args.offline ? ["--offline"] : []),
    ],
  };
  // One project at a time, since cargo fills the cores by itself.
  const entries = await runBatch("Compiling", projects, 1, async ({ path }): Promise<BatchEntry> => {
    const { emitted, failures } = await emitMir(disk, path, options);
    if (failures.length > 0) return { path, status: "failed", reason: failures.join("; ") };
    return { path, status: emitted > 0 ? "built" : "present" };
  });
  return batchOutcome({ key: "projects", entries, problems });
}
