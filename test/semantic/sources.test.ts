import { expect, test } from "vitest";
import { Codebase } from "../../src/semantic/codebase.js";
import { sourceOf } from "../../src/semantic/sources.js";
import { symbolsFact } from "../../src/semantic/symbols/fact.js";
import { SourceFile } from "../../src/syntax/source-file.js";

function fileOf(text) {
  const facts = { [symbolsFact.name]: symbolsFact.collect(new SourceFile("lib.rs", text)) };
  return { path: "lib.rs", text, cargo: undefined, complete: true, facts };
}

test("a file is parsed once, and again after an edit inside a body", () => {
  const file = fileOf("fn f() {}");
  expect(sourceOf(file)).toBe(sourceOf(file));
  expect(new Codebase({ files: [file] }).update({ files: [fileOf("fn f() { g(); }")] })).toBe(true);
  expect(sourceOf(file).nodes("call")).toHaveLength(1);
});
