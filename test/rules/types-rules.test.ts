// What the fixtures of the types group cannot show: messages, line ends and options.
import { expect, test } from "vitest";
import { fix, read } from "../support/fixing.js";
import { crate, review } from "../support/project.js";

async function messages(rule, code, files = {}) {
  const { findings } = await review(crate({ "src/lib.rs": code, ...files }), [rule]);
  return findings.map(({ message }) => message);
}

test("fixes keep CRLF line ends and tabs", async () => {
  const before = ["fn f<T>(_: T)", "where", "\tT: Copy,", "{", "\tlet é: u8 =", "\t\t1u8;", "}", ""];
  const root = crate({ "src/lib.rs": before.join("\r\n") });
  await fix(root, ["min-typing", "where-clause-simplification"]);
  expect(read(root)).toBe("fn f<T: Copy>(_: T) {\r\n\tlet é = 1u8;\r\n}\r\n");
});

test("a where clause is reported exactly when the signature fits in max-width", async () => {
  const code = "fn f<T>(_: T)\nwhere\n    T: Copy,\n{\n    todo!()\n}\n";
  const within = (width) =>
    messages("where-clause-simplification", code, {
      "proofsweep.toml": `[rules.where-clause-simplification]\nmax-width = ${width}\n`,
    });
  const width = "fn f<T: Copy>(_: T) {".length;
  expect(await within(width)).toEqual(["`T: Copy` fits in the generics of `f`"]);
  expect(await within(width - 1)).toEqual([]);
});

test("min-typing reads a constructor's result in another file", async () => {
  const root = crate({
    "src/lib.rs": "mod a;\nuse a::A;\nfn f() {\n    let x: A = A::new();\n    let y: A = A::any();\n}\n",
    "src/a.rs": "pub struct A;\nimpl A {\n    pub fn new() -> Self { A }\n    pub fn any<T>() -> T { todo!() }\n}\n",
  });
  const { findings } = await review(root, ["min-typing"], { paths: ["src/lib.rs"] });
  expect(findings.map(({ line, fix }) => [line, fix.safe])).toEqual([[4, true]]);
});

test("min-typing does not trust `collect` where the crate has another", async () => {
  const root = crate({
    "src/lib.rs":
      "struct A<R>(R);\nimpl<R> A<R> {\n    fn collect<T>(self) -> R { self.0 }\n}\nfn f() {\n    let x: u8 = A(1).collect::<u8>();\n}\n",
  });
  const { findings } = await review(root, ["min-typing"]);
  expect(findings.map(({ fix }) => fix.safe)).toEqual([false]);
});

test("impl-trait-bounds names the bound that makes another needless", async () => {
  const code = "struct A<T>(T);\nimpl<T: Ord + Eq + Send + Send> A<T> {\n    fn f() where T: PartialOrd {}\n}\n";
  expect(await messages("impl-trait-bounds", code)).toEqual([
    "`T: Eq` already follows from `T: Ord`",
    "`T: Send` is written twice",
    "`T: PartialOrd` already follows from the impl's `T: Ord`",
  ]);
});

test("cycles of supertraits and aliases end", async () => {
  const code =
    "trait A<T>: B<(T, T)> {}\ntrait B<T>: A<T> {}\ntype X = Y;\ntype Y = X;\nimpl<T: A<u8> + Send> A<T> for X {}\n";
  const { problems, findings } = await review(crate({ "src/lib.rs": code }), ["types"]);
  expect([problems, findings]).toEqual([[], []]);
});

test("trait-bound-mismatches says which side has which bound", async () => {
  const code =
    "struct A<T>(T);\ntrait B { fn f(); }\nimpl<T: Copy> A<T> { fn f() {} }\nimpl<U: Clone + Send> B for A<U> { fn f() {} }\n";
  expect(await messages("trait-bound-mismatches", code)).toEqual([
    "the bounds differ from those of `B::f`: only the inherent method has `T: Copy`, and only the trait impl has `U: Send`",
  ]);
});

test("internal-method-impls classes each impl", async () => {
  const code =
    "struct A;\nimpl A { fn a() {} }\nimpl A { pub fn b() {} }\nimpl A { pub fn c() {} pub(crate) fn d() {} }\n";
  expect(await messages("internal-method-impls", code)).toEqual([
    "the inherent impl of `A` is all internal: `a`",
    "the inherent impl of `A` is all public: `b`",
    "the inherent impl of `A` mixes public `c` with internal `d`",
  ]);
});

test.each([0, 40])("trait-method-conflicts finds the same pair among %i other traits", async (others) => {
  const sized = (trait, type) => `pub trait ${trait} { fn size(&self) {} }\nimpl ${trait} for crate::${type} {}\n`;
  const bystanders = Array.from({ length: others }, (_, index) => `T${index}`);
  const code = [
    "pub struct Shared;",
    ...bystanders.map((type) => `pub struct ${type};`),
    `pub mod a {\n${sized("First", "Shared")}${bystanders.map((type) => sized(`Of${type}`, type)).join("")}}`,
    `pub mod b {\n${sized("Second", "Shared")}}`,
    "use a::*;\nuse b::*;\n",
  ].join("\n");
  const found = await messages("trait-method-conflicts", code);
  expect(found).toHaveLength(1);
  expect(found[0]).toMatch(/`First`.*`Second`|`Second`.*`First`/);
});

test("a qualified call is found in and after a signature that has qualified types", async () => {
  const code = `pub struct S;
pub trait Make { type Out; const N: usize; fn make() -> u8; }
impl Make for S { type Out = u8; const N: usize = 1; fn make() -> u8 { 0 } }
pub fn plain(_: <S as Make>::Out) -> <S as Make>::Out {
    <S as Make>::make()
}
pub fn sized(_: <S as Make>::Out, _: [u8; <S as Make>::N]) {}
`;
  const { findings } = await review(crate({ "src/lib.rs": code }), ["simplifiable-ufcs"]);
  expect(findings.map(({ line }) => line)).toEqual([5, 7]);
});
