import { batchJson, batchText, type BatchReport } from "../../../report/stdlib/batch.js";
import type { Outcome } from "../support/command.js";
import { progressBar } from "../support/progress.js";

/** Works on at most `jobs` inputs at a time, under a progress bar. Results are in the order of the inputs. */
export async function runBatch<Input extends { readonly path: string }, Result>(
  label: string,
  inputs: readonly Input[],
  jobs: number,
  work: (input: Input) => Promise<Result>,
): Promise<Result[]> {
  const progress = progressBar(label, 0);
  const results: Result[] = [];
  const queue = inputs.entries();
  let done = 0;
  const drain = async (): Promise<void> => {
    for (const [index, input] of queue) {
      progress.update(done, inputs.length, input.path);
      results[index] = await work(input);
      progress.update(++done, inputs.length, inputs[index + 1]?.path);
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, inputs.length) }, drain)).finally(progress.clear);
  return results;
}

export function batchOutcome(report: BatchReport): Outcome {
  return {
    render: (format, style) => (format === "json" ? batchJson(report) : batchText(report, style)),
    problems: report.problems,
    failed: report.entries.some(({ status }) => status === "failed"),
  };
}
