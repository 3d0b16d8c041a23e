import { describe, expect, test } from "vitest";
import { erase } from "../../src/syntax/erasure.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { TreeBudgetExceeded, loadGrammar, treeErrors } from "../../src/syntax/tree-sitter.js";

const grammar = await loadGrammar();
const erased = (text) => erase(new SourceFile("a.rs", text)).text;
const squeezed = (text) => text.replace(/\s+/g, "");

describe("erasure leaves Rust that the grammar accepts", () => {
  test.for([
    ["pub open spec fn f(s: Seq<int>) -> bool { s =~= s }", "pub fn f(s: Seq<int>) -> bool {}"],
    ["fn f(tracked p: P) -> (tracked r: u8) requires a ==> b { 1 }", "fn f(p: P) -> u8 { 1 }"],
    ["fn f(Ghost(g): Ghost<int>) { g(Ghost(a@ + 1)); }", "fn f(Ghost(g): Ghost<int>) { g(Ghost()); }"],
    ["fn f() { match a { A => assert(b), B => proof { c }, } }", "fn f() { match a { A => {}, B => {}, } }"],
    ["fn f() { for i in it: 0..n invariant a { b(); } }", "fn f() { for i in 0..n { b(); } }"],
    ["fn f() { let c = |x| -> (r: u8) ensures r > 0 { x }; }", "fn f() { let c = |x| -> u8 { x }; }"],
    ["fn f() { a[0] = #[verifier::truncate] (n as u8); }", "fn f() { a[0] = (n as u8); }"],
    ["fn f() { if { ||| a ||| b } { c(); } }", "fn f() { if { a || b } { c(); } }"],
    ["exec const C: u8 ensures C == 1 { 1 }", "const C: u8 = 1;"],
    ["spec const N: int = 3int;", "const N: int;"],
    ["tracked struct S { pub ghost n: nat } enum E { A(tracked P) }", "struct S { pub n: nat } enum E { A(P) }"],
    ["broadcast use a, b; pub broadcast group g { a } global size_of usize == 8; struct S;", "struct S;"],
    ["pub assume_specification[ f ](x: u8) ensures x > 0; struct S;", "struct S;"],
    [
      "fn f(a: Set::<u8>) { let b: Seq::<u8> = g::<Map::<A, B>>(); }",
      "fn f(a: Set<u8>) { let b: Seq<u8> = g::<Map<A, B>>(); }",
    ],
    ["fn g() { u8::<E>(s); }", "fn g() { f::<E>(s); }"],
    ["fn g() { <S::<T> as R>::h::<U>(1 << k::<U>()); }", "fn g() { <S<T> as R>::h::<U>(1 << k::<U>()); }"],
    ["impl<T: > S<T> {}", "impl<T> S<T> {}"],
    ['unsafe extern "C" { safe fn f(); }', 'extern "C" { fn f(); }'],
    ["fn f() { m!(a =~= b, ~c); }", "fn f() { m!(a == b, c); }"],
  ])("%s", ([verus, rust]) => {
    const text = erased(`verus! {\n${verus}\n}`);
    expect(squeezed(text)).toBe(squeezed(rust));
    expect(grammar.withTree(text, treeErrors)).toEqual([]);
  });
});

test("exec code that has to be erased is owned up to", () => {
  const text = "verus! { exec static S: u8 ensures S == 1 { let a = 1; a } }";
  const { unread } = erase(new SourceFile("a.rs", text));
  expect(unread.map(({ start, end }) => text.slice(start, end))).toEqual(["let a = 1; a"]);
});

test("queries that run together get their own matches, at the source's offsets", () => {
  const text = "// 🦀\nverus! { spec fn a() {} struct B; }";
  const queries = ["; é\n(struct_item name: (_) @name)", "(function_item name: (_) @name)"];
  const names = grammar.withTree(erased(text), (tree) =>
    grammar
      .match(tree, queries)
      .map((matches) => matches.map(({ name }) => text.slice(name.startIndex, name.endIndex))),
  );
  expect(names).toEqual([["B"], ["a"]]);
});

test("a parse past its budget is cancelled, and the next one starts afresh", () => {
  expect(() => grammar.withTree("fn f() { a + b; }\n".repeat(5000), treeErrors, { budgetMs: -1 })).toThrow(
    TreeBudgetExceeded,
  );
  expect(grammar.withTree("struct S;", (tree) => tree.rootNode.toString())).toBe(
    "(source_file (struct_item name: (type_identifier)))",
  );
});

test("a Verus signature outside `verus!` is left for the grammar to refuse", () => {
  const text = "pub open fn f(x: u8) requires x > 0 {}";
  expect(erase(new SourceFile("a.rs", text)).text).toBe(text);
});
