import { expect, test } from "vitest";
import { csvLines, markdownLines } from "../../src/report/tables.js";
import { crate, folder, manifest, run, runJson } from "../support/project.js";

const PROVED = "verus! {\nfn a() {\n    assert(true);\n}\n}\n";
const totalsOf = (subject, code) => runJson(crate({ "src/lib.rs": code }), ["count", subject]).totals;

test("modes", () => {
  const code = `verus! {
    pub open spec fn a() -> int { 0 }
    pub closed spec fn b() -> int { 0 }
    uninterp spec fn c() -> int;
    broadcast axiom fn d(tracked p: P);
    fn e(g: Ghost<int>) { let ghost x = 1; proof { let tracked y = f(); } }
    struct S { ghost n: nat }
  }
  fn plain() { let ghost = 1; }`;
  expect(totalsOf("modes", code)).toEqual({
    ...{ files: 1, spec: 3, proof: 1, exec: 1, rust: 1, total: 6 },
    ...{ open: 1, closed: 1, uninterp: 1, axiom: 1, broadcast: 1, ghost: 3, tracked: 2 },
  });
});

test("constructs are counted in ghost code, and not in comments or strings", () => {
  const code = `use a as b;
  // <T as Tr>::f(), Vec<u8>, where, for i in 0..1 {}
  impl<T> Tr for Vec<T> where for<'a> &'a T: Copy {}
  fn plain(v: &[u8]) {
    assert!(<u8 as Tr>::f(1 as u8 > 0), "where Vec<u8>");
    let w = Vec::<u8>::new();
    for i in (0..3).rev() {}
    for x in &v[1..] {}
  }
  verus! {
    proof fn p<T>(v: Vec<Vec<T>>) where T: Tr ensures <T as Tr<u8>>::g() { assert(<T as Tr>::h()); }
    fn e(v: &[u8]) {
      for i in it: 0..3 invariant true {}
      for x in it: v.iter() invariant x matches 0..=9 {}
    }
  }`;
  expect(totalsOf("as", code)).toMatchObject({ total: 2, macros: 1 });
  expect(totalsOf("vec", code).total).toBe(3);
  expect(totalsOf("where", code).total).toBe(2);
  expect(totalsOf("for-loops", code)).toMatchObject({ range: 2, iterator: 2, total: 4 });
});

test("sections, folders and the ratio", () => {
  const root = crate({ "src/lib.rs": PROVED, "src/tests/a.rs": PROVED, "tests/t.rs": "fn t() {}\n", "it/x.rs": "\n" });
  const { sections, groups, totals } = runJson(root, ["count", "loc", "-c", "--by", "dir"]);
  expect(sections.map(({ name, total }) => `${name} ${total}`)).toEqual(["src 10", "tests 1"]);
  expect(groups.map(({ name }) => name)).toEqual(["src", "src/tests", "tests"]);
  expect(totals).toMatchObject({ proof: 2, exec: 4, proofToExec: 0.5 });
  const listed = runJson(root, ["count", "loc", "-c", "-t", "it"]);
  expect(listed.files.at(0)).toMatchObject({ path: "it/x.rs", section: "tests" });
  expect(run(root, ["count-loc", "-c"]).stdout).toMatch(/^Total in tests .*\n[^]*ratio: 0\.50/m);
});

test("a row for each project or crate", () => {
  const root = folder({ "a/Cargo.toml": manifest("alpha"), "a/src/lib.rs": PROVED, "b/x.rs": "fn x() {}\n" });
  const names = (args) =>
    run(root, ["count", "loc", "--format", "csv", ...args])
      .stdout.trim()
      .split("\n")
      .map((line) => line.split(",")[0]);
  expect(names(["-r", "."])).toEqual(["project", "a", "b"]);
  expect(names(["--by", "crate"])).toEqual(["crate", '"(no crate)"', '"alpha (a)"']);
});

test("the annotated source cannot act on a terminal", () => {
  const { stdout } = run(folder({ "a.rs": "// \u001b[2J\nfn a() {}\n" }), ["count", "loc", "--by", "line"]);
  expect(stdout).toContain("1 comment   | // \\u{1b}[2J\n2 rust      | fn a() {}\n");
});

test("a file that was read in part makes the count incomplete", () => {
  const root = folder({ "a.rs": "fn a() { /* open" });
  expect(runJson(root, ["count", "loc"])).toMatchObject({ status: 2, files: [{ complete: false }] });
  expect(run(root, ["count", "vec", "--format", "markdown"]).stdout).toContain("Incomplete");
});

test.for([[[]], [["lines"]], [["vec", "--by", "line"]], [["loc", "-c", "--src-dirs", "none"]]])(
  "count %j is a usage error",
  ([args]) => {
    expect(run(folder({ "a.rs": "" }), ["count", ...args])).toMatchObject({ status: 2, stdout: "" });
  },
);

test("names stay text in a spreadsheet and in Markdown", () => {
  expect(csvLines([["=1+1.rs", 'a,"b".rs', "2024-01", "a;=b", "a\nb", ".", 7]])).toEqual([
    `'=1+1.rs,"a,""b"".rs",'2024-01,"a;'=b",a\\u{a}b,.,7`,
  ]);
  expect(markdownLines([["file"], ["a|b <i>[c](d) _e_ f_g.rs"]], "l").at(-1)).toBe(
    "| a\\|b \\<i\\>\\[c\\](d) \\_e\\_ f_g.rs |",
  );
});
