/** The entry of the one bundle that both the main thread and the workers load. Each evaluates only its own part. */
import type { Batch, Task } from "../project/scan/task.js";

export async function main(argv: readonly string[]): Promise<number> {
  return (await import("./main.js")).main(argv);
}

export async function runTask({
  taskName,
  ...batch
}: Batch<unknown, unknown> & { taskName: string }): Promise<unknown> {
  const task = (await import(`../project/scan/tasks/${taskName}.ts`)) as { default: Task<unknown, unknown, unknown> };
  return task.default(batch);
}
