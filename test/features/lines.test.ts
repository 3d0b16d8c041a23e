import { expect, test } from "vitest";
import { classifyLines } from "../../src/features/counts/lines/classify.js";
import { SourceFile } from "../../src/syntax/source-file.js";

const classify = (text) => classifyLines(new SourceFile("a.rs", text));

/** Each line starts with its class's letter, and a `T` if it is trusted. */
function expectClasses(annotated) {
  const lines = annotated.trim().split("\n");
  for (const lineEnd of ["\n", "\r\n"]) {
    const { classes, trustedLines } = classify(lines.map((line) => line.slice(2) + lineEnd).join(""));
    const found = lines.map((line, at) => `${classes[at]}${trustedLines.includes(at + 1) ? "T" : " "}${line.slice(2)}`);
    expect(found.map((line) => line.trimEnd())).toEqual(lines);
  }
}

test("functions, contracts and ghost code", () => {
  expectClasses(`
o use vstd::prelude::*;
o verus! {
s spec fn double(n: int) -> int {
s     n * 2
s }
p axiom fn given(n: int)
s     ensures n == n;
o #[verifier::rlimit(9)]
e fn run(
e     n: u8,
p     Ghost(g): Ghost<int>,
e ) -> (r: u8)
s     requires match n { _ => true },
s     returns n,
e {
p     let ghost before = n;
p     let wrapped = Ghost(n);
e     call(n, Ghost(g));
p     if n > 0 { assert(n > 0); }
e     while n > 0
p         invariant n >= 0,
e     {}
e     let f = |x: u8| -> (y: u8)
s         ensures y == x
e     { x };
e     open_atomic_invariant!(inv => v => {
p         proof { lemma(); }
e     });
e     atomic_with_ghost!(a => load();
p         ghost g => { g = 1; }
e     );
e     n
e }
e fn short() ensures true {}
o }`);
});

test("items beyond functions", () => {
  expectClasses(`
o use verus as proved;
o proved! {
o trait Shape {
o     type Unit;
e     fn sides(&self) -> (r: u8)
s         ensures r > 2;
o }
s pub assume_specification[ u8::count_ones ](n: u8) -> u32;
o broadcast use basics;
p broadcast group basics { given }
e #[derive(Clone)]
e struct Cell {
p     ghost history: Seq<u8>,
e }
o #[verifier(external)]
r fn skipped() {}
o }
o state_machine! {
s     Counter {
s         fields { pub n: int }
s         transition! { step() { update n = 1; } }
o         #[inductive(step)]
p         fn step_inductive(pre: Self, post: Self) {}
s     }
o }`);
});

test("attribute style and plain Rust", () => {
  expectClasses(`
s #[verus_spec(r =>
s     ensures r == n
s )]
e fn same(n: u8) -> u8 {
p     proof! { assert(n >= 0); }
p     #[verus_spec(invariant true)]
e     loop { return n; }
e }
o impl Plain {
r     fn new() {}
o }`);
});

test("comments and strings are told apart by the lexer", () => {
  expectClasses(`
c /* verus! {
b
c */
r /* note */ const A: &str = "/*
r
r // text
r ";
c /// Documentation`);
});

test("trusted lines keep their class", () => {
  expectClasses(`
o verus! {
o #[verus::trusted]
sTspec fn model() -> int {
c     // none
sT    0
sT}
e fn other() {}
o }`);
  expect(classify("#![cfg_attr(verus_keep_ghost, verus::trusted)]\n\nfn a() {}\n").trustedLines).toEqual([3]);
});

test("markers", () => {
  expectClasses(`
o verus! {
p fn a() {} // $line_count$Proof$
eTfn b() {} // $line_count$Trusted$
o fn c() {} // $line_count$$
c // $line_count$Spec\${$
s fn d() {}
b
c // $line_count$}$
e fn e() { "$line_count$Proof$"; }
o #[verus::line_count::ignore]
o fn f() { assert(true); }
o }
o #[verus::line_count::consider]
e fn g() {}`);
});

test("a faulty marker is a warning", () => {
  const { classes, warnings } = classify("fn a() {} // $line_count$Prof$\n// $line_count$Spec${$\n");
  expect(classes).toBe("rc");
  expect(warnings.map(({ line }) => line)).toEqual([1, 2]);
});

test.for([
  ["", 0],
  ["\n", 1],
  ["fn a() {}", 1],
  ["verus! { fn a( {\n/* open\n", 2],
])("%j has %i lines", ([text, total]) => {
  const { counts, classes } = classify(text);
  expect([counts.total, classes.length]).toEqual([total, total]);
});
