import { describe, expect, test } from "vitest";
import { trustExpansionOf } from "../../src/features/trust/expansion.js";
import { trustGraphOf } from "../../src/features/trust/graph.js";
import { siteDependenciesOf } from "../../src/features/trust/site-dependencies.js";
import { dependenciesOf } from "../../src/semantic/dependencies.js";
import { codebaseIn } from "../support/codebase.js";
import { crate } from "../support/project.js";

/** What lies under the statements of all sites, with a mark on what is not certain. */
async function under(code, files = {}) {
  const codebase = await codebaseIn(crate({ "src/lib.rs": `use vstd::prelude::*;\nverus! {\n${code}\n}\n`, ...files }));
  const named = codebase.shared(trustGraphOf).sites.flatMap((site) => codebase.shared(siteDependenciesOf).of(site));
  const found = codebase.shared(trustExpansionOf).codebase.shared(dependenciesOf).closureOf(named);
  const nameOf = ({ symbol, parent }) => (parent ? `${parent.symbol.name}::${symbol.name}` : symbol.name);
  return [...found]
    .map(([each, certainty]) => nameOf(each) + (certainty === "certain" ? "" : ` (${certainty})`))
    .sort();
}

const SPECS = ["a", "b", "c"].map((name) => `spec fn ${name}(x: int) -> bool { true }`).join("\n");

describe("the definitions under a statement", () => {
  test("are followed through spec functions, constants, aliases and fields", async () => {
    const code = `
      const MAX: usize = BITS * 2; const BITS: usize = 4; const OTHER: usize = 1;
      enum Colour { Red, Black } struct Node { colour: Colour } type Tree = Seq<Node>; struct Unused;
      spec fn small(t: Tree) -> bool { t.len() < MAX }
      spec fn ok(t: Tree) -> bool { small(t) && ok(t) }
      axiom fn all_ok(t: Tree) ensures ok(t);`;
    expect(await under(code)).toEqual(["BITS", "Colour", "MAX", "Node", "Tree", "ok", "small"]);
  });

  test("leave out what only a proof, a body or a measure uses", async () => {
    const code = `${SPECS} struct Scratch;
      proof fn lemma() ensures c(0) {}
      spec fn f(x: int) -> bool recommends b(x) decreases c(x) { proof { lemma(); } a(x) }
      proof fn gap(x: int) ensures f(x) { let s: Scratch = Scratch; assert(b(x)); lemma(); admit(); }`;
    expect(await under(code)).toEqual(["a", "f"]);
  });

  test("include a `when`, also where `recommends` has the same call", async () => {
    const code = `${SPECS} spec fn f(x: int) -> bool recommends b(x) decreases x when b(x) { true }
      axiom fn gap(x: int) ensures f(x);`;
    expect(await under(code)).toEqual(["b", "f"]);
  });

  test("are, for an assume, those of its condition, also where an earlier assert has the same call", async () => {
    const code = `${SPECS} proof fn f(x: int) ensures c(x) { assert(a(x)); assert(b(x)); assume(a(x)); }`;
    expect(await under(code)).toEqual(["a"]);
  });

  test("include those of an admitted assertion", async () => {
    const code = `${SPECS} proof fn f(x: int) { assert(b(x)); assert(a(x)) by { assert(c(x)); admit(); } }`;
    expect(await under(code)).toEqual(["a"]);
  });

  test("include the spec function that stands for an exec one, and a type's invariant", async () => {
    const code = `${SPECS} struct S { n: u8 }
      impl S {
        spec fn spec_len(&self) -> u8 { self.n }
        #[verifier::when_used_as_spec(spec_len)] fn len(&self) -> u8 { self.n }
        #[verifier::type_invariant] spec fn wf(self) -> bool { a(0) }
      }
      axiom fn gap(s: S) ensures s.len() > 0;`;
    expect(await under(code)).toEqual(["S", "S::spec_len", "S::wf", "a"]);
  });

  test("include a contract that is inherited from another file", async () => {
    const declared = "verus! { pub trait T { spec fn inv(&self) -> bool; fn make(&self) ensures self.inv(); } }";
    const code = `mod t; struct A; struct B;
      impl t::T for A { spec fn inv(&self) -> bool { true } #[verifier::external_body] fn make(&self) {} }
      impl t::T for B { spec fn inv(&self) -> bool { false } fn make(&self) {} }`;
    const expected = ["A", "A::inv", "B (instance)", "B::inv (instance)", "T", "T::inv", "T::make"];
    expect(await under(code, { "src/t.rs": declared })).toEqual(expected);
  });

  test("are found in what a macro writes", async () => {
    const code = `${SPECS} macro_rules! believe { ($name:ident, $p:ident) => { verus! { axiom fn $name() ensures $p(0); } } }
      believe!(gap, b);`;
    expect(await under(code)).toEqual(["b"]);
  });

  test("are none for code that promises nothing", async () => {
    expect(await under("struct S; #[verifier::external_body] fn show(s: S) {}")).toEqual([]);
  });
});
