import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, crate, folder, git, run, runJson, writeFiles } from "../support/project.js";
import { CLEAN, ONE_HOLE } from "../support/samples.js";
import { needs } from "../support/tools.js";

function committed(files) {
  const root = crate(files);
  git(root, "init", "-q");
  git(root, "add", ".");
  git(root, "commit", "-qm", "Start");
  return root;
}

describe("review --staged", () => {
  test("reads the staged text of the staged files, from any folder", () => {
    const root = committed({ "src/old.rs": ONE_HOLE, "src/gone.rs": CLEAN });
    writeFiles(root, { "src/ü b.rs": ONE_HOLE, "src/later.rs": CLEAN, "tests/removed.rs": ONE_HOLE });
    rmSync(join(root, "src/gone.rs"));
    git(root, "add", ".");
    writeFiles(root, { "src/ü b.rs": CLEAN, "src/later.rs": ONE_HOLE });
    rmSync(join(root, "tests/removed.rs"));
    const paths = (cwd) => runJson(cwd, ["review", "--staged"]).findings.map(({ path }) => path);
    expect(paths(root)).toEqual(["src/ü b.rs", "tests/removed.rs"]);
    expect(paths(join(root, "src"))).toEqual(["../tests/removed.rs", "ü b.rs"]);
  });

  test("passes a commit with no Rust in it", () => {
    const root = committed({ "src/lib.rs": ONE_HOLE });
    writeFiles(root, { "notes.md": "" });
    git(root, "add", ".");
    expect(run(root, ["review", "--staged"]).status).toBe(0);
  });

  test("says so outside a repository", () => {
    expect(run(crate({ "src/lib.rs": CLEAN }), ["review", "--staged"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("not a git repository"),
    });
  });
});

test("pre-commit installs both hooks from this repository and runs them", { timeout: 900_000 }, (context) => {
  const preCommit = needs(context, "pre-commit");
  const hooks = `repos:\n  - repo: ${JSON.stringify(ROOT)}\n    rev: ${git(ROOT, "rev-parse", "HEAD").trim()}\n    hooks:\n      - id: proofsweep-fix\n      - id: proofsweep\n`;
  const root = committed({ "src/lib.rs": ONE_HOLE, "drafts/a.rs": ONE_HOLE, ".pre-commit-config.yaml": hooks });
  run(root, ["init", "--exclude", "drafts"]);
  const env = { ...process.env, PRE_COMMIT_HOME: folder() };
  const hook = () => {
    git(root, "add", ".");
    return spawnSync(preCommit, ["run", "--all-files"], { cwd: root, env, encoding: "utf8" });
  };
  expect(hook()).toMatchObject({ status: 0 });

  writeFiles(root, { "src/new.rs": ONE_HOLE });
  expect(hook()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/proofsweep fix\.+Passed[^]*src\/new\.rs:4:5[^]*1 error/),
  });

  writeFiles(root, { "src/new.rs": `// proofsweep: allow(admit) -- no longer\n${CLEAN}` });
  expect(hook().stdout).toContain("files were modified by this hook");
  expect(readFileSync(join(root, "src/new.rs"), "utf8")).toBe(CLEAN);
});
