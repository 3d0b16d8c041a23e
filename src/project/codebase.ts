/** Reads the whole crates around a project's files, for the commands that resolve names. */
import { Codebase } from "../semantic/codebase.js";
import type { Problem } from "../common/problem.js";
import type { FactsTask } from "./scan/facts-task.js";
import { problemsOf, readCrates, taskReader, type Crates } from "./selection/crates.js";
import type { Project } from "./selection/selected-files.js";

export interface LoadedCodebase extends Pick<Crates<unknown>, "targets" | "excluded" | "projects"> {
  readonly codebase: Codebase;
  /** Tells the targets from the files that were read only to understand them. */
  readonly isTarget: (path: string) => boolean;
  /** All of the run's so far, sorted. */
  readonly problems: Problem[];
}

/** `extra` are further files to read for context. */
export async function loadCodebase(
  project: Project,
  task: FactsTask,
  extra: readonly string[] = [],
): Promise<LoadedCodebase> {
  const crates = await readCrates(project, taskReader(project, task, undefined, "facts"), extra);
  const { targets, context, scanned, excluded, projects } = crates;
  const packages = new Map([...targets, ...context].map(({ path, cargo }) => [path, cargo]));
  const files = scanned.files.map(({ path, value, complete }) => ({
    path,
    ...value,
    cargo: packages.get(path),
    complete,
  }));
  const paths = new Set(targets.map(({ path }) => path));
  return {
    codebase: new Codebase(files, new Map(), crates.nameOf),
    isTarget: (path) => paths.has(path),
    targets,
    excluded,
    projects,
    problems: problemsOf(project, crates),
  };
}
