import { randomUUID } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError, causeOf } from "../analysis/problem.js";

/** Writes a report or baseline whole or not at all. A link is written through, and an existing file keeps its mode. */
export function writeOutput(path: string, content: string): void {
  let temporary: string | undefined;
  try {
    const existing = existsSync(path) ? statSync(path) : undefined;
    if (existing && !existing.isFile()) {
      // A device or a pipe, such as /dev/stdout, must not be replaced.
      writeFileSync(path, content);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.proofsweep-${randomUUID()}.tmp`);
    writeFileSync(temporary, content, { flush: true });
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    throw new UsageError(`cannot be written: ${causeOf(error)}`, path);
  }
}
