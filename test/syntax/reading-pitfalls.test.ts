// Shapes of input that other Rust and Verus tools have misread.
import { expect, test } from "vitest";
import { findSites } from "../../src/features/holes/find.js";
import { erase } from "../../src/syntax/erasure.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { loadGrammar, treeErrors } from "../../src/syntax/tree-sitter.js";

const grammar = await loadGrammar();

test.for([
  [
    "attribute style outside the macro",
    "#[verus_spec(ensures true)] fn f() { proof! { admit(); } }",
    ["exec f verified"],
    ["admit"],
  ],
  ["the macro's name in a comment", "// verus! {\nfn f() {}", ["exec f"], []],
  ["the macro's name in a string", 'fn f() { let s = "verus!{ admit();"; }', ["exec f"], []],
  ["a parenthesis as a character", "verus! { fn f() { g('('); assume(')' > '('); } }", ["exec f verified"], ["assume"]],
  [
    "spec_fn inside spec_fn",
    "verus! { spec fn f(g: spec_fn(spec_fn(int) -> int) -> int) -> int { 1 } }",
    ["spec f verified"],
    [],
  ],
  [
    "the macro inside macro_rules",
    "macro_rules! m { () => { verus! { proof fn f() { admit(); } } }; }",
    ["proof f verified"],
    ["admit"],
  ],
  [
    "a comment before a signature's semicolon",
    "verus! { trait T { spec fn f() -> int // why\n; fn g(); } }",
    ["spec f verified", "exec g verified"],
    [],
  ],
  ["no macro, a comment and a blank line", "// Plain Rust.\n\nfn f() {}", ["exec f"], []],
  [
    "a comma before no_unwind",
    "verus! { fn f() ensures true, no_unwind { assume(false); } }",
    ["exec f verified"],
    ["assume-false"],
  ],
  ["a variable named raw", "fn f(raw: [u8; 2]) { g(&raw[..1], &raw const raw); }", ["exec f"], []],
  [
    "variables named default and union",
    "fn f(default: u8) { let union = default; g(union + default); union.h(); }",
    ["exec f"],
    [],
  ],
  ["doc comments with backticks in a macro", "m! {\n/// A `thing` that's `odd\nfn f() {}\n}", ["exec f"], []],
])("%s", ([, text, functions, sites]) => {
  const file = new SourceFile("a.rs", text);
  const found = file.outline.items.filter(({ kind }) => kind === "fn");
  expect(file.problems).toEqual([]);
  expect(found.map(({ mode, name, verified }) => `${mode} ${name}${verified ? " verified" : ""}`)).toEqual(functions);
  expect(findSites(file).map(({ kind }) => kind)).toEqual(sites);
  expect(grammar.withTree(erase(file).text, treeErrors)).toEqual([]);
});

test("a file without Verus code is not touched by erasure", () => {
  const text = "// verus! {\n\nfn spec(proof: u8) { assert(proof); let ghost = 1; }\n";
  expect(erase(new SourceFile("a.rs", text))).toEqual({ text, ranges: [], unread: [] });
});
