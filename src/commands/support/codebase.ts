/** Reads the whole crates around a project's files, for the commands that resolve names. */
import { Codebase } from "../../analysis/codebase.js";
import { asContextProblem, compareText, sortProblems, type Problem } from "../../analysis/problem.js";
import type { FactsTask } from "../../scan/facts-task.js";
import { scan } from "../../scan/scan.js";
import { crateFiles } from "../../workspace/crate-files.js";
import { directoryOf } from "../../workspace/paths.js";
import { progressBar } from "./progress.js";
import { configured, sourceInput, type Project, type ProjectFile } from "./project.js";

/** The other files of the crates that the project's files belong to, excluded ones too. */
export async function contextFiles(project: Project): Promise<ProjectFile[]> {
  const own = new Set([...project.files, ...project.excluded].map(({ path }) => path));
  const named = project.files.map(({ path }) => path);
  const others = new Set(crateFiles(named, project.roots, project.manifests, project.problems));
  const unseen = [...others].filter((path) => !own.has(path));
  return [...project.excluded, ...(await configured(unseen, project.configs))];
}

export interface LoadedCodebase {
  readonly codebase: Codebase;
  /** The project's own files, as against those that were read only to understand them. */
  readonly targets: ReadonlySet<string>;
  /** All of the run's so far, sorted. */
  readonly problems: Problem[];
}

/** `extra` are further files to read for context. */
export async function loadCodebase(
  project: Project,
  task: FactsTask,
  extra: readonly ProjectFile[] = [],
): Promise<LoadedCodebase> {
  const targets = new Set(project.files.map(({ path }) => path));
  const byPath = new Map(
    [...extra, ...(await contextFiles(project)), ...project.files].map((file) => [file.path, file]),
  );
  const inputs = [...byPath.values()]
    .sort((a, b) => compareText(a.path, b.path))
    .map((file) => sourceInput(project, file));
  const scanned = await scan(task, inputs, undefined, {
    jobs: project.jobs,
    effort: "facts",
    onProgress: progressBar("Reading").update,
  });
  const files = scanned.files.map(({ path, value, complete }) => ({
    path,
    text: value.text,
    cargo: project.manifests.packageOf(directoryOf(path)),
    complete,
    facts: value.facts,
  }));
  const problems = scanned.problems.flatMap((problem) =>
    targets.has(problem.path) ? problem : asContextProblem(problem),
  );
  return { codebase: new Codebase(files), targets, problems: sortProblems([...project.problems, ...problems]) };
}
