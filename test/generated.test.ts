// Each page's bad and good example is run in fixtures.test.ts; this holds the pages to those same examples.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RULE_PAGES, generatedFiles } from "../scripts/generated-files.js";
import { ROOT } from "./support/project.js";

test("the rule pages and the schema are what `npm run generate` makes", () => {
  const files = generatedFiles();
  for (const [path, content] of files) expect(readFileSync(join(ROOT, path), "utf8"), path).toBe(content);
  expect(readdirSync(join(ROOT, RULE_PAGES)).filter((name) => !files.has(`${RULE_PAGES}/${name}`))).toEqual([]);
});
