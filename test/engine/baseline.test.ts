import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { crate, folder, run, runJson, writeFiles } from "../support/project.js";
import { CLEAN, ONE_HOLE, ONE_NOTE } from "../support/samples.js";

const textOf = (root, path = "known.json") => readFileSync(join(root, path), "utf8");
const entriesOf = (root) => JSON.parse(textOf(root)).entries.map(({ path, rule, count }) => `${path} ${rule} ${count}`);
const against = (root, ...words) => runJson(root, ["review", "--baseline", "known.json", ...words]);

function baselined(files, ...words) {
  const root = crate(files);
  expect(run(root, ["review", ...words, "--write-baseline", "known.json"]).status).toBe(0);
  return root;
}

test("is versioned and sorted, with a line for each entry", () => {
  const root = baselined(
    { "src/b.rs": ONE_NOTE, "src/a.rs": ONE_HOLE.replace("admit();", "admit(); admit ( );") },
    "admit",
    "external-body",
  );
  expect(textOf(root)).toBe(`{
  "version": 2,
  "rules": ["admit","external-body"],
  "entries": [
    {"path":"src/a.rs","item":"f","rule":"admit","text":"admit()","count":2,"statement":["signature proof fn f()"]},
    {"path":"src/b.rs","item":"g","rule":"external-body","text":"#[verifier::external_body]","count":1,"statement":["signature fn g()"]}
  ]
}
`);
  expect(readdirSync(root).sort()).toEqual(["Cargo.toml", "known.json", "src"]);
});

describe("identity", () => {
  const before = "verus! { proof fn f() { assume(p(a, b)); } }";
  test.for([
    [
      "moved and reformatted",
      "\r\n\r\nverus! {\r\nproof fn e() {}\r\nproof fn f() {\r\n\tassume(p(\r\n a, // why\r\n b,\r\n));\r\n} }",
      0,
    ],
    ["a second identical hole", before.replace("assume", "assume(p(a, b)); assume"), 1],
    ["another condition", before.replace("a, b", "b, a"), 1],
    ["another function", before.replace("fn f", "fn f() {} proof fn g"), 1],
  ])("%s", ([, after, count]) => {
    const root = baselined({ "src/lib.rs": before });
    writeFiles(root, { "src/lib.rs": after });
    const { findings, status } = against(root);
    expect([findings.length, status]).toEqual([count, count]);
  });

  test("a long condition is told apart by its end", () => {
    const long = (end) => `verus! { proof fn f() { assume(${"a && ".repeat(100)}${end}); } }`;
    const root = baselined({ "src/lib.rs": long("x") });
    writeFiles(root, { "src/lib.rs": long("y") });
    expect(against(root).status).toBe(1);
  });
});

test("fixed entries are reported and pruned, and pruning accepts nothing new", () => {
  const root = baselined({ "src/a.rs": ONE_HOLE, "src/b.rs": ONE_HOLE, "src/c.rs": ONE_HOLE });
  writeFiles(root, { "src/a.rs": CLEAN, "src/d.rs": ONE_NOTE + ONE_HOLE.replace("f()", "h()") });
  rmSync(join(root, "src/b.rs"));
  expect(against(root).fixed.map(({ path }) => path)).toEqual(["src/a.rs", "src/b.rs"]);
  expect(against(root, "--prune-baseline").status).toBe(1);
  expect(entriesOf(root)).toEqual(["src/c.rs admit 1"]);
});

test("a run on some files or rules leaves the other entries alone", () => {
  const root = baselined({ "src/a.rs": ONE_HOLE + ONE_NOTE, "src/b.rs": ONE_HOLE });
  const whole = textOf(root);
  for (const part of [["src/b.rs"], ["admit"]]) {
    expect(against(root, ...part).fixed).toEqual([]);
    against(root, "--prune-baseline", ...part);
    run(root, ["review", "--write-baseline", "known.json", ...part]);
    expect(textOf(root)).toBe(whole);
  }
});

test("entries of a file that cannot be read are neither fixed nor dropped", () => {
  const root = baselined({ "src/a.rs": ONE_HOLE });
  writeFiles(root, { "src/a.rs": `/* ${ONE_HOLE}` });
  expect(against(root)).toMatchObject({ fixed: [], status: 2 });
  run(root, ["review", "--write-baseline", "known.json"]);
  expect(entriesOf(root)).toEqual(["src/a.rs admit 1"]);
});

test("it holds from a subfolder, and for each project below a folder", () => {
  const project = (name) => ({
    [`${name}/proofsweep.toml`]: 'baseline = "known.json"',
    [`${name}/src/lib.rs`]: ONE_HOLE,
  });
  const root = folder({ ...project("one"), ...project("two") });
  run(root, ["review", "--write-baseline"]);
  expect(entriesOf(join(root, "two"))).toEqual(["src/lib.rs admit 1"]);
  expect([root, join(root, "one/src")].map((cwd) => run(cwd, ["review"]).status)).toEqual([0, 0]);
  expect(run(root, ["review", "--no-baseline"]).status).toBe(1);
});

test("a BOM, CRLF or UTF-16 changes nothing", () => {
  const root = baselined({ "src/a.rs": ONE_HOLE });
  const text = textOf(root);
  for (const saved of [`\uFEFF${text}`, text.replaceAll("\n", "\r\n"), Buffer.from(`\uFEFF${text}`, "utf16le")]) {
    writeFiles(root, { "known.json": saved });
    expect(against(root).status).toBe(0);
  }
});

test.for([
  ["{", "not JSON"],
  ['{\n<<<<<<< HEAD\n"version": 1', "merge conflict"],
  ['{"version": 3}', "needs a newer proofsweep"],
  ['{"version": 1, "entries": [{"path": "a"}]}', "entries.0.item"],
])("the broken baseline %j is named and never overwritten", ([text, cause]) => {
  const root = crate({ "src/a.rs": ONE_HOLE, "known.json": text });
  const { stderr, status } = run(root, ["review", "--write-baseline", "known.json"]);
  expect(stderr).toMatch(/^known\.json: error: /);
  expect(stderr).toContain(cause);
  expect([status, textOf(root)]).toEqual([2, text]);
});

describe("init", () => {
  test("makes a project pass, and then any new trust site fail", () => {
    const root = crate({ "src/lib.rs": ONE_HOLE });
    expect(run(root, ["init"])).toMatchObject({ status: 0, stdout: expect.stringContaining("review --staged") });
    expect(run(root, ["review"])).toMatchObject({
      status: 0,
      stdout: "No new findings in 1 file (1 in the baseline).\n",
    });
    writeFiles(root, { "src/lib.rs": ONE_HOLE + ONE_NOTE });
    expect(runJson(root, ["review"])).toMatchObject({ status: 1, findings: [{ rule: "external-body" }] });
  });

  test("overwrites nothing", () => {
    const root = crate({ "src/lib.rs": ONE_HOLE, "proofsweep.toml": "# mine\n", "proofsweep-baseline.json": "mine" });
    expect(run(root, ["init"]).stdout).toContain("Kept proofsweep.toml");
    expect([textOf(root, "proofsweep.toml"), textOf(root, "proofsweep-baseline.json")]).toEqual(["# mine\n", "mine"]);
  });

  test("writes nothing while a file cannot be read, and keeps an exclusion that cures it", () => {
    const root = crate({ "src/lib.rs": ONE_HOLE, "drafts/a.rs": "{" });
    expect(run(root, ["init"]).status).toBe(2);
    expect(existsSync(join(root, "proofsweep.toml"))).toBe(false);
    expect([run(root, ["init", "--exclude", "drafts"]).status, run(root, ["review"]).status]).toEqual([0, 0]);
  });
});
