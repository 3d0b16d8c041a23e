// Pairing the items of two versions, and telling spelling from meaning.
import { describe, expect, test } from "vitest";
import { contractDifferences } from "../../src/features/comparison/contract.js";
import { pairItems } from "../../src/features/comparison/pairing.js";
import { partsOf } from "../../src/features/comparison/parts.js";
import { SourceFile } from "../../src/syntax/source-file.js";

/** «old¦new» marks what changes. */
function paired(edit) {
  const side = (index) => edit.replace(/«([^¦»]*)¦([^»]*)»/g, (...match) => match[index]);
  return pairItems(new SourceFile("a.rs", `verus! { ${side(1)} }`), new SourceFile("b.rs", `verus! { ${side(2)} }`));
}

function differingParts(edit) {
  const { before, after, pairs, added, removed } = paired(edit);
  expect([added, removed]).toEqual([[], []]);
  return pairs.flatMap(({ old, now }) => {
    const [was, is] = [partsOf(before, old), partsOf(after, now)];
    const forms = ["presence", "signature", "body"].filter((part) => was[part].key !== is[part].key);
    return [...forms, ...contractDifferences(was.contract, is.contract).map(({ clause }) => clause)];
  });
}

describe("spelling", () => {
  test.each([
    "fn f() { while «(i < n)¦i < n» { i += 1«;¦» } }",
    "fn f() -> u8 { «(a + (b * c))¦a + b * c» }",
    "fn f(x: «(u8)¦u8») { let «(y)¦y» = vec![«(x)¦x,»]; }",
    "struct S<T«¦,»> where T: A«¦,» { a: T«¦,» }",
    "fn f() { if c { g()«;¦» } else { h()«¦;» }«;¦» }",
    "fn f() { «if a {} else { if b { g(); } }¦if a {} else if b { g(); }» }",
    "fn f() -> u8 { «g(1)¦let r = g(1); assert(r > 0); r» }",
    "fn f() -> u8 { «g(1)¦let r: u8 = g(1); r» }",
    "fn f() -> u8 { if c { «let r = g(); return r;¦return g()» } 0 }",
    "fn f() -> u8 { match x { A => «{ let r = g(); r }¦g(),» B => 0 } }",
    "spec fn s() -> int { «let r = t(); r¦t()» }",
    "«¦#[verifier::allow(dead_reveal)] #[deny(unused)]» fn f() { «¦#[allow(unused)]» let x = 1; }",
    "fn f() ensures «(a ==> (b && c)), d¦d, a ==> b && c» {}",
  ])("%s is the same", (edit) => expect(differingParts(edit)).toEqual([]));

  test.each([
    ["fn f() -> u8 { «(a + b)¦a + b» * c }", "body"],
    ["fn f() { «(a.g)¦a.g»(); }", "body"],
    ["fn f() { g(«move¦» || x); }", "body"],
    ["fn f() { «{ x }¦x».clear(); }", "body"],
    ["fn f() { let v = vec![a«;¦,» b]; }", "body"],
    ["fn f() { m!(«(a)¦a»); }", "body"],
    ["fn f() -> u64 { «g()¦let r: u8 = g(); r» }", "body"],
    ["fn f() -> u8 { «g()¦let ref r = g(); r» }", "body"],
    ["fn f() -> u8 { let a = A::new(); «m.lock().get()¦let r = m.lock().get(); r» }", "body"],
    ["impl Drop for A { fn drop(&mut self) {} } fn f() -> u8 { let a = A; «b().get()¦let r = b().get(); r» }", "body"],
    ["const G: Ghost<int> = Ghost(«1¦2»);", "body"],
    ["fn f(x: («u8,¦u8»)) {}", "signature"],
    ["fn f() ensures «(a < b)¦a < b» == c {}", "ensures"],
    ["fn f() requires «(x matches Some(y))¦x matches Some(y)» ==> y > 0 {}", "requires"],
    ["fn f() ensures a «¦no_unwind» {}", "no_unwind"],
    ["fn f(r: u8) -> «u8¦(r: u8)» ensures r > 0 { 1 }", "->"],
    ["proof fn l() { «¦{ #[allow(unused)] builtin::requires::<_>(false); }» }", "requires"],
  ])("%s differs", (edit, part) => expect(differingParts(edit)).toEqual([part]));

  test("a long chain of operators needs no deep stack", () => {
    expect(differingParts(`fn f() -> u8 { «1¦2»${" + x".repeat(10_000)} }`)).toEqual(["body"]);
  });
});

test("namesakes are paired with the most alike", () => {
  const { before, after, pairs, added, removed } = paired(
    "«#[cfg(a)] fn f() { 1 } #[cfg(b)] fn f() { 2 } fn g() {}¦#[cfg(b)] fn f() { 3 } fn h() {} #[cfg(a)] fn f() { 1 }»",
  );
  expect(pairs.map(({ old, now }) => [before.display(old), after.display(now)])).toEqual([
    ["#[cfg(a)] fn f() { 1 }", "#[cfg(a)] fn f() { 1 }"],
    ["#[cfg(b)] fn f() { 2 }", "#[cfg(b)] fn f() { 3 }"],
  ]);
  expect([removed, added].map((items) => items.map(({ name }) => name))).toEqual([["g"], ["h"]]);
});
