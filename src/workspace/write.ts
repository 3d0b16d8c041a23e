import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { UsageError, causeOf, errorCode } from "../common/problem.js";

const MAX_LINKS = 40;
const DESCRIPTOR_FOLDER = /^\/(?:dev|proc\/\d+(?:\/task\/\d+)?)\/fd$/;

/**
 * Writes a report or baseline whole or not at all. A link is written through, and an existing file keeps its mode.
 * A stream or device is written to. `label` is the path to show.
 */
export function writeOutput(path: string, content: string, label = path): void {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    const { target, isDescriptor } = followLinks(path);
    const stream = existing && [process.stdout, process.stderr].find(({ fd }) => isOpenOn(fd, existing));
    const descriptor = Number(basename(target));
    if (stream) stream.write(content);
    // Our own descriptor shares its position with the shell's, which a new one would not.
    else if (isDescriptor && existing?.isFile() && isOpenOn(descriptor, existing))
      fs.writeFileSync(descriptor, content);
    else if (isDescriptor || (existing && !existing.isFile())) fs.appendFileSync(path, content);
    else replaceFile(target, content, existing?.mode);
  } catch (error) {
    throw new UsageError(`cannot be written: ${causeOf(error)}`, label);
  }
}

function isOpenOn(descriptor: number, { dev, ino }: fs.Stats): boolean {
  try {
    const open = fs.fstatSync(descriptor);
    return ino !== 0 && open.dev === dev && open.ino === ino;
  } catch {
    return false;
  }
}

/** Stops at a name such as `/dev/fd/3`, whose link leads to a file that a process holds open. */
function followLinks(path: string): { target: string; isDescriptor: boolean } {
  let target = path;
  for (let links = 0; links < MAX_LINKS && fs.existsSync(dirname(target)); links++) {
    const folder = fs.realpathSync(dirname(target));
    if (DESCRIPTOR_FOLDER.test(folder)) return { target, isDescriptor: true };
    if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    target = resolve(folder, fs.readlinkSync(target));
  }
  return { target, isDescriptor: false };
}

function replaceFile(target: string, content: string, mode: number | undefined): void {
  fs.mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.proofsweep-${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(temporary, content, { flush: true });
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

const LOCK_POLL_MS = 20;
/** A lock is held for milliseconds, so one this old was left by a process that was killed. */
const STALE_LOCK_MS = 20_000;

/** Runs `update` while no other proofsweep updates the same file. `path` is absolute, with links resolved. */
export async function whileLocked<T>(path: string, label: string, update: () => T): Promise<T> {
  const lock = join(dirname(path), `.${basename(path)}.proofsweep-lock`);
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    while (!tryLock(lock)) await sleep(LOCK_POLL_MS);
  } catch (error) {
    throw new UsageError(`cannot be written: ${causeOf(error)}`, label);
  }
  try {
    return update();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

function tryLock(lock: string): boolean {
  try {
    fs.writeFileSync(lock, "", { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
    const held = fs.lstatSync(lock, { throwIfNoEntry: false });
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) fs.rmSync(lock, { force: true });
    return false;
  }
}
