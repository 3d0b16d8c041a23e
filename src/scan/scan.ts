/** Runs a source task over files, and keeps account of what could not be read. */
import { statSync } from "node:fs";
import { hasErrors, type Problem } from "../analysis/problem.js";
import { runPool } from "./pool.js";
import { favourMainThread } from "./priority.js";
import type { SourceInput, SourceTask } from "./source-task.js";

/** How much work a task does on each byte. */
export type Effort = keyof typeof WORKER_BYTES;

/** How much source it takes for a worker to repay its start, and the second compiling of all the code that it runs. */
const WORKER_BYTES = { outline: 16_000_000, facts: 2_000_000, trees: 2_400_000 };
/** Of two cores, V8's compiler keeps one busy for the first seconds. A worker gains nothing until then. */
const WORKER_BYTES_ON_TWO_CORES = 16_000_000;
const BATCH_BYTES = 300_000;

export interface ScanOptions {
  readonly jobs: number;
  readonly effort?: Effort;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface Scanned<Value> {
  readonly path: string;
  readonly value: Value;
  /** False if part of the file could not be read. Such a file must never be called clean. */
  readonly complete: boolean;
}

export interface Scan<Value> {
  /** In the order given. A file that could not be read at all is only among the problems. */
  readonly files: Scanned<Value>[];
  readonly problems: Problem[];
}

const TYPICAL_FILE_BYTES = 6000;
/** With more files than this, batches even out by themselves and asking for sizes only costs time. */
const MOST_FILES_TO_WEIGH = 3000;

export async function scan<Params, Value, Input extends SourceInput>(
  task: SourceTask<Params, Value, Input>,
  inputs: readonly Input[],
  params: Params,
  { jobs, effort = "outline", onProgress }: ScanOptions,
): Promise<Scan<Value>> {
  const weighs = jobs > 1 && inputs.length > 1 && inputs.length <= MOST_FILES_TO_WEIGH;
  const weightOf = weighs ? sizeOf : (): number => TYPICAL_FILE_BYTES;
  const attempts = await runPool(task, inputs, params, {
    jobs,
    weightOf,
    workerWeight: jobs > 2 ? WORKER_BYTES[effort] : WORKER_BYTES_ON_TWO_CORES,
    batchWeight: BATCH_BYTES,
    onAlone: (weight) => {
      if (weight > BATCH_BYTES) favourMainThread();
    },
    onProgress,
  });
  const result: Scan<Value> = { files: [], problems: [] };
  attempts.forEach((attempt, index) => {
    const path = inputs[index]?.path ?? "";
    if ("failure" in attempt) {
      result.problems.push({ path, severity: "error", message: `cannot be read: ${attempt.failure}` });
    } else {
      const { value, problems } = attempt.result;
      result.files.push({ path, value, complete: !hasErrors(problems) });
      result.problems.push(...problems);
    }
  });
  return result;
}

function sizeOf({ path, text }: SourceInput): number {
  try {
    return text?.length ?? statSync(path).size;
  } catch {
    // Reading it will say what is wrong.
    return 0;
  }
}
