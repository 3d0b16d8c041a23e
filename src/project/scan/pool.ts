/** Shares batches between the main thread and workers. Results come back in the order of the inputs. */
import { createRequire } from "node:module";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Piscina } from "piscina";
import { causeOf } from "../../common/problem.js";
import type { Attempt, Batch, Task } from "./task.js";

export interface PoolOptions<Input> {
  /** Threads in all, the main one included. */
  readonly jobs: number;
  /** The cost of an input, in bytes of source or the like. */
  readonly weightOf: (input: Input) => number;
  /** The weight that takes about as long as starting a worker. Less work than this gets none. */
  readonly workerWeight: number;
  readonly batchWeight: number;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
  /** The module that workers load, which exports `runTask`, where it is not the built one. */
  readonly workerFile?: string;
}

/** Workers hold several batches, since the main thread can hand out more only between batches of its own. */
const BATCHES_PER_WORKER = 3;

export async function runPool<Input, Params, Result>(
  task: Task<Input, Params, Result>,
  inputs: readonly Input[],
  params: Params,
  options: PoolOptions<Input>,
): Promise<Attempt<Result>[]> {
  const weighted = inputs.map((input, index) => ({ input, index, weight: options.weightOf(input) }));
  const total = weighted.reduce((sum, { weight }) => sum + weight, 0);
  const queue = batchesOf(weighted, options.batchWeight);
  const workers = Math.min(options.jobs - 1, Math.floor(total / options.workerWeight), queue.length - 1);

  type Entries = typeof weighted;
  const attempts = new Array<Attempt<Result>>(inputs.length);
  let done = 0;
  const record = (entries: Entries, results: readonly Attempt<Result>[]): void => {
    entries.forEach(
      ({ index }, position) => (attempts[index] = results[position] ?? { failure: "no result came back" }),
    );
    options.onProgress?.((done += entries.length), inputs.length);
  };
  const batchOf = (entries: Entries): Batch<Input, Params> & { taskName: string } => ({
    taskName: task.taskName,
    inputs: entries.map(({ input }) => input),
    params,
  });

  const pool =
    workers > 0
      ? await startPool(options.workerFile ?? createRequire(import.meta.url).resolve("#dist/loader.cjs"), workers)
      : undefined;
  const inWorker = (entries: Entries): Promise<Attempt<Result>[]> =>
    pool?.run(batchOf(entries)) as Promise<Attempt<Result>[]>;
  const orphans: Entries = [];
  const feeders: Promise<void>[] = [];
  const feedWorker = async (): Promise<void> => {
    for (let entries = queue.pop(); entries; entries = queue.pop()) {
      try {
        record(entries, await inWorker(entries));
      } catch {
        orphans.push(...entries);
      }
    }
  };
  // Nothing is handed over until a worker is up, so the main thread never waits for one to start.
  void pool?.run(batchOf([])).then(
    () => feeders.push(...Array.from({ length: workers * BATCHES_PER_WORKER }, feedWorker)),
    () => undefined,
  );

  for (let entries = queue.pop(); entries; entries = queue.pop()) {
    record(entries, await task(batchOf(entries)));
    if (pool) await nextTurn();
  }
  await Promise.all(feeders);
  // A worker that dies takes innocent inputs with it. One at a time, only the guilty one fails again.
  for (const entry of orphans) {
    record(
      [entry],
      await inWorker([entry]).catch((error: unknown) => [{ failure: `the worker died: ${causeOf(error)}` }]),
    );
  }
  void pool?.destroy().catch(() => undefined);
  return attempts;
}

/** The heaviest come last, so that they are taken first and no thread is left with one at the end. */
function batchesOf<Entry extends { weight: number }>(entries: readonly Entry[], batchWeight: number): Entry[][] {
  const batches: Entry[][] = [];
  let filled = Infinity;
  for (const entry of entries.toSorted((a, b) => a.weight - b.weight)) {
    if (filled + entry.weight > batchWeight) {
      batches.push([]);
      filled = 0;
    }
    batches.at(-1)?.push(entry);
    filled += entry.weight;
  }
  return batches;
}

async function startPool(filename: string, workers: number): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina({
    filename,
    name: "runTask",
    minThreads: workers,
    maxThreads: workers,
    concurrentTasksPerWorker: BATCHES_PER_WORKER,
    recordTiming: false,
    // A worker that blocks between batches could not finish the asynchronous ones that it already holds.
    atomics: "disabled",
  });
  // A worker's death also rejects its batches, which is where it is dealt with.
  return pool.on("error", () => undefined);
}
