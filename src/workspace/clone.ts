import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError, causeOf } from "../common/problem.js";
import { complaintOf, runProgram } from "./program.js";

/** A missing repository must fail, not ask for a password; and no transport may run a command that a URL names. */
const GIT_ENVIRONMENT = { GIT_TERMINAL_PROMPT: "0", GIT_ALLOW_PROTOCOL: "file:git:http:https:ssh" };

/** Marks a clone as ours to replace. No repository's content can put a file there. */
const MARKER = ".git/proofsweep-clone";

/**
 * Clones beside the destination and then moves into place, so that a folder that exists is a whole clone, and an
 * earlier clone is replaced only by a whole one. Returns why it failed, if it did.
 */
export async function clone(url: string, destination: string, isShallow: boolean): Promise<string | undefined> {
  if (existsSync(destination) && !existsSync(join(destination, MARKER)))
    return "this folder is not a clone that proofsweep made, so it was not replaced";
  const partial = join(dirname(destination), `.${basename(destination)}.proofsweep-partial`);
  try {
    mkdirSync(dirname(destination), { recursive: true });
    rmSync(partial, { recursive: true, force: true });
    const args = ["clone", "--quiet", ...(isShallow ? ["--depth=1"] : []), "--", url, partial];
    const finished = await runProgram("git", args, { env: GIT_ENVIRONMENT, keepsTerminal: true });
    if (!finished.succeeded) {
      rmSync(partial, { recursive: true, force: true });
      return complaintOf(finished);
    }
    writeFileSync(join(partial, MARKER), "");
    rmSync(destination, { recursive: true, force: true });
    renameSync(partial, destination);
    return undefined;
  } catch (error) {
    if (error instanceof UsageError) throw error;
    return causeOf(error);
  }
}
