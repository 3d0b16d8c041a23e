import { expect, test } from "vitest";
import { crate, manifest, run, runJson } from "../support/project.js";

const project = () =>
  crate({
    "Cargo.toml": `${manifest()}[dependencies]\nbase-lib = { path = "base" }\n`,
    "base/Cargo.toml": manifest("base-lib"),
    "base/src/lib.rs": "verus! { pub broadcast axiom fn given() ensures true; }",
    "src/lib.rs": `verus! {
#[verifier::external_body] fn print() {}
fn greets() { print(); }
fn greets_twice() { greets(); }
proof fn unproved() ensures 1 > 2 { admit(); }
spec fn one() -> int { 1 }
mod scoped {
    broadcast use base_lib::given;
    proof fn in_scope() {}
    proof fn calls_it() { base_lib::given(); }
}
}`,
  });
const notClean = ({ functions }) => functions.filter(({ status }) => status !== "clean").map(({ name }) => name);

test("claims are ranked first, and broadcast and modes are counted apart", () => {
  const root = project();
  const { sites, functions, modes, broadcastOnly } = runJson(root, ["trust", "src"]);
  expect(sites.map(({ kind, reach, broadcastReach }) => [kind, reach, broadcastReach])).toEqual([
    ["axiom", 2, 1],
    ["admit", 1, 0],
    ["external-body", 3, 0],
  ]);
  expect(functions.filter((each) => each.broadcastOnly).map(({ name }) => name)).toEqual(["in_scope"]);
  expect(broadcastOnly).toBe(1);
  expect(modes).toMatchObject({ spec: { clean: 1 }, proof: { holed: 1, tainted: 2 }, exec: { holed: 1, tainted: 2 } });
  const { stdout } = run(root, ["trust", "src", "--statements"]);
  expect(stdout).toContain("1 of them by broadcast alone");
  expect(stdout).toContain("proof fn unproved() ensures 1 > 2");
  expect(run(root, ["trust", "--of", "in_scope", "--statements"]).stdout).toMatch(
    /by broadcast alone[^]*claim: broadcast axiom/,
  );
});

test.each([
  [
    ["--weight", "claim"],
    ["unproved", "in_scope", "calls_it"],
  ],
  [
    ["--kind", "admit,external-body"],
    ["print", "greets", "greets_twice", "unproved"],
  ],
  [["--weight", "claim", "--accept", "base-lib,vstd"], ["unproved"]],
])("%j counts only some sites, and says so", (flags, names) => {
  const root = project();
  expect(notClean(runJson(root, ["trust", "src", ...flags]))).toEqual(names);
  expect(run(root, ["trust", "src", ...flags]).stdout).toContain("Counted: only sites");
});

test.each([
  ["--weight", "claims"],
  ["--weight", ","],
  ["--kind", "holes"],
  ["--accept", "base_lob"],
])("%s %s is refused", (flag, value) => {
  const { status, stderr } = run(project(), ["trust", flag, value]);
  expect(status).toBe(2);
  expect(stderr).toContain(flag);
});
