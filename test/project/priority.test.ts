import { readdirSync } from "node:fs";
import { availableParallelism, getPriority } from "node:os";
import { expect, test } from "vitest";
import { favourMainThread } from "../../src/project/scan/priority.js";

test("helper threads are lowered once, and the main thread is not", (context) => {
  const own = getPriority();
  if (process.platform !== "linux" || availableParallelism() < 2 || own > 10)
    context.skip("this needs Linux, two cores and a priority that can be lowered");
  const helpers = readdirSync("/proc/self/task")
    .map(Number)
    .filter((thread) => thread !== process.pid);
  favourMainThread();
  favourMainThread();
  expect(getPriority()).toBe(own);
  expect(new Set(helpers.map((thread) => getPriority(thread)))).toEqual(new Set([own + 8]));
});
