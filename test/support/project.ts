// Throwaway projects, and ways to run proofsweep on them.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { planLint } from "../../src/commands/support/lint-plan.js";
import { openProject } from "../../src/commands/support/project.js";
import { lint } from "../../src/scan/lint.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin/proofsweep.js");

export function manifest(name = "example", edition = "2021") {
  return `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "${edition}"\n`;
}

export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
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

export async function inFolder(root, work) {
  const before = process.cwd();
  process.chdir(root);
  try {
    return await work();
  } finally {
    process.chdir(before);
  }
}

/** Runs rules in this process, from source. */
export function review(root, select, { paths = [], ...args } = {}) {
  return inFolder(root, async () => lint(await planLint(await openProject(args, paths), { select }), { jobs: 1 }));
}

export function git(cwd, ...args) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  const done = spawnSync("git", [...identity, ...args], { cwd, encoding: "utf8" });
  if (done.status !== 0) throw new Error(`git ${args.join(" ")}: ${done.stdout}${done.stderr}`);
  return done.stdout;
}
