/** Reads the whole crates around a project's files, for the commands that resolve names. */
import { Codebase } from "../semantic/codebase.js";
import type { Problem } from "../common/problem.js";
import type { FactsTask } from "./scan/facts-task.js";
import { problemsOf, readCrates, taskReader, type Crates } from "./selection/crates.js";
import type { Selection } from "./selection/selection.js";

export interface LoadedCodebase extends Pick<Crates<unknown>, "targets" | "excluded" | "projects" | "links"> {
  readonly codebase: Codebase;
  /** Tells the targets and their manifests from the files that were read only to understand them. */
  readonly isTarget: (path: string) => boolean;
  /** All of the run's so far, sorted. */
  readonly problems: Problem[];
}

/** `extra` are further files to read for context. */
export async function loadCodebase(
  selection: Selection,
  task: FactsTask,
  extra: readonly string[] = [],
  read = taskReader(selection, task, undefined, "facts"),
): Promise<LoadedCodebase> {
  const crates = await readCrates(selection, read, extra);
  const { targets, context, scanned, excluded, projects } = crates;
  const packages = new Map([...targets, ...context].map(({ path, cargo }) => [path, cargo]));
  const files = scanned.files.map(({ path, value, complete }) => ({
    path,
    ...value,
    cargo: packages.get(path),
    complete,
  }));
  const parts = { files, listedPath: crates.nameOf };
  const paths = new Set(targets.flatMap(({ path, cargo }) => (cargo ? [path, cargo.manifestPath] : path)));
  return {
    codebase: selection.cache?.codebase(task.taskName, parts) ?? new Codebase(parts),
    isTarget: (path) => paths.has(path),
    targets,
    excluded,
    projects,
    links: crates.links,
    problems: problemsOf(selection, crates),
  };
}
