import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, ROOT } from "../support/project.js";
import { ONE_HOLE } from "../support/samples.js";

test("the build makes one code cache", () => {
  expect(readdirSync(join(ROOT, "dist")).filter((name) => name.endsWith(".cache"))).toHaveLength(1);
});

test("an edit that keeps the bundle's length takes effect", () => {
  const copy = folder({ "a.rs": ONE_HOLE });
  for (const name of ["bin", "dist"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  const holes = () =>
    spawnSync(process.execPath, ["bin/proofsweep.js", "holes", "a.rs"], { cwd: copy, encoding: "utf8" }).stdout;
  const before = holes();
  expect(before).toContain("Proof functions");

  const bundle = join(copy, "dist/bundle.cjs");
  writeFileSync(bundle, readFileSync(bundle, "utf8").replaceAll("Proof functions", "PROOF FUNCTIONS"));
  expect(holes()).toBe(before.replaceAll("Proof functions", "PROOF FUNCTIONS"));
});
