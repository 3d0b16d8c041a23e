/** Tries fixes against the user's command. Between trials the files are always in the last state that passed. */
import { isDeepStrictEqual, stripVTControlCharacters } from "node:util";
import { UsageError } from "../../common/problem.js";
import { changesBetween, type Drafts } from "../../engine/fixing/draft.js";
import { deferringInterrupts } from "../../workspace/interrupts.js";
import type { Root } from "../../workspace/paths.js";
import { runShellCommand, type Finished } from "../../workspace/program.js";
import {
  FilesChanged,
  StagedFiles,
  WriteFailure,
  reversed,
  rewriteAll,
  type Rewrite,
} from "../../workspace/source-writer.js";
import type { Environment } from "../environment.js";

const SHOWN_OUTPUT_LINES = 6;
const SHOWN_OUTPUT_LENGTH = 4000;

export interface Verification extends Pick<Environment, "progress"> {
  readonly command: string;
  /** For each run, in milliseconds. */
  readonly timeLimit: number | undefined;
}

export class Trials {
  private passed: Drafts = new Map();
  private lastFailed: readonly Rewrite[] = [];
  private count = 0;

  private constructor(
    private readonly root: Root,
    private readonly verification: Verification,
  ) {}

  /** Throws unless the command passes on the files as they are. */
  static async begin(root: Root, verification: Verification): Promise<Trials> {
    const trials = new Trials(root, verification);
    const { succeeded, ending, stdout, stderr } = await deferringInterrupts((stop) => trials.runCommand(stop));
    if (succeeded) return trials;
    const output = `${stdout.slice(-SHOWN_OUTPUT_LENGTH)}\n${stderr}`.slice(-SHOWN_OUTPUT_LENGTH);
    const lines = stripVTControlCharacters(output)
      .trim()
      .split(/\s*\n\s*/);
    const said = output.trim() === "" ? "" : `: ${lines.slice(-SHOWN_OUTPUT_LINES).join(" | ")}`;
    throw new UsageError(`\`${verification.command}\` fails before any fix, so nothing was changed (${ending})${said}`);
  }

  /** The drafts are left on the disk if they pass. */
  async passes(drafts: Drafts): Promise<boolean> {
    const rewrites = changesBetween(this.passed, drafts);
    if (rewrites.length === 0) return true;
    if (isDeepStrictEqual(rewrites, this.lastFailed)) return false;
    const progress = this.verification.progress?.("Verifying", 0);
    progress?.update(this.count, ++this.count, this.verification.command);
    try {
      const passed = await deferringInterrupts((stop) => this.run(rewrites, stop));
      if (passed) this.passed = drafts;
      else this.lastFailed = rewrites;
      return passed;
    } catch (error) {
      // Starting again would forget the fixes that are already in the files.
      throw error instanceof FilesChanged && this.passed.size > 0
        ? new WriteFailure(error.paths, error.message)
        : error;
    } finally {
      progress?.clear();
    }
  }

  private runCommand(stop: AbortSignal): Promise<Finished> {
    const { command, timeLimit } = this.verification;
    return runShellCommand(command, { cwd: this.root.folder, stop, deadline: timeLimit && Date.now() + timeLimit });
  }

  private async run(rewrites: readonly Rewrite[], stop: AbortSignal): Promise<boolean> {
    // Staged first, so that the way back is open even if the command fills the disk.
    const undo = new StagedFiles(this.root, rewrites.map(reversed));
    try {
      rewriteAll(this.root, rewrites);
      const { succeeded } = await this.runCommand(stop);
      if (succeeded && !stop.aborted) return true;
      const changed = undo.changed();
      undo.commit(changed);
      if (changed.length === 0) return false;
      throw new WriteFailure(changed, "it changed while the command ran, so it may still hold fixes that did not pass");
    } finally {
      undo.discard();
    }
  }
}
