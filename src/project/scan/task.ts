/**
 * A task is the work that the pool does on each input. Each is the default export of a file in `tasks/` with the
 * task's name, so that a worker evaluates only the code that it needs.
 */
import { causeOf } from "../../common/problem.js";

export interface Batch<Input, Params> {
  readonly inputs: readonly Input[];
  readonly params: Params;
}

export type Attempt<Result> = { readonly result: Result } | { readonly failure: string };

export function attempt<Result>(work: () => Result): Attempt<Result> {
  try {
    return { result: work() };
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

export interface Task<Input, Params, Result> {
  (batch: Batch<Input, Params>): Promise<Attempt<Result>[]>;
  readonly taskName: string;
}

/** Inputs, parameters and results cross threads, so they must be plain data. */
export function defineTask<Input, Params, Result>(
  taskName: string,
  work: (input: Input, params: Params) => Result | Promise<Result>,
): Task<Input, Params, Result> {
  return defineBatchTask(taskName, async ({ inputs, params }) => {
    const attempts: Attempt<Result>[] = [];
    for (const input of inputs) {
      try {
        attempts.push({ result: await work(input, params) });
      } catch (error) {
        attempts.push({ failure: causeOf(error) });
      }
    }
    return attempts;
  });
}

/** For work that goes faster on many inputs at once. It gives an attempt for each, in order. */
export function defineBatchTask<Input, Params, Result>(
  taskName: string,
  run: (batch: Batch<Input, Params>) => Promise<Attempt<Result>[]>,
): Task<Input, Params, Result> {
  return Object.assign(run, { taskName });
}
