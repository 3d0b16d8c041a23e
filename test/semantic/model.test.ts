// The commands and rules share one model of the program, so they must agree about names, variables, `cfg` and calls.
import { describe, expect, test } from "vitest";
import { crate, folder, manifest, runJson } from "../support/project.js";

const verus = (code) => `use vstd::prelude::*;\nverus! {\n${code}\n}\n`;
const numbered = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const statusesIn = (root, options) =>
  Object.fromEntries(runJson(root, ["trust"], options).functions.map(({ name, status }) => [name, status]));
const statusesOf = (text) => statusesIn(crate({ "src/lib.rs": text }));

/** The source of each line that the rule reports. */
function reportedLines(rule, lines, files = {}, options = {}) {
  const root = crate({ "src/lib.rs": lines.join("\n"), ...files });
  return runJson(root, ["review", rule], options).findings.map(({ line }) => lines[line - 1]);
}

describe("guard rejects a new proof exactly where trust finds it tainted", () => {
  const LIBRARY = `
    pub struct Sketch;
    pub struct Proved;
    impl Sketch { pub proof fn holds(&self) ensures false { admit(); } }
    impl Proved { pub proof fn holds(&self) {} }
    pub open spec fn endless(n: int) -> int decreases n via endless_stops { endless(n) - 1 }
    #[via_fn] proof fn endless_stops(n: int) { admit(); }
    pub open spec fn wraps_endless() -> int { endless(1) }
    pub open spec fn finite(n: nat) -> nat decreases n via finite_stops { if n == 0 { 0 } else { finite(0) } }
    #[via_fn] proof fn finite_stops(n: nat) {}`;

  test.for([
    ["proved.holds();", "clean"],
    ["sketch.holds();", "tainted"],
    ["let sketch = proved; sketch.holds();", "clean"],
    ["let proved = sketch; proved.holds();", "tainted"],
    ["assert(finite(1) == 0);", "clean"],
    ["assert(endless(1) < endless(1));", "tainted"],
    ["assert(wraps_endless() < wraps_endless());", "tainted"],
  ])("`%s` is %s", ([proof, status]) => {
    const text = (body) =>
      verus(`${LIBRARY}\npub proof fn claim(sketch: Sketch, proved: Proved) ensures p() { ${body} }`);
    expect(statusesOf(text(proof)).claim).toBe(status);
    const root = folder({ "old.rs": text(""), "new.rs": text(proof) });
    expect(runJson(root, ["guard", "old.rs", "new.rs"]).status).toBe(status === "clean" ? 0 : 1);
  });
});

describe("name lookup", () => {
  test("fits a small heap where each of 2,000 modules imports all the others through a prelude", () => {
    const module = (n) => {
      const lemmas = numbered(4, (k) => `pub proof fn step_${n}_${k}() { ${n ? `step_${n - 1}_${k}` : "admit"}(); }`);
      return [`src/part_${n}.rs`, `use crate::all::*;\n${verus(lemmas.join("\n"))}`];
    };
    const root = crate({
      "src/lib.rs": `mod all;\n${numbered(2000, (n) => `mod part_${n};`).join("\n")}`,
      "src/all.rs": numbered(2000, (n) => `pub use crate::part_${n}::*;`).join("\n"),
      ...Object.fromEntries(numbered(2000, module)),
    });
    expect(statusesIn(root, { env: { NODE_OPTIONS: "--max-old-space-size=160" } }).step_1999_3).toBe("tainted");
  });

  test("ends where many imports are named like the crate that they come from", () => {
    const lines = [
      ...numbered(30, (n) => `#[cfg(feature = "v${n}")] use codec::v${n}::codec;`),
      "use std::collections::HashMap;",
      "pub fn open() { codec(); }",
    ];
    const files = { "Cargo.toml": `${manifest()}[dependencies]\ncodec = "1"\n` };
    // The limit only keeps a search without end from outliving the test.
    expect(reportedLines("unused-imports", lines, files, { timeout: 100_000 })).toEqual([lines[30]]);
  });
});

describe("variables", () => {
  test("a name after `|` is a use, unless it is a closure's parameter or part of a pattern", () => {
    const uses = [
      "pub fn or(bits: u8) -> u8 { bits | MASK }",
      "pub fn body() -> impl Fn(u8) -> u8 { |_| MASK }",
      "pub fn outside(f: u8) -> u8 { (|reset: u8| reset)(f); reset() }",
    ];
    const lines = [
      "pub mod hardware { pub const MASK: u8 = 1; pub fn reset() -> u8 { 0 } }",
      "use hardware::*;",
      "pub fn inside() -> impl Fn(u8) -> u8 { |reset| reset }",
      "pub fn either(r: Result<u8, u8>) -> u8 { match r { Ok(reset) | Err(reset) => reset } }",
      ...uses,
    ];
    const files = { "proofsweep.toml": '[rules.forbidden-call]\npaths = ["crate::hardware::*"]\n' };
    const reported = reportedLines("forbidden-call", lines, files);
    expect(reported.filter((line) => !line.startsWith("use "))).toEqual(uses);
  });

  test("a `let` under a `cfg` does not hide the one before it, and a plain `let` does", () => {
    const statuses = statusesOf(
      verus(`
        struct Native;
        struct Portable;
        impl Native { #[verifier::external_body] fn run(&self) {} }
        impl Portable { fn run(&self) {} }
        fn twins() { #[cfg(unix)] let engine = Native; #[cfg(not(unix))] let engine = Portable; engine.run(); }
        fn shadowed() { let engine = Native; let engine = Portable; engine.run(); }`),
    );
    expect([statuses.twins, statuses.shadowed]).toEqual([expect.stringMatching(/tainted$/), "clean"]);
  });
});

test("only a `cfg` that cannot hold without `test` makes test code", () => {
  const product = [
    "#[cfg(any(test, windows))] pub fn a() {}",
    "#[cfg(all(unix, any(fuzzing, test)))] pub fn b() {}",
    '#[cfg(feature = "test")] pub fn c() {}',
  ];
  const lines = [
    ...product,
    "#[cfg(all(unix, test))] pub fn d() {}",
    "#[cfg(any(all(test, unix), all(windows, test)))] pub fn e() {}",
    "#[test] fn nothing() {}",
  ];
  expect(reportedLines("test-functions", lines)).toEqual(product);
});

test("a block after `opens_invariants` is not the function's body", () => {
  const text = verus("proof fn opens() opens_invariants { names() } { admit(); }\nproof fn beside() {}");
  expect(statusesOf(text)).toEqual({ opens: "holed", beside: "clean" });
});

test("plain Rust that shares a macro with a `verus!` block is not verified", () => {
  const text = "cfg_if! { if #[cfg(unix)] { fn before() {} verus! { fn inside() requires true {} } fn after() {} } }";
  expect(statusesOf(text)).toEqual({ before: "unverified", inside: "clean", after: "unverified" });
});
