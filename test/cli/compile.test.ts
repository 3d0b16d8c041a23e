import { describe, expect, test } from "vitest";
import { crate, folder, manifest, run, runJson } from "../support/project.js";
import { needs } from "../support/tools.js";

const BROKEN = 'pub fn f() -> u8 { "no" }\n';
const placesOf = ({ findings }) => findings.map(({ rule, path, line }) => `${path}:${line} ${rule}`);

describe("compile", { timeout: 180_000 }, () => {
  test("shows each message once, in UTF-16 columns, and fails on an error", (context) => {
    needs(context, "cargo");
    const root = crate({ "src/lib.rs": '\ufeff// first\r\npub fn f() -> u8 { /* 🦀 */ "no" }\r\n' });
    const report = runJson(root, ["compile", "--all-targets"]);
    expect(report.status).toBe(1);
    expect(report.findings).toMatchObject([{ rule: "E0308", severity: "error", line: 2, column: 29, endColumn: 33 }]);
    expect(report.findings[0].message).toContain("expected `u8`");
    expect(run(root, ["compile", "--format", "github"]).stdout).toContain("::error title=E0308,file=src/lib.rs,line=2");
  });

  test("a warning fails only on request, and one from a std macro is shown at the call", (context) => {
    needs(context, "cargo");
    const root = crate({ "src/lib.rs": "pub fn f() {\n    let x = 1;\n}\n" });
    expect(runJson(root, ["compile"])).toMatchObject({ status: 0, findings: [{ rule: "unused_variables" }] });
    expect(run(root, ["compile", "--fail-on", "warning"]).status).toBe(1);
    const macro = crate({ "src/lib.rs": "pub struct A;\npub fn f() {\n    assert_eq!(A, A);\n}\n" });
    expect(new Set(runJson(macro, ["compile"]).findings.map(({ path, line }) => `${path}:${line}`))).toEqual(
      new Set(["src/lib.rs:3"]),
    );
  });

  test("selectors choose targets", (context) => {
    needs(context, "cargo");
    const root = crate({
      "src/lib.rs": "pub mod stack;\n",
      "src/stack.rs": "",
      "tests/TestStack.rs": "",
      "tests/test_stack.rs": BROKEN,
      "benches/slow.rs": BROKEN,
      "notes/loose.rs": "",
    });
    const found = (...args) => placesOf(runJson(root, ["compile", "-j", "1", ...args]));
    expect(found()).toEqual([]);
    expect(found("-f", "src/stack.rs", "tests/TestStack.rs")).toEqual([]);
    expect(found("-m", "stack")).toEqual(["tests/test_stack.rs:1 E0308"]);
    expect(found("-d", "benches")).toEqual(["benches/slow.rs:1 E0308"]);
    expect(found("-c")).not.toEqual([]);
    expect(runJson(root, ["compile", "notes/loose.rs"])).toMatchObject({
      status: 2,
      problems: [{ message: "belongs to no cargo target" }],
    });
  });

  test("runs every test, and shows each way of failing", (context) => {
    needs(context, "cargo");
    const root = crate({
      "src/lib.rs":
        "/// ```\n/// assert!(example::two() == 3);\n/// ```\npub fn two() -> u8 { 2 }\n#[test] fn ok() {}\n",
      "tests/a_crash.rs": "#[test] fn dies() { std::process::abort() }\n",
      "tests/b.rs": [
        "#[test] #[ignore] fn later() {}",
        "#[test] fn wrong() { assert_eq!(example::two(), 5); }",
        '#[test] fn errs() -> Result<(), String> { Err("bad luck".into()) }',
      ].join("\n"),
    });
    const { stdout, status } = run(root, ["compile-and-test", "--format", "json"]);
    const report = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(placesOf(report)).toEqual(
      ["src/lib.rs:1", "tests/a_crash.rs:1", "tests/b.rs:1", "tests/b.rs:2"].map((place) => `${place} test-failure`),
    );
    expect(report.findings[2].message).toBe('test `errs` failed: Error: "bad luck"');
    expect(report.findings[3].message).toContain("left: 2; right: 5");
    expect(report.summaries).toEqual([{ rule: "tests", passed: 1, failed: 4, ignored: 1, untested: [] }]);
  });

  test("a workspace member's paths start from the working directory, and one failure stops no other", (context) => {
    needs(context, "cargo");
    const root = folder({
      "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n',
      "a/Cargo.toml": manifest("a"),
      "a/src/lib.rs": BROKEN,
      "b/Cargo.toml": manifest("b"),
      "b/src/main.rs": "fn main() {}\n#[test] fn ok() {}\n",
    });
    const report = runJson(root, ["compile", "--test"]);
    expect(placesOf(report)).toEqual(["a/src/lib.rs:1 E0308"]);
    expect(report.summaries).toMatchObject([{ passed: 1, untested: ["a"] }]);
    expect(placesOf(runJson(`${root}/a`, ["compile"]))).toEqual(["src/lib.rs:1 E0308"]);
  });

  test("code that cargo never compiled is not called clean", (context) => {
    needs(context, "cargo");
    const root = crate({ "src/lib.rs": "", "build.rs": 'fn main() { panic!("no luck") }\n' });
    const { status, stderr, stdout } = run(root, ["compile"]);
    expect(status).toBe(2);
    expect(stderr).toContain("no luck");
    expect(stdout).toContain("Incomplete");
  });

  test("says in one line that cargo or a manifest is missing", () => {
    const withoutCargo = run(crate({ "src/lib.rs": "" }), ["compile"], { env: { PATH: folder() } });
    expect(withoutCargo).toMatchObject({
      status: 2,
      stderr: "proofsweep: error: this needs cargo, which is not on the PATH\n",
    });
    expect(run(folder(), ["compile"])).toMatchObject({ status: 2, stderr: ".: error: no Cargo.toml found\n" });
  });
});
