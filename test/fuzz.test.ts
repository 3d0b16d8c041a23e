// A short, seeded run of `npm run fuzz`, on the fixtures.
import { expect, test } from "vitest";
import { boundVariables } from "../rules/support/bindings.js";
import { mutantOf, runTrial } from "../scripts/fuzzing/trial.js";
import { SourceFile } from "../src/syntax/source-file.js";
import { FIXTURES } from "./support/fixtures.js";

const samples = FIXTURES.flatMap(({ files }) =>
  Object.entries(files).flatMap(([path, text]) => (path.endsWith(".rs") ? text : [])),
);

test("mutated fixtures are read, linted and fixed without harm", { timeout: 600_000 }, async () => {
  let fixed = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const text = mutantOf(samples, seed);
    fixed += Number(await runTrial(text, seed).catch((error) => expect.fail(`${error.message}\n${text}`)));
  }
  expect(fixed).toBeGreaterThan(0);
});

test("a `#` at the end of a pattern's group does not send the search for bindings backwards", () => {
  const file = new SourceFile("a.rs", "fn f() { let (a, b #) = c; let d = a; }");
  expect(boundVariables(file).map((token) => file.tokens.text(token))).toEqual(["a", "b", "d"]);
});
