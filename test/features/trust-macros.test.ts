import fc from "fast-check";
import { expect, test } from "vitest";
import { whole } from "../../src/cli/commands/support/command.js";
import { Project } from "../../src/project/project.js";
import { trustJson } from "../../src/report/trust/json.js";
import { Memory } from "../../src/workspace/files/memory.js";
import { Root } from "../../src/workspace/paths.js";
import { manifest } from "../support/project.js";

const projectOf = (files) =>
  new Project(new Memory(new Root("/example"), Object.entries({ "Cargo.toml": manifest(), ...files })));
const trustOf = async (project) => JSON.parse(whole(trustJson(await project.trust({ jobs: 1 }))));
const trustIn = (files) => trustOf(projectOf(files));
const statusesOf = ({ functions }) => Object.fromEntries(functions.map(({ name, status }) => [name, status]));
const sitesOf = ({ sites }) => sites.map(({ kind, path, line, reach }) => `${kind} ${path}:${line} ${reach}`);

test("a site stays in its definition, with its waiver, and each made function is at its use", async () => {
  const report = await trustIn({
    "src/lib.rs": "#[macro_use]\nmod macros;\ngiven!(one);\n\ngiven!(two);\nverus! { proof fn user() {\n one(); } }",
    "src/macros.rs": `macro_rules! given { ($name:ident) => { verus! {
      axiom fn $name(); // proofsweep: allow(axiom) -- from the paper
    } } }`,
  });
  expect(report.functions.map(({ name, path, line }) => `${name} ${path}:${line}`)).toEqual([
    "one src/lib.rs:3",
    "two src/lib.rs:5",
    "user src/lib.rs:6",
  ]);
  expect(sitesOf(report)).toEqual(["axiom src/macros.rs:2 3"]);
  expect(report.sites[0].waived).toBe(true);
  expect(report.edges.map(({ kind, line }) => `${kind} ${line}`)).toEqual(["macro 3", "macro 5", "function 7"]);
});

test("a site that only the expansion shows is listed at its use", async () => {
  const report = await trustIn({
    "src/lib.rs": `macro_rules! with { ($a:meta) => { verus! { #[$a] proof fn f() ensures false {} } } }
      with!(verifier::external_body);`,
  });
  expect([sitesOf(report), statusesOf(report)]).toEqual([["external-body src/lib.rs:2 1"], { f: "holed" }]);
});

test("`$crate` leads to the defining crate, also from one that does not depend on it", async () => {
  const member = (name, dependency) => `${manifest(name)}[dependencies]\n${dependency} = { path = "../${dependency}" }`;
  const report = await trustIn({
    "Cargo.toml": '[workspace]\nmembers = ["app", "base", "facade"]',
    "app/Cargo.toml": member("app", "facade"),
    "app/src/lib.rs": `#[macro_use] extern crate facade;
      verus! { proof fn step() {} proof fn by_path() { facade::go!(); } proof fn by_name() { go!(); } }`,
    "base/Cargo.toml": manifest("base"),
    "base/src/lib.rs": `#[macro_export(local_inner_macros)] macro_rules! go { () => { inner!() } }
      #[macro_export] macro_rules! inner { () => { $crate::step() } }
      verus! { pub proof fn step() { admit(); } }`,
    "facade/Cargo.toml": member("facade", "base"),
    "facade/src/lib.rs": "pub use base::go;",
  });
  expect(statusesOf(report)).toMatchObject({ by_path: "tainted", by_name: "tainted" });
});

test("a use that fails to expand is named, and casts doubt only on what it could make", async () => {
  const report = await trustIn({
    "src/lib.rs": `macro_rules! endless { ($n:ident) => { endless!($n); verus! { proof fn $n() {} } } }
      macro_rules! facts { (on) => { verus! { broadcast use all; } } }
      endless!(made);
      mod inner { facts!(); verus! { proof fn beside_facts() {} } }
      verus! { proof fn caller() { made(); } proof fn apart(s: Seq<int>) { s.len(); } }`,
  });
  expect(statusesOf(report)).toEqual({ beside_facts: "possibly-tainted", caller: "possibly-tainted", apart: "clean" });
  expect(report.problems.map(({ line, severity, message }) => `${line} ${severity}: ${message}`)).toEqual([
    "3 warning: `endless!` was not expanded, since its macros nest more than 128 deep",
    "4 warning: `facts!` was not expanded, since no rule of `facts!` matches",
  ]);
});

test("a use that `cfg` may give to an outside macro keeps its arguments", async () => {
  const report = await trustIn({
    "src/lib.rs": `#[cfg(quiet)] macro_rules! note { ($e:expr) => {} }
      #[cfg(not(quiet))] use ::log::note;
      verus! { #[verifier::external_body] fn unchecked() {} fn caller() { note!(unchecked()); } }`,
  });
  expect(statusesOf(report).caller).toBe("tainted");
});

/** Each file is a list of parts, and each part has several versions. */
const PARTS = {
  "src/lib.rs": [
    ["", "// A heading.\n\n"],
    ["macro_rules! call { () => { crate::a::step() } }\n", "macro_rules! call {\n() => { admit() } }\n", ""],
    ["macro_rules! make { ($n:ident) => { verus! { pub proof fn $n() { call!(); } } } }\n"],
    ["macro_rules! define { ($n:ident) => { macro_rules! $n { () => { call!() } } } }\n"],
    ["", "define!(later);\n"],
    ["mod a;\nverus! { proof fn theorem() {\n"],
    ["", "a::made();\n", "\ncall!();\n", "later!();\n", "call!(wrong);\n"],
    ["}\nproof fn last() { a::step(); } }\n"],
  ],
  "src/a.rs": [
    ["make!(made);\n", "\n\nmake!(made);\n", "", "make!();\n"],
    ["verus! { pub proof fn step() {\n"],
    ["", "admit();\n", "\n\nlater!();\n", "call!();\n"],
    ["}\nproof fn idle() {} }\n"],
  ],
};

test("after any series of edits, expansion gives what it does in a new project", async () => {
  const places = Object.entries(PARTS).flatMap(([path, parts]) =>
    parts.flatMap((versions, part) => (versions.length > 1 ? versions.map((text) => ({ path, part, text })) : [])),
  );
  const edits = fc.array(fc.constantFrom(...places), { minLength: 8, maxLength: 16 });
  const property = fc.asyncProperty(edits, async (series) => {
    const state = Object.entries(PARTS).map(([path, parts]) => [path, parts.map(([first]) => first)]);
    const texts = () => Object.fromEntries(state.map(([path, parts]) => [path, parts.join("")]));
    const project = projectOf(texts());
    await trustOf(project);
    for (const { path, part, text } of series) {
      Object.fromEntries(state)[path][part] = text;
      project.setText(path, texts()[path]);
      expect(await trustOf(project)).toEqual(await trustIn(texts()));
    }
  });
  await fc.assert(property, { seed: 16, numRuns: 20 });
});
