import { describe, expect, test } from "vitest";
import { RULES } from "../../rules/index.js";
import { FIXTURES, markedFindings, optionsToml, withoutPlannedGaps } from "../support/fixtures.js";
import { crate, review } from "../support/project.js";

describe("fixture", () => {
  test.for(FIXTURES.map((fixture) => [fixture.name, fixture]))(
    "%s gives exactly its marked findings",
    async ([, { files, select }]) => {
      const { findings, problems } = await review(crate(files), select);
      expect(withoutPlannedGaps(problems)).toEqual([]);
      const found = findings
        .filter(({ suppressed }) => !suppressed)
        .map(({ path, line, rule }) => `${path}:${line} ${rule}`);
      expect(found.sort()).toEqual(markedFindings(files));
    },
  );
});

describe.for(RULES.map((rule) => [rule.id, rule]))("rule %s", ([id, { example }]) => {
  async function findingsOn(code, path = "src/lib.rs") {
    const configuration = example.options ? { "proofsweep.toml": optionsToml(id, example.options) } : {};
    const root = crate({ ...configuration, ...example.files, [path]: `${code.trim()}\n` });
    const { findings, problems } = await review(root, ["default", id]);
    expect(problems).toEqual([]);
    return findings.filter(({ rule }) => rule === id);
  }

  test("reports its bad example", async () => {
    expect(await findingsOn(example.bad, example.path)).not.toEqual([]);
  });

  test("passes its good example", async () => {
    expect(await findingsOn(example.good, example.goodPath ?? example.path)).toEqual([]);
  });

  test("is marked in some fixture", () => {
    expect(FIXTURES.some(({ files }) => markedFindings(files).some((mark) => mark.endsWith(` ${id}`)))).toBe(true);
  });
});
