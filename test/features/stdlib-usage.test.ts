import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { coversOf } from "../../src/features/stdlib/covers.js";
import { findGaps } from "../../src/features/stdlib/gaps.js";
import { UsageReader } from "../../src/features/stdlib/mir-usage.js";
import { specificationsIn } from "../../src/features/stdlib/specifications.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { crate, folder, manifest, run, runJson, writeFiles } from "../support/project.js";
import { needs } from "../support/tools.js";

function usageOf(...lines) {
  const reader = new UsageReader(true);
  for (const line of lines) reader.read(line);
  return reader.usage;
}

const countsOf = (items) => Object.fromEntries(items.map(({ name, crates }) => [name, crates]));

describe("a line of MIR", () => {
  test.each([
    ["alloc::vec::Vec::<fn() -> u8>::push(move _7)", ["std::vec::Vec::push"]],
    ["core::slice::<impl [[u8; 2]]>::iter(copy _1)", ["slice::iter"]],
    ["std::array::<impl [i32; 2]>::map::<{closure@a b/lib.rs:8:3: 8:6}, i32>(move _1)", ["array::map"]],
    ["std::ptr::const_ptr::<impl *const u8>::is_null(copy _3)", ["pointer::is_null"]],
    ["core::str::<impl str>::split::<char>(const '\"', std::mem::drop::<u8>)", ["str::split", "std::mem::drop"]],
    ["<<T as own::Tr>::A as core::clone::Clone>::clone(move _1)", ["std::clone::Clone::clone"]],
    ["<(dyn std::error::Error + 'static)>::is::<E>(move _1)", ["std::error::Error::is"]],
    ["bitflags::_core::option::Option::<u8>::is_some(move _1)", ["std::option::Option::is_some"]],
    ['std::fs::read::<&str>(const "\\" std::fs::write │")', ["std::fs::read"]],
    ["<std::vec::Vec<u8> as own::Tr>::push(move _1)", []],
    ["lazy::std::sync::Once::new()", ["std::sync::Once::new"]],
    ["std::cmp::impls::<impl std::cmp::Ord for u8>::cmp", ["std::cmp::Ord::cmp"]],
    ["own::core::error::fail(core::engine::start, own::std::helper, Vec::new)", []],
    ["std::option::Option::<u8>::Some(const core::num::<impl u8>::MAX)", []],
  ])("%s", (call, methods) => {
    expect([...usageOf(`_1 = ${call};`).methods]).toEqual(methods);
  });

  test("tells traits from types, and skips memory dumps", () => {
    const usage = usageOf(
      "_1 = move _2 as std::boxed::Box<dyn std::fmt::Debug + std::marker::Send> (Unsize);",
      "_3 = std::fmt::num::<impl std::fmt::Debug for u8>::fmt;",
      "    73 74 │ std::fs::File",
    );
    expect([[...usage.types], [...usage.traits]]).toEqual([
      ["std::boxed::Box"],
      ["std::fmt::Debug", "std::marker::Send"],
    ]);
  });
});

describe("covers", () => {
  test("touch takes the item that adds most, and full support the one that completes most", () => {
    const { crates, touch, fullSupport } = coversOf([["a", "b", "c"], ["a", "b"], ["a", "c"], ["z"], []]);
    const steps = ({ order }) => order.map(({ name, covered }) => name + covered).join(" ");
    expect([crates, steps(touch), steps(fullSupport)]).toEqual([4, "a3 z4", "z1 a1 b2 c4"]);
  });

  test("every target is reached, by the shortest start of the order that does", () => {
    const uses = fc.array(fc.uniqueArray(fc.constantFrom(..."abcdefghij"), { minLength: 1 }), { minLength: 1 });
    fc.assert(
      fc.property(uses, (lists) => {
        const { touch, fullSupport } = coversOf(lists);
        for (const [{ order, targets }, quantifier] of [
          [touch, "some"],
          [fullSupport, "every"],
        ]) {
          const coveredBy = (count) =>
            lists.filter((list) => list[quantifier]((item) => order.slice(0, count).some(({ name }) => name === item)));
          for (const { percent, items, covered } of targets) {
            expect(coveredBy(items)).toHaveLength(covered);
            expect(100 * covered).toBeGreaterThanOrEqual(percent * lists.length);
            expect(100 * coveredBy(items - 1).length).toBeLessThan(percent * lists.length);
          }
        }
      }),
    );
  });
});

test("specifications are matched through imports, macros, traits and receivers", () => {
  const library = `
    use std::collections::hash_map::Entry;
    use alloc::collections::vec_deque::VecDeque;
    macro_rules! numbers { ($t:ty) => { verus! { pub assume_specification[<$t>::pow](x: $t) -> $t; } }; }
    macro_rules! both { ($a:ty, $b:ty) => { numbers!($a); numbers!($b); }; }
    macro_rules! forever { ($t:ty) => { forever!(($t, $t)); }; }
    both!(u8, u16);
    verus! {
      pub assume_specification<K, V>[ Entry::<K, V>::key ](e: &Entry<K, V>) -> &K;
      pub assume_specification<T>[ VecDeque::<T>::len ](v: &VecDeque<T>) -> usize;
      pub assume_specification<T>[ <[T]>::first ](v: &[T]) -> Option<&T>;
      pub assume_specification<T>[ <Option<T> as Default>::default ]() -> Option<T>;
      // pub assume_specification[ String::pop ](s: &mut String);
      #[verifier::external_fn_specification]
      pub fn ex_clear(s: &mut String) { s.clear() }
      #[verifier::external_trait_specification]
      pub trait ExIterator { type ExternalTraitSpecificationFor: Iterator; fn next(&mut self); spec fn map(&self); }
    }
    forever!(u8);`;
  const first = usageOf(
    "std::collections::hash_map::Entry::<u8, u8>::key; std::collections::VecDeque::<u8>::len",
    "core::num::<impl u16>::pow; core::slice::<impl [u8]>::first; std::string::String::clear",
    "<I as std::iter::Iterator>::next; <std::option::Option<u8> as std::default::Default>::default",
  );
  const second = usageOf(
    "std::collections::btree_map::Entry::<u8, u8>::key; core::num::<impl u32>::pow; std::string::String::pop",
    "<I as std::iter::Iterator>::map; <std::time::Duration as std::default::Default>::default",
  );
  const gaps = findGaps([first, second], specificationsIn(new SourceFile("specs.rs", library)));
  expect(gaps.supportedCrates).toBe(1);
  expect(gaps.unspecified).toEqual([
    { name: "std::collections::btree_map::Entry::key", crates: 1, partly: false },
    { name: "std::default::Default::default", crates: 1, partly: true },
    { name: "std::iter::Iterator::map", crates: 1, partly: false },
    { name: "std::string::String::pop", crates: 1, partly: false },
    { name: "u32::pow", crates: 1, partly: false },
  ]);
});

describe("MIR from rustc", { timeout: 240_000 }, () => {
  const PUSH = "pub fn f(v: &mut Vec<u8>) { v.push(1) }\n";
  const statuses = (report) => report.projects.map(({ path, status }) => `${path} ${status}`);

  test("is made once per project, past a failure, and counted once per crate", (context) => {
    needs(context, "cargo");
    const root = folder({
      "a,b/bad/Cargo.toml": manifest("bad"),
      "a,b/bad/src/lib.rs": "pub fn f() -> u8 {}\n",
      "a,b/bare/Cargo.toml": `${manifest("bare-bones")}[profile.dev]\nopt-level = 3\n`,
      "a,b/bare/src/lib.rs": `#![no_std]\n#![deny(warnings)]\nextern crate alloc;\nuse alloc::vec::Vec;\nfn idle() {}\n${PUSH}`,
      "both/Cargo.toml": manifest("both"),
      "both/src/lib.rs": `${PUSH}#[test] fn t() { String::new().pop(); }\n`,
      "both/src/main.rs": `${PUSH}fn main() { f(&mut Vec::new()) }\n`,
      "own/Cargo.toml": manifest("own"),
      "own/src/lib.rs": `pub struct Vec<T>(T);\nimpl Vec<u8> { fn push(&self, _: u8) {} }\n${PUSH}`,
      "specs/lib.rs": "verus! { pub assume_specification<T>[ Vec::<T>::new ]() -> Vec<T>; }\n",
    });
    const first = runJson(root, ["stdlib", "mirify"]);
    expect(statuses(first)).toEqual(["a,b/bad failed", "a,b/bare built", "both built", "own built"]);
    expect(first).toMatchObject({ status: 1, projects: { 0: { reason: expect.stringContaining("src/lib.rs:1") } } });
    expect(runJson(root, ["stdlib", "mirify"]).totals).toMatchObject({ built: 0, present: 3, failed: 1 });

    const report = runJson(root, ["stdlib", "analyze", "--vstd", "specs"]);
    expect(report).toMatchObject({ crates: 3, status: 0, problems: [{ path: "a,b/bad", severity: "warning" }] });
    expect(countsOf(report.methods)).toEqual({ "std::vec::Vec::push": 2, "std::vec::Vec::new": 1 });
    expect(countsOf(report.methodsByType[0].methods)).toEqual({ push: 2, new: 1 });
    expect(countsOf(report.vstd.unspecified)).toEqual({ "std::vec::Vec::push": 2 });

    run(root, ["stdlib", "mirify", "-C", "both", "--tests"]);
    expect(run(root, ["stdlib", "analyze", "both", "-o", "out.json"]).stdout).toContain("std::string::String::pop");
    expect(existsSync(join(root, "out.json"))).toBe(true);
  });

  test("cleaning removes only what mirify made", (context) => {
    needs(context, "cargo");
    const root = crate({ "src/lib.rs": PUSH, "target/debug/keep": "", "src/target/keep.rs": "" });
    run(root, ["stdlib", "mirify"]);
    expect(statuses(runJson(root, ["stdlib", "mirify", "--clean", "--clean-artifacts"]))).toEqual([". built"]);
    expect(readdirSync(join(root, "target/proofsweep-mir"))).toEqual([".gitignore", "example"]);
    expect(existsSync(join(root, "target/debug/keep")) && existsSync(join(root, "src/target/keep.rs"))).toBe(true);

    const linked = crate({ "src/lib.rs": PUSH, "target/x": "", "mine/.gitignore": "", "mine/.build/keep": "" });
    symlinkSync("../mine", join(linked, "target/proofsweep-mir"));
    expect(statuses(runJson(linked, ["stdlib", "mirify", "--clean", "--clean-artifacts"]))).toEqual([". failed"]);
    expect(existsSync(join(linked, "mine/.build/keep"))).toBe(true);
  });

  test("with shortened paths is read with a warning, and a file that is cut or no MIR is an error", (context) => {
    const rustc = needs(context, "rustc");
    const root = folder({ "a.rs": "pub fn f() -> u8 { std::cell::Cell::new(1u8).clone().get() }\n" });
    spawnSync(rustc, ["--crate-type=lib", "--emit=mir", "a.rs"], { cwd: root });
    const report = runJson(root, ["stdlib", "analyze"]);
    expect(Object.keys(countsOf(report.methods))).toEqual([
      "std::cell::Cell::get",
      "std::cell::Cell::new",
      "std::clone::Clone::clone",
    ]);
    expect(report).toMatchObject({ status: 0, problems: [{ severity: "warning" }] });

    const heading = "// WARNING: This output format is intended for human consumers only\n";
    writeFiles(root, { "cut.mir": `${heading}fn f() -> () {\n    let mut _0`, "other.mir": "hello\n" });
    const { status, problems, crates } = runJson(root, ["stdlib", "analyze"]);
    const failed = problems.filter(({ severity }) => severity === "error").map(({ path }) => path);
    expect([status, crates, failed]).toEqual([2, 1, ["cut.mir", "other.mir"]]);
  });
});

test.each([
  [["analyse"], "analyze"],
  [["analyze"], "no MIR found"],
  [["analyze", "--clean"], "--clean is not an option of `stdlib analyze`"],
  [["analyze", "--vstd", "nowhere"], "nowhere: error"],
  [["mirify"], "no Cargo.toml found"],
  [["download"], "-i LIST -o FOLDER"],
])("stdlib %j is refused", (args, message) => {
  expect(run(folder(), ["stdlib", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
