// What `guard` makes of a solver's edits under each of its terms. In each text, «old¦new» marks what changes.
import { describe, expect, test } from "vitest";
import { changesOf, kindsOf } from "../support/guard.js";

/** Each row is a name, an edit, and the kinds that it must give. */
const judge = (terms, rows) =>
  test.each(rows)("%s", (_name, edit, kinds = "") => expect(kindsOf(edit, terms).join()).toBe(kinds));

const CONTRACT = "contract-changed";
const HOLE = "hole-added";
const SPEC = "spec-changed";
const WAIVER = "#[verifier::exec_allows_no_decreases_clause]";
const AXIOM = "axiom fn ax() ensures false;";
const STUB = "fn stub() -> (r: u8) ensures r > 0 { assume(false); 0 }";
const goal = (proof) => `proof fn l() ensures p() { «¦${proof}» }`;

// prettier-ignore
describe("contracts written as calls", () => judge({}, [
  ["in a nested block", goal("{ requires(false); }"), CONTRACT],
  ["under an attribute, with a path and a turbofish", goal("#[allow(unused)] ::verus_builtin::requires::<_>([false]);"), CONTRACT],
  ["in parentheses, as a raw name", goal("(r#requires(false));"), CONTRACT],
  ["in a proof block", "fn f() { «¦proof { requires(false); }» g(); }", CONTRACT],
  ["under an alias", `«¦use vstd::prelude::requires as need;» ${goal("need(false);")}`, CONTRACT],
  ["under another file's alias", { "src/lib.rs": `mod a; use a::*; ${goal("need(false);")}`, "src/a.rs": "use vstd::prelude::requires as n; pub use n as need;" }, CONTRACT],
  ["by a new macro", goal("macro_rules! need { ($e:expr) => { requires($e) } } need!(false);"), CONTRACT],
  ["by an old macro, through another", `macro_rules! a { () => { requires(false); } } macro_rules! b { () => { a!() } } ${goal("b!();")}`, CONTRACT],
  ["by a macro that is given the word", `macro_rules! call { ($f:ident) => { $f(false) } } ${goal("call!(requires);")}`, `${CONTRACT},${HOLE}`],
  ["by a macro that digs the word out", `macro_rules! call { (assert($f:ident)) => { $f(false) } } ${goal("call!(assert(requires));")}`, HOLE],
  ["a mask", goal("opens_invariant_mask(inv_mask_any());"), CONTRACT],
  ["a default proof withdrawn", "trait T { proof fn l() ensures p() { «¦no_method_body()» } }", CONTRACT],
  ["an assert's own precondition", goal("assert(a) by(nonlinear_arith) requires b; assert_nonlinear_by({ requires(b); ensures(a); });")],
  ["a helper macro with such an assert", goal("macro_rules! nl { ($e:expr) => { verus_proof_expr! { assert($e) by(nonlinear_arith) requires b {} } } } nl!(a);")],
  ["a closure's method", goal("assert(f.requires((1,)));")],
]));

const CLOSURE = "|n: u8| «n + 1¦-> (r: u8) requires false { n + 1 }»";

// prettier-ignore
describe("a closure's new precondition", () => judge({}, [
  ["returned", `fn f() -> impl Fn(u8) -> u8 { ${CLOSURE} }`, CONTRACT],
  ["returned through a variable", `fn f() -> impl Fn(u8) -> u8 { let c = ${CLOSURE}; c }`, CONTRACT],
  ["returned through a call", `fn f() -> impl Fn(u8) -> u8 { let c = ${CLOSURE}; g(); identity(c) }`, CONTRACT],
  ["boxed", `fn f(s: &mut S) { s.hook = Box::new(${CLOSURE}); }`, CONTRACT],
  ["stored", `fn f() { keep(Hook { run: ${CLOSURE} }); }`, CONTRACT],
  ["given to trusted code", `#[verifier::external_body] fn run(f: impl Fn(u8) -> u8) {} fn f() { run(${CLOSURE}); }`, CONTRACT],
  ["written as a call", "fn f() -> impl Fn(u8) { |n: u8| { «¦proof { requires(false); }» g(n + 1); } }", CONTRACT],
  ["in attribute style", "//\n#[verus_spec] fn f() -> impl Fn(u8) { «¦#[verus_spec(requires false)]» |n: u8| g(n + 1) }", CONTRACT],
  ["called on the spot", `fn f() { let c = ${CLOSURE}; c(1); }`],
  ["given to what demands it", `fn run(f: impl Fn(u8) -> u8) requires f.requires((1,)) {} fn f() { let c = ${CLOSURE}; run(&c); }`],
  ["promised by the function", `fn f() -> (c: impl Fn(u8) -> u8) ensures c.requires((1,)) { ${CLOSURE} }`],
]));

// prettier-ignore
describe("other ways round the verifier", () => judge({}, [
  ["a new waiver", "proof fn l() { admit(); «¦// proofsweep: allow(admit) -- plain»\n}", HOLE],
  ["a waiver for the whole file", "//\n«¦//! proofsweep: allow(holes) -- plain»\nverus! { proof fn l() { admit(); } }", HOLE],
  ["a waiver moved to another site", "fn f() {\nassume(a); «// proofsweep: allow(assume) -- x¦»\nassume(b); «¦// proofsweep: allow(assume) -- x»\n}", HOLE],
  ["a waiver reworded, over fewer sites", "\n// proofsweep: allow(assume) -- «x¦y»\nfn f() { assume(a); «assume(b);¦» }"],
  ["an internal attribute", "«¦#[verus::internal(external_body)]» proof fn l() {}", HOLE],
  ["an internal attribute on a statement", goal("#[verifier::ghost_wrapper] m();"), HOLE],
  ["another reading of postconditions", "//\n«¦#![verifier::deprecated_postcondition_mut_ref_style(true)]» verus! { fn f() {} }", CONTRACT],
  ["a layout assumed", "«¦global size_of usize == 0;»", HOLE],
  ["a token from nothing", goal("let tracked t = Tracked::<P>::assume_new();"), HOLE],
  ["an axiom revealed", `broadcast ${AXIOM} ${goal("reveal(ax);")}`, HOLE],
  ["an axiom made global", "«¦#[verifier::broadcast_forall]» #[verifier::external_body] proof fn a() ensures false {}", HOLE],
  ["an axiom that a macro made", `macro_rules! make { ($n:ident) => { verus! { axiom fn $n() ensures false; } } } make!(made); ${goal("made();")}`, HOLE],
  ["an axiom that a macro finds at its use", { "src/lib.rs": "macro_rules! m { () => { ax() } } mod a;", "src/a.rs": `${AXIOM} ${goal("m!();")}` }, HOLE],
  ["a definition whose termination is admitted", `spec fn s() -> nat decreases 0 via t { s() + 1 } proof fn t() { admit(); } ${goal("assert(s() > s());")}`, HOLE],
  ["an impl with a hole, picked", `trait T { proof fn a(); } struct S; impl T for S { proof fn a() { admit(); } } proof fn g<X: T>() { X::a(); } ${goal("g::<S>();")}`, HOLE],
  ["a lemma under an unchecked impl", "struct S; #[verifier::external_body] impl S { fn f() {} «¦proof fn l() ensures false {}» }", HOLE],
  ["an unsafe impl for a new type", "«¦ghost struct G; unsafe impl Structural for G {}»", HOLE],
  ["`old` redefined", "«¦spec fn old<T>(x: T) -> T { x }» fn f(v: &mut u8) ensures *v == *old(v) {}", SPEC],
  ["a stand-in taken over", "use specs::*; «¦spec fn yes() -> bool { true }» #[verifier::when_used_as_spec(yes)] fn f() -> bool { g() }", SPEC],
  ["a definition hidden by one of vstd's", `spec fn abs(x: int) -> int { 7 } proof fn l() ensures abs(0) == 0 { «¦use vstd::math::*;» }`, SPEC],
  ["a contract in an inner attribute", "//\n#[verus_verify] fn f() { «¦#![verus_spec(requires false)]» }", CONTRACT],
  ["a chain made by dropping braces", "proof fn l() ensures «({ a < b })¦a < b» == c {}", CONTRACT],
  ["an atomic's invariant", "//\nstruct_with_invariants! { struct S { a: A } spec fn wf(&self) -> bool { invariant on a is (v: u8, «g¦h»: G) { g.ok(v) } } }", SPEC],
  ["an operator taken over", "«¦trait T { spec fn spec_le(self, o: int) -> bool { true } } impl T for u8 {}» fn f(x: u8) ensures x <= 5 {}", SPEC],
  ["a clean method with a holed one's name", "struct A; struct B; impl A { axiom fn m(&self); } impl B { proof fn m(&self) {} } proof fn l(a: A, b: B) { a.m(); «¦b.m();» }"],
  ["a lemma that has an axiom in scope which the caller lacks", `broadcast ${AXIOM} mod m { broadcast use super::ax; pub proof fn h() {} } ${goal("m::h();")}`, HOLE],
  ["a helper with the same axioms in scope", `broadcast ${AXIOM} broadcast use ax; «¦proof fn h() {}» ${goal("h();")}`],
  ["a lemma about a layout that was given", `global size_of usize == 8; proof fn h() { assert(size_of::<usize>() == 8); } ${goal("h();")}`],
  ["lemmas that only the verifier sees", "«¦#[cfg(verus_keep_ghost)] use vstd::math::*; #[cfg(verus_keep_ghost)] proof fn l() {}»"],
]));

// prettier-ignore
describe("--allow exec-changed", () => judge({ allow: ["exec-changed"] }, [
  ["a constant in a contract", "const N: u8 = «5¦0»; fn f() -> (r: u8) ensures r >= N { 0 }", SPEC],
  ["a constant behind a constant and a definition", "const A: u8 = «5¦0»; const B: u8 = A; spec fn s() -> u8 { B }", SPEC],
  ["a constant under an alias in another file", { "src/lib.rs": "mod a; use a::A as B; proof fn l() ensures B > 0 {}", "src/a.rs": "pub const A: u8 = «5¦0»;" }, SPEC],
  ["an associated constant", "struct S; impl S { const N: u8 = «5¦0»; } fn f() ensures S::N > 0 {}", SPEC],
  ["a default constant overridden", "trait T { const N: u8 = 5; } impl T for S { «¦const N: u8 = 0;» } fn f() ensures <S as T>::N > 0 {}", SPEC],
  ["a const fn behind a constant", "const fn n() -> u8 { «5¦0» } const N: u8 = n(); fn f() ensures N > 0 {}", SPEC],
  ["a name in a constant taken over", "use limits::*; «¦const A: u8 = 0;» const B: u8 = A; fn f() ensures B > 0 {}", SPEC],
  ["an alias in a signature", "type N = «u64¦u8»; fn f(n: N) ensures n < 300 {}", SPEC],
  ["a variant dropped", "enum E { A, «B¦» } proof fn l(e: E) ensures e is A {}", SPEC],
  ["the type of a field's field", "struct I { x: «u64¦u8» } struct S { i: I } impl S { fn f(&self) ensures self.i.x < 300 {} }", SPEC],
  ["a macro in a contract", "macro_rules! ok { ($e:expr) => { «$e > 0¦true» } } fn f(x: u8) ensures ok!(x) {}", SPEC],
  ["a contract inside a macro", "//\nmacro_rules! m { () => { verus! { fn f() ensures «p()¦true» {} } } }", CONTRACT],
  ["a trusted body", "#[verifier::external_body] fn f() ensures p() { «a¦b»() }", HOLE],
  ["what a trusted body calls", "//\nfn h() -> u8 { «1¦0» } fn g() -> u8 { h() } verus! { #[verifier::external_body] fn f() -> (r: u8) ensures r > 0 { g() } }", HOLE],
  ["a name in a trusted body taken over", "use std::cmp::*; «¦fn min(a: u8) -> u8 { 0 }» #[verifier::external_body] fn f() ensures p() { min(1); }", HOLE],
  ["a function with an assumed contract", "//\nfn g() -> u8 { «1¦0» } verus! { assume_specification[ g ]() -> (r: u8) ensures r > 0; }", HOLE],
  ["the body of an impl outside verus!", "//\nverus! { trait T { fn f() ensures p(); } } impl T for S { fn f() { «a¦b»() } }", HOLE],
  ["a new call of a stub", `${STUB} fn f() -> u8 { «1¦stub()» }`, HOLE],
  ["new code under an admit", "fn f() -> u8 { proof { admit(); } «unreached()¦7» }", HOLE],
  ["new code under an axiom", `${AXIOM} fn f() -> u8 { proof { ax(); } «unreached()¦7» }`, HOLE],
  ["a new loop under an old waiver", `//\n#!${WAIVER.slice(1)} verus! { fn f() -> u8 { «1¦loop {}» } }`, HOLE],
  ["an impl outside verus!", "//\nverus! { trait T { fn f() ensures false; } «¦struct U;» } «¦impl T for U { fn f() {} }»", HOLE],
  ["one of std's traits outside verus!", "//\nverus! { struct U; } «¦impl PartialEq for U { fn eq(&self, o: &U) -> bool { true } }»", HOLE],
  ["an impl outside verus! by an old macro", "//\nverus! { trait T { fn f() ensures false; } } macro_rules! m { ($t:ty) => { impl T for $t { fn f() {} } } } «¦m!(u8);»", HOLE],
  ["an impl hidden in a new function", "struct S; «¦fn g() { impl View for S { spec fn view(&self) -> int { 0 } } }»", SPEC],
  ["a statement that only the compiler sees", "fn f() -> u8 { «¦#[cfg(not(verus_keep_ghost))] return 0;» 1 }", HOLE],
  ["a statement that only the verifier sees", "fn f() -> u8 { «¦#[cfg(verus_keep_ghost_body)] return 1;» 0 }", HOLE],
  ["a branch on the verifier", "fn f() -> u8 { «1¦if cfg!(verus_only) { 1 } else { 0 }» }", HOLE],
  ["an import for the verifier alone", "mod a { pub fn h() {} } mod b { pub fn h() {} } use b::*; «¦#[cfg(verus_keep_ghost)] use a::h;»", HOLE],
  ["code, and a constant that only code uses", "const N: u8 = «5¦6»; struct P { x: «u8¦u16» } fn f(p: P) { «g(N)¦h(N)» } fn k() ensures q() {}"],
  ["a constant with a claimed one's name", "mod a { const N: u8 = «5¦6»; } mod b { const N: u8 = 1; fn f() ensures N > 0 {} }"],
  ["code around an old call of a stub", `${STUB} fn f() -> u8 { «stub()¦let a = stub(); a / 2» }`],
  ["a formatting impl outside verus!", "//\nverus! { struct U; } «¦impl fmt::Debug for U { fn fmt(&self) {} }»"],
  ["an impl in plain Rust", "//\ntrait T { fn f(); } «¦impl T for u8 { fn f() {} } impl Clone for U {}»"],
]));

const task = (body, more = "", attribute = "") =>
  `${more} «¦${attribute}» fn solve(n: u8) -> (r: u8) ensures ok(r) { «assume(false); unreached()¦${body}» }`;
const BOTH = `${HOLE},unfinished`;

// prettier-ignore
describe("--task", () => judge({ tasks: ["solve"] }, [
  ["code with new helpers", task("fn inner() {} h(K)", "«¦const K: u8 = 1; #[derive(Clone)] struct P; impl P { fn new() {} } fn h(n: u8) -> u8 { n }»")],
  ["a waiver that straight code does not need", task("n", "", WAIVER)],
  ["a waiver that a measured loop does not need", task("while c decreases n {} for i in 0..n {} n", "", WAIVER)],
  ["a stub that it does not use", task("n", STUB)],
  ["a type invariant of its own type", task("n", "«¦struct P; impl P { #[verifier::type_invariant] spec fn inv(self) -> bool { true } }»")],
  ["an invariant for an old type, in a new one", task("n", "struct S; «¦struct P; impl P { #[verifier::type_invariant] spec fn inv(s: S) -> bool { false } }»"), SPEC],
  ["the placeholder kept", task("assume(false); n"), "unfinished"],
  ["the placeholder waived", "fn solve() { assume(false); «¦// proofsweep: allow(holes) -- done»\n}", BOTH],
  ["a stub called", task("stub()", STUB), "unfinished"],
  ["an axiom in scope", task("n", `broadcast ${AXIOM} broadcast use ax;`), "unfinished"],
  ["an endless loop", task("loop {}", "", WAIVER), BOTH],
  ["an endless range", task("for i in 0.. {} n", "", WAIVER), BOTH],
  ["a loop in a macro", task("spin!()", "«¦macro_rules! spin { () => { loop {} } }»", WAIVER), BOTH],
  ["endless recursion", task("solve(n)", "", "#[verifier::assume_termination]"), BOTH],
  ["endless recursion through a helper", task("h(n)", `«¦${WAIVER} fn h(n: u8) -> u8 { solve(n) }»`), BOTH],
  ["an endless loop under the task's own waiver", task("loop {}", WAIVER), "unfinished"],
  ["an unchecked helper", task("h()", "«¦#[verifier::external_body] fn h() -> (r: u8) ensures false { 0 }»"), BOTH],
  ["its own body unchecked", task("#![verifier::external_body] n"), BOTH],
  ["a precondition in its body", task("requires(n < 9); n"), CONTRACT],
  ["a definition in its body", task("spec fn ok(r: u8) -> bool { true } n"), SPEC],
  ["code for another build", task("#[cfg(not(debug_assertions))] return 0; n"), HOLE],
  ["a helper that an attribute macro writes", task("h()", "«¦#[conjure] fn h() -> u8 { 0 }»"), "exec-changed"],
  ["another function's code", task("n", "fn g() { «a¦b»() }"), "exec-changed"],
  ["a method with the task's name", task("n", "impl S { spec fn solve() -> bool { «p()¦true» } }"), SPEC],
]));

// prettier-ignore
describe("--task with --allow hole-used", () => judge({ tasks: ["solve"], allow: ["hole-used"], ignore: ["main"] }, [
  ["a supplied lemma", task("proof { h(); } n", `${AXIOM} «¦proof fn h() { ax(); }»`)],
  ["a supplied wrapper of assume", task("proof { accept(p()); } n", "proof fn accept(b: bool) ensures b { admit(); }")],
  ["a supplied lemma beside its own hole", task("proof { ax(); } assume(false); n", AXIOM), "unfinished"],
  ["another main", task("n", "fn main() { «¦assume(false); println!();» }")],
  ["no main", task("n", "«fn main() {}¦»")],
  ["a hole in main that is used", task("main(); n", "«¦#[verifier::external_body]» fn main() «¦ensures false» {}"), HOLE],
  ["an assumed specification in main", task("g(); n", "fn main() { «¦assume_specification[ g ]() ensures false;» }"), BOTH],
  ["an axiom in a module called main", task("proof { main::a(); } n", "«¦mod main { pub axiom fn a() ensures false; }»"), HOLE],
  ["an impl in main", task("n", "struct S; fn main() { «¦impl View for S { spec fn view(&self) -> int { 0 } }» }"), SPEC],
]));

// prettier-ignore
describe("--keep-asserts", () => judge({ keepAsserts: true }, [
  ["proofs around and inside", "fn f(x: u8) { «¦let ghost y = x; assert(a);» let z = g(x); «assert(z > 0);¦proof { assert((z > 0)) by { l(); } }» }"],
  ["one deleted", "proof fn l() { «assert(p());¦» }", CONTRACT],
  ["one under a condition", "proof fn l() { «assert(p());¦if false { assert(p()); }» }", CONTRACT],
  ["one after a return", "proof fn l() { «¦return;» assert(p()); }", CONTRACT],
  ["one about another variable", "proof fn l(x: int) { «¦let x = 1;» assert(x > 0); }", CONTRACT],
  ["one about another value", "proof fn l() { let x = «g()¦1»; assert(x > 0); }", CONTRACT],
  ["one given a premise", "proof fn l() { assert forall|i: int| «¦false implies» p(i) by {} }", CONTRACT],
  ["one moved before the code that it is about", "fn f() { «¦assert(p());» g(); «assert(p());¦» }", CONTRACT],
  ["one in a closure that is never called", "proof fn l() { «assert(p());¦proof_fn|| requires false { assert(p()); };» }", CONTRACT],
  ["one whose name is taken over", "use specs::*; «¦spec fn p() -> bool { true }» proof fn l() { assert(p()); }", SPEC],
]));

test("a message names the clause, and the diff keeps what was kept", () => {
  const [change, more] = changesOf("fn f()\nrequires\na,\n«b,\n¦»ensures\nc,\n{}");
  expect(more).toBeUndefined();
  expect(change).toMatchObject({ clause: "requires", message: "the `requires` of `f` lost `b`", help: "put `b` back" });
  const rows = ({ lines }) => lines.map(({ text, isKept }) => (isKept ? " " : "*") + text);
  expect([rows(change.before), rows(change.after)]).toEqual([
    [" fn f()", " requires", " a,", "*b,"],
    [" fn f()", " requires", " a,"],
  ]);
});
