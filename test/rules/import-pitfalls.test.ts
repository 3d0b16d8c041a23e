// Inputs on which other tools' import fixes broke code.
import { expect, test } from "vitest";
import { compileErrors, fix, read } from "../support/fixing.js";
import { crate, review } from "../support/project.js";
import { needs } from "../support/tools.js";

const EVERY_RULE = ["imports", "non-wildcard-uses"];

async function fixed(context, text, select, args) {
  const rustc = needs(context, "rustc");
  const root = crate({ "src/lib.rs": text });
  expect(compileErrors(rustc, root)).toBe("");
  expect((await fix(root, select, args)).problems).toEqual([]);
  expect(compileErrors(rustc, root)).toBe("");
  return read(root);
}

test("splitting an import guards every part", async (context) => {
  expect(await fixed(context, "#[cfg(any())]\npub use absent::{One, Two};\n", ["grouped-imports"])).toBe(
    "#[cfg(any())]\npub use absent::One;\n#[cfg(any())]\npub use absent::Two;\n",
  );
});

test("merging keeps a name that is imported both plainly and renamed", async (context) => {
  const user = "pub type Both = (Cell<u8>, Slot<u8>);\n";
  expect(await fixed(context, `use std::cell::Cell;\nuse std::cell::Cell as Slot;\n${user}`, ["imports"])).toBe(
    `use std::cell::{Cell, Cell as Slot};\n${user}`,
  );
});

test("what a child module reaches through `use super::*` stays", async (context) => {
  const tests = "\n#[cfg(test)]\nmod tests {\n    use super::*;\n\n    type Both = (Cell<u8>, Rc<u8>);\n}\n";
  const text = `use std::cell::*;\nuse std::rc::{Rc, Weak};\n${tests}`;
  expect(await fixed(context, text, EVERY_RULE, { unsafe: true })).toBe(
    `use std::cell::*;\nuse std::rc::Rc;\n${tests}`,
  );
});

test("a glob that supplies an enum with a variant of the same name stays a glob", async (context) => {
  const rest = "\npub mod tokens {\n    pub enum Word { Word, Other }\n}\n\npub const FIRST: Word = Word::Word;\n";
  const text = `use std::rc::Rc;\n\nuse crate::tokens::*;\n${rest}`;
  expect(await fixed(context, text, EVERY_RULE, { unsafe: true })).toBe(`use crate::tokens::*;\n${rest}`);
});

test("a glob of the library's root stays where it supplies a module with a child of the same name", async () => {
  const user = "use example::*;\nuse stack::stack;\n\nfn main() {\n    stack();\n}\n";
  const root = crate({ "src/lib.rs": "pub mod stack {\n    pub fn stack() {}\n}\n", "src/main.rs": user });
  await fix(root, ["non-wildcard-uses"], { unsafe: true });
  const { findings } = await review(root, ["non-wildcard-uses"]);
  expect(findings.map(({ line }) => line)).toEqual([1]);
  expect(read(root, "src/main.rs")).toBe(user);
});

test.for([
  ["merge-imports", "use a::c;\r\nuse a::b; // 🦀\r\n", "use a::{\r\n    b, // 🦀\r\n    c,\r\n};\r\n"],
  ["grouped-imports", "mod m {\r\n\tuse a::{b, c};\r\n}", "mod m {\r\n\tuse a::b;\r\n\tuse a::c;\r\n}"],
  ["import-order", "use a::b;\r\nuse std::c; // 🦀\r\n", "use std::c; // 🦀\r\n\r\nuse a::b;\r\n"],
  ["unused-imports", "\r\nuse std::rc::Rc;\r\n\r\nfn f() {}", "\r\nfn f() {}"],
])("%s keeps the file's line ends and indentation", async ([rule, before, after]) => {
  const root = crate({ "src/lib.rs": before });
  await fix(root, [rule]);
  expect(read(root)).toBe(after);
});

test("a waived import is not fixed along with its neighbours", async () => {
  const waived = "use std::io::{Read, Write}; // proofsweep: allow(grouped-imports)\n";
  const root = crate({ "src/lib.rs": `${waived}use std::{fmt, mem};\n` });
  await fix(root, ["grouped-imports"]);
  expect(read(root)).toBe(`${waived}use std::fmt;\nuse std::mem;\n`);
});

test("a thousand findings in one paragraph or list are fixed without a round for each", async () => {
  const names = Array.from({ length: 1000 }, (_, index) => `Name${index}`);
  const parts = `mod parts {\n${names.map((name) => `    pub struct ${name};\n`).join("")}}\n`;
  const root = crate({ "src/lib.rs": `use parts::{${names.join(", ")}};\n${parts}` });
  for (const rule of ["grouped-imports", "merge-imports", "unused-imports"]) {
    const { problems, applied } = await fix(root, [rule]);
    expect([problems, applied.length > 0]).toEqual([[], true]);
  }
  expect(read(root)).toBe(parts);
});
