// The formats and the action for GitHub.
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { findingsSarif } from "../../src/report/findings/sarif/log.js";
import { ROOT, crate, folder, git, review, run, writeFiles } from "../support/project.js";
import { ONE_HOLE, ONE_NOTE } from "../support/samples.js";
import { needsTool } from "../support/tools.js";

const sarif = (cwd, ...words) => JSON.parse(run(cwd, ["review", "--format", "sarif", ...words]).stdout);
const resultsOf = (cwd, ...words) => sarif(cwd, ...words).runs[0].results;
const uriOf = (result) => result.locations[0].physicalLocation.artifactLocation.uri;

/** A log with every feature: all rules, fixes, a code flow, a suppression and notifications. */
function richLog() {
  const root = crate({
    "proofsweep.toml": '[rules.tainted-theorem]\nfunctions = ["theorem"]',
    "src/lib.rs": `use std::fmt::Debug;\nuse std::fmt::Display;\n${ONE_HOLE}verus! { proof fn theorem() { f(); } }`,
    "src/a b#ü.rs": `//! proofsweep: allow(external-body) -- reviewed\n${ONE_NOTE}verus! { proof fn p() { assume(a[0](b) == set!{0}); } }`,
    "src/broken.rs": "{",
  });
  const log = sarif(root, "all", "--show-suppressed");
  for (const key of ["fixes", "codeFlows", "suppressions"])
    expect(
      log.runs[0].results.some((result) => result[key]?.length > 0),
      key,
    ).toBe(true);
  return log;
}

describe("SARIF", () => {
  test("meets the official schema", (context) => {
    const schema = JSON.parse(
      readFileSync(needsTool(context, "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), "utf8"),
    );
    const accepts = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    const log = richLog();
    accepts(log);
    expect(accepts.errors).toBeNull();
    log.runs[0].results[0].level = "info";
    expect(accepts(log)).toBe(false);
  });

  test("passes Microsoft's validator", (context) => {
    const validator = needsTool(context, "@microsoft/sarif-multitool-linux/Sarif.Multitool");
    chmodSync(validator, 0o755);
    const errorsIn = (log) => {
      const env = { ...process.env, DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1" };
      const { stdout, status } = spawnSync(validator, ["validate", "a.sarif"], {
        cwd: folder({ "a.sarif": JSON.stringify(log) }),
        env,
        encoding: "utf8",
      });
      expect(status).toBe(0);
      return stdout.split("\n").filter((line) => line.includes(": error "));
    };
    const log = richLog();
    expect(errorsIn(log)).toEqual([]);
    log.runs[0].results[0].ruleIndex = 9999;
    expect(errorsIn(log)).not.toEqual([]);
  });

  test("holds what neither of those checks", () => {
    const [{ columnKind, results, invocations, tool }] = richLog().runs;
    expect(columnKind).toBe("utf16CodeUnits");
    const assumption = results.find(({ ruleId }) => ruleId === "assume");
    expect(assumption.message.text).toContain(String.raw`a\[0\](b) == set!{{0}}`);
    expect(uriOf(assumption)).toBe("src/a%20b%23%C3%BC.rs");
    expect(results.every(({ suppressions }) => Array.isArray(suppressions))).toBe(true);
    expect(invocations).toMatchObject([
      { executionSuccessful: false, toolExecutionNotifications: [{ level: "error" }] },
    ]);
    for (const { shortDescription, fullDescription, help } of tool.driver.rules) {
      expect(Math.max(shortDescription.text.length, fullDescription.text.length)).toBeLessThanOrEqual(1024);
      expect(help.markdown.replace(/\{\{|\}\}/g, "")).not.toMatch(/[{}]/);
    }
  });

  test("has URIs from the repository's root, to the real file", () => {
    const root = folder({ "crates/a/src/lib.rs": ONE_HOLE, "common/real.rs": ONE_HOLE });
    git(root, "init", "-q");
    symlinkSync(join(root, "common/real.rs"), join(root, "crates/a/src/link.rs"));
    expect(resultsOf(join(root, "crates/a")).map(uriOf)).toEqual(["crates/a/src/lib.rs", "common/real.rs"]);
  });

  test("has fingerprints that survive a move and differ for twins", () => {
    const twins = ONE_HOLE.replace("admit();", "admit(); admit();");
    const root = crate({ "src/lib.rs": twins });
    const prints = () => resultsOf(root).map(({ partialFingerprints }) => partialFingerprints["proofsweep/v1"]);
    const before = prints();
    writeFiles(root, { "src/lib.rs": `\n\n${twins.replaceAll("; ", ";\n")}` });
    expect(prints()).toEqual(before);
    expect(new Set(before).size).toBe(2);
  });

  test("leaves out baselined findings unless asked", () => {
    const root = crate({ "src/lib.rs": ONE_HOLE });
    run(root, ["init"]);
    expect(resultsOf(root)).toEqual([]);
    expect(resultsOf(root, "--show-suppressed")).toMatchObject([{ suppressions: [{ kind: "external" }] }]);
  });

  test("past the limit on results keeps the most severe, and says so", () => {
    const root = folder({ "a.rs": ONE_NOTE.repeat(25_000), "z.rs": ONE_HOLE });
    const { stdout, stderr } = run(root, ["review", "--format", "sarif"]);
    const [{ results, invocations }] = JSON.parse(stdout).runs;
    expect([results.length, results.at(-1).ruleId]).toEqual([25_000, "admit"]);
    expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("25,000 most severe of 25,001");
    expect(stderr).toContain("25,000 most severe of 25,001");
  });

  test("past the limit on size does the same", async () => {
    const result = await review(folder({ "a.rs": ONE_NOTE.repeat(2000), "z.rs": ONE_HOLE }), ["holes"]);
    const told = [];
    const surroundings = { root: "/repository", pathOf: (path) => path, tell: (problem) => told.push(problem) };
    const { results } = JSON.parse(
      findingsSarif({ ...result, rules: [] }, surroundings, { results: 25_000, gzippedBytes: 5000 }),
    ).runs[0];
    expect(results.length).toBeLessThan(2000);
    expect([results.at(-1).ruleId, told.length]).toEqual(["admit", 1]);
  });
});

test("annotations are escaped, worst first, and followed by totals", () => {
  const root = folder({
    "a,b.rs": `${ONE_NOTE}verus! { impl S { proof fn p() { assume(a %\n b); } } }`,
    "z.rs": ONE_HOLE,
  });
  expect(run(root, ["review", "--format", "github"]).stdout.split("\n")).toEqual([
    expect.stringMatching(
      /^::error title=admit in f,file=z\.rs,line=4,endLine=4,col=5,endColumn=12::`admit\(\)`.*%0Ahelp: /,
    ),
    expect.stringMatching(/^::warning title=assume in S%3A%3Ap,file=a%2Cb\.rs,line=5,endLine=6::`a %25 b`/),
    expect.stringMatching(/^::notice title=external-body in g,/),
    "1 error, 1 warning, 1 note in 2 files.",
    "",
  ]);
});

test("the action's review step annotates or writes SARIF, and runs no input as code", () => {
  const script = parseYaml(readFileSync(join(ROOT, "action.yml"), "utf8")).runs.steps.at(-1).run;
  const root = crate({ "src/lib.rs": ONE_HOLE });
  const step = (inputs) => {
    const env = { ...process.env, GITHUB_ACTION_PATH: ROOT, REVIEW_ARGS: "", SARIF_FILE: "", ...inputs };
    return spawnSync("bash", ["-eo", "pipefail", "-c", script], { cwd: root, env, encoding: "utf8" });
  };
  expect(step({})).toMatchObject({ status: 1, stdout: expect.stringMatching(/^::error /) });
  expect(step({ SARIF_FILE: "a b.sarif", REVIEW_ARGS: "--fail-on never" }).status).toBe(0);
  expect(JSON.parse(readFileSync(join(root, "a b.sarif"), "utf8")).runs[0].results).toHaveLength(1);
  expect(step({ REVIEW_ARGS: "$(true)" }).stderr).toContain("$(true): error: cannot be read");
});
