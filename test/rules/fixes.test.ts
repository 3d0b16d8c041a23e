import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SourceFile } from "../../src/syntax/source-file.js";
import { compileErrors, fix, read } from "../support/fixing.js";
import { FIXTURES, withoutMarkers, withoutPlannedGaps } from "../support/fixtures.js";
import { crate } from "../support/project.js";
import { needs } from "../support/tools.js";

const mapValues = (table, change) =>
  Object.fromEntries(Object.entries(table).map(([key, value]) => [key, change(value, key)]));

/** Where the expected text of a file is kept: X.fixed for X.rs, and Cargo.toml.fixed for a manifest. */
const expectationOf = (origin, kind) => `${origin.replace(/\.rs$/, "")}.${kind}`;

function expectedFiles(origins, kind, otherwise) {
  return mapValues(otherwise, (text, path) => {
    const stored = origins[path] && expectationOf(origins[path], kind);
    return stored && existsSync(stored) ? withoutMarkers(readFileSync(stored, "utf8")) : text;
  });
}

function storeExpectations(origins, kind, actual, otherwise) {
  for (const [path, origin] of Object.entries(origins)) {
    if (actual[path] === otherwise[path]) rmSync(expectationOf(origin, kind), { force: true });
    else writeFileSync(expectationOf(origin, kind), actual[path]);
  }
}

const holdsVerus = (files) =>
  Object.entries(files).some(([path, text]) => new SourceFile(path, text).outline.wrappers.length > 0);

describe.for(FIXTURES.map((fixture) => [fixture.name, fixture]))("%s", ([, fixture]) => {
  const { origins, select, directives } = fixture;
  const original = mapValues(fixture.files, withoutMarkers);
  const safelyFixed = () => expectedFiles(origins, "fixed", original);
  const unsafelyFixed = () => expectedFiles(origins, "unsafe-fixed", safelyFixed());

  test.for([
    ["fixed", false, () => original],
    ["unsafe-fixed", true, safelyFixed],
  ])("becomes its .%s file, and stays so", async ([kind, unsafe, otherwise]) => {
    const root = crate(original);
    const first = await fix(root, select, { unsafe });
    expect(withoutPlannedGaps(first.problems)).toEqual([]);
    const actual = mapValues(original, (_, path) => read(root, path));
    if (process.env.UPDATE_FIXTURES) storeExpectations(origins, kind, actual, otherwise());
    expect(actual).toEqual(expectedFiles(origins, kind, otherwise()));
    if (first.applied.length > 0) expect((await fix(root, select, { unsafe })).applied).toEqual([]);
  });

  const versions = () =>
    new Map([original, safelyFixed(), unsafelyFixed()].map((each) => [JSON.stringify(each), each]));
  if (versions().size > 1 && !directives["no-compile"] && !holdsVerus(original)) {
    test("compiles before and after", (context) => {
      const rustc = needs(context, "rustc");
      const breaking = directives["unsafe-breaks"] && JSON.stringify(unsafelyFixed());
      for (const [text, files] of versions()) {
        const errors = compileErrors(rustc, crate(files), directives.cfg?.split(" "));
        if (text === breaking) expect(errors).not.toBe("");
        else expect(errors).toBe("");
      }
    });
  }
});
