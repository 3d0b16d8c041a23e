/** The three ways to run the fixer: in memory only, writing once at the end, and writing under a command's eye. */
import { stripVTControlCharacters } from "node:util";
import { UsageError } from "../../analysis/problem.js";
import type { Drafts } from "../../engine/fixing/draft.js";
import type { Fixed } from "../../engine/fixing/fixer.js";
import { fixInMemory, type FixOptions } from "../../scan/fix.js";
import type { LintPlan, LintResult } from "../../scan/lint.js";
import { deferringInterrupts } from "../../workspace/interrupts.js";
import { runShellCommand } from "../../workspace/shell-command.js";
import {
  FilesChanged,
  StagedFiles,
  encodingObstacle,
  reversed,
  rewriteAll,
  writingObstacle,
  type Rewrite,
} from "../../workspace/source-writer.js";
import { progressBar } from "./progress.js";

export type FixSettings = Omit<FixOptions, "obstacle" | "passes">;
type Result = Promise<Fixed<LintResult>>;

const SHOWN_OUTPUT_LINES = 6;

/** What turns the files from one set of drafts into a later one. */
export function rewritesBetween(earlier: Drafts, later: Drafts): Rewrite[] {
  return [...later]
    .map(([path, { original, text }]) => ({ path, before: earlier.get(path)?.text ?? original, after: text }))
    .filter(({ before, after }) => before !== after);
}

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
      rewriteAll(rewritesBetween(new Map(), fixed.drafts));
    });
    return fixed;
  });
}

export async function writeVerifiedFixes(plan: LintPlan, settings: FixSettings, command: string): Result {
  const { passed, ending, output } = await deferringInterrupts((stop) => runShellCommand(command, stop));
  if (!passed) {
    const lines = stripVTControlCharacters(output)
      .trim()
      .split(/\s*\n\s*/);
    const said = output.trim() === "" ? "" : `: ${lines.slice(-SHOWN_OUTPUT_LINES).join(" | ")}`;
    throw new UsageError(`\`${command}\` fails before any fix, so nothing was changed (${ending})${said}`);
  }
  const obstacle = remembering(writingObstacle);
  const trials = new Trials(command);
  // Mostly every fix is good, and one run shows it.
  const whole = await fixInMemory(plan, { ...settings, obstacle });
  if (await trials.passes(whole.drafts)) return whole;
  return fixInMemory(plan, { ...settings, obstacle, passes: (drafts) => trials.passes(drafts) });
}

/** Between trials the files are always in the last state that passed. */
class Trials {
  private passed: Drafts = new Map();
  private count = 0;

  constructor(private readonly command: string) {}

  async passes(drafts: Drafts): Promise<boolean> {
    const rewrites = rewritesBetween(this.passed, drafts);
    if (rewrites.length === 0) return true;
    const progress = progressBar("Verifying", 0);
    progress.update(this.count, ++this.count, this.command);
    const passed = await deferringInterrupts((stop) => this.run(rewrites, stop)).finally(progress.clear);
    if (passed) this.passed = drafts;
    return passed;
  }

  private async run(rewrites: readonly Rewrite[], stop: AbortSignal): Promise<boolean> {
    // Staged first, so that the way back is open even if the command fills the disk.
    const undo = new StagedFiles(rewrites.map(reversed));
    try {
      rewriteAll(rewrites);
      const { passed } = await runShellCommand(this.command, stop);
      if (passed && !stop.aborted) return true;
      const changed = undo.changed();
      undo.commit(changed);
      if (changed.length > 0) throw new ChangedInTrial(changed);
      return false;
    } finally {
      undo.discard();
    }
  }
}

export class ChangedInTrial extends FilesChanged {
  override message = "it changed while the command ran, so it still holds fixes that did not pass";
}
