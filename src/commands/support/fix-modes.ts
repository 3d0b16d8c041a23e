/** The three ways to run the fixer: in memory only, writing once at the end, and writing under a command's eye. */
import { changesBetween } from "../../engine/fixing/draft.js";
import type { Fixed } from "../../engine/fixing/fixer.js";
import { fixInMemory, type FixOptions } from "../../scan/fix.js";
import type { LintPlan, LintResult } from "../../scan/lint.js";
import { deferringInterrupts } from "../../workspace/interrupts.js";
import { FilesChanged, encodingObstacle, rewriteAll, writingObstacle } from "../../workspace/source-writer.js";
import { Trials } from "./trials.js";

export type FixSettings = Omit<FixOptions, "obstacle" | "passes">;
type Result = Promise<Fixed<LintResult>>;

function remembering(
  obstacle: FixOptions["obstacle"],
  known = new Map<string, string | undefined>(),
): FixOptions["obstacle"] {
  return (path) => {
    if (!known.has(path)) known.set(path, obstacle(path));
    return known.get(path);
  };
}

export function previewFixes(plan: LintPlan, settings: FixSettings): Result {
  return fixInMemory(plan, { ...settings, obstacle: remembering(encodingObstacle) });
}

/** Fixes elsewhere may have relied on a file that has changed, so `attempt` starts again without touching that file. */
async function avoidingChangedFiles<T>(attempt: (obstacle: FixOptions["obstacle"]) => Promise<T>): Promise<T> {
  const obstacles = new Map<string, string | undefined>();
  for (;;) {
    try {
      return await attempt(remembering(writingObstacle, obstacles));
    } catch (error) {
      if (!(error instanceof FilesChanged)) throw error;
      for (const path of error.paths) obstacles.set(path, error.message);
    }
  }
}

export function writeFixes(plan: LintPlan, settings: FixSettings): Result {
  return avoidingChangedFiles(async (obstacle) => {
    const fixed = await fixInMemory(plan, { ...settings, obstacle });
    await deferringInterrupts(() => {
      rewriteAll(changesBetween(new Map(), fixed.drafts));
    });
    return fixed;
  });
}

export function writeVerifiedFixes(plan: LintPlan, settings: FixSettings, command: string): Result {
  return avoidingChangedFiles(async (obstacle) => {
    const trials = await Trials.begin(command);
    // Mostly every fix is good, and one run shows it.
    const whole = await fixInMemory(plan, { ...settings, obstacle });
    if (await trials.passes(whole.drafts)) return whole;
    return fixInMemory(plan, { ...settings, obstacle, passes: (drafts) => trials.passes(drafts) });
  });
}
