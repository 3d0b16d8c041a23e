import { setFlagsFromString } from "node:v8";

/**
 * V8 optimises as if a program ran for hours. In a run of seconds over much different code, its compiler threads took
 * a third of all the CPU time. These flags have it compile less.
 */
const SHORT_RUN_FLAGS = [
  "--max-inlined-bytecode-size=60",
  "--max-inlined-bytecode-size-cumulative=200",
  "--no-turbo-inline-array-builtins",
  "--no-turbo-loop-peeling",
  "--no-turbo-store-elimination",
  "--no-turbo-move-optimization",
  "--no-turbo-splitting",
  "--no-turbo-jt",
  "--no-turbo-rewrite-far-jumps",
  "--max-valid-polymorphic-map-count=8",
  "--interrupt-budget=60000",
  "--no-reset-ticks-on-ic-update",
  "--no-allocation-site-pretenuring",
  "--wasm-tiering-budget=100000000",
  "--min-semi-space-size=16",
];
/** Most of what gets old in a run is kept to its end, so a full collection frees little. A server's answers go stale. */
const HEAP_GROWING_PERCENT = { run: 600, server: 60 };
/** Flags come and go between versions, and V8 complains about one that it does not know. These were measured on this one. */
const MEASURED_ON = "11.3.";

/** Call before anything else runs: V8 aborts if a flag changes while it is compiling in the background. */
export function tuneV8({ isServer }: { isServer: boolean }): void {
  if (!process.versions.v8.startsWith(MEASURED_ON)) return;
  const growth = `--heap-growing-percent=${HEAP_GROWING_PERCENT[isServer ? "server" : "run"]}`;
  for (const flag of [...SHORT_RUN_FLAGS, growth]) setFlagsFromString(flag);
}
