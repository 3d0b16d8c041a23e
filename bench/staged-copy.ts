import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import type { CommandLine } from "./measure.js";

/**
 * A temporary git repository with a copy of the project and the baseline that `init` writes, in which an edit to one file
 * is staged. The caller removes it.
 */
export function stagedCopy(project: string, edited: string, [program, ...words]: CommandLine): string {
  const cwd = mkdtempSync(join(tmpdir(), "proofsweep-bench-"));
  const git = (...args: string[]): void => void execFileSync("git", args, { cwd });
  cpSync(project, cwd, { recursive: true, filter: (path) => ![".git", "target"].includes(basename(path)) });
  execFileSync("chmod", ["-R", "u+w", cwd]);
  git("init", "-q");
  execFileSync(program, [...words, "init"], { cwd, stdio: "pipe" });
  git("add", ".");
  git("-c", "user.name=Bench", "-c", "user.email=bench@example.invalid", "commit", "--no-gpg-sign", "-qm", "Start");
  appendFileSync(join(cwd, relative(project, edited)), "\n// Edited.\n");
  git("add", ".");
  return cwd;
}
