import fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCodebase } from "../../src/project/codebase.js";
import { Project } from "../../src/project/project.js";
import trustTask from "../../src/project/scan/tasks/trust.js";
import { selectFiles } from "../../src/project/selection/selection.js";
import { axiomsJson } from "../../src/report/axioms/json.js";
import { countsJson } from "../../src/report/counts/json.js";
import { holesJson } from "../../src/report/holes/json.js";
import { trustJson } from "../../src/report/trust/json.js";
import { resolverOf } from "../../src/semantic/names/resolver.js";
import { Disk } from "../../src/workspace/files/disk.js";
import { Memory } from "../../src/workspace/files/memory.js";
import { Root } from "../../src/workspace/paths.js";
import { whole } from "../../src/cli/commands/support/command.js";
import { crate, manifest } from "../support/project.js";
import { ONE_HOLE } from "../support/samples.js";

const inMemory = (files) => new Memory(new Root("/example"), Object.entries(files));

/** Each file is a list of parts, and each part has several versions. An edit chooses another version of one part. */
const PARTS = {
  "Cargo.toml": [[manifest(), manifest("renamed"), "[package"]],
  "proofsweep.toml": [["", 'exclude = ["src/b.rs"]', 'wrappers = ["wrapped"]', 'waiver-phrases = ["fine"]']],
  "src/lib.rs": [
    ["", "// A heading.\n\n"],
    ["mod a;\nmod b;\n", "mod a;\n", "pub mod a;\nmod b;\nmod c;\n"],
    ["use a::*;\n", "use b::*;\n", "use a::step;\nuse std::fmt;\n"],
    ["verus! {\npub proof fn theorem() {\n"],
    ["", "step();\n", "\n\nb::step();\n", "{ use b::step; step(); }\nstep();\n", "twice!();\n", "let s = ("],
    ["{ use a::step as other; other(); }\n}\nfn run(t: a::Thing) { t.act(); }\n}\n"],
    ["", "macro_rules! twice { () => { a::step() } }\n"],
  ],
  "src/a.rs": [
    ["verus! {\npub proof fn step() {\n"],
    ["", "admit();\n", "\nassume(1 > 2); // fine\n", "crate::b::step();\n"],
    ["}\npub struct Thing;\nimpl Thing {\n"],
    ["", "#[verifier::external_body]\n"],
    ["pub fn act(&self) {"],
    ["", " let unused: u8 = 1u8;\n"],
    ["}\n}\n}\n"],
  ],
  "src/b.rs": [
    ["verus! {\n", "wrapped! {\n"],
    ["pub proof fn step() {}\n", "pub proof fn step() {\n\n admit(); }\n", "pub axiom fn step() ensures true;\n"],
    ["proof fn idle() {}\n}\n"],
  ],
};
const PLACES = Object.entries(PARTS).flatMap(([path, parts]) =>
  parts.flatMap((versions, part) => versions.slice(versions.length > 1 ? 0 : 1).map((text) => ({ path, part, text }))),
);

async function answersOf(project) {
  const asked = [
    project.review({ rules: { select: ["all"] }, jobs: 1 }).then(({ findings, problems }) => ({ findings, problems })),
    project.review({ paths: ["src/a.rs"], jobs: 1 }).then(({ findings, problems }) => ({ findings, problems })),
    project.holes({ jobs: 1 }).then(holesJson),
    project.trust({ jobs: 1 }).then((report) => whole(trustJson(report))),
    project.axioms({ jobs: 1 }).then(axiomsJson),
    project.count({ subject: "loc", jobs: 1 }).then(countsJson),
  ];
  return Promise.all(asked.map((answer) => answer.catch((error) => `refused: ${error.message}`)));
}

test("after any series of edits, a project answers as a new one does", async () => {
  const edits = fc.array(fc.constantFrom(...PLACES), { minLength: 6, maxLength: 12 });
  const property = fc.asyncProperty(edits, async (series) => {
    const state = Object.entries(PARTS).map(([path, parts]) => [path, parts.map(([first]) => first)]);
    const texts = () => Object.fromEntries(state.map(([path, parts]) => [path, parts.join("")]));
    const project = new Project(inMemory(texts()));
    await answersOf(project);
    for (const { path, part, text } of series) {
      Object.fromEntries(state)[path][part] = text;
      project.setText(path, texts()[path]);
      expect(await answersOf(project)).toEqual(await answersOf(new Project(inMemory(texts()))));
    }
  });
  await fc.assert(property, { seed: 15, numRuns: 25 });
});

const modelOf = (project) =>
  project.run(async (environment) => {
    const { codebase } = await loadCodebase(await selectFiles(environment, { jobs: 1 }), trustTask);
    return { resolver: codebase.shared(resolverOf), facts: codebase.files.map(({ facts }) => facts) };
  });

test("an edit inside a body reads one file and keeps the resolved names; a new item does not keep them", async () => {
  const lemma = (body, more = "") => `verus! {\nproof fn f() {${body}}\nproof fn g() {}\n${more}}\n`;
  const project = new Project(inMemory({ "lib.rs": "mod other;", "other.rs": lemma("") }));
  const first = await modelOf(project);
  project.setText("other.rs", lemma("\n    g();\n"));
  const second = await modelOf(project);
  expect(second.resolver).toBe(first.resolver);
  expect(second.facts.map((facts, index) => facts === first.facts[index])).toEqual([true, false]);
  project.setText("other.rs", lemma("", "fn h() {}"));
  expect((await modelOf(project)).resolver).not.toBe(first.resolver);
});

test("an answer stands until a change is announced, and a text can be added and taken back", async () => {
  const root = crate({ "src/lib.rs": "" });
  const project = new Project(new Disk(root));
  const holed = async () => (await project.holes()).files.filter(({ value }) => value.sites.length).map((f) => f.path);
  expect(await holed()).toEqual([]);
  writeFileSync(join(root, "src/lib.rs"), ONE_HOLE);
  expect(await holed()).toEqual([]);
  project.refresh(["src"]);
  expect(await holed()).toEqual(["src/lib.rs"]);
  project.setText("src/new.rs", ONE_HOLE);
  expect(await holed()).toEqual(["src/lib.rs", "src/new.rs"]);
  project.setText("src/new.rs", undefined);
  expect(await holed()).toEqual(["src/lib.rs"]);
});
