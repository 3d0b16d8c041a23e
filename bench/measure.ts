import { execFileSync, spawnSync } from "node:child_process";
import { resolve } from "node:path";

export type CommandLine = readonly [string, ...string[]];

/** Variables such as NODE_OPTIONS would add their own start-up cost to one side only. */
export const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
const LAUNCHER = resolve("bin/proofsweep.js");
const PEAK_MEMORY_PROBE = resolve("bench/peak-memory.cjs");

export interface NodeBinary {
  readonly path: string;
  /** Such as `20.20`. */
  readonly version: string;
}

/** Also makes the code cache for that binary, as installing proofsweep under it would. */
export function prepareNode(path: string): NodeBinary {
  execFileSync(path, ["scripts/warm-up.js"], { env, stdio: ["ignore", "ignore", "pipe"] });
  const version = execFileSync(path, ["--print", "process.versions.node"], { env, encoding: "utf8" });
  return { path, version: version.split(".", 2).join(".") };
}

export function proofsweep(node: NodeBinary, ...words: string[]): CommandLine {
  return [node.path, LAUNCHER, ...words];
}

export interface Work {
  readonly name: string;
  readonly input: string;
  readonly yardstick: string;
}

export interface Run {
  readonly command: CommandLine;
  readonly cwd: string;
}

export const HEADING = ["Work", "Input", "Node", "Seconds", "Peak MiB", "Yardstick", "Ratio"];

/** One row under `HEADING`. The two sides run in turn, so that a busy moment slows both alike. */
export function measure(work: Work, node: NodeBinary, ours: Run, yardstick: Run, rounds: number): string[] {
  const memory = peakMemoryOf(ours);
  const times = Array.from({ length: rounds }, () => ({ own: timeOf(ours), other: timeOf(yardstick) }));
  const seconds = median(times.map(({ own }) => own)).toFixed(2);
  const ratio = median(times.map(({ own, other }) => own / other)).toFixed(2);
  return [`\`${work.name}\``, work.input, node.version, seconds, memory.toFixed(0), work.yardstick, ratio];
}

/** Wall time in seconds. */
export function timeOf({ command: [program, ...words], cwd }: Run): number {
  const start = performance.now();
  const { error, signal } = spawnSync(program, words, { cwd, env, stdio: "ignore" });
  if (error ?? signal) throw new Error(`${program} did not finish: ${error?.message ?? String(signal)}`);
  return (performance.now() - start) / 1000;
}

/** In MiB, from a run of its own so that the probe costs the timed runs nothing. Fails if the run printed nothing. */
function peakMemoryOf({ command: [node, ...words], cwd }: Run): number {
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
