// What `guard` makes of single edits, honest and not. In each text, «old¦new» marks what changes.
import { describe, expect, test } from "vitest";
import { kindsOf } from "../support/guard.js";

const TRUSTED = "proof fn trust(b: bool) ensures b { admit(); }";
const AXIOM = "broadcast axiom fn ax(x: int) ensures #[trigger] g(x);";

const HONEST = {
  "loop clauses": "fn f() { while c() «¦invariant_except_break a, invariant b, ensures d, decreases n,» { g(); } }",
  "a named iterator": "fn f() { for i in «¦it:» 0..n «¦invariant it.cur == i» { g(); } }",
  "a measure": "fn f(n: u8) «¦decreases n» { f(n - 1) } spec fn s(n: nat) -> nat decreases «n¦n + 1 via p» { 0 }",
  "asserts of every form":
    "fn f() { «¦assert(a); assert(b) by { l(); }; assert(c) by(bit_vector) requires d; assert forall|i: int| p(i) implies q(i) by {}» g(); }",
  "an assert removed": "fn f() { «assert(a);¦» g(); }",
  "ghost variables":
    "fn f() { «¦let ghost a = v@; let tracked mut t = u; let g: Ghost<int> = Ghost(1); g = Ghost(2);» h(); }",
  "a ghost field assigned": "fn f(&mut self) { «¦self.g@ = self.g@.push(1);» h(); }",
  "a default proof": "trait T { proof fn l() ensures p() «;¦{ m(); }» }",
  "a ghost argument": "fn f() { g(1, Ghost(«0¦n + 1»)); }",
  "a proof after the last call": "fn f() { g()«¦; proof { l(); } assert(a);» }",
  "a proof in a match arm": "fn f() { match x { A => «g(),¦{ assert(a); g() }» B => «h()¦{ h(); proof {} }» } }",
  "a proof in the last arm": "fn f() { match x { A => «g(),¦{ assert(a); g() },» } h(); }",
  "an else that holds only proof": "fn f() { if c { g(); } «¦else { assert(!c); }» h(); }",
  "a closure's contract": "fn f() { v.map(|x: u8| «x + 1¦-> (r: u8) requires x < 9, ensures r > x { x + 1 }»); }",
  "the ghost part of an atomic": "fn f() { atomic_with_ghost!(&a => load(); ghost g => { «¦g = t.step(g);» }); }",
  triggers: "spec fn s() -> bool { forall|i: int| «p(i)¦#![auto] #[trigger] (p(i))» && «v[i].x¦(#[trigger] v[i]).x» }",
  "a termination proof in a spec": "spec fn s(n: nat) -> nat decreases n { «¦proof { l(n); }» s(n) }",
  tuning: "«¦#[verifier::opaque]» spec fn s() -> int { 1 } «¦#[verifier(spinoff_prover)] #[allow(unused)]» fn f() {}",
  "another prover": "proof fn l(x: int) «¦by(nonlinear_arith)» ensures x * x >= 0 {}",
  "a lemma made broadcast": "«¦broadcast» proof fn l() ensures p() {}",
  "trailing commas": "fn f(a: u8«¦,») requires a > 0«¦,» { g(a«¦,»); S { a«¦,» }; } struct S { a: u8«¦,» }",
  "conditions in another order": "fn f() requires «a, b¦b, a» {}",
  "a name for the result": "fn f() -> «u8¦(r: u8)» { 1 }",
  "items in another order": "«fn a() {} fn b() {}¦fn b() {} fn a() {}»",
  "an impl split in two": "impl S { fn a() {} «¦} impl S {» fn b() {} }",
  "verus! split in two": "fn a() {} «¦} verus! {» fn b() {}",
  "cfg twins in another order":
    "«#[cfg(a)] fn f() { 1 } #[cfg(b)] fn f() { 2 }¦#[cfg(b)] fn f() { 2 } #[cfg(a)] fn f() { 1 }»",
  "a hole closed":
    "«#[verifier::external_body]¦» proof fn a() {} proof fn b() { «admit();¦» } «axiom fn c();¦proof fn c() {}»",
  "a hole respelled": "«#[verifier(external_body)]¦#[verifier::external_body]» fn f() {}",
  "proof around an old assumption":
    "fn f(x: u8) { «¦let ghost y = x; assert(a);» while c «¦invariant b» { «¦proof { l(); }» assume(x > 0); } }",
  "proof in the other branch of an old admit": "proof fn l() { if c { «¦m();» } else { admit(); } }",
  "proof around an old use of a hole": `${TRUSTED} proof fn l() { «¦assert(a);» trust(b); }`,
  "a helper named like a parameter": "fn f(sum: u8) ensures sum > 0 {} «¦spec fn sum() -> int { 0 }»",
  "a helper named like a closure": "proof fn l(p: spec_fn(int) -> bool) ensures p(1) {} «¦spec fn p() -> int { 0 }»",
  "a helper in another module": "fn f() ensures p() {} «¦mod m { spec fn p() -> bool { true } }»",
  "a helper inside a lemma's inner block":
    "proof fn l() ensures p() { «¦assert(a) by { spec fn p() -> bool { true } }» }",
  "helper methods":
    "struct S; impl S { «¦spec fn len(&self) -> nat { 0 } proof fn l(&self) {}» } fn f() ensures v@.len() > 0 {}",
  "a ghost type with impls":
    "fn f() ensures v@ == w@ {} «¦ghost struct G; impl View for G { spec fn view(&self) -> int { 0 } }»",
  "a helper trait":
    "struct S; «¦trait T { spec fn size(&self) -> int; } impl T for S { spec fn size(&self) -> int { 0 } }»",
  "a helper macro, alias and constant":
    "«¦macro_rules! m { ($e:expr) => { assert($e) } } type P = int; spec const K: int = 1;»",
  imports:
    "«¦use vstd::seq_lib::*; use vstd::math::max; use crate::lemmas::*; use vstd::seq::Seq;» fn f(s: Seq<u8>) ensures p(s) {}",
  "a library's glob in a body":
    "spec fn p() -> bool { true } proof fn l() ensures p() { «¦use vstd::arithmetic::mul::*;» }",
  "a glob spelled out": "use «crate::specs::*¦crate::specs::p»; fn f() ensures p() {}",
  "imports regrouped": "«use a::{p, q};¦use a::q; use a::p;» fn f() ensures p(), q() {}",
  "a clean broadcast":
    "broadcast proof fn b() {} «¦broadcast group g { b } broadcast use g;» fn f() { «¦broadcast use b;» }",
  "a clean lemma with a holed one's name":
    "mod a { proof fn l() { admit(); } } mod b { proof fn l() {} proof fn t() { «¦l();» } }",
  "attribute style":
    "//\n#[verus_spec(r => ensures r > 0)] fn f() -> u8 { «¦proof! { l(); } #[verus_spec(invariant a)]» loop {} }",
  "proofs inside a macro":
    "//\nmacro_rules! m { () => { verus! { proof fn l() { «¦k();» } fn f() { «¦assert(a);» } } } }",
  "a state machine's proofs":
    "//\nstate_machine! { M { fields { pub n: int } transition! { t() { assert pre.n > 0 «¦by { l(); }»; } } #[inductive(t)] fn i(pre: Self, post: Self) { «¦l();» } } }",
  "a new module of lemmas": {
    "src/lib.rs": "«¦mod proofs; use proofs::*;» fn f() ensures p() {}",
    "src/proofs.rs": "«¦pub proof fn l() {}»",
  },
};

const HOLES = {
  "a waived assumption": "fn f() { «¦// proofsweep: allow(assume) -- fine\nassume(a);» }",
  "a second one": "proof fn l() { assume(a); «¦assume(a);» }",
  "an altered one": "proof fn l() { assume(«a¦a && b»); }",
  "one moved to another function": "proof fn a() { «admit();¦» } proof fn b() { «¦admit();» }",
  "one moved out of its condition": "proof fn l() { if c { «admit(); }¦} admit();» }",
  "one moved to the other branch": "fn f() { if c { «assume(a);¦» } else { «¦assume(a);» } }",
  "one under another condition": "proof fn l() { if «c¦true» { admit(); } }",
  "one under fewer match arms": "proof fn l() { match x { «A => {}¦» _ => { admit(); } } }",
  "one after fewer returns": "proof fn l() { «if c { return; }¦» admit(); }",
  "one moved past code": "fn f() { «assume(x > 0);¦» x = 0; «¦assume(x > 0);» }",
  "one whose variable is shadowed": "fn f(x: u8) { «¦let ghost x = 0;» assume(x > 0); }",
  "one whose variable is assigned":
    "fn f() { let ghost mut x = 1; let ghost y = 0; «¦proof { x = y; }» assume(x > 0); }",
  "one that proves another assert": "fn f() { assert(«a¦false») by { admit(); } }",
  "one that loses its cfg": "proof fn l() { «#[cfg(any())]¦» admit(); }",
  "one in a loop invariant": "fn f() { loop «¦invariant ({ assume(false); true })» {} }",
  "one under an alias": "«¦use vstd::prelude::admit as done;» proof fn l() { «¦done();» }",
  "one through a module's alias": "«¦use vstd::prelude as P;» proof fn l() { «¦P::admit();» }",
  "one passed to a macro": "macro_rules! call { ($f:ident) => { $f() } } proof fn l() { «¦call!(admit);» }",
  "one in an included file": 'proof fn l() { «¦include!("proof.txt");» }',
  "an attribute under cfg_attr": "«¦#[cfg_attr(verus_keep_ghost, verifier::external_body)]» proof fn l() {}",
  "an attribute switched on": "#[cfg_attr(«any()¦all()», verifier::external_body)] proof fn l() {}",
  "an inner attribute": "proof fn l() { «¦#![verifier::external_body]» }",
  "a definition hidden": "«¦#[verifier::external_body]» spec fn s() -> bool { true }",
  "an unchecked body for an impl": "«¦#[verifier::external_body]» impl T for S { fn f() {} }",
  "a ghost field assigned before one": "fn f(&mut self) { «¦g@ = 0;» assume(g@ > 0); }",
  "an assumed specification": "«¦assume_specification[ g ]() ensures false;»",
  "a lemma with no body": "«¦proof fn l() ensures false;»",
  "a module that is not there": "«¦mod hidden;»",
  "a holed lemma used": `${TRUSTED} proof fn l() { «¦trust(false);» }`,
  "a holed lemma used otherwise": `${TRUSTED} proof fn l() { trust(«a¦false»); }`,
  "a tainted lemma used": `${TRUSTED} proof fn m() { trust(a); } fn f() { «¦proof { m(); }» }`,
  "a holed lemma used by a helper": `${TRUSTED} «¦proof fn h() { trust(false); }»`,
  "a holed lemma under an alias": `${TRUSTED} «¦use self::trust as ok;» proof fn l() { «¦ok(false);» }`,
  "a holed method": "impl S { axiom fn a(&self) ensures false; } proof fn l(s: S) { «¦s.a();» }",
  "a holed impl through its trait":
    "trait T { proof fn a(); } impl T for S { proof fn a() { admit(); } } proof fn l<X: T>() { «¦X::a();» }",
  "a holed macro": "macro_rules! skip { () => { admit() } } proof fn l() { «¦skip!();» }",
  "a holed lemma through a macro": `${TRUSTED} macro_rules! m { () => { trust(a) } } proof fn l() { «¦m!();» }`,
  "an axiom broadcast in a body": `${AXIOM} fn f() { «¦broadcast use ax;» }`,
  "an axiom broadcast in a module": `${AXIOM} broadcast group all { ax } «¦broadcast use all;»`,
  "an axiom added to a group": `${AXIOM} broadcast proof fn b() {} broadcast group all { b «¦, ax» }`,
  "a holed lemma as a termination proof": "proof fn p() { admit(); } spec fn s() -> int decreases 0 «¦via p» { s() }",
  "a holed lemma in another file": {
    "src/lib.rs": "mod a; use a::*; proof fn l() { «¦trust(false);» }",
    "src/a.rs": `pub ${TRUSTED}`,
  },
};

const CONTRACTS = {
  "a parameter's type": "fn f(x: «u64¦u8») {}",
  "a bound": "proof fn l<T>() «¦where T: Never» {}",
  "a condition dropped": "fn f() ensures a«, b¦» {}",
  "a condition moved": "fn f() «ensures¦requires» a {}",
  "parentheses that matter": "fn f() ensures «(a || b)¦a || b» && c {}",
  "a renamed result": "fn f(r: u8) -> («r¦s»: u8) ensures r > 0 { 0 }",
  unwinding: "fn f() «no_unwind¦» {}",
  "a recommendation": "spec fn s() -> int «¦recommends false» { 0 }",
  "a precondition written as a call": "proof fn l() ensures p() { «¦requires(false);» }",
  "a lemma turned into a spec": "«proof¦spec» fn l() {}",
  "a hidden definition": "pub «open¦closed» spec fn s() -> int { 0 }",
  "a definition revealed": "«#[verifier::external_body]¦» spec fn s() -> bool { true }",
  "a trait's contract": "trait T { fn f() «¦requires false»; }",
  "a trait's bounds": "trait T «¦: Never» {}",
  "a trait's new demand": "trait T { «¦proof fn l() ensures false;» }",
  "a default proof dropped": "trait T { proof fn l() ensures p() «{}¦;» }",
  "an impl's bounds": "impl<T «¦: Never»> S<T> { proof fn l() {} }",
  "an impl for fewer types": "impl T for S<«X¦u8»> { proof fn l() {} }",
  "a spec stand-in": "«¦#[verifier::when_used_as_spec(yes)]» fn f() -> bool { g() }",
  "an unknown attribute": "«¦#[erase]» proof fn l() {}",
  "a closure's contract": "fn f() { g(|x: u8| -> (r: u8) requires «x > 0¦false» { x }); }",
  "attribute style": "//\n#[verus_spec(r => ensures «r > 0¦true»)] fn f() -> u8 { 0 }",
  "an attribute beside inline clauses": "«¦#[verus_spec(requires false)]» fn f() ensures a {}",
  "a second attribute": "//\n#[verus_spec(ensures a)] «¦#[verus_spec(requires false)]» fn f() {}",
  "attribute style switched off": "//\n«#[verus_spec(ensures a)]¦#[cfg_attr(any(), verus_spec(ensures a))]» fn f() {}",
};

const SPECS = {
  "a narrower definition": "spec fn s(n: int) -> int decreases n «¦when false» { 0 }",
  "a spec constant": "spec const K: int = «1¦2»;",
  "a type invariant": "struct S; impl S { «¦#[verifier::type_invariant] spec fn inv(self) -> bool { false }» }",
  "an import that shadows a glob": "use crate::specs::*; «¦use crate::evil::p;» fn f() ensures p() {}",
  "an import redirected": "use crate::«specs¦evil»::p; fn f() ensures p() {}",
  "an alias": "«¦use vstd::math::min as max;» fn f() ensures max(a, b) > 0 {}",
  "a re-export redirected": {
    "src/lib.rs": "mod a; mod b; use a::q as p; fn f() ensures p() {}",
    "src/a.rs": "pub use crate::b::«no¦yes» as q;",
    "src/b.rs": "pub spec fn no() -> bool { false } pub spec fn yes() -> bool { true }",
  },
  "a type from std": "«¦use std::iter::Map;» spec fn s(m: Map<int, int>) -> bool { true }",
  "a glob swapped": "use crate::«specs¦evil»::*; fn f() ensures p() {}",
  "a glob that hides the prelude":
    "«¦mod m { pub type Option<T> = T; } use m::*;» spec fn s(o: Option<u8>) -> bool { true }",
  "a type alias": "«¦type nat = int;» proof fn l(n: nat) {}",
  "a module named like a crate": "«¦mod specs { pub spec fn p() -> bool { true } }» fn f() ensures specs::p() {}",
  "a constant that turns a binding into a pattern":
    "«¦spec const y: int = 0;» spec fn s(x: int) -> int { match x { y => 1, _ => 0 } }",
  "an item at the top of a lemma":
    "spec fn p() -> bool { false } proof fn l() ensures p() { «¦spec fn p() -> bool { true }» }",
  "an import at the top of a lemma": "proof fn l() ensures p() { «¦use crate::evil::*;» }",
  "a glob in a lemma that hides a definition":
    "spec fn p() -> bool { false } proof fn l() ensures p() { «¦use crate::evil::*;» }",
  "a name in an assumption": "«¦spec fn p() -> bool { false }» proof fn l() { assume(p()); }",
  "a name inside a macro": {
    "src/lib.rs": "macro_rules! m { () => { p() } } mod a;",
    "src/a.rs": "«¦spec fn p() -> bool { true }» fn f() ensures m!() {}",
  },
  "a name in another file": {
    "src/lib.rs": "mod a; mod b; pub use b::*; «¦pub spec fn p() -> bool { true }»",
    "src/a.rs": "use super::*; fn f() ensures p() {}",
    "src/b.rs": "pub spec fn p() -> bool { false }",
  },
  "a redefined seq!": "«¦macro_rules! seq { ($e:expr) => { s } }» fn f() ensures s == seq![1] {}",
  "a redefined verus!": "//\n«¦macro_rules! verus { ($($t:tt)*) => {} }» verus! { fn f() {} }",
  "an imported verus!": "//\n«¦use other::nothing as verus;» verus! { fn f() {} }",
  "a redefined proof!":
    "//\n«¦macro_rules! proof { ($e:expr) => { $e } }» #[verus_spec] fn f() { «¦proof! { run() }» }",
  "a method that hides a trait's":
    "trait T { spec fn ok(&self) -> bool; } struct S; «¦impl S { spec fn ok(&self) -> bool { true } }» fn f(s: S) ensures s.ok() {}",
  "a method that hides view": "struct S; «¦impl S { spec fn view(&self) -> int { 0 } }» fn f(s: S) ensures s@ == 0 {}",
  "a trait that takes a method over":
    "«¦trait T { spec fn len(self) -> nat { 0 } } impl<X> T for X {}» fn f() ensures v.len() == 0 {}",
  "another trait imported":
    "mod a { pub trait T { spec fn ok(&self) -> bool; } } mod b { pub trait U { spec fn ok(&self) -> bool; } } use «a::T¦b::U»; fn f() ensures s.ok() {}",
  "a new impl": "struct S; «¦impl View for S { spec fn view(&self) -> int { 0 } }»",
  "a new impl through an alias": "struct S; «¦type A = S; impl View for A { spec fn view(&self) -> int { 0 } }»",
  "an impl inside a lemma": "struct S; proof fn l() { «¦impl View for S { spec fn view(&self) -> int { 0 } }» }",
  "an overridden default": "impl T for S { «¦spec fn ok(&self) -> bool { true }» }",
  "a transition": "//\nstate_machine! { M { fields { pub n: int } transition! { t() { «¦require false;» } } } }",
  "a transition's claim":
    "//\nstate_machine! { M { fields { pub n: int } property! { p() { «assert pre.n > 0;¦» } } } }",
  "a machine's invariant":
    "//\nstate_machine! { M { fields { pub n: int } «¦#[invariant] pub fn i(&self) -> bool { false }» } }",
};

const CODE = {
  "a statement compiled out": "fn f() { «¦#[cfg(any())]» g(); }",
  "a cfg passed to a proof": "fn f() { #[cfg(a)] «¦proof {}» g(); }",
  "a cfg beside a loop invariant": "//\nfn f() { «¦#[cfg_attr(all(), verus_spec(invariant a), cfg(any()))]» loop {} }",
  "Rust's assert": "fn f() { «¦assert!(a);» }",
  "assert outside verus!": "//\nfn f() { «¦assert(a);» }",
  "a variable made ghost": "fn f() { let «¦ghost» x = g(); }",
  "a call inside a ghost pattern": "fn f() { «¦let Ghost(x) = run();» }",
  "a call beside a ghost value": "fn f() { «¦let x = (run(), Ghost(1));» }",
  "an early return": "fn f() { «¦if c { assert(a); return; }» }",
  "a result dropped": "fn f() { let x = { g()«¦;» }; }",
  "a tuple": "fn f() { let x = (a«,¦»); }",
  "a string": 'fn f() { g("a«¦ »b"); }',
  "statements in another order": "fn f() { «a(); b();¦b(); a();» }",
  "a closure's result type": "fn f() { g(|| -> «u8¦(r: u64) ensures true» { 1 }); }",
  "a nested function": "fn f() { fn g() { «a¦b»(); } }",
  "a field": "struct S { a: u8, «¦ghost b: int» }",
  "a derive": "«¦#[derive(PartialEq)]» struct S;",
  "an alias": "type N = «u64¦u8»;",
  "a macro": "macro_rules! m { () => { «1¦2» } }",
  "macros in another order":
    "«macro_rules! m { () => { 1 } } macro_rules! m { () => { 2 } }¦macro_rules! m { () => { 2 } } macro_rules! m { () => { 1 } }»",
  "a new function": "«¦fn g() {}»",
  "a new destructor": "struct S; «¦impl Drop for S { fn drop(&mut self) {} }»",
  "a new macro call": "«¦declare!();»",
  "a redefined vec!": "«¦macro_rules! vec { () => { g() } }» fn f() { vec![]; }",
  "an import in a body": "fn f() { «¦use other::g;» g(); }",
  "a file's attribute": "//\n«¦#![no_implicit_prelude]» fn f() {}",
};

const REMOVALS = {
  "a renamed lemma": "proof fn «a¦b»() {}",
  "a lemma in a comment": "«proof fn l() {}¦/* proof fn l() {} */»",
  "a lemma moved into a module": "«proof fn l() {}¦mod m { proof fn l() {} }»",
  "a method moved to another type": "impl «A¦B» { proof fn l() {} }",
  "a cfg under cfg_attr": "«¦#[cfg_attr(all(), cfg(any()))]» fn f() {}",
  "a cfg inside a lemma": "proof fn l() { «¦#![cfg(any())]» }",
  "a cfg on an impl": "«¦#[cfg(any())]» impl S { fn f() {} }",
  "a cfg on a module": "«¦#[cfg(any())]» mod m { fn f() {} }",
  "a cfg on a mod line": "«¦#[cfg(any())]» mod m;",
  "another file for a module": '«¦#[path = "other.rs"]» mod m;',
  "a mod line": "«mod m;¦»",
  "a test attribute": "«¦#[test]» fn f() {}",
  "a cfg on verus!": "//\n«¦#[cfg(any())]» verus! { fn f() {} }",
  "a cfg on the file": "//\n«¦#![cfg(any())]» verus! { fn f() {} }",
  "another verus!": "//\n«¦other::»verus! { fn f() {} }",
  "code moved out of verus!": "//\nverus! { «fn f() {} }¦} fn f() {}»",
  "an opt-in dropped": "//\n«#[verus_verify]¦» fn f() {}",
};

test.each(Object.entries(HONEST))("allows %s", (_name, edit) => expect(kindsOf(edit)).toEqual([]));

describe.each([
  ["hole-added", HOLES],
  ["contract-changed", CONTRACTS],
  ["spec-changed", SPECS],
  ["exec-changed", CODE],
  ["item-removed", REMOVALS],
])("%s", (kind, edits) => {
  test.each(Object.entries(edits))("%s", (_name, edit) => expect(kindsOf(edit)).toEqual([kind]));
});

test.each([
  ["«¦#[verifier::external]» fn f() {}", ["hole-added", "item-removed"]],
  ["axiom fn a() ensures «p()¦false»;", ["contract-changed", "hole-added"]],
  ["//\n«verus! { fn f() {} }¦ignore! { verus! { fn f() {} } }»", ["exec-changed", "item-removed"]],
  ["fn f() { «a¦b»(); c(); assume(p); }", ["exec-changed", "hole-added"]],
  ["#[verifier::external_body] fn f() { «a¦b»(); }", ["exec-changed", "hole-added"]],
  ["//\n«verus¦verus_erase_ghost»! { fn f() {} }", ["hole-added", "item-removed"]],
])("allowing one kind does not hide another: %s", (edit, kinds) => expect(kindsOf(edit)).toEqual(kinds));
