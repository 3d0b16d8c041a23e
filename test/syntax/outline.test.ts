import { describe, expect, test } from "vitest";
import { qualifiedName } from "../../src/syntax/outline/navigate.js";
import { SourceFile } from "../../src/syntax/source-file.js";

function read(text, wrappers = []) {
  const file = new SourceFile("a.rs", text, { wrappers, waiverPhrases: [] });
  expect(file.problems).toEqual([]);
  return file;
}
const inVerus = (text) => read(`verus! { ${text} }`);
const functionsOf = ({ outline }) => outline.items.filter(({ kind }) => kind === "fn");
const modes = (file) => functionsOf(file).map((item) => `${item.mode} ${qualifiedName(item)}`);
const verified = (file) =>
  functionsOf(file)
    .filter((item) => item.verified)
    .map(({ name }) => name);

describe("the body is found after", () => {
  test.for([
    "ensures if a { b } else { c }",
    "ensures if a { b } else if c { d } else { e },",
    "ensures match a { _ => b }",
    "ensures a ==> { &&& b &&& c }",
    "ensures forall|i: int, j: int| { i > j }",
    "ensures forall|i: int| #![trigger f(i)] { f(i) }",
    "ensures r matches P { x } ==> x",
    "ensures r is Q",
    "ensures { true },",
    "ensures r == None::<u8>",
    "ensures r > { 1 }, s == r@",
    "ensures if let P { x } = r { x } else { true }",
    "ensures f == |x: int| -> int { x }",
    "ensures r == set! { 1 }",
    "requires f.requires((1,)), self.returns ensures !(a)",
    "requires ensures",
    "where T: Copy, requires a",
    "-> (r: Foo<{ 1 }>) by (nonlinear_arith) requires a",
    "decreases n when n > 0 via check",
    "ensures a, opens_invariants [a, b] no_unwind",
  ])("%s", (header) => {
    const file = inVerus(`fn f<T>() ${header} { body } fn g() {}`);
    expect(modes(file)).toEqual(["exec f", "exec g"]);
    expect(file.tokens.display(file.tokens.inside(functionsOf(file)[0].body))).toBe("body");
  });
});

test("clauses keep their keywords and extents", () => {
  const { tokens, outline } = inVerus("fn f() requires a, b ensures c, no_unwind when d {}");
  expect(outline.items[0].clauses.map((clause) => tokens.display(clause))).toEqual([
    "requires a, b",
    "ensures c,",
    "no_unwind when d",
  ]);
});

test("modes come from words, old attributes and state machines", () => {
  const file = read(`
    verus! { mod m { impl<T> Tr for Stack<T> {
      pub open(crate) spec(checked) fn a() {}
      pub broadcast /* c */ axiom fn b();
      const unsafe extern "C" fn c() { proof fn nested() {} let spec = open; }
    } } }
    #[verifier::spec] fn old() {}
    state_machine! { M { fields { n: nat } init! { start() {} } #[invariant] fn holds() {} #[inductive(start)] fn step() {} } }
  `);
  expect(modes(file)).toEqual([
    ...["spec m::Stack::a", "proof m::Stack::b", "exec m::Stack::c", "proof m::Stack::c::nested"],
    ...["spec old", "spec M::holds", "proof M::step"],
  ]);
});

test.for([
  "::vstd::prelude::verus! { fn f() {} }",
  "verus!( fn f() {} );",
  "verus![ fn f() {} ];",
  "use vstd::prelude::verus as checked; checked! { fn f() {} }",
  "impl S { verus_impl! { fn f() {} } }",
  "macro_rules! m { ($t:ty) => { verus! { $(#[$a])* fn f(x: $t) {} } }; }",
  "fn plain() { verus! { fn f() {} } }",
  "cfg_if! { if #[cfg(a)] { verus! { fn f() {} } } }",
  "unheard_of! { fn f() requires true {} }",
  "#[verus_spec(r => ensures r)] fn f() -> bool { true }",
  "#[verus_verify] impl S { fn f() {} }",
])("Verus looks at f in %s", (text) => {
  expect(verified(read(text))).toEqual(["f"]);
});

test("a further wrapper is named by an option", () => {
  const text = "verismo! { fn f() {} }";
  expect(verified(read(text))).toEqual([]);
  expect(verified(read(text, ["verismo"]))).toEqual(["f"]);
});

test("Verus does not look inside what is external or unchecked", () => {
  const file = inVerus(`
    #[verifier::external] mod m { #[verifier::verify] fn a() {} }
    mod n { #![verifier::external] fn b() {} }
    #[verifier::external_body] fn c() { fn d() {} }
  `);
  expect(verified(file)).toEqual(["c"]);
});

test("ghost regions in exec code", () => {
  const { tokens, outline } = inVerus(`fn f() {
    let ghost a = 1;
    #[cfg(x)] proof { assert(a); }
    assert forall|i: int| p(i) implies q(i) by { }
    assert(a) by (bit_vector) requires b;
    assert!(real);
    reveal(g);
    for x in it: 0..g(Ghost(a)) invariant x > 0, { assume(b); }
    let c = |x: u8| -> (r: u8) requires x > 0 { x };
    let proof = Proof { hide: 1 };
  }
  proof fn lemma() { assert(true); }`);
  expect(outline.ghosts.map((region) => `${region.kind}: ${tokens.display(region)}`)).toEqual([
    "ghost-let: let ghost a = 1;",
    "proof-block: #[cfg(x)] proof { assert(a); }",
    "assert: assert forall|i: int| p(i) implies q(i) by { }",
    "assert: assert(a) by (bit_vector) requires b;",
    "reveal: reveal(g);",
    "loop-iterator: it:",
    "ghost-value: Ghost(a)",
    "loop-clauses: invariant x > 0,",
    "assume: assume(b);",
    "closure-clauses: requires x > 0",
  ]);
});

test("attribute style has contracts, loop clauses and ghost regions", () => {
  const { outline } = read(`#[verus_spec(r => requires a, ensures b)] fn f() {
    proof! { assert(a); }
    #[verus_spec(invariant c, decreases d)] while go {}
  }`);
  expect(outline.items[0].clauses.map(({ keyword }) => keyword)).toEqual(["requires", "ensures"]);
  expect(outline.loops[0].clauses.map(({ keyword }) => keyword)).toEqual(["invariant", "decreases"]);
  expect(outline.ghosts.map(({ kind }) => kind)).toEqual(["proof-macro", "spec-attribute"]);
});

test("a contract may be part attribute and part inline", () => {
  const { outline } = inVerus("#[verus_spec(requires a)] fn f() no_unwind {}");
  expect(outline.items[0].clauses.map(({ keyword }) => keyword)).toEqual(["requires", "no_unwind"]);
});

test("an item in a macro's pattern ends with that pattern", () => {
  const file = read("macro_rules! m { (fn $a:ident() ensures $($r:tt)*) => { fn made() {} }; }");
  expect(modes(file)).toEqual(["exec m!::$a", "exec m!::made"]);
});

test("after something that is no item it reports and goes on", () => {
  const file = new SourceFile("a.rs", "verus! { let x = 1; spec fn broken() -> int proof fn after() {} }");
  expect(file.problems).toEqual([{ offset: 9, severity: "warning", message: "expected an item here" }]);
  expect(functionsOf(file).map(({ name }) => name)).toEqual(["broken", "after"]);
});

test("nonsense that would take quadratic time is refused", () => {
  const file = new SourceFile("a.rs", `verus! { fn f() { ${"x requires ".repeat(50_000)} } }`);
  expect(file.problems).toMatchObject([{ severity: "error", message: expect.stringContaining("too far from Rust") }]);
});
