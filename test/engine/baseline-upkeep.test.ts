import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { LEMMA, baselined, entriesOf, placesOf, review, textOf, verdictOf, verus } from "../support/baseline.js";
import { ROOT, committed, folder, git, manifest, run, runJson, writeFiles } from "../support/project.js";

const lemma = (name) => LEMMA.replace("fn f", `fn ${name}`).replace("q(x)", `${name}_holds(x)`);
const accept = (root, ...accepted) => review(root, { baselineAction: "accept", accepted });

function edit(root, path, from, to) {
  writeFiles(root, { [path]: readFileSync(join(root, path), "utf8").replace(from, to) });
}

describe("accepting", () => {
  async function grown() {
    const root = await baselined({ "src/a.rs": verus(lemma("old")), "src/c.rs": verus(lemma("closed")) });
    writeFiles(root, {
      "src/a.rs": verus([lemma("old").replace("p(x)", "false"), lemma("one"), `mod m { ${lemma("two")} }`].join("\n")),
      "src/b.rs": verus(lemma("one")),
      "src/c.rs": "",
    });
    return root;
  }

  test.for([
    ["two", "src/a.rs m::two"],
    ["m::two", "src/a.rs m::two"],
    ["src/a.rs:3", "src/a.rs one"],
    ["./src/b.rs:one", "src/b.rs one"],
  ])("%s records that and nothing else", async ([name, place]) => {
    const root = await grown();
    expect((await accept(root, name)).findings).toHaveLength(3);
    expect(placesOf(root).sort()).toEqual([place, "src/a.rs old", "src/c.rs closed"].sort());
  });

  test("a restated site replaces its entry", async () => {
    const root = await grown();
    const { stdout, status } = run(root, ["review", "--accept", "old", "--accept", "two", "src/a.rs"]);
    expect([status, stdout]).toEqual([1, expect.stringContaining("Accepted 2 findings.")]);
    expect(placesOf(root)).toEqual(["src/a.rs m::two", "src/a.rs old", "src/c.rs closed"]);
    expect(textOf(root)).toContain('"ensures false"');
  });

  test.for([
    ["one", "choose one of src/a.rs:one, src/b.rs:one"],
    ["wo", "no new or restated finding"],
    ["src/a.rs:9", "no new or restated finding"],
  ])("%s is refused, and nothing is written", async ([name, cause]) => {
    const root = await grown();
    const before = textOf(root);
    await expect(accept(root, "two", name)).rejects.toThrow(cause);
    expect(textOf(root)).toBe(before);
  });
});

test("with fail-on-fixed, a closed hole fails until it is pruned", async () => {
  const root = await baselined({ "src/lib.rs": verus(LEMMA) });
  writeFiles(root, { "src/lib.rs": "" });
  expect([run(root, ["review"]).status, run(root, ["review", "--fail-on-fixed"]).status]).toEqual([0, 1]);
  edit(root, "proofsweep.toml", /$/, "fail-on-fixed = true");
  expect(await review(root)).toMatchObject({ failed: true, notices: [expect.stringContaining("--prune-baseline")] });
  expect([(await review(root, { baselineAction: "prune" })).failed, (await review(root)).failed]).toEqual([
    false,
    false,
  ]);
});

describe("a merge conflict", () => {
  test.for(["merge", "diff3"])("in the %s style is mended by pruning, which accepts nothing new", async (style) => {
    const root = committed(await baselined({ "src/m.rs": verus(lemma("m")), "src/n.rs": verus(lemma("n")) }));
    const record = async (files) => {
      writeFiles(root, files);
      await review(root, { baselineAction: "write" });
      git(root, "add", ".");
      git(root, "commit", "-qm", "More");
    };
    git(root, "checkout", "-qb", "side");
    await record({ "src/y.rs": verus(lemma("y")), "src/n.rs": "" });
    git(root, "checkout", "-q", "-");
    await record({ "src/z.rs": verus(lemma("z")) });
    expect(() => git(root, "-c", `merge.conflictStyle=${style}`, "merge", "side")).toThrow("CONFLICT");
    await expect(review(root)).rejects.toThrow("--prune-baseline");

    writeFiles(root, { "src/smuggled.rs": verus(lemma("s")) });
    expect(await verdictOf(root, { baselineAction: "prune" })).toBe("new");
    expect(entriesOf(root).map(({ item, count }) => `${item} ${count}`)).toEqual(["m 1", "y 1", "z 1"]);
  });
});

test("without waivers, only the baseline permits a hole", async () => {
  const waiver = "// proofsweep: allow(holes) -- trust me\n";
  const root = await baselined({ "src/lib.rs": "" }, 'waiver-phrases = ["accept hole"]\n');
  writeFiles(root, {
    "src/lib.rs": verus(`${waiver}${lemma("a")}\n${lemma("b")} // accept hole`),
    "Cargo.toml": `${manifest()}[package.metadata.verus]\n${waiver.replace("//", "#")}verify = false\n`,
  });
  expect([await verdictOf(root), run(root, ["review", "--no-waivers"]).status]).toEqual(["known", 1]);
  edit(root, "proofsweep.toml", /$/, "waivers = false");
  expect(await verdictOf(root)).toBe("new, new, new");
  await accept(root, "a", "b", "Cargo.toml:7");
  expect(await verdictOf(root)).toBe("known");
});

describe("tainted-theorem", () => {
  const THEOREM = 'extend-select = ["tainted-theorem"]\n[rules.tainted-theorem]\nfunctions = ["theorem"]\n';
  const files = {
    "src/lib.rs": `mod holes;\nmod middle;\n${verus("proof fn theorem() { middle::step(); }")}`,
    "src/middle.rs": verus("use crate::holes::*;\npub proof fn step() { a(1); }"),
    "src/holes.rs": verus(["a", "b", "c"].map((name) => `pub ${lemma(name)}`).join("\n")),
  };
  const restsOn = async (root, options = {}) =>
    (await review(root, options)).findings.map(({ item, assumption }) => `${item} ${assumption?.restsOn?.item}`);

  test("is recorded for each site, and can be accepted for one", async () => {
    const root = await baselined(files, THEOREM);
    edit(root, "src/middle.rs", "a(1);", "a(1); b(1); c(1);");
    expect(await restsOn(root)).toEqual(["theorem b", "theorem c"]);
    await accept(root, "theorem@b");
    expect(await restsOn(root)).toEqual(["theorem c"]);
  });

  test("follows a site that is renamed, and sees one that is restated", async () => {
    const root = await baselined(files, THEOREM);
    edit(root, "src/holes.rs", "fn a", "fn first");
    edit(root, "src/middle.rs", "a(1)", "first(1)");
    expect(await verdictOf(root, { baselineAction: "prune" })).toBe("known");
    edit(root, "src/holes.rs", "a_holds(x)", "false");
    expect(await verdictOf(root, { rules: { select: ["tainted-theorem"] } })).toBe("restated");
  });

  test("an entry for a theorem that was not verified covers no site", async () => {
    const root = await baselined({ ...files, "src/lib.rs": "mod holes;\nmod middle;\nfn theorem() {}" }, THEOREM);
    writeFiles(root, files);
    expect(await verdictOf(root)).toBe("new, fixed");
  });

  test("sees through a waiver that counts for nothing", async () => {
    const holes = `//! proofsweep: allow(admit) -- trust me\n${files["src/holes.rs"]}`;
    const root = await baselined({ ...files, "src/holes.rs": holes }, THEOREM);
    const rules = { select: ["tainted-theorem"] };
    expect([await restsOn(root, { rules }), await restsOn(root, { rules, waivers: false })]).toEqual([
      [],
      ["theorem a"],
    ]);
  });

  test.for([undefined, false])(
    "--staged reports what the commit adds, in any file (baseline: %s)",
    async (baseline) => {
      const root = committed(await baselined(files, THEOREM));
      edit(root, "src/middle.rs", "a(1);", "a(2);");
      git(root, "add", ".");
      edit(root, "src/middle.rs", "a(2);", "a(2); b(1);");
      expect(await restsOn(root, { staged: true, baseline })).toEqual([]);
      git(root, "add", ".");
      expect(await restsOn(root, { staged: true, baseline })).toEqual(["theorem b"]);
    },
  );

  test("--staged reports a theorem for whose file alone the rule is on", async () => {
    const config = THEOREM.replace("[rules.", "[overrides.rules.");
    const root = committed(await baselined(files, `[[overrides]]\npaths = ["src/lib.rs"]\n${config}`));
    edit(root, "src/middle.rs", "a(1);", "a(1); b(1);");
    git(root, "add", ".");
    expect(await restsOn(root, { staged: true })).toEqual(["theorem b"]);
  });

  test("--staged reports a theorem in a package that depends on the staged one", async () => {
    const root = await baselined(
      {
        "Cargo.toml": `${manifest()}[dependencies]\nbase = { path = "base" }\n`,
        "src/lib.rs": verus("proof fn theorem() { base::step(); }"),
        "base/Cargo.toml": manifest("base"),
        "base/src/lib.rs": verus(`pub proof fn step() {}\n${LEMMA}`),
      },
      THEOREM,
    );
    edit(committed(root), "base/src/lib.rs", "step() {}", "step() { f(1); }");
    git(root, "add", ".");
    const { stdout, status } = run(root, ["review", "--staged"]);
    expect([status, stdout]).toEqual([1, expect.stringContaining("proof fn theorem()")]);
  });
});

describe("a baseline in format 1, as version 0.1.0 wrote it", () => {
  function released() {
    const root = folder();
    cpSync(join(ROOT, "fixtures/baseline/format-1"), root, { recursive: true });
    return root;
  }

  test("covers what it did, says what it lacks, and is left as it is", async () => {
    const root = released();
    const text = textOf(root);
    edit(root, "src/lib.rs", "size(x) > 0", "size(x) > 1");
    const notices = [expect.stringContaining("no statement for 5 sites")];
    expect(await review(root)).toMatchObject({ failed: false, findings: [], fixedEntries: [], problems: [], notices });
    expect(textOf(root)).toBe(text);
  });

  test("covers no more: not a further hole, nor a renamed one", async () => {
    const root = released();
    edit(root, "src/lib.rs", "admit();", "admit(); admit();");
    edit(root, "src/lib.rs", /positive/g, "above");
    expect(await verdictOf(root)).toBe("new, new, fixed");
  });

  test.for(["prune", "write"])("gains its statements from a %s", async (baselineAction) => {
    const root = released();
    expect((await review(root, { baselineAction })).notices).toEqual([
      expect.stringContaining("now has the statement"),
    ]);
    expect(await review(root)).toMatchObject({ failed: false, fixedEntries: [], notices: [] });
    expect(entriesOf(root).filter(({ rule }) => rule === "test-functions")).toHaveLength(2);
    edit(root, "src/lib.rs", "size(x) > 0", "size(x) > 1");
    expect(await verdictOf(root)).toBe("restated, restated");
  });

  test("a finding of a newer rule says how to accept that rule alone", async () => {
    const root = released();
    edit(root, "Cargo.toml", /$/, "[package.metadata.verus]\nverify = false\n");
    edit(root, "src/lib.rs", "admit();", "admit(); admit();");
    const helps = (await review(root)).findings.map(({ help }) => /`proofsweep (review [^`]*)`/.exec(help)?.[1]);
    expect(helps).toEqual(["review --select manifest-trust --write-baseline", undefined]);
    expect(run(root, helps[0].split(" ")).status).toBe(0);
    expect((await review(root)).findings.map(({ rule }) => rule)).toEqual(["admit"]);
  });

  test("SARIF's fingerprints are those that version 0.1.0 gave", () => {
    const [{ results }] = JSON.parse(run(released(), ["review", "--no-baseline", "--format", "sarif"]).stdout).runs;
    expect(results.map(({ partialFingerprints }) => partialFingerprints["proofsweep/v1"])).toEqual(
      expect.arrayContaining([
        "0d2007a1008acf723314a2c18dbfcd8e:1",
        "98cbc3bfcc6e056ac93f0ad88a50db1a:1",
        "dc5f4036b758c8d890ae219850d6872a:1",
        "dc5f4036b758c8d890ae219850d6872a:2",
        "979229708701f896e2c46df6db49b3c3:1",
        "8db11127801f37a3df353e0768a58968:1",
      ]),
    );
  });

  test("untested functions that are shown as one finding are known one by one", () => {
    const root = released();
    edit(root, "src/lib.rs", "verus!", "pub fn four() {}\npub fn five() {}\nverus!");
    expect(runJson(root, ["review"]).findings).toMatchObject([
      { item: "four", message: expect.stringContaining("has no tests") },
    ]);
  });
});
