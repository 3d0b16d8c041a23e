/** From a command line to a project and the options of a question. */
import { buffer } from "node:stream/consumers";
import { UsageError, causeOf } from "../../../common/problem.js";
import type { Environment } from "../../../project/environment.js";
import type { SourceOptions } from "../../../project/options.js";
import { Project } from "../../../project/project.js";
import { decode } from "../../../workspace/decode.js";
import { commaList } from "./command.js";
import type { SourceArgs } from "./options.js";

export function sourceOptionsOf(args: SourceArgs, paths: readonly string[]): SourceOptions {
  if (args.language !== undefined && !/^(?:rust|verus)$/i.test(args.language))
    throw new UsageError("-l takes Rust or Verus");
  const { codebase, repositories, exclude, staged, config, isolated, jobs } = args;
  return {
    paths: [...paths, ...(args.dir ?? []), ...(args.file ?? [])],
    modules: args.module,
    preset: args.project,
    wrappers: commaList(args.wrappers),
    forceExclude: args["force-exclude"],
    with: args.with,
    codebase,
    repositories,
    exclude,
    staged,
    config,
    isolated,
    jobs,
  };
}

export async function openProject(
  environment: Environment,
  args: SourceArgs,
  paths: readonly string[],
): Promise<{ project: Project; sources: SourceOptions }> {
  const project = new Project(environment.disk, environment);
  const sources = sourceOptionsOf(args, paths);
  const stdinName = args["stdin-filename"];
  if (stdinName === undefined) return { project, sources };
  if (sources.staged || sources.paths?.some((path) => path !== "-"))
    throw new UsageError("--stdin-filename cannot be combined with paths or --staged");
  const path = environment.disk.place(stdinName);
  try {
    project.setText(path, decode(await buffer(process.stdin)).text);
  } catch (error) {
    throw new UsageError(`standard input cannot be read: ${causeOf(error)}`, path);
  }
  return { project, sources: { ...sources, paths: [path], codebase: false, modules: [], repositories: undefined } };
}
