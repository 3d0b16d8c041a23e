// A short, seeded run of `npm run fuzz`, on the fixtures.
import { expect, test } from "vitest";
import { variablesOf } from "../../src/semantic/bindings.js";
import { mutantOf, runTrial } from "../../scripts/fuzzing/trial.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { FIXTURE_SOURCES } from "../support/fixtures.js";
import { crate, review } from "../support/project.js";

test("mutated fixtures are read, linted and fixed without harm", { timeout: 600_000 }, async () => {
  let fixed = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const text = mutantOf(FIXTURE_SOURCES, seed);
    fixed += Number(await runTrial(text, seed).catch((error) => expect.fail(`${error.message}\n${text}`)));
  }
  expect(fixed).toBeGreaterThan(0);
});

test("a `#` at the end of a pattern's group does not send the search for bindings backwards", () => {
  const file = new SourceFile("a.rs", "fn f() { let (a, b #) = c; let d = a; }");
  expect(variablesOf(file).map(({ name }) => name.text)).toEqual(["a", "b", "d"]);
});

test("a file with an item that cannot be followed gets findings but no fixes", async () => {
  const root = crate({ "src/lib.rs": "use std::{fmt, io};\nimpl<T> A for B<T {}\n" });
  const { findings, problems } = await review(root, ["grouped-imports"]);
  expect(problems).toMatchObject([{ severity: "warning" }]);
  expect(findings.map(({ rule, fix }) => [rule, fix])).toEqual([["grouped-imports", undefined]]);
});
