import { describe, expect, it } from "vitest";
import { crate, manifest, run, runJson } from "../support/project.js";

const verus = (code) => `verus! {\n${code}\n}\n`;
const FILES = {
  "src/lib.rs": `mod model;\nmod outer { #[path = "../odd.rs"] mod inner; }\n${verus("proof fn top() { model::laws::law(); }")}`,
  "src/outer/.keep": "",
  "src/odd.rs": verus("fn run()\n    ensures true,\n{\n}"),
  "src/model/mod.rs": `pub mod laws;\n${verus("spec fn f() -> int {\n    1\n}")}`,
  "src/model/laws.rs": verus("pub proof fn law() { admit(); }\npub axiom fn given();"),
  "tool/Cargo.toml": manifest("my-tool"),
  "tool/src/main.rs": "fn main() {}\n",
};
const rowsOf = (root, args, ...keys) =>
  runJson(root, args).groups.map((row) => [row.name, ...keys.map((key) => row[key])]);

describe("holes and trust as tables", () => {
  it("name a file's module as the compiler does, even when only that file is asked about", () => {
    const root = crate(FILES);
    expect(rowsOf(root, ["holes", "--by", "module"], "holes", "axioms")).toEqual([
      ["example", 0, 0],
      ["example::model", 0, 0],
      ["example::model::laws", 1, 1],
      ["example::outer::inner", 0, 0],
      ["my_tool", 0, 0],
    ]);
    expect(rowsOf(root, ["holes", "src/model/laws.rs", "--by", "module", "--depth", "1"], "holes")).toEqual([
      ["example::model", 1],
    ]);
  });

  it("count functions by status in each crate or folder", () => {
    const root = crate(FILES);
    expect(rowsOf(root, ["trust", "--by", "crate"], "clean", "holed", "tainted", "unverified", "sites")).toEqual([
      ["example", 2, 2, 1, 0, 2],
      ["my-tool (tool)", 0, 0, 0, 1, 0],
    ]);
    const { stdout } = run(root, ["trust", "--format", "markdown", "--kind", "admit"]);
    expect(stdout).toContain("| src/model | 3 | 2 | 1 | 0 | 0 | 0 | 1 | 66.7% |");
    expect(stdout).toContain("only sites of kind admit");
  });

  it("give CSV a row for each function or site", () => {
    const root = crate(FILES);
    expect(run(root, ["trust", "--format", "csv"]).stdout).toContain(
      "example::top,src/lib.rs,4,proof,tainted,0,admit,example::model::laws::law,src/model/laws.rs:2\n",
    );
    expect(run(root, ["holes", "--format", "csv"]).stdout).toContain(
      'src/model/laws.rs,2,admit,claim,law,"proof fn law()",\n',
    );
  });

  it("show the files that were not read, and refuse what makes no table", () => {
    const root = crate({ "src/lib.rs": "verus! { fn f() {" });
    expect(run(root, ["holes", "--by", "dir"]).stdout).toMatch(
      /^dir +files +incomplete +holes\nsrc +1 +1 +0\n[^]*Incomplete/,
    );
    const refusals = [
      [["holes", "--by", "group"], "[groups]"],
      [["holes", "--by", "crate", "--depth", "2"], "--depth"],
      [["trust", "--of", "f", "--format", "csv"], "--of makes no table"],
    ];
    for (const [args, said] of refusals)
      expect(run(root, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(said) });
  });
});

describe("count loc", () => {
  const config = 'trusted = ["laws.rs"]\n[groups]\nTheory = ["src/model"]\nCode = ["/src"]\n';

  it("has a row for each configured group, in order, with a file in the first that matches", () => {
    const root = crate({ ...FILES, "proofsweep.toml": config });
    expect(rowsOf(root, ["count", "loc", "--by", "group"], "files")).toEqual([
      ["Theory", 2],
      ["Code", 2],
      ["(other)", 1],
    ]);
  });

  it("gives the papers' table, with trusted lines apart and spec with proof", () => {
    const root = crate({ ...FILES, "proofsweep.toml": config });
    const { stdout } = run(root, ["count", "loc", "--by", "group", "--paper", "--format", "markdown"]);
    expect(stdout).toContain("| Theory | 2 | 3 | 0 | - |\n| Code | 0 | 2 | 3 | 0.67 |");
    expect(stdout).toContain("papers' ratio: 1.67 (spec and proof lines over exec lines");
    expect(runJson(root, ["count", "loc", "--trusted", "odd.rs"]).totals).toMatchObject({
      trusted: 4,
      proofToExec: 1,
      paper: { trusted: 4, specAndProof: 6, exec: 0, ratio: null },
    });
  });
});
