import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import type { Effort } from "../scan/scan.js";
import type { SourceTask } from "../scan/source-task.js";
import { scanSelection, type SelectionScan } from "../selection/crates.js";
import { selectFiles } from "../selection/selection.js";

/** The question that a task answers for each file by itself, such as its outline or its tree. */
export function eachFile<Params, Value>(
  options: SourceOptions,
  task: SourceTask<Params, Value>,
  params: Params,
  effort?: Effort,
): (environment: Environment) => Promise<SelectionScan<Value>> {
  return async (environment) => scanSelection(await selectFiles(environment, options), task, params, effort);
}
