import { describe, expect, test } from "vitest";
import { erase, eraseWithin } from "../../src/syntax/erasure.js";
import { excerptsAround, withoutArguments } from "../../src/syntax/excerpts.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { TreeBudgetExceeded, loadGrammar, treeErrors } from "../../src/syntax/tree-sitter.js";

const grammar = await loadGrammar();
const erased = (text) => erase(new SourceFile("a.rs", text)).text;
const squeezed = (text) => text.replace(/\s+/g, "");
const everyX = (tokens) => tokens.all("<ident>").filter((index) => tokens.is(index, "X"));
function cut(text, tokens, spans) {
  const excerpts = spans.map(({ first, last }) => tokens.range(first, last));
  return { excerpts, kept: excerpts.map(({ start, end }) => text.slice(start, end)).join("") };
}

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

test.for([
  ["fn a() { let = = } impl<T: X> S { fn b() {} fn c(x: X) { d(); } }", "impl<T: X> S { fn c(x: X) { } }"],
  ["fn a() { b(); for i in c { d(); S { e: X }.f(); g(); } X }", "{ for i in c { d(); S { e: X }.f(); g(); } X }"],
  ["fn a() { b(); if c { d(); match e { F => X }; g() } h(); }", "{ { match e { F => X }; } }"],
  ["fn a() { b(); m! { c; { d; X } } }", "{ m! { c; { d; X } } }"],
  ["fn a() { b(); trait T { fn c(); fn d(x: X); } }", "{ b(); trait T { fn c(); fn d(x: X); } }"],
  ["impl<T: X> S { fn a() { b(); X } }", "impl<T: X> S { fn a() { X } }"],
  ["impl S { fn a() { X } fn b(x: X) { c(); X } const C: u8 = X; }", "{ X } fn b(x: X) { X } const C: u8 = X;"],
  ["fn a() { for b in c { d(); } let e = X; }", "{ let e = X; }"],
  ["macro_rules! m { () => { fn a() { X } } } fn b() { macro_rules! n { () => { X } } }", ""],
  ["verus! { fn a() -> (r: u8) ensures r@ > 0 { b(); assert(c); X } }", "{ X }"],
  ["verus! { fn a() -> (r: X) ensures r@ > 0 { b(); } }", "fn a() -> X { }"],
  ["verus! { fn a() requires X { assert(X); } spec fn b() -> int { X } }", ""],
])("only what is around each X is parsed in %s", ([source, parsed]) => {
  const file = new SourceFile("a.rs", source);
  const { tokens } = file;
  const spans = excerptsAround(file, everyX(tokens));
  const { text } = eraseWithin(file, spans);
  const { excerpts, kept } = cut(text, tokens, spans);
  expect(squeezed(kept)).toBe(squeezed(parsed));
  if (parsed !== "") expect(grammar.withTree(text, treeErrors, { excerpts })).toEqual([]);
});

test.for([
  ["fn f() { g(a, b).h(X); }", "fn f() { g().h(X); }"],
  ["fn f() { g(h::<u8>(a, b), X); }", "fn f() { g(h::<u8>(), X); }"],
  ["fn f() { let X = (a, b); }", "fn f() { let X = (a, b); }"],
  ["fn f() { if !(a && X) { return !(b && X); } }", "fn f() { if !(a && X) { return !(b && X); } }"],
  ["fn f() { let a = vec![X, b]; }", "fn f() { let a = vec![]; }"],
])("arguments that no query needs are not parsed in %s", ([source, parsed]) => {
  const file = new SourceFile("a.rs", source);
  const { tokens } = file;
  const spans = withoutArguments(file, [{ first: 0, last: tokens.count - 1 }], everyX(tokens));
  const { excerpts, kept } = cut(source, tokens, spans);
  expect(kept).toBe(parsed);
  expect(grammar.withTree(source, treeErrors, { excerpts })).toEqual([]);
});
