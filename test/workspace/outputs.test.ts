// No output replaces an input or a stream, and nothing that we start outlives us.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { BIN, crate, folder, linkTo, manifest, run, runJson } from "../support/project.js";
import { ONE_HOLE } from "../support/samples.js";
import { needs } from "../support/tools.js";

const read = (root, path) => readFileSync(join(root, path), "utf8");
const shell = (cwd, script) =>
  spawnSync("sh", ["-c", `sweep() { "$0" "${BIN}" "$@"; }; ${script}`, process.execPath], { cwd, encoding: "utf8" });

describe("an output is refused where it would replace", () => {
  const FILES = {
    "src/lib.rs": 'include!("a.in");',
    "src/a.in": ONE_HOLE,
    "alias.txt": linkTo("src/lib.rs"),
    "proofsweep.toml": 'baseline = "known.json"\n[[team-rules]]\nid = "x"\nquery = "x.scm"\nmessage = "x"\n',
    "other.toml": "",
    "x.scm": "(while_expression) @finding",
    "known.json": '{"version": 1, "entries": []}',
    "other.json": '{"version": 1, "entries": []}',
  };
  test.for([
    ["src/lib.rs", "review", "--log"],
    ["src/a.in", "holes", "-o"],
    ["src/a.in", "holes", "src/lib.rs", "--log"],
    ["src/a.in", "report", "-o"],
    ["alias.txt", "count", "loc", "-o"],
    ["Cargo.toml", "trust", "-o"],
    ["proofsweep.toml", "rules", "-o"],
    ["other.toml", "review", "--config", "other.toml", "-o"],
    ["x.scm", "holes", "-o"],
    ["known.json", "holes", "-o"],
    ["other.json", "review", "--baseline", "other.json", "-o"],
    ["src/lib.rs", "review", "--write-baseline"],
    ["src/lib.rs", "stdlib", "analyze", "-o"],
  ])("%s, by %s %s", ([path, ...words]) => {
    const root = crate(FILES);
    const before = read(root, path);
    expect(run(root, [...words, path])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no output is written"),
    });
    expect(read(root, path)).toBe(before);
  });

  test("the other output", () => {
    expect(run(crate(FILES), ["holes", "-o", "a.txt", "--log", "./a.txt"]).status).toBe(2);
  });
});

test.for([
  ["/dev/stdout", ">"],
  ["/dev/stderr", "2>"],
  ["/dev/fd/3", "3>"],
  ["stream", "2>"],
  ["job.log", "2>"],
])("%s is written to in its turn", ([name, redirection]) => {
  const descriptor = redirection.slice(0, -1) || 1;
  const root = folder({ "a.rs": ONE_HOLE, stream: linkTo("/dev/stderr") });
  shell(
    root,
    `{ echo before >&${descriptor}; sweep holes --format short -o ${name}; echo after >&${descriptor}; } ${redirection} job.log`,
  );
  expect(read(root, "job.log")).toMatch(/^before\n.*a\.rs:4:5: error.*after\n$/s);
});

describe("a baseline", () => {
  const names = Array.from({ length: 8 }, (_, index) => `m${index}.rs`);

  test("that several runs write at once loses no entry", async () => {
    const root = folder(Object.fromEntries(names.map((name) => [name, ONE_HOLE])));
    const start = (name) =>
      spawn(process.execPath, [BIN, "review", name, "--write-baseline", "known.json"], { cwd: root, stdio: "ignore" });
    await Promise.all(names.map((name) => once(start(name), "exit")));
    expect(JSON.parse(read(root, "known.json")).entries.map(({ path }) => path)).toEqual(names);
    expect(readdirSync(root)).toEqual(["known.json", ...names]);
  });

  test("waits for a lock, but not for one that a killed run left", () => {
    const root = folder({ "a.rs": ONE_HOLE, ".known.json.proofsweep-lock": "" });
    const words = ["review", "--write-baseline", "known.json"];
    expect([run(root, words, { timeout: 3000 }).status, existsSync(join(root, "known.json"))]).toEqual([null, false]);
    utimesSync(join(root, ".known.json.proofsweep-lock"), 0, 0);
    expect(run(root, words).status).toBe(0);
  });
});

describe("fix --verify", () => {
  const GROUPED = "use std::{fmt, io};\n";

  test("undoes a fix although the command removes temporary files", () => {
    const root = folder({ "a.rs": `\uFEFF${GROUPED}` });
    expect(run(root, ["fix", "grouped-imports", "--verify", "rm -f .proofsweep-*; grep -q '{fmt' a.rs"]).status).toBe(
      1,
    );
    expect([read(root, "a.rs"), readdirSync(root)]).toEqual([`\uFEFF${GROUPED}`, ["a.rs"]]);
  });

  test("counts a run that passes its time limit as failed", () => {
    const root = folder({ "a.rs": GROUPED });
    const verify = (command) => run(root, ["fix", "grouped-imports", "--verify-timeout", "1", "--verify", command]);
    expect([verify("grep -q '{fmt' a.rs || sleep 600").status, read(root, "a.rs")]).toEqual([1, GROUPED]);
    expect(verify("sleep 600")).toMatchObject({ status: 2, stderr: expect.stringContaining("timed out") });
  });
});

describe("a program that cargo starts ends", () => {
  const HANGS =
    'fn main() { std::fs::write("pid", std::process::id().to_string()).unwrap(); loop { std::thread::park() } }';
  const hangingCrate = () => crate({ "Cargo.toml": manifest(), "build.rs": HANGS, "src/lib.rs": "" });
  const hasEnded = (root) =>
    /^(?:Z|$)/.test(spawnSync("ps", ["-o", "stat=", "-p", read(root, "pid")], { encoding: "utf8" }).stdout.trim());

  test.for(["SIGTERM", "SIGKILL"])("when we get %s", async (signal, context) => {
    needs(context, "cargo");
    const root = hangingCrate();
    const child = spawn(process.execPath, [BIN, "compile", "--offline"], { cwd: root, stdio: "ignore" });
    await vi.waitFor(() => expect(read(root, "pid")).not.toBe(""), 60_000);
    expect(hasEnded(root)).toBe(false);
    child.kill(signal);
    await vi.waitFor(() => expect(hasEnded(root)).toBe(true), 10_000);
  });

  test("when mirify's time is up", (context) => {
    needs(context, "cargo");
    const { projects } = runJson(hangingCrate(), ["stdlib", "mirify", "--offline", "--timeout", "3"]);
    expect(projects).toMatchObject([{ status: "failed", reason: "cargo timed out" }]);
  });
});
