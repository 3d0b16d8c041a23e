import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addedEntries } from "../../src/engine/baseline/matching.js";
import { LEMMA, baselined, entriesOf, placesOf, review, verdictOf, verus } from "../support/baseline.js";
import { run, runJson, writeFiles } from "../support/project.js";

const ASSUMER = "proof fn f(x: int) ensures q(x) { assume(p(x)); }";

// prettier-ignore
test.for([
  ["a further postcondition", LEMMA, LEMMA.replace("q(x)", "q(x), false"), "restated"],
  ["a dropped precondition", LEMMA, LEMMA.replace("requires x > 0", ""), "restated"],
  ["a precondition that becomes a postcondition", LEMMA, LEMMA.replace("requires x > 0 ensures", "ensures x > 0,"), "restated"],
  ["a wider type", LEMMA.replace("int", "nat"), LEMMA, "restated"],
  ["a dropped bound of the impl", `impl<T: Ord> S<T> { ${LEMMA} }`, `impl<T> S<T> { ${LEMMA} }`, "restated"],
  ["another condition", ASSUMER, ASSUMER.replace("p(x)", "!p(x)"), "restated"],
  ["a first contract", "#[verifier::external_body] fn f() {}", "#[verifier::external_body] fn f() ensures p() {}", "restated"],
  ["swapped parameters", "axiom fn f(a: int, b: int) ensures a < b;", "axiom fn f(b: int, a: int) ensures a < b;", "restated"],
  ["a parameter that a quantifier no longer hides", "axiom fn f(x: int) ensures forall|x: int| p(x);", "axiom fn f(y: int) ensures forall|x: int| p(y);", "restated"],
  ["a renamed parameter and field", "axiom fn f(x: S) ensures x.x;", "axiom fn f(y: S) ensures y.y;", "restated"],
  ["reordered clauses", LEMMA, LEMMA.replace("p(x), q(x)", "q(x), p(x)"), "known"],
  ["a renamed parameter", LEMMA, LEMMA.replaceAll("x", "n"), "known"],
  ["triggers", "axiom fn f() ensures forall|i: int| #![auto] p(i);", "axiom fn f() ensures forall|i: int| #[trigger] p(i);", "known"],
  ["another crate of the standard library", "axiom fn f(r: std::rc::Rc<u8>) -> core::cmp::Ordering ensures p(r);", "axiom fn f(r: alloc::rc::Rc<u8>) -> std::cmp::Ordering ensures p(r);", "known"],
  ["more proof", LEMMA, LEMMA.replace("admit", "assert(true); admit"), "known"],
  ["the signature of a function that promises nothing", "#[verifier::external_body] fn f() {}", "#[verifier::external_body] fn f(n: u8) {}", "known"],
  ["another spelling of the attribute", "#[verifier::external_body] fn f() ensures p() {}", "#[verifier(external_body)] fn f() ensures p() {}", "known"],
  ["a renamed lemma", LEMMA, LEMMA.replace("fn f", "fn g"), "known"],
  ["a renamed axiom", "axiom fn f() ensures p();", "axiom fn g() ensures p();", "known"],
  ["a renamed function around an assume", ASSUMER, ASSUMER.replace("fn f", "fn g"), "known"],
  ["a move into a module", LEMMA, `mod m { ${LEMMA} }`, "known"],
  ["a copy under another name", LEMMA, LEMMA + LEMMA.replace("fn f", "fn g"), "new"],
  ["a rename with a new claim", LEMMA, LEMMA.replace("fn f", "fn g").replace("q(x)", "false"), "new, fixed"],
  ["an assume that passes to a function with another contract", ASSUMER, ASSUMER.replace("fn f", "fn g").replace("q(x)", "false"), "new, fixed"],
  ["a hole that is closed here and opened there", ASSUMER, `proof fn f() {} ${ASSUMER.replace("fn f", "fn g")}`, "new, fixed"],
  ["a function with nothing to know it by", "proof fn f() { admit(); }", "proof fn g() { admit(); }", "new, fixed"],
])("%s", async ([, before, after, verdict]) => {
  const root = await baselined({ "src/lib.rs": verus(before) });
  writeFiles(root, { "src/lib.rs": verus(after) });
  expect(await verdictOf(root)).toBe(verdict);
});

test("a restated site shows both statements and the clauses that differ, and pruning does not accept it", async () => {
  const root = await baselined({ "src/lib.rs": verus(LEMMA) });
  const recorded = entriesOf(root);
  writeFiles(root, { "src/lib.rs": verus(LEMMA.replace("q(x)", "r(x)")) });
  const { stdout, status } = run(root, ["review", "--prune-baseline"]);
  expect(stdout).toContain("error[admit]: restated since the baseline: it has `ensures r(x)` for `ensures q(x)`");
  expect(stdout).toContain("= was: proof fn f(x: int) requires x > 0 ensures p(x), q(x)\n");
  expect(stdout).toContain("= now: proof fn f(x: int) requires x > 0 ensures p(x), r(x)\n");
  expect([status, entriesOf(root)]).toEqual([1, recorded]);
  expect(runJson(root, ["review"]).findings[0].restated).toMatchObject({
    removed: ["ensures q(x)"],
    added: ["ensures r(x)"],
  });
  expect(run(root, ["review", "--format", "github"]).stdout).toContain("%0Awas: proof fn f(x: int)");
});

test("the message shows where a long clause differs", async () => {
  const long = (end) => verus(`axiom fn f() ensures ${"a() && ".repeat(30)}${end};`);
  const root = await baselined({ "src/lib.rs": long("b()") });
  writeFiles(root, { "src/lib.rs": long("c()") });
  expect((await review(root)).findings[0].message).toMatch(/has `… && a\(\) && c\(\)` for `… && a\(\) && b\(\)`$/);
});

describe("a site that moves to another file", () => {
  async function moved(code = LEMMA, after = code) {
    const root = await baselined({ "src/a.rs": verus(code), "src/b.rs": "", "src/c.rs": "" });
    writeFiles(root, { "src/a.rs": "", "src/b.rs": verus(after) });
    return root;
  }

  test.for([LEMMA, ASSUMER])("is known to a run on both files, or on either: %s", async (code) => {
    const root = await moved(code);
    for (const paths of [[], ["src/a.rs"], ["src/b.rs"]]) expect(await verdictOf(root, { paths })).toBe("known");
  });

  test.for([[[]], [["src/a.rs"]], [["src/b.rs"]]])("gets its new place from pruning %j", async ([paths]) => {
    const root = await moved();
    await review(root, { paths, baselineAction: "prune" });
    expect(placesOf(root)).toEqual(["src/b.rs f"]);
  });

  test("is restated if it changes on the way", async () => {
    const root = await moved(LEMMA, LEMMA.replace("q(x)", "false"));
    expect([await verdictOf(root), await verdictOf(root, { paths: ["src/b.rs"] })]).toEqual(["restated", "restated"]);
  });

  test("permits no copy, even in a run that reads only the copy", async () => {
    const root = await moved();
    writeFiles(root, { "src/c.rs": verus(LEMMA) });
    expect([await verdictOf(root), await verdictOf(root, { paths: ["src/c.rs"] })]).toEqual(["new", "new"]);
  });

  test("is not taken from a file that cannot be read", async () => {
    const root = await moved();
    writeFiles(root, { "src/a.rs": `/* ${LEMMA}` });
    expect(await verdictOf(root, { paths: ["src/b.rs"] })).toBe("new");
  });

  test("takes the findings of other rules along, if the whole file moves", async () => {
    const code = `extern crate a;\n${verus(LEMMA)}`;
    const root = await baselined({ "src/a.rs": code }, 'extend-select = ["no-extern-crate"]');
    rmSync(join(root, "src/a.rs"));
    writeFiles(root, { "src/a/mod.rs": code });
    expect([entriesOf(root).length, await verdictOf(root)]).toEqual([2, "known"]);
  });
});

test("of two baselines, the later adds a restated or further site, and no moved or renamed one", async () => {
  const entriesFor = async (files) => entriesOf(await baselined(files));
  const before = await entriesFor({ "src/a.rs": verus(LEMMA) });
  const added = async (code) => addedEntries(before, await entriesFor({ "src/b.rs": verus(code) })).length;
  expect(await added(LEMMA.replace("fn f", "fn g"))).toBe(0);
  expect(await added(LEMMA.replace("q(x)", "false"))).toBe(1);
  expect(await added(LEMMA.replace("admit();", "admit(); admit();"))).toBe(1);
  const unstated = before.map((entry) => ({ ...entry, statement: undefined }));
  expect([addedEntries(unstated, before).length, addedEntries(before, unstated).length]).toEqual([0, 1]);
});
