// A short, seeded run of `npm run fuzz`, on the fixtures.
import { expect, test } from "vitest";
import { mutantOf, runTrial } from "../scripts/fuzzing/trial.js";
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
