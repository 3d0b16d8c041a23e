// Throwaway projects, and ways to run proofsweep on them.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { lintSelection } from "../../src/project/review/lint-plan.js";
import { selectFiles } from "../../src/project/selection/selection.js";
import { Disk } from "../../src/workspace/files/disk.js";
import { Outputs } from "../../src/workspace/outputs.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin/proofsweep.js");

export function manifest(name = "example", edition = "2021") {
  return `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "${edition}"\n`;
}

/** Stands for a symbolic link among the files of a folder. */
export const linkTo = (target) => ({ target });

export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (content.target) symlinkSync(content.target, join(root, path));
    else writeFileSync(join(root, path), content);
  }
}

/** A folder with these files, removed when the test ends. */
export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "proofsweep-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

/** The same, with a manifest unless one is given. */
export function crate(files) {
  return folder({ "Cargo.toml": manifest(), ...files });
}

/** Runs the built command line. */
export function run(cwd, args, options = {}) {
  const env = { ...process.env, NO_COLOR: "", FORCE_COLOR: "", ...options.env };
  return spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8", maxBuffer: Infinity, ...options, env });
}

export function runJson(cwd, args, options) {
  const { stdout, stderr, status } = run(cwd, [args[0], "--format", "json", ...args.slice(1)], options);
  if (stdout === "") throw new Error(`no output (exit ${status}): ${stderr}`);
  return { ...JSON.parse(stdout), status };
}

/** For running a command in this process, as if from this folder. */
export function environmentAt(root) {
  const disk = new Disk(root);
  return { disk, outputs: new Outputs(disk) };
}

/** Runs rules in this process, from source. */
export async function review(root, select, options = {}) {
  return (await lintSelection(await selectFiles(environmentAt(root), { jobs: 1, ...options }), { select })).result;
}

export function git(cwd, ...args) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  const done = spawnSync("git", [...identity, ...args], { cwd, encoding: "utf8" });
  if (done.status !== 0) throw new Error(`git ${args.join(" ")}: ${done.stdout}${done.stderr}`);
  return done.stdout;
}

/** Makes the folder a git repository with one commit of all that is not ignored. */
export function committed(root) {
  git(root, "init", "-q");
  git(root, "add", ".");
  git(root, "commit", "-qm", "Start");
  return root;
}
