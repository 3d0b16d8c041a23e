/**
 * A task is the work that the pool does on each input. Each is the default export of a file in `tasks/` with the
 * task's name, so that a worker evaluates only the code that it needs.
 */
import { causeOf } from "../analysis/problem.js";

export interface Batch<Input, Params> {
  readonly inputs: readonly Input[];
  readonly params: Params;
}

export type Attempt<Result> = { readonly result: Result } | { readonly failure: string };

export interface Task<Input, Params, Result> {
  (batch: Batch<Input, Params>): Promise<Attempt<Result>[]>;
  readonly taskName: string;
}

/** Inputs, parameters and results cross threads, so they must be plain data. */
export function defineTask<Input, Params, Result>(
  taskName: string,
  work: (input: Input, params: Params) => Result | Promise<Result>,
): Task<Input, Params, Result> {
  const run = async ({ inputs, params }: Batch<Input, Params>): Promise<Attempt<Result>[]> => {
    const attempts: Attempt<Result>[] = [];
    for (const input of inputs) {
      try {
        attempts.push({ result: await work(input, params) });
      } catch (error) {
        attempts.push({ failure: causeOf(error) });
      }
    }
    return attempts;
  };
  return Object.assign(run, { taskName });
}
