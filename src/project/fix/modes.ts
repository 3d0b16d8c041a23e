/** The three ways to run the fixer: in memory only, writing once at the end, and writing under a command's eye. */
import { changesBetween } from "../../engine/fixing/draft.js";
import type { Fixed } from "../../engine/fixing/fixer.js";
import { fixInMemory, type FixOptions } from "./rounds.js";
import type { LintPlan, LintResult } from "../review/lint.js";
import { deferringInterrupts } from "../../workspace/interrupts.js";
import { FilesChanged, encodingObstacle, rewriteAll, writingObstacle } from "../../workspace/source-writer.js";
import { Trials, type Verification } from "./trials.js";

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
  return fixInMemory(plan, {
    ...settings,
    obstacle: remembering((path) => encodingObstacle(settings.fileSystem.root.absolute(path))),
  });
}

/** Fixes elsewhere may have relied on a file that has changed, so `attempt` starts again without touching that file. */
async function avoidingChangedFiles<T>(
  settings: FixSettings,
  attempt: (options: FixOptions) => Promise<T>,
): Promise<T> {
  const obstacles = new Map<string, string | undefined>();
  for (;;) {
    try {
      const obstacle = remembering((path) => writingObstacle(settings.fileSystem.root.absolute(path)), obstacles);
      return await attempt({ ...settings, obstacle, scanned: obstacles.size === 0 ? settings.scanned : undefined });
    } catch (error) {
      if (!(error instanceof FilesChanged)) throw error;
      for (const path of error.paths) obstacles.set(path, error.message);
    }
  }
}

export function writeFixes(plan: LintPlan, settings: FixSettings): Result {
  return avoidingChangedFiles(settings, async (options) => {
    const fixed = await fixInMemory(plan, options);
    await deferringInterrupts(() => {
      rewriteAll(settings.fileSystem.root, changesBetween(new Map(), fixed.drafts));
    });
    return fixed;
  });
}

export function writeVerifiedFixes(plan: LintPlan, settings: FixSettings, verification: Verification): Result {
  // The command's first run may change the files, so they are read after it.
  return avoidingChangedFiles({ ...settings, scanned: undefined }, async (options) => {
    const trials = await Trials.begin(settings.fileSystem.root, verification);
    // Mostly every fix is good, and one run shows it.
    const whole = await fixInMemory(plan, options);
    if (await trials.passes(whole.drafts)) return whole;
    return fixInMemory(plan, { ...options, passes: (drafts) => trials.passes(drafts) });
  });
}
