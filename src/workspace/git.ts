/** Reads from git without touching the working tree. */
import { spawnSync } from "node:child_process";
import { UsageError, causeOf, errorCode } from "../analysis/problem.js";

export function git(args: readonly string[], input = ""): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", args, { input, maxBuffer: Infinity });
  if (errorCode(error) === "ENOENT") throw new UsageError("this needs git, which is not on the PATH");
  if (status === 0) return stdout;
  const [said = ""] = stderr.toString().trim().split("\n", 1);
  throw new UsageError(`git ${args[0] ?? ""} failed: ${said.replace(/^(?:fatal|error): /, "") || causeOf(error)}`);
}

/** The records that a command prints with `-z`. */
export function gitRecords(args: readonly string[]): string[] {
  return git(args)
    .toString()
    .split("\0")
    .filter((record) => record !== "");
}

/** The contents of blobs, by object id, in the order asked. */
export function readBlobs(ids: readonly string[]): Buffer[] {
  const output = ids.length === 0 ? Buffer.alloc(0) : git(["cat-file", "--batch"], `${ids.join("\n")}\n`);
  let at = 0;
  return ids.map((id) => {
    const headerEnd = output.indexOf("\n", at);
    const size = Number(output.toString("latin1", at, headerEnd).split(" ")[2]);
    if (!Number.isInteger(size)) throw new UsageError(`git does not have the object ${id}`);
    at = headerEnd + size + 2;
    return output.subarray(headerEnd + 1, at - 1);
  });
}
