import { describe, expect, test } from "vitest";
import { siteRecords } from "../../src/features/holes/records.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { crate, run, runJson } from "../support/project.js";

const sitesIn = (code) => siteRecords(new SourceFile("a.rs", `verus! {\n${code}\n}`));
const statementsIn = (code) => sitesIn(code).map(({ statement }) => statement.text);

/** The same tokens with a comment and a line end between any two that stood apart, and none around delimiters. */
const relaid = (code) =>
  code
    .replace(/ ?([{}]) ?/g, "$1")
    .replace(/([(,])/g, "$1 ")
    .replace(/ /g, " /* c */\r\n ");

describe("a condition prints in one style", () => {
  test.each([
    "0 <= i < v.len() && v[i as int] >= -1",
    "x << 2 > y >> 1 | z & *w",
    "forall|i: int, j: int| #![trigger f(i), g(j)] f(i) ==> !g(j)",
    "exists|s: Seq<Option<&'a [u8]>>| #[trigger] size_of::<Vec<u8>>() == s.len()",
    "r is Some && r->Some_0@ =~= seq![1, 2] && s !is Empty",
    "match r { Ok(A | B) => { true } Err((e,)) => e matches Fault { code, .. } }",
    "if a { (b, c) } else { f(|x: int| -x, { d }) } == <T as Unit>::one()",
    "f({ &&& a &&& b })",
  ])("%s", (condition) => {
    expect(statementsIn(`fn f() { assume(${condition}); }`)).toEqual([condition]);
    expect(statementsIn(`fn f() { assume(${relaid(condition)}); }`)).toEqual([condition]);
  });

  test("whatever commas and spaces a formatter leaves", () => {
    const code = "fn f() { assume((match g::<A,B,>(a,b,) { A=>{1}, B=>2, }>=x*-y)); }";
    expect(statementsIn(code)).toEqual(["match g::<A, B>(a, b) { A => { 1 } B => 2 } >= x * -y"]);
  });
});

describe("a function's statement", () => {
  test.each([
    [
      "pub(crate) proof fn f<T>(x: T,) where T: Eq, requires a, b, ensures c, decreases x, { admit(); }",
      "proof fn f<T>(x: T) where T: Eq requires a, b ensures c",
    ],
    ["proof fn f() ensures p() { assume(false); }", "proof fn f() ensures p()"],
    [
      "pub broadcast axiom fn f(x: int) ensures #[trigger] p(x);",
      "broadcast axiom fn f(x: int) ensures #[trigger] p(x)",
    ],
    [
      "impl<T: Ord> S<T> { #[verifier::external_body] pub fn f(&self) -> (r: u8) ensures r > 0 no_unwind { 1 } }",
      "impl<T: Ord> S<T> { fn f(&self) -> (r: u8) ensures r > 0 no_unwind }",
    ],
    [
      "trait T { proof fn f() ensures p(); } impl T for S { proof fn f() { admit(); } }",
      "impl T for S { proof fn f() } trait T { proof fn f() ensures p() }",
    ],
    [
      "#[verus_verify(external_body)] #[verus_spec(r => ensures r > 0)] fn f() -> u8 { 1 }",
      "fn f() -> (r: u8) ensures r > 0",
    ],
    ["pub assume_specification[ u8::f ](x: u8) -> u8 returns x;", "assume_specification[u8::f](x: u8) -> u8 returns x"],
    ["proof fn f() { assert(a) by { assert(b) by { admit(); } } }", "proof fn f() { assert(b) }"],
    ["proof fn f() { assert(a) by { } admit(); }", "proof fn f()"],
    ["#[trusted] #[ensures(result > 0)] fn f() -> u8 { 1 }", "fn f() -> u8 ensures result > 0"],
    ["#[verifier::exec_allows_no_decreases_clause] fn f() ensures p() { loop {} }", "fn f()"],
    ["global size_of usize == 8;", "global size_of usize == 8"],
  ])("%s", (code, statement) => {
    expect(statementsIn(code)).toEqual([statement]);
    expect(statementsIn(relaid(code))).toEqual([statement]);
  });

  test("has a part for each condition", () => {
    expect(sitesIn("axiom fn f() requires a ensures b, c;")[0].statement.parts).toEqual([
      { role: "signature", text: "axiom fn f()" },
      { role: "requires", text: "a" },
      { role: "ensures", text: "b" },
      { role: "ensures", text: "c" },
    ]);
  });
});

test.each([
  ["#[verifier::external_body] fn f(s: &str) requires s@.len() > 0 { print(s) }", ["unchecked"]],
  ["#[verifier::external_body] fn f() -> (r: u8) ensures r > 0 { 1 }", ["claim"]],
  ["#[verifier::external_body] fn f() -> u8 { ensures(|r: u8| r > 0); 1 }", ["claim"]],
  ["#[verifier::external_body] fn f() -> ! { panic!() }", ["claim"]],
  ["#[verifier::external_body] fn f() -> Tracked<T> { Tracked::assume_new() }", ["claim", "none"]],
  ["impl Store for S { #[verifier::external_body] fn get(&self) -> u8 { 1 } }", ["claim"]],
  ["impl fmt::Debug for S { #[verifier::external_body] fn fmt(&self) { } }", ["unchecked"]],
  ["assume_specification[u8::count_ones](x: u8) -> u32;", ["unchecked"]],
  ["assume_specification[<S as PartialEq>::eq](a: &S, b: &S) -> bool;", ["claim"]],
  ["#[verifier::external_body] struct S { x: u8 }", ["none"]],
  ["#[verifier::external] fn f() { assume(p()); }", ["none", "none"]],
  ["#[verifier::external] unsafe impl Sync for S {}", ["claim"]],
  ["#[verifier::exec_allows_no_decreases_clause] fn f() { loop {} }", ["termination"]],
  ["proof fn f() ensures false { #![verifier::external_body] admit(); }", ["claim", "none"]],
  ['#[cfg_attr(feature = "fast", verifier::external_body)] fn f() { assume(p()); }', ["unchecked", "claim"]],
  ["#[cfg_attr(verus_keep_ghost, verifier::external_body)] fn f() { assume(p()); }", ["unchecked", "none"]],
])("the weights in %s", (code, weights) => {
  expect(sitesIn(code).map(({ weight }) => weight)).toEqual(weights);
});

test("holes gives statements in JSON, and in text on request", () => {
  const root = crate({ "src/lib.rs": "verus! { fn f(x: u8) { assume(x<9); } }" });
  const { sites, totals } = runJson(root, ["holes"]);
  expect(sites).toMatchObject([{ statement: "x < 9", weight: "claim" }]);
  expect(totals.weights).toEqual({ claim: 1, unchecked: 0, termination: 0, none: 0 });
  expect(run(root, ["holes"]).stdout).not.toContain("x < 9");
  expect(run(root, ["holes", "--statements"]).stdout).toContain("claim: x < 9");
});
