/** Rewrites source files: all of a change or none of it, and never over something that was not read. */
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { causeOf } from "../common/problem.js";
import { readText } from "./decode.js";
import type { Root } from "./paths.js";

export interface Rewrite {
  readonly path: string;
  /** The decoded text that the file must still hold. */
  readonly before: string;
  readonly after: string;
}

export class WriteFailure extends Error {
  constructor(
    readonly paths: readonly string[],
    cause: string,
  ) {
    super(cause);
  }
}

/** Someone else has written to them. Nothing was done, so the work can start again. */
export class FilesChanged extends Error {
  constructor(readonly paths: readonly string[]) {
    super("it changed since it was read");
  }
}

/** Why the text of a file, once edited, could not be turned back into its bytes. */
export function encodingObstacle(path: string): string | undefined {
  try {
    const { encoding } = readText(path);
    return encoding === "UTF-8" ? undefined : `it is not UTF-8 (it was read as ${encoding})`;
  } catch (error) {
    return causeOf(error);
  }
}

export function writingObstacle(path: string): string | undefined {
  try {
    const target = fs.realpathSync(path);
    const { mode, nlink } = fs.statSync(target);
    // The mode says what the owner wants, even to a user who could write anything.
    if ((mode & 0o222) === 0 || !isWritable(target)) return "it is read-only";
    if (!isWritable(dirname(target))) return "its folder is read-only";
    return nlink > 1 ? "it has other hard links, which replacing it would cut off" : encodingObstacle(path);
  } catch (error) {
    return causeOf(error);
  }
}

function isWritable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function holds(path: string, expected: string): boolean {
  try {
    const { text, encoding } = readText(path);
    return text === expected && encoding === "UTF-8";
  } catch {
    return false;
  }
}

/** What the decoder took off the front of a file. */
function byteOrderMark(path: string): string {
  return readText(path).hasBom ? "\uFEFF" : "";
}

interface StagedFile extends Rewrite {
  readonly target: string;
  readonly temporary: string;
}

/** New contents in temporary files beside their targets. Putting them in place needs no more room on the disk. */
export class StagedFiles {
  private readonly files: StagedFile[] = [];

  /** Throws `WriteFailure`, and then leaves nothing behind. */
  constructor(
    private readonly root: Root,
    rewrites: readonly Rewrite[],
  ) {
    for (const rewrite of rewrites) {
      try {
        this.stage(rewrite);
      } catch (error) {
        this.discard();
        throw fs.existsSync(root.absolute(rewrite.path))
          ? new WriteFailure([rewrite.path], causeOf(error))
          : new FilesChanged([rewrite.path]);
      }
    }
  }

  private stage(rewrite: Rewrite): void {
    const target = fs.realpathSync(this.root.absolute(rewrite.path));
    const file = { ...rewrite, target, temporary: join(dirname(target), `.proofsweep-${randomUUID()}.tmp`) };
    this.files.push(file);
    writeTemporary(file);
  }

  /** The paths that no longer hold the text that was to be replaced. */
  changed(): string[] {
    return this.files.filter(({ path, before }) => !holds(this.root.absolute(path), before)).map(({ path }) => path);
  }

  /** Puts all in place but the `skipped`. Throws `WriteFailure` after undoing what it had done. */
  commit(skipped: readonly string[] = []): void {
    const done: StagedFile[] = [];
    const skips = new Set(skipped);
    for (const file of this.files.filter(({ path }) => !skips.has(path))) {
      try {
        // A command that ran since the file was staged, such as `git clean`, may have removed it.
        if (!holds(file.temporary, file.after)) writeTemporary(file);
        // A build that ran since the file was staged must not take it for older than its output.
        fs.utimesSync(file.temporary, new Date(), new Date());
        fs.renameSync(file.temporary, file.target);
        done.push(file);
      } catch (error) {
        this.discard();
        new StagedFiles(this.root, done.map(reversed)).commit();
        throw new WriteFailure([file.path], causeOf(error));
      }
    }
    this.discard();
  }

  discard(): void {
    for (const { temporary } of this.files.splice(0)) fs.rmSync(temporary, { force: true });
  }
}

function writeTemporary({ target, temporary, after }: StagedFile): void {
  const { mode, uid, gid } = fs.statSync(target);
  fs.rmSync(temporary, { force: true });
  fs.writeFileSync(temporary, byteOrderMark(target) + after, { flag: "wx", mode: 0o600, flush: true });
  try {
    fs.chownSync(temporary, uid, gid);
  } catch {
    // Only a privileged user can give a file away.
  }
  fs.chmodSync(temporary, mode);
}

export function reversed({ path, before, after }: Rewrite): Rewrite {
  return { path, before: after, after: before };
}

/** Throws `FilesChanged` or `WriteFailure`, and then no file has been touched. */
export function rewriteAll(root: Root, rewrites: readonly Rewrite[]): void {
  const staged = new StagedFiles(root, rewrites);
  const changed = staged.changed();
  if (changed.length > 0) {
    staged.discard();
    throw new FilesChanged(changed);
  }
  staged.commit();
}
