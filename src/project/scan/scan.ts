/** Runs a source task over files, and keeps account of what could not be read. */
import { statSync } from "node:fs";
import type { FileRequest } from "../../semantic/names/file-requests.js";
import type { Problem } from "../../common/problem.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import type { Cache } from "../cache.js";
import { runPool } from "./pool.js";
import type { SourceInput, SourceResult, SourceTask } from "./source-task.js";
import { attempt, type Attempt } from "./task.js";

/** How much work a task does on each byte. */
export type Effort = keyof typeof WORKER_BYTES;

/** How much source it takes for a worker to repay its start, and the second compiling of all the code that it runs. */
const WORKER_BYTES = { outline: 16_000_000, facts: 2_000_000, trees: 2_400_000 };
/** Of two cores, V8's compiler keeps one busy for the first seconds. A worker gains nothing until then. */
const WORKER_BYTES_ON_TWO_CORES = 16_000_000;
const BATCH_BYTES = 80_000;

export interface ScanOptions {
  readonly fileSystem: FileSystem;
  readonly jobs: number;
  readonly effort?: Effort;
  readonly cache?: Cache | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface Scanned<Value> {
  readonly path: string;
  readonly value: Value;
  /** False if part of the file could not be read. Such a file must never be called clean. */
  readonly complete: boolean;
  readonly requests: readonly FileRequest[];
}

export interface Scan<Value> {
  /** In the order given. A file that could not be read at all is only among the problems. */
  readonly files: Scanned<Value>[];
  readonly problems: Problem[];
}

const NO_RESULT = { failure: "no result came back" };
const TYPICAL_FILE_BYTES = 6000;
/** With more files than this, batches even out by themselves and asking for sizes only costs time. */
const MOST_FILES_TO_WEIGH = 3000;

export async function scan<Params, Value, Input extends SourceInput>(
  task: SourceTask<Params, Value, Input>,
  inputs: readonly Input[],
  params: Params,
  options: ScanOptions,
): Promise<Scan<Value>> {
  const { cache } = options;
  if (!cache) return scanOf(inputs, await runTask(task, inputs, params, options));
  const entries = inputs.map((input) => {
    const { path, ...given } = input;
    const key = cache.keyOf([task.taskName, params, ...Object.values<unknown>(given)]);
    return { input, key, attempt: cache.result(path, key) as Attempt<SourceResult<Value>> | undefined };
  });
  const missing = entries.filter((entry) => !entry.attempt);
  const attempts = await runTask(
    task,
    missing.map(({ input }) => input),
    params,
    options,
  );
  missing.forEach((entry, index) => {
    entry.attempt = attempts[index];
    // A failure may pass, as a lack of permission or of file handles does.
    if (entry.attempt && "result" in entry.attempt) cache.keep(entry.input.path, entry.key, entry.attempt);
  });
  return scanOf(
    inputs,
    entries.map((entry) => entry.attempt ?? NO_RESULT),
  );
}

/** An attempt for each input, in order. No cache is asked. */
export async function runTask<Params, Value, Input extends SourceInput>(
  task: SourceTask<Params, Value, Input>,
  inputs: readonly Input[],
  params: Params,
  { fileSystem, jobs, cache, effort = "outline", onProgress }: ScanOptions,
): Promise<Attempt<SourceResult<Value>>[]> {
  const weighs = jobs > 1 && inputs.length > 1 && inputs.length <= MOST_FILES_TO_WEIGH;
  const weightOf = weighs ? sizeOf : (): number => TYPICAL_FILE_BYTES;
  const prepared = prepare(fileSystem, inputs, cache);
  const readable = prepared.flatMap((each) => ("result" in each ? [each.result] : []));
  const attempts = await runPool(task, readable, params, {
    jobs,
    weightOf,
    workerWeight: jobs > 2 ? WORKER_BYTES[effort] : WORKER_BYTES_ON_TWO_CORES,
    batchWeight: BATCH_BYTES,
    onProgress,
  });
  const results = attempts.values();
  return prepared.map((each) => ("failure" in each ? each : (results.next().value ?? NO_RESULT)));
}

/** Any thread can read the disk. Other texts are fetched here, and travel with their input. */
function prepare<Input extends SourceInput>(
  fileSystem: FileSystem,
  inputs: readonly Input[],
  cache: Cache | undefined,
): Attempt<Input>[] {
  fileSystem.prefetch?.(inputs.map(({ path }) => path));
  return inputs.map((input) =>
    attempt(() => {
      if (input.text !== undefined) return input;
      const text = cache?.textOf(input.path);
      if (text !== undefined) return { ...input, text };
      const diskPath = fileSystem.diskPath(input.path);
      return diskPath === undefined ? { ...input, text: fileSystem.read(input.path).text } : { ...input, diskPath };
    }),
  );
}

export function scanOf<Value>(
  inputs: readonly SourceInput[],
  attempts: readonly Attempt<SourceResult<Value>>[],
): Scan<Value> {
  const result: Scan<Value> = { files: [], problems: [] };
  attempts.forEach((each, index) => {
    const path = inputs[index]?.path ?? "";
    if ("failure" in each) {
      result.problems.push({ path, severity: "error", message: `cannot be read: ${each.failure}` });
    } else {
      const { value, requests, problems } = each.result;
      result.files.push({ path, value, requests, complete: problems.every(({ severity }) => severity !== "error") });
      for (const problem of problems) result.problems.push({ path, ...problem });
    }
  });
  return result;
}

function sizeOf({ path, diskPath = path, text }: SourceInput): number {
  try {
    return text?.length ?? statSync(diskPath).size;
  } catch {
    // Reading it will say what is wrong.
    return 0;
  }
}
