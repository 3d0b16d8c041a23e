// Files and folders as people really have them.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MAX_FILE_BYTES } from "../../src/syntax/limits.js";
import { discover } from "../../src/workspace/discover.js";
import { BIN, crate, environmentAt, folder, git, run, runJson } from "../support/project.js";
import { CLEAN, ONE_HOLE } from "../support/samples.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const many = (paths, text = CLEAN) => Object.fromEntries(paths.map((path) => [path, text]));
const discovered = (root, selectors = {}) => discover(environmentAt(root).disk, { paths: [], ...selectors }).files;

test("every encoding and line end gives the same finding", () => {
  const files = {
    "bom.rs": `\uFEFF${ONE_HOLE}`,
    "crlf.rs": ONE_HOLE.replaceAll("\n", "\r\n"),
    "latin1.rs": Buffer.from(ONE_HOLE, "latin1"),
    "utf16be.rs": utf16(`\uFEFF${ONE_HOLE}`).swap16(),
    "utf16le.rs": utf16(`\uFEFF${ONE_HOLE}`),
    "utf16unmarked.rs": utf16(ONE_HOLE),
    "utf32.rs": Buffer.from(Uint32Array.from(`\uFEFF${ONE_HOLE}`, (character) => character.codePointAt(0)).buffer),
  };
  const { findings, problems } = runJson(folder(files), ["review"]);
  expect(problems).toEqual([]);
  expect(findings).toMatchObject(
    Object.keys(files).map((path) => ({ path, rule: "admit", line: 4, column: 5, endColumn: 12 })),
  );
});

describe("a file that cannot be read is named, and the rest is reported", () => {
  const withContent = (content) => (root) => cpSync(join(folder({ x: content }), "x"), join(root, "bad.rs"));
  test.for([
    ["binary", withContent(Buffer.from([0x7f, 0, 0, 0, 0xff, 0, 1])), "binary data"],
    ["bare CRs", withContent(ONE_HOLE.replaceAll("\n", "\r")), "bare CR"],
    ["half of UTF-16", withContent(utf16(`\uFEFF${ONE_HOLE}`).subarray(0, -1)), "half a character"],
    ["an open string", withContent(`"${ONE_HOLE}`), "string is never closed"],
    ["deep nesting", withContent("(".repeat(200_000)), "nest more than"],
    [
      "too large",
      (root) => (withContent("")(root), truncateSync(join(root, "bad.rs"), MAX_FILE_BYTES + 1)),
      "larger than the limit",
    ],
    ["a dangling link", (root) => symlinkSync("nowhere", join(root, "bad.rs")), "no such file"],
    ["a link to itself", (root) => symlinkSync("bad.rs", join(root, "bad.rs")), "loop"],
    ["a FIFO", (root) => execFileSync("mkfifo", [join(root, "bad.rs")]), "not a regular file"],
  ])("%s", ([, spoil, cause]) => {
    const root = folder({ "good.rs": ONE_HOLE });
    spoil(root);
    const { findings, problems, status } = runJson(root, ["review"]);
    expect(problems).toMatchObject([{ path: "bad.rs", severity: "error", message: expect.stringContaining(cause) }]);
    expect(findings).toMatchObject([{ path: "good.rs" }]);
    expect(status).toBe(2);
  });

  test("without permission", async () => {
    const root = folder({ "good.rs": ONE_HOLE, "bad.rs": CLEAN, "shut/a.rs": CLEAN });
    chmodSync(root, 0o755);
    for (const name of ["bad.rs", "shut"]) chmodSync(join(root, name), 0);
    const [{ default: holes }, isRoot] = [await import("../../src/cli/commands/holes.js"), process.geteuid() === 0];
    // Permissions do not bind the superuser.
    if (isRoot) process.seteuid(65534);
    const { problems } = await holes
      .run({ environment: environmentAt(root), args: { jobs: 1 }, words: [], format: "text" })
      .finally(() => isRoot && process.seteuid(0));
    chmodSync(join(root, "shut"), 0o755);
    expect(problems.map(({ path, message }) => `${path}: ${message}`)).toEqual([
      "bad.rs: cannot be read: permission denied",
      "shut: cannot list this folder: permission denied",
    ]);
  });
});

describe("discovery", () => {
  test("skips hidden folders, build output and links to folders, and enters a folder named like a file", async () => {
    const root = crate(
      many(["src/lib.rs", "src/target/mod.rs", "target/built.rs", ".hidden/a.rs", "odd.rs/inner.rs", "notes.txt"]),
    );
    symlinkSync(root, join(root, "src/loop"));
    expect(discovered(root)).toEqual(["odd.rs/inner.rs", "src/lib.rs", "src/target/mod.rs"]);
  });

  test("honours .gitignore at every level, also from a subfolder, but reads what is named", async () => {
    const root = folder({
      ...many(["a/keep.rs", "a/x.gen.rs", "a/b/y.gen.rs", "a/out/z.rs"]),
      ".gitignore": "*.gen.rs\r\nout/\r\n",
      "a/b/.gitignore": "!y.gen.rs\n",
    });
    git(root, "init", "-q");
    expect(discovered(root)).toEqual(["a/b/y.gen.rs", "a/keep.rs"]);
    expect(discovered(join(root, "a"))).toEqual(["b/y.gen.rs", "keep.rs"]);
    expect(discovered(root, { paths: ["a/x.gen.rs", "a/out"] })).toEqual(["a/out/z.rs", "a/x.gen.rs"]);
  });

  test("gives each file once, however it is reached", async () => {
    const root = folder(many(["a/one.rs", "b/two.rs"]));
    expect(discovered(join(root, "a"), { paths: ["..", ".", "./one.rs", join(root, "b")] })).toEqual([
      "../b/two.rs",
      "one.rs",
    ]);
  });

  test("takes rusticate's selectors", () => {
    const root = crate(
      many([
        "src/Stack.rs",
        "src/lib.rs",
        "tests/TestStack.rs",
        "benches/bench_Stack.rs",
        "examples/a.rs",
        "tools/b.rs",
      ]),
    );
    const read = (...words) => runJson(root, ["holes", ...words]).files.map(({ path }) => path);
    expect(read("-c", "-l", "Verus")).toEqual([
      "benches/bench_Stack.rs",
      "src/Stack.rs",
      "src/lib.rs",
      "tests/TestStack.rs",
    ]);
    expect(read("-d", "examples", "tools", "-f", "src/lib.rs")).toEqual(["examples/a.rs", "src/lib.rs", "tools/b.rs"]);
    expect(read("-m", "Stack")).toEqual(["benches/bench_Stack.rs", "src/Stack.rs", "tests/TestStack.rs"]);
  });

  test("a word that is an existing path is a path", () => {
    const root = folder({ "admit/a.rs": "verus! { proof fn f() { assume(x); } }", "b.rs": ONE_HOLE });
    expect(runJson(root, ["review", "admit"]).findings).toMatchObject([{ rule: "assume", path: "admit/a.rs" }]);
  });

  test("no sources is an error", () => {
    const root = folder();
    mkdirSync(join(root, "empty"));
    expect(run(root, ["review"])).toMatchObject({ status: 2, stderr: ".: error: no .rs file found\n" });
  });
});

test("file names stay names", () => {
  const names = ["-dash.rs", "1.rs", "a b/ü[1](x)*{a,b}.rs", "x=y.rs"];
  expect(runJson(folder(many(names, ONE_HOLE)), ["review", ...names]).findings.map(({ path }) => path)).toEqual(names);
});

test("20,000 path arguments", () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `${index % 100}/${index}.rs`);
  expect(runJson(folder(many(names, ONE_HOLE)), ["holes", ...names]).sites).toHaveLength(names.length);
});

test("control characters never reach the terminal raw", () => {
  const escape = "\u001b]0;title\u0007\u009b2J\u202e";
  const text = `verus! { proof fn f() {\n assume("${escape}" == a); // proofsweep: allow(admit) -- ${escape}\n admit(); /* ${escape} */ } }`;
  const root = folder({ [`a${escape}\n.rs`]: text, [`b${escape}.rs`]: "/*" });
  const commands = [
    ["review"],
    ["holes"],
    ["outline"],
    ["parse", "--erased"],
    ["axioms"],
    ["trust"],
    ["count", "loc", "--by", "line"],
    ["fix"],
  ];
  for (const words of [
    ...commands,
    ...["short", "json", "sarif", "github"].map((format) => ["review", "--format", format]),
  ]) {
    const { stdout, stderr } = run(root, words);
    expect(stdout).not.toBe("");
    expect(stdout + stderr, words.join(" ")).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  }
});

test("a closed pipe is no error", () => {
  const root = folder({ "a.rs": ONE_HOLE.repeat(5000) });
  const done = spawnSync("sh", ["-c", '"$0" "$1" review | head -n 1', process.execPath, BIN], {
    cwd: root,
    encoding: "utf8",
  });
  expect([done.stdout, done.stderr]).toEqual([expect.stringMatching(/^error\[admit\].*\n$/), ""]);
});

test("output is the same for any number of jobs", () => {
  const filler = `// ${"x".repeat(60)}\n`.repeat(400);
  const root = crate(
    many(
      Array.from({ length: 400 }, (_, index) => `src/m${index}.rs`),
      `extern crate a;\n${filler}${ONE_HOLE}`,
    ),
  );
  const said = (jobs) => run(root, ["review", "holes", "imports", "--format", "json", "--jobs", jobs]).stdout;
  const alone = said("1");
  expect(JSON.parse(alone).findings.filter(({ rule }) => rule === "admit")).toHaveLength(400);
  expect(said("3")).toBe(alone);
});

test("under a small heap, a file that would not fit is refused and the rest is reported", () => {
  const root = folder({ "dense.rs": "struct A;".repeat(1_000_000), "good.rs": ONE_HOLE });
  const env = { NODE_OPTIONS: "--max-old-space-size=128" };
  const { findings, problems, status } = runJson(root, ["review"], { env });
  expect(problems).toMatchObject([{ path: "dense.rs", message: expect.stringContaining("too large for Node's heap") }]);
  expect(findings).toMatchObject([{ path: "good.rs" }]);
  expect(status).toBe(2);
});

test("a worker gives the same findings as the main thread, for rules that need trees and whole crates", () => {
  const module = (index) =>
    `// ${"x".repeat(30_000)}\nuse std::fmt::Debug;\npub fn f${index}() { std::collections::HashMap::<u8, u8>::new(); }\n`;
  const indexes = Array.from({ length: 300 }, (_, index) => index);
  const root = crate({
    "src/lib.rs": indexes.map((index) => `pub mod m${index};\n`).join(""),
    ...Object.fromEntries(indexes.map((index) => [`src/m${index}.rs`, module(index)])),
  });
  const said = (jobs) => run(root, ["review", "all", "--format", "json", "--jobs", jobs]).stdout;
  const alone = said("1");
  expect(JSON.parse(alone).findings.filter(({ rule }) => rule === "qualified-paths")).toHaveLength(300);
  expect(said("3")).toBe(alone);
});
