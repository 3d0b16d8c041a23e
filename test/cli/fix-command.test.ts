import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { Root } from "../../src/workspace/paths.js";
import { FilesChanged, StagedFiles, WriteFailure, rewriteAll } from "../../src/workspace/source-writer.js";
import { fix, read } from "../support/fixing.js";
import { filesBelow } from "../support/fixtures.js";
import { BIN, crate, folder, git, run, runJson, writeFiles } from "../support/project.js";
import { needs } from "../support/tools.js";

const RULE = "grouped-imports";
const BEFORE = "use std::{fmt, io};\n";
const AFTER = "use std::fmt;\nuse std::io;\n";
const messages = ({ problems }) => problems.map(({ path, message }) => `${path}: ${message}`);

describe("writing", () => {
  test("keeps the byte-order mark, line ends, a missing final newline and the mode", async () => {
    const root = crate({ "src/lib.rs": "\uFEFF// 🦀\r\nuse std::{fmt, io};\r\nfn f() {}" });
    fs.chmodSync(join(root, "src/lib.rs"), 0o750);
    await fix(root, [RULE]);
    expect(read(root)).toBe("\uFEFF// 🦀\r\nuse std::fmt;\r\nuse std::io;\r\nfn f() {}");
    expect(fs.statSync(join(root, "src/lib.rs")).mode & 0o777).toBe(0o750);
    expect(filesBelow(root)).toEqual(["Cargo.toml", "src/lib.rs"]);
  });

  test.for(["real.txt", "real.rs", "z/real.rs"])("goes through a link to %s, once", async (target) => {
    const root = crate({ [target]: BEFORE, "src/other.rs": "" });
    fs.symlinkSync(`../${target}`, join(root, "src/lib.rs"));
    const { applied, problems, failed } = await fix(root, [RULE]);
    expect([applied.length, problems, failed, read(root, target)]).toEqual([1, [], false, AFTER]);
    expect(fs.lstatSync(join(root, "src/lib.rs")).isSymbolicLink()).toBe(true);
  });

  test.for([
    ["read-only", (path) => fs.chmodSync(path, 0o444)],
    ["not UTF-8", (path) => fs.writeFileSync(path, `// é\n${BEFORE}`, "latin1")],
    ["not UTF-8", (path) => fs.writeFileSync(path, `\uFEFF${BEFORE}`, "utf16le")],
    ["hard links", (path) => fs.linkSync(path, `${path}.other`)],
  ])("leaves a file alone that is %s, and fixes the rest", async ([cause, spoil]) => {
    const root = crate({ "src/lib.rs": BEFORE, "src/odd.rs": BEFORE });
    spoil(join(root, "src/odd.rs"));
    const bytes = fs.readFileSync(join(root, "src/odd.rs"));
    const result = await fix(root, [RULE]);
    expect(messages(result)).toEqual([expect.stringMatching(new RegExp(`^src/odd.rs: not fixed: .*${cause}`))]);
    expect([result.failed, read(root), fs.readFileSync(join(root, "src/odd.rs"))]).toEqual([true, AFTER, bytes]);
  });

  test("leaves a file alone that changed since it was read, and fixes the rest", async () => {
    const root = crate({ "src/lib.rs": BEFORE, "src/busy.rs": BEFORE });
    const { changed } = StagedFiles.prototype;
    const spy = vi.spyOn(StagedFiles.prototype, "changed").mockImplementationOnce(function () {
      writeFiles(root, { "src/busy.rs": `${BEFORE}// new\n` });
      return changed.call(this);
    });
    const result = await fix(root, [RULE]).finally(() => spy.mockRestore());
    expect(messages(result)).toEqual(["src/busy.rs: not fixed: it changed since it was read"]);
    expect([read(root), read(root, "src/busy.rs")]).toEqual([AFTER, `${BEFORE}// new\n`]);
  });

  test("touches nothing if one of the files is gone", () => {
    const root = folder({ "a.rs": "old" });
    const rewrites = ["a.rs", "b.rs"].map((name) => ({ path: join(root, name), before: "old", after: "new" }));
    expect(() => rewriteAll(new Root("/"), rewrites)).toThrow(FilesChanged);
    expect([filesBelow(root), read(root, "a.rs")]).toEqual([["a.rs"], "old"]);
  });

  test("undoes the first file if the second cannot be put in place", () => {
    const root = folder({ "a.rs": "old", "sub/b.rs": "old" });
    const staged = new StagedFiles(
      new Root("/"),
      ["a.rs", "sub/b.rs"].map((name) => ({ path: join(root, name), before: "old", after: "new" })),
    );
    fs.rmSync(join(root, "sub"), { recursive: true });
    expect(() => staged.commit()).toThrow(WriteFailure);
    expect([filesBelow(root), read(root, "a.rs")]).toEqual([["a.rs"], "old"]);
  });

  test("changes nothing when there is no room for one file", (context) => {
    const large = `${BEFORE}${"// padding\n".repeat(2000)}`;
    const root = crate({ "src/lib.rs": BEFORE, "src/long.rs": large });
    const limited = ["-c", 'trap "" XFSZ; ulimit -f 8; exec "$@"', "sh", process.execPath, BIN, "fix", RULE];
    const { status, stderr } = spawnSync(needs(context, "sh"), limited, { cwd: root, encoding: "utf8" });
    expect(stderr).toMatch(/^src\/long.rs: error: cannot be written: .*; no file was changed\n$/);
    expect([status, read(root), read(root, "src/long.rs")]).toEqual([2, BEFORE, large]);
    expect(filesBelow(root)).toEqual(["Cargo.toml", "src/lib.rs", "src/long.rs"]);
  });
});

describe("the command", () => {
  test("says what it did, and does not fail for findings that it cannot fix", () => {
    const root = crate({ "src/lib.rs": `${BEFORE}verus! { proof fn p() { admit(); } }\n` });
    const { status, stdout } = run(root, ["fix", "default", RULE, "--force-exclude", "src/lib.rs"]);
    expect(stdout).toBe(
      "src/lib.rs: 1 grouped-imports\n\nApplied 1 fix in 1 of 1 file.\n1 finding has no fix: see `proofsweep review`.\n",
    );
    expect(status).toBe(0);
  });

  test("gives each fix's place in the file as it was", () => {
    const root = crate({ "src/lib.rs": `${BEFORE}\nfn f() {\n    let n: i64 = 5i64;\n}\n` });
    const { stdout } = run(root, ["fix", RULE, "min-typing", "--format", "short"]);
    expect(stdout).toMatch(
      /^src\/lib.rs:1:\d+: .*grouped-imports.*\[fixed\]\nsrc\/lib.rs:4:\d+: .*min-typing.*\[fixed\]\n$/,
    );
  });

  test("applies an unsafe fix only when asked", async () => {
    const source = "fn f(_: &dyn std::io::Read) {}\n";
    const root = crate({ "src/lib.rs": source });
    expect([(await fix(root, ["qualified-paths"])).totals.unsafe, read(root)]).toEqual([1, source]);
    await fix(root, ["qualified-paths"], { unsafe: true });
    expect(read(root)).toBe("use std::io::Read;\n\nfn f(_: &dyn Read) {}\n");
  });

  test("does not edit a file that it could not read in full, or a waived finding", () => {
    const files = { "src/open.rs": `${BEFORE}fn f() {`, "src/waived.rs": `// proofsweep: allow(${RULE})\n${BEFORE}` };
    const root = crate({ ...files, "src/lib.rs": BEFORE });
    const { status, changed } = runJson(root, ["fix", RULE]);
    expect([status, changed]).toEqual([2, ["src/lib.rs"]]);
    for (const [path, text] of Object.entries(files)) expect(read(root, path)).toBe(text);
  });

  test("reads the whole crate but edits only the named files", async () => {
    const call = "pub fn f() -> u8 { <crate::T as Tr>::f() + <crate::T as Tr>::g() }\n";
    const lib = `mod a;\nstruct T;\nimpl T { fn g() -> u8 { 1 } }\ntrait Tr { fn f() -> u8 { 0 } fn g() -> u8 { 0 } }\nimpl Tr for T {}\n${call}`;
    const root = crate({ "src/lib.rs": lib, "src/a.rs": `use crate::Tr;\n${call}` });
    await fix(root, ["simplifiable-ufcs"], {}, ["src/a.rs"]);
    expect(read(root, "src/a.rs")).toContain("{ crate::T::f() + <crate::T as Tr>::g() }");
    expect(read(root)).toBe(lib);
  });
});

describe("--diff", () => {
  test("prints a patch that git applies, whatever the names and line ends, and writes nothing", (context) => {
    needs(context, "git");
    const names = ["src/a b.rs", 'src/"ü"\t[1].rs', "real.txt"];
    const files = {
      "src/lib.rs": "\uFEFFuse std::{fmt, io};\r\nfn f() {}",
      ...Object.fromEntries(names.map((name) => [name, BEFORE])),
    };
    const root = crate(files);
    fs.symlinkSync("../real.txt", join(root, "src/link.rs"));
    const { status, stdout } = run(root, ["fix", RULE, "--dry-run"]);
    expect(status).toBe(1);
    for (const [path, text] of Object.entries(files)) expect(read(root, path)).toBe(text);

    writeFiles(root, { patch: stdout });
    git(root, "apply", "patch");
    expect(read(root)).toBe("\uFEFFuse std::fmt;\r\nuse std::io;\r\nfn f() {}");
    for (const name of names) expect(read(root, name)).toBe(AFTER);
    expect(run(root, ["fix", RULE, "--diff"])).toMatchObject({ status: 0, stdout: "" });
  });

  test("names files outside the working directory from their package", async () => {
    const { patch } = await fix(folder(), [RULE], { diff: true }, [crate({ "src/lib.rs": BEFORE })]);
    expect(patch).toBe(
      "--- a/src/lib.rs\n+++ b/src/lib.rs\n@@ -1,1 +1,2 @@\n-use std::{fmt, io};\n+use std::fmt;\n+use std::io;\n",
    );
  });
});

describe("--verify", () => {
  const three = () => crate(Object.fromEntries(["a", "b", "c"].map((name) => [`src/${name}.rs`, BEFORE])));
  const texts = (root) => ["a", "b", "c"].map((name) => read(root, `src/${name}.rs`));

  test("changes nothing if the command fails to begin with", () => {
    const root = three();
    const { status, stderr } = run(root, ["fix", RULE, "--verify", "echo broken; exit 3"]);
    expect(stderr).toContain("fails before any fix, so nothing was changed (exit status 3): broken");
    expect([status, texts(root)]).toEqual([2, [BEFORE, BEFORE, BEFORE]]);
  });

  test("runs the command twice when every fix is good", async () => {
    const root = three();
    await fix(root, [RULE], { verify: "echo run >> runs" });
    expect([read(root, "runs"), texts(root)]).toEqual(["run\nrun\n", [AFTER, AFTER, AFTER]]);
  });

  test("keeps the fixes that pass and lists the rest", () => {
    const root = three();
    const { status, stdout } = run(root, ["fix", RULE, "--verify", "grep -q '{' src/b.rs"]);
    expect(stdout).toMatch(/^src\/b.rs:1:\d+: .*\[not fixed: the --verify command fails with this fix\]$/m);
    expect([status, texts(root)]).toEqual([1, [AFTER, BEFORE, AFTER]]);
    expect(filesBelow(root)).toHaveLength(4);
  });

  test("tells good unsafe fixes from bad ones in one file, with rustc", async (context) => {
    const lines = [
      "trait Own { fn default() -> u8 { 0 } }",
      "impl Own for u16 {}",
      "fn a() -> u8 { <u8 as Default>::default() }",
      "fn b() -> u16 { <u16 as Default>::default() }",
    ];
    const root = crate({ "src/lib.rs": lines.join("\n") });
    const verify = `"${needs(context, "rustc")}" --crate-type=lib --emit=metadata src/lib.rs`;
    const { withheld } = await fix(root, ["minimize-ufcs-call-sites"], { unsafe: true, verify });
    expect(read(root)).toBe(lines.with(2, "fn a() -> u8 { u8::default() }").join("\n"));
    expect(withheld).toMatchObject([{ line: 4, cause: "verify" }]);
  });

  test("keeps what someone else wrote while the command ran, and says so", () => {
    const root = three();
    const verify = "grep -q '{' src/b.rs || { echo '// mine' >> src/a.rs; false; }";
    const result = runJson(root, ["fix", RULE, "--verify", verify]);
    expect(messages(result)).toEqual([expect.stringMatching(/^src\/a.rs: .*changed while the command ran/)]);
    expect([result.status, texts(root)]).toEqual([2, [`${AFTER}// mine\n`, BEFORE, BEFORE]]);
  });

  test.for(["SIGINT", "SIGTERM"] as const)("on %s, ends the command and goes back to what passed", async (signal) => {
    const root = three();
    // The first two files pass together, all three fail, and so does the third; a second rule's trial then hangs.
    writeFiles(root, { "src/d.rs": "fn f() { let n: i64 = 5i64; }\n" });
    const verify =
      "grep -q '{' src/c.rs && { grep -q ': i64' src/d.rs || { echo $$ > pid; mv pid hung; exec sleep 600; }; }";
    const child = spawn(process.execPath, [BIN, "fix", RULE, "min-typing", "--verify", verify], { cwd: root });
    await vi.waitUntil(() => fs.existsSync(join(root, "hung")), 100_000);
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    expect([...texts(root), read(root, "src/d.rs")]).toEqual([AFTER, AFTER, BEFORE, "fn f() { let n: i64 = 5i64; }\n"]);
    expect(filesBelow(root).filter((path) => path.endsWith(".tmp"))).toEqual([]);
    expect(() => process.kill(Number(read(root, "hung")), 0)).toThrow("ESRCH");
  });

  test.for([[["--verify", " "]], [["--verify", "true", "--diff"]]])("refuses %j", ([args]) => {
    expect(run(three(), ["fix", RULE, ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--verify"),
    });
  });
});
