import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { verus } from "../support/diff.js";
import { ROOT, committed, crate, git, run, runJson, writeFiles } from "../support/project.js";

const OLD = verus("axiom fn rate(x: int) ensures x > 0;\nproof fn gap() { admit(); }");
const NEW = verus("axiom fn rate(x: int) ensures x > 0, x > 50;\nproof fn gap() { }");

function edited() {
  const root = committed(crate({ "src/lib.rs": OLD }));
  writeFiles(root, { "src/lib.rs": NEW });
  return root;
}

describe("diff", () => {
  test("names growth against a revision, and fails until it is allowed", () => {
    const root = edited();
    expect(runJson(root, ["diff", "--base", "HEAD"])).toMatchObject({
      status: 1,
      trustsMore: true,
      assumptions: [
        {
          change: "restated",
          kind: "axiom",
          path: "src/lib.rs",
          line: 3,
          item: "rate",
          before: "axiom fn rate(x: int) ensures x > 0",
          after: "axiom fn rate(x: int) ensures x > 0, x > 50",
          clauses: ["ensures"],
        },
        { change: "closed", item: "gap", grows: false },
      ],
    });
    const { status, stdout } = run(root, ["diff", "--base", "HEAD", "--allow", "restated"]);
    expect(status).toBe(0);
    expect(stdout).toContain("+         x > 50,\n");
    expect(stdout).toMatch(/no more than was allowed: 1 assumption restated; 1 assumption closed\.\n$/);
  });

  test("with --staged reads the index, its configuration included", () => {
    const root = edited();
    writeFiles(root, { "proofsweep.toml": 'fail-on = "never"' });
    expect(run(root, ["diff", "--staged"])).toMatchObject({ status: 0, stdout: "This change trusts nothing more.\n" });
    git(root, "add", ".");
    writeFiles(root, { "src/lib.rs": OLD, "proofsweep.toml": "" });
    expect(runJson(root, ["diff", "--staged"])).toMatchObject({ status: 1, assumptions: [{}, {}], settings: [{}] });
  });

  test("with --staged works before the first commit", () => {
    const root = crate({ "src/lib.rs": OLD });
    git(root, "init", "-q");
    git(root, "add", ".");
    const added = { change: "added" };
    expect(runJson(root, ["diff", "--staged"])).toMatchObject({ status: 1, assumptions: [added, added], problems: [] });
  });

  test("compares two files, and refuses what it cannot compare", () => {
    const root = crate({ "a.rs": OLD, "b.rs": NEW, "src/lib.rs": "" });
    expect(runJson(root, ["diff", "a.rs", "b.rs"]).assumptions.map(({ change, path }) => `${change} ${path}`)).toEqual([
      "restated b.rs",
      "closed b.rs",
    ]);
    expect(run(root, ["diff"])).toMatchObject({ status: 2, stderr: expect.stringContaining("--base REV") });
    expect(run(committed(root), ["diff", "--base", "nope"])).toMatchObject({ status: 2, stdout: "" });
  });

  test("in the action writes the job summary, and annotates or writes SARIF", () => {
    const script = parseYaml(readFileSync(join(ROOT, "action.yml"), "utf8")).runs.steps.at(-1).run;
    const root = edited();
    const step = (inputs) => {
      const given = { GITHUB_ACTION_PATH: ROOT, GITHUB_STEP_SUMMARY: "summary", BASE: "HEAD", SARIF_FILE: "" };
      const env = { ...process.env, ...given, REVIEW_ARGS: "", ...inputs };
      return spawnSync("bash", ["-eo", "pipefail", "-c", script], { cwd: root, env, encoding: "utf8" });
    };
    const annotation = /^::error title=diff\/restated in rate,file=src\/lib\.rs,line=3,.*%0A\+ x > 50,/;
    expect(step({})).toMatchObject({ status: 1, stdout: expect.stringMatching(annotation) });
    expect(readFileSync(join(root, "summary"), "utf8")).toMatch(/^\*\*This change may trust more\*\*/);
    expect(step({ SARIF_FILE: "out.sarif" }).status).toBe(1);
    const { results } = JSON.parse(readFileSync(join(root, "out.sarif"), "utf8")).runs[0];
    expect(results).toMatchObject([{ ruleId: "diff/restated", level: "error" }]);
  });
});
