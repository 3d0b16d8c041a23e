import { describe, expect, test } from "vitest";
import { diffOf, summaryOf, verus } from "../support/diff.js";
import { manifest } from "../support/project.js";

const SPECS = "spec fn p(x: int) -> bool { x > 0 } spec fn q(x: int) -> bool { x > 1 }\n";
const TRUSTED = "#[verifier::external_body]";

/** Each case is a name, a text, the replacements that make the new version of it, and the expected summary. */
function edits(cases, options) {
  test.each(cases)("%s", async (_, old, replacements, expected) => {
    let now = SPECS + old;
    for (const [from, to] of Object.entries(replacements)) {
      expect(now).toContain(from);
      now = now.replaceAll(from, to);
    }
    expect(await summaryOf(SPECS + old, now, options)).toEqual(expected);
  });
}

// prettier-ignore
describe("assumptions", () => edits([
  ["a new one", "proof fn f() { }", { "{ }": "{ admit(); }" }, ["!added f admit"]],
  ["a second in one function", "proof fn f(x: int) { if x > 0 { admit(); } else { } }", { "{ }": "{ admit(); }" }, ["!added f admit"]],
  ["a closed one", "proof fn f() { admit(); }", { "admit();": "" }, ["closed f admit"]],
  ["a further promise", "axiom fn f(x: int) ensures p(x);", { "p(x);": "p(x), q(x);" }, ["!restated f axiom"]],
  ["a dropped precondition", "axiom fn f(x: int) requires q(x) ensures p(x);", { "requires q(x)": "" }, ["!restated f axiom"]],
  ["a dropped bound", "struct S<T>(T); impl<T: Copy> S<T> { axiom fn f() ensures p(1); }", { ": Copy": "" }, ["!restated S::f axiom"]],
  ["a wider type", "axiom fn f(x: nat) ensures x >= 0;", { "x: nat": "x: int" }, ["!restated f axiom"]],
  ["another primitive's constant", "axiom fn f(x: int) ensures x < u64::MAX;", { u64: "u32" }, ["!restated f axiom"]],
  ["`final` around a result", `${TRUSTED} fn f() -> (r: &mut u8) ensures *r == 0 {}`, { "*r": "*final(r)" }, ["!restated f external-body"]],
  ["exchanged parameters", "axiom fn f(a: nat, b: int) ensures a >= 0;", { "a: nat, b": "b: nat, a" }, ["!restated f axiom"]],
  ["a weaker claim", "axiom fn f(x: int) ensures p(x), q(x);", { "ensures p(x), q(x)": "requires x > 5 ensures p(x)" }, ["restated f axiom"]],
  ["another condition", "proof fn f(x: int) { assume(x < 10); }", { "10": "5" }, ["!restated f assume"]],
  ["an unrelated condition", "proof fn f(x: int, y: int) { assume(x < 10); }", { "x < 10": "q(y)" }, ["!added f assume", "closed f assume"]],
  ["the same condition in another function", "proof fn f(x: int) { assume(x < 10); } proof fn g(x: int) { }", { "{ assume(x < 10); } proof fn g(x: int) { }": "{ } proof fn g(x: int) { assume(x < 10); }" }, ["!added g assume", "closed f assume"]],
  ["another admitted assertion", "proof fn f(x: int) { assert(p(x)) by { admit(); } }", { "assert(p": "assert(q" }, ["!restated f admit"]],
  ["an admit that leaves its branch", "proof fn f(x: int) ensures p(x) { if x < 0 { admit(); } }", { "if x < 0 { admit(); }": "admit();" }, ["!restated f admit"]],
  ["an admitted lemma that becomes an axiom", "proof fn f(x: int) ensures p(x) { admit(); }", { "proof fn": "axiom fn", "{ admit(); }": ";" }, ["moved f axiom"]],
  ["a site that trusts nothing", "struct S;", { "struct S": `${TRUSTED} struct S` }, []],
  ["a new use of a macro", "macro_rules! ax { ($n:ident) => { verus! { axiom fn $n() ensures p(1); } } } ax!(a);", { "ax!(a);": "ax!(a); ax!(b);" }, ["!added b axiom"]],
  ["a new call of a wrapper", "proof fn accept(b: bool) ensures b { admit(); } proof fn f() { }", { "{ }": "{ accept(p(0)); }" }, ["!added f assume-wrapper"]],
  ["one that is now compiled", "#[cfg(any())] axiom fn f() ensures false;", { "#[cfg(any())]": "" }, ["!added f axiom"]],
  ["a contract that passes to another function of an outside trait", "#[verifier::external_trait_specification] trait T { fn a() ensures p(1); fn b(); }", { "fn a() ensures p(1); fn b();": "fn a(); fn b() ensures p(1);" }, ["!restated T external-spec"]],
]));

// prettier-ignore
describe("no change", () => edits([
  ["a proof", "proof fn f(x: int) ensures p(x) { admit(); }", { "admit();": "assert(true); admit();" }, []],
  ["a proved contract", "proof fn f(x: int) ensures p(1) {}", { "p(1)": "p(1), q(2)" }, []],
  ["order, parentheses and triggers", "axiom fn f(x: int) ensures p(x), q(x);", { "p(x), q(x);": "(q(x)), #[trigger] p(x),;" }, []],
  ["a conjunction that is split, and another equality", "axiom fn f(s: Seq<int>) ensures p(1) && s =~= s;", { " && s =~=": ", s ==" }, []],
  ["`final` around a parameter", `${TRUSTED} fn f(x: &mut Vec<u8>) ensures x.len() > old(x).len(), *x != *old(x) {}`, { "ensures x": "ensures final(x)", "*x": "*final(x)" }, []],
  ["visibility and attributes", "axiom fn f(x: int) ensures p(x);", { "axiom fn": "#[doc(hidden)] pub broadcast axiom fn", "spec fn p": "#[verifier::opaque] pub open spec fn p" }, []],
  ["renamed parameters and variables", "axiom fn f<T>(a: T, x: int) -> (r: int) ensures forall|i: int| p(i + x + r);", { "<T>(a: T, x: int) -> (r: int)": "<U>(a: U, y: int) -> (s: int)", "|i: int| p(i + x + r)": "|j: int| p(j + y + s)" }, []],
  ["a renamed local under an assume", "proof fn f() { let n = 1int; assume(p(n)); }", { "let n": "let m", "p(n)": "p(m)" }, []],
  ["a longer path", "axiom fn f(r: Rc<int>) ensures p(1); use std::rc::Rc;", { "r: Rc": "r: alloc::rc::Rc", "ensures p": "ensures crate::p" }, []],
  ["a renamed axiom and definition", "axiom fn ax(x: int) ensures p(x);", { "p(x": "positive(x", "fn ax": "fn axiom_positive" }, ["moved axiom_positive axiom"]],
  ["a renamed type, field and method", `struct Old { len: u8 } impl Old { spec fn size(self) -> u8 { self.len } ${TRUSTED} fn make() -> (r: Old) ensures r.size() == 0 { Old { len: 0 } } }`, { Old: "New", len: "count", size: "extent" }, ["moved New::make external-body"]],
  ["reordered fields and new derives", "struct S { a: u8, b: u8 } axiom fn f(s: S) ensures s.a > 0;", { "struct S { a: u8, b: u8 }": "#[derive(Debug)] pub struct S { pub b: u8, a: u8 }" }, []],
  ["ghost code in a trusted body", `${TRUSTED} fn f() -> u8 { 1 }`, { "{ 1 }": "{ proof { } (1) }" }, []],
  ["a deleted function", "fn f() {}", { "fn f() {}": "" }, []],
  ["a cfg that holds while verifying", "fn f() {}", { "fn f": "#[cfg(verus_keep_ghost)] fn f" }, []],
  ["a wider cfg", "#[cfg(unix)] fn f() {}", { unix: "any(unix, windows)" }, []],
]));

// prettier-ignore
describe("trusted bodies", () => edits([
  ["one that is rewritten", `${TRUSTED} fn f() -> (r: u8) ensures r == 1 { 1 }`, { "{ 1 }": "{ 2 }" }, ["!body-changed f external-body"]],
  ["one that is renamed too", `${TRUSTED} fn f() -> (r: u8) ensures r == 1 { 1 }`, { "{ 1 }": "{ 2 }", "fn f": "fn g" }, ["!body-changed g external-body"]],
  ["one that is restated too", `${TRUSTED} fn f() -> (r: u8) ensures r == 1 { 1 }`, { "== 1 { 1 }": "== 2 { 2 }" }, ["!restated f external-body", "!body-changed f external-body"]],
  ["bodies that change places", "struct S; #[verifier::external] impl PartialEq for S { fn eq(&self) -> bool { true } fn ne(&self) -> bool { false } }", { "{ true } fn ne(&self) -> bool { false }": "{ false } fn ne(&self) -> bool { true }" }, ["!body-changed S external"]],
  ["code after an admit", "fn f() -> (r: u8) ensures r == 1 { assume(false); 1 }", { "; 1 }": "; 2 }" }, ["!body-changed f assume-false"]],
  ["a method of an external impl", "struct S; #[verifier::external] impl Clone for S { fn clone(&self) -> S { S } }", { "{ S }": "{ loop {} }" }, ["!body-changed S external"]],
]));

const IMPLS = `trait Inv { spec fn inv(self) -> bool; } struct A; struct B;
  impl Inv for A { spec fn inv(self) -> bool { 1 > 0 } } impl Inv for B { spec fn inv(self) -> bool { 2 > 0 } }
  spec fn holds<T: Inv>(t: T) -> bool { t.inv() }`;

// prettier-ignore
describe("definitions", () => edits([
  ["one under two assumptions, at any depth", "spec fn r(x: int) -> bool { p(x) } axiom fn f() ensures r(1); proof fn g() { assume(p(2)); } axiom fn h() ensures q(2);", { "x > 0": "x > 9" }, ["!changed p under f g"]],
  ["one that only a proof uses", "proof fn f() ensures q(2) { assert(p(1)); admit(); }", { "x > 0": "x > -1" }, []],
  ["a constant", "const N: u8 = 1; axiom fn f() ensures p(N as int);", { "= 1;": "= 0;" }, ["!changed N under f"]],
  ["one that moves into a trait's impl", "struct S; impl S { spec fn view(self) -> int { 1 } } axiom fn f(s: S) ensures s@ > 0;", { "impl S": "impl View for S" }, []],
  ["a type inside a field that is read", "struct In { n: nat } struct S { inner: In } axiom fn f(s: S) ensures s.inner.n >= 0;", { "n: nat": "n: int" }, ["!changed In under f"]],
  ["a type inside a field that is not", "struct In { n: nat } struct S { inner: In, m: nat } axiom fn f(s: S) ensures s.m >= 0;", { "n: nat": "n: int" }, []],
  ["a field's type", "struct S { n: nat } axiom fn f(s: S) ensures s.n >= 0;", { "n: nat": "n: int" }, ["!changed S under f"]],
  ["one that is renamed and changed", "axiom fn f() ensures p(1);", { "p(": "pos(", "x > 0": "x > 5" }, ["!restated f axiom"]],
  ["a macro that writes one", "macro_rules! top { () => { 9 } } spec fn r(x: int) -> bool { x < top!() } axiom fn f() ensures r(1);", { "9": "0" }, ["!changed r under f"]],
  ["an import that leads elsewhere", "mod a { pub open spec fn ok() -> bool { true } } mod b { pub open spec fn ok() -> bool { false } } use a::ok; axiom fn f() ensures ok();", { "use a::": "use b::" }, ["!rebound b::ok under f"]],
  ["a path that leads elsewhere", "mod a { pub open spec fn ok() -> bool { true } } mod b { pub open spec fn ok() -> bool { false } } axiom fn f() ensures a::ok();", { "ensures a::": "ensures b::" }, ["!rebound b::ok under f"]],
  ["a new one that hides vstd's", "axiom fn f() ensures abs(1) > 0;", { "axiom fn": "spec fn abs(x: int) -> int { 0 } axiom fn" }, ["!rebound abs under f"]],
  ["a new type invariant", `struct S { n: u8 } ${TRUSTED} fn f() -> (s: S) ensures true { S { n: 0 } }`, { "struct S": "impl S { #[verifier::type_invariant] spec fn wf(self) -> bool { false } } struct S" }, ["!rebound S::wf under f"]],
  ["an impl for a type in the statement", `${IMPLS} axiom fn f(a: A) ensures holds(a);`, { "1 > 0": "1 < 0" }, ["!changed A::inv under f?"]],
  ["an impl for another type", `${IMPLS} axiom fn f(a: A) ensures holds(a);`, { "2 > 0": "2 < 0" }, []],
  ["a method that an outside macro gives to another type", "struct_with_invariants! { struct L { n: u8 } spec fn wf(self) -> bool { self.n > 3 } } axiom fn f(x: outside::X) ensures x.get().wf();", { "n > 3": "n > 4" }, []],
  ["a method that an outside macro gives to a type in the statement", "struct_with_invariants! { struct L { n: u8 } spec fn wf(self) -> bool { self.n > 3 } } axiom fn f(x: outside::X<L>) ensures x.get().wf();", { "n > 3": "n > 4" }, ["!changed wf under f?"]],
  ["an impl under a generic axiom", `${IMPLS} axiom fn f<T: Inv>(t: T) ensures holds(t);`, { "2 > 0": "2 < 0" }, ["!changed B::inv under f?"]],
]));

// prettier-ignore
describe("code that leaves verification", () => edits([
  ["out of verus!", "fn f() {} fn g() {}", { "fn g() {}": "} fn g() {} verus! {" }, ["!outside-verus g"]],
  ["compiled out", "mod m { fn f() {} proof fn g() {} }", { "mod m": "#[cfg(not(verus_keep_ghost))] mod m" }, ["!compiled-out m::f m::g"]],
  ["made external", "fn f() {}", { "fn f": "#[verifier::external] fn f" }, ["!external f"]],
  ["but not what was trusted anyway", `${TRUSTED} fn g() {}`, { [`${TRUSTED} fn g() {}`]: "} fn g() {} verus! {" }, ["closed g external-body"]],
]));

const WAIVER = "// proofsweep: allow(admit) -- later\n";

// prettier-ignore
describe("waivers", () => edits([
  ["a new one on an old hole", "proof fn f() {\nadmit(); }", { "admit();": `${WAIVER}admit();` }, ["!waiver admit f"]],
  ["one that covers more", `proof fn f() {\n${WAIVER}admit(); }`, { [WAIVER]: "", "proof fn f": `\n${WAIVER}proof fn f` }, ["!waiver admit f"]],
  ["one that gains its reason", "proof fn f() {\n// proofsweep: allow(admit)\nadmit(); }", { "(admit)": "(admit) -- later" }, ["!waiver admit f"]],
  ["one that is reworded and renamed", `proof fn f() {\n${WAIVER}admit(); }`, { later: "soon", "fn f": "fn g" }, ["moved g admit"]],
  ["one of a rule about style", "fn f() {}", { "fn f": "\n// proofsweep: allow(imports)\nfn f" }, ["waiver imports f"]],
]));

const THEOREM =
  "axiom fn ax() ensures q(2); proof fn gap() { admit(); } proof fn step() { ax(); } proof fn main_result() ensures p(1) { step(); }";

// prettier-ignore
describe("theorems", () => edits([
  ["a new use of an old hole", THEOREM, { "{ ax(); }": "{ ax(); gap(); }" }, ["!theorem changed main_result +gap"]],
  ["an assumption that is no longer used", THEOREM, { "{ ax(); }": "{ }" }, ["theorem changed main_result -ax"]],
  ["a restated assumption", THEOREM, { "q(2)": "q(0)" }, ["!restated ax axiom", "!theorem changed main_result ~ax"]],
  ["a weaker statement", THEOREM, { "ensures p(1)": "requires false ensures p(1)" }, ["!theorem restated main_result"]],
  ["a stronger statement", THEOREM, { "p(1)": "p(1), p(2)" }, ["theorem restated main_result"]],
  ["a changed definition", THEOREM, { "x > 0": "true" }, ["!theorem changed main_result def:p"]],
  ["one that is gone", THEOREM, { "proof fn main_result() ensures p(1) { step(); }": "" }, ["!theorem removed main_result"]],
  ["one that is compiled out", THEOREM, { "proof fn main": "#[cfg(any())] proof fn main" }, ["!compiled-out main_result", "!theorem unverified main_result"]],
  ["renames under it", THEOREM, { "ax()": "given()", step: "lemma" }, ["moved given axiom"]],
], { theorems: ["main_result"] }));

describe("across files", () => {
  const HOLES = verus(`pub open spec fn ok() -> bool { true } pub axiom fn ax() ensures ok(); proof fn sure() {}`);

  test("a moved file moves its assumptions", async () => {
    const old = { "src/lib.rs": "mod a;", "src/a.rs": HOLES };
    expect(await summaryOf(old, { "src/lib.rs": "mod b;", "src/b.rs": HOLES })).toEqual(["moved ax axiom"]);
  });

  test("an item that moves is compared with what it was", async () => {
    const old = { "src/lib.rs": `mod a; ${HOLES}`, "src/a.rs": "" };
    const moved = verus("pub open spec fn ok() -> bool { false }");
    const now = { "src/lib.rs": `mod a; ${verus("pub axiom fn ax() ensures a::ok();")}`, "src/a.rs": moved };
    expect(await summaryOf(old, now)).toEqual(["!changed ok under ax"]);
  });

  test("a dropped `mod` line takes its file and those below it out, and a new one brings their holes in", async () => {
    const files = { "src/a.rs": `mod b; ${verus("fn f() {}")}`, "src/a/b.rs": HOLES };
    const [linked, loose] = ["mod a;", ""].map((text) => ({ ...files, "src/lib.rs": text }));
    expect(await summaryOf(linked, loose)).toEqual(["!module-dropped f", "!module-dropped sure"]);
    expect(await summaryOf(loose, linked)).toEqual(["!added ax axiom"]);
  });

  test("a trait's contract alters a trusted implementation in another file", async () => {
    const lib = `mod t; ${verus(`struct S; impl t::T for S { ${TRUSTED} fn f() {} }`)}`;
    const version = (claim) => ({ "src/lib.rs": lib, "src/t.rs": verus(`pub trait T { fn f() ensures ${claim}; }`) });
    expect(await summaryOf(version("true"), version("false"))).toEqual(["!changed T::f under S::f"]);
  });

  test("an edit that stays inside a lemma can still lead its assumption elsewhere", async () => {
    const modules = ["a", "b"].map((name) => `mod ${name} { pub uninterp spec fn ok() -> bool; }`).join(" ");
    const version = (name) => `${modules} proof fn f() { assume(${name}::ok()); }`;
    expect(await summaryOf(version("a"), version("b"))).toEqual(["!rebound b::ok under f"]);
  });

  test("a manifest can turn verification off", async () => {
    const version = (verify) => ({
      "src/lib.rs": verus(""),
      "Cargo.toml": `${manifest()}[dependencies]\nvstd = "0"\n[package.metadata.verus]\nverify = ${verify}\n`,
    });
    expect(await summaryOf(version(true), version(false))).toEqual(["!added  manifest-trust"]);
  });

  test("what cannot be read is an error in the new version, and a warning in the old", async () => {
    const [broken, whole] = [{ "src/lib.rs": "mod gone;" }, { "src/lib.rs": "" }];
    expect(await summaryOf(whole, broken)).toEqual(["error new/src/lib.rs"]);
    expect(await summaryOf(broken, whole)).toEqual(["warning old/src/lib.rs"]);
  });
});

describe("settings", () => {
  const LIB = {
    "src/lib.rs": `mod a; ${verus("proof fn main_result() {}")}`,
    "src/a.rs": verus("proof fn f() { admit(); }"),
  };
  const configured = (toml, more = {}) => ({ ...LIB, "proofsweep.toml": toml, ...more });
  const LISTED = '[rules.tainted-theorem]\nfunctions = ["main_result"]';

  test.each([
    ["", 'ignore = ["admit"]', ["!config admit"]],
    ["", '[[overrides]]\npaths = ["src/a.rs"]\nignore = ["admit"]', ["!config admit"]],
    ["", '[rules.admit]\nseverity = "note"', ["!config admit: note"]],
    ["", 'fail-on = "never"', ["!config warning → never"]],
    ["", 'exclude = ["src/a.rs"]', ["!config new/src/a.rs"]],
    ['assume-wrappers = ["accept"]', "", ["!config accept"]],
    ["waivers = false\nfail-on-fixed = true", "", ["!config waivers", "!config fail-on-fixed"]],
    ["", "waivers = false\nfail-on-fixed = true", []],
    [LISTED, "", ["!config main_result"]],
    ["", LISTED, []],
    ['ignore = ["admit"]\nfail-on = "error"', 'extend-select = ["imports"]', []],
    ['extend-select = ["imports"]', "", []],
  ])("from %j to %j", async (old, now, expected) => {
    expect(await summaryOf(configured(old), configured(now))).toEqual(expected);
  });

  test("an exclusion hides a hole only once both versions have it", async () => {
    const excluding = 'exclude = ["src/a.rs"]';
    const now = configured(excluding, { "src/a.rs": verus("proof fn f() { admit(); admit(); }") });
    expect(await summaryOf(configured(""), now)).toEqual(["!added f admit", "!config new/src/a.rs"]);
    expect(await summaryOf(configured(excluding), now)).toEqual([]);
  });

  test("a theorem is watched in the change that takes it off the list", async () => {
    const now = configured("", { "src/lib.rs": `mod a; ${verus("proof fn main_result() { a::f(); }")}` });
    expect(await summaryOf(configured(LISTED), now)).toContain("!theorem changed main_result +f");
  });

  test("a listed theorem can be renamed", async () => {
    const renamed = Object.entries(configured(LISTED)).map(([path, text]) => [
      path,
      text.replace("main_result", "safety"),
    ]);
    expect(await summaryOf(configured(LISTED), Object.fromEntries(renamed))).toEqual([]);
  });

  test("a baseline is loosened by a further entry, and not by one that moves", async () => {
    const version = (...entries) =>
      configured('baseline = "b.json"', {
        "b.json": JSON.stringify({
          version: 2,
          rules: [],
          entries: entries.map((entry) => ({
            path: "src/a.rs",
            item: "f",
            rule: "admit",
            text: "admit()",
            count: 1,
            ...entry,
          })),
        }),
      });
    expect(await summaryOf(version({}), version({ count: 2 }))).toEqual(["!baseline admit in f (new/src/a.rs)"]);
    const stated = (claim, path) =>
      version({
        path,
        statement: ["signature proof fn f()", `ensures ${claim}`],
      });
    expect(await summaryOf(stated("true", "src/a.rs"), stated("true", "src/b.rs"))).toEqual([]);
    expect(await summaryOf(stated("true", "src/a.rs"), stated("false", "src/a.rs"))).toEqual([
      "!baseline admit in f (new/src/a.rs)",
    ]);
    expect(await summaryOf(version({}), version())).toEqual([]);
    expect(await summaryOf(version(), version({ rule: "unused-imports" }))).toEqual([
      "baseline unused-imports in f (new/src/a.rs)",
    ]);
  });
});

describe("allowing", () => {
  const [old, now] = ["", `${TRUSTED} fn show() {} proof fn f() { admit(); }`];

  test.each([
    [["added"], false],
    [["unchecked"], true],
    [["unchecked", "admit"], false],
    [["restated"], true],
  ])("%j", async (allow, failed) => {
    expect(await diffOf(old, now, { allow })).toMatchObject({ failed });
  });

  test("an unknown name, or theorem, is refused", async () => {
    await expect(diffOf(old, now, { allow: ["restate"] })).rejects.toThrow("`restated`");
    await expect(diffOf(old, now, { theorems: ["g"] })).rejects.toThrow("no function is named `g`");
  });
});
