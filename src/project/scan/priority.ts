import { readdirSync, readlinkSync } from "node:fs";
import { availableParallelism, getPriority, setPriority } from "node:os";

/** Enough for V8's four helpers together to weigh less than one other thread, and too little to starve them. */
const NICENESS = 8;
const LOWEST_PRIORITY = 19;

let isDone = false;

/**
 * V8 compiles on four threads at once, which on few cores push the main one aside. On Linux a thread has a priority of
 * its own, so theirs is lowered. That cannot be undone, and would starve them where workers fill the other cores.
 */
export function favourMainThread(): void {
  if (isDone || process.platform !== "linux" || availableParallelism() < 2) return;
  isDone = true;
  try {
    // The `/proc` of another namespace would give the numbers of other processes.
    if (readlinkSync("/proc/self") !== String(process.pid)) return;
    const lowered = Math.min(getPriority() + NICENESS, LOWEST_PRIORITY);
    for (const thread of readdirSync("/proc/self/task").map(Number)) {
      if (thread !== process.pid) setPriority(thread, lowered);
    }
  } catch {
    // The run is only a little slower without it.
  }
}
