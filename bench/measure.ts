import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

export type CommandLine = readonly [string, ...string[]];

/** Variables such as NODE_OPTIONS would add their own start-up cost to one side only. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
const LAUNCHER = resolve("bin/proofsweep.js");
const PEAK_MEMORY_PROBE = resolve("bench/peak-memory.cjs");

export function proofsweep(...words: string[]): CommandLine {
  return [process.execPath, LAUNCHER, ...words];
}

/** Wall time in seconds. */
export function timeOf([program, ...words]: CommandLine, cwd: string): number {
  const start = performance.now();
  const { error, signal } = spawnSync(program, words, { cwd, env, stdio: "ignore" });
  if (error ?? signal) throw new Error(`${program} did not finish: ${error?.message ?? String(signal)}`);
  return (performance.now() - start) / 1000;
}

/** In MiB, from a run of its own so that the probe costs the timed runs nothing. Fails if the run printed nothing. */
export function peakMemoryOf([node, ...words]: CommandLine, cwd: string): number {
  const { output } = spawnSync(node, ["--require", PEAK_MEMORY_PROBE, ...words], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    maxBuffer: Infinity,
  });
  if (!output[1]?.length) throw new Error(`${words.join(" ")} printed nothing: ${String(output[2])}`);
  return Number(String(output[3])) / 1024;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}
