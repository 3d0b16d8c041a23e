import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import HOLE_RULES from "../../rules/holes/index.js";
import { findSites } from "../../src/features/holes/find.js";
import { siteRecords } from "../../src/features/holes/records.js";
import { mayAdd } from "../../src/features/holes/vocabulary.js";
import { Project } from "../../src/project/project.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { Disk } from "../../src/workspace/files/disk.js";
import { FIXTURES } from "../support/fixtures.js";
import { committed, crate, folder, git, manifest, review, run, writeFiles } from "../support/project.js";

const WRAPPER = "verus! { pub proof fn believe(b: bool) ensures b { admit(); } }";
const CALLER = "verus! { proof fn f() { believe(1 > 2); } }";
const kindsIn = ({ files }, path) => files.find((file) => file.path === path).value.sites.map(({ kind }) => kind);
const projectAt = (root) => new Project(new Disk(root));

test.for(
  FIXTURES.filter(({ name }) => /assume-wrapper|macro-use|unsafe-impl|renamed/.test(name) && name.includes("holes")),
)("each file of $name gets the same findings alone", async ({ files }) => {
  const root = crate(files);
  const { findings } = await review(root, ["holes"]);
  for (const path of Object.keys(files).filter((name) => name.endsWith(".rs")))
    expect((await review(root, ["holes"], { paths: [path] })).findings).toEqual(
      findings.filter((each) => each.path === path),
    );
});

test("a wrapper counts from a path dependency and without a manifest, but not from another crate", async () => {
  const root = folder({
    "base/Cargo.toml": manifest("base"),
    "base/src/lib.rs": WRAPPER,
    "user/Cargo.toml": `${manifest("user")}[dependencies]\nbase = { path = "../base" }\n`,
    "user/src/lib.rs": CALLER,
    "stranger/Cargo.toml": manifest("stranger"),
    "stranger/src/lib.rs": CALLER,
    "bare/lib.rs": `mod deep { mod user; } ${WRAPPER}`,
    "bare/deep/user.rs": CALLER,
  });
  const report = await projectAt(root).holes();
  expect(kindsIn(report, "user/src/lib.rs")).toEqual(["assume-wrapper"]);
  expect(kindsIn(report, "bare/deep/user.rs")).toEqual(["assume-wrapper"]);
  expect(kindsIn(report, "stranger/src/lib.rs")).toEqual([]);
});

test("an edit of the wrapper changes the sites of its callers", async () => {
  const project = projectAt(crate({ "src/lib.rs": `mod user; ${WRAPPER}`, "src/user.rs": CALLER }));
  expect(kindsIn(await project.holes(), "src/user.rs")).toEqual(["assume-wrapper"]);
  project.setText("src/lib.rs", `mod user; ${WRAPPER.replace("ensures", "requires")}`);
  expect(kindsIn(await project.holes(), "src/user.rs")).toEqual([]);
});

test.each([
  [`${WRAPPER} verus! { proof fn f() { believe((1>2)); } }`, "1 > 2", "claim"],
  ['verus! { axiom fn why(s: &str, b: bool) ensures b; proof fn f() { why("a, b", p()); } }', "p()", "claim"],
  [
    "macro_rules! m { ($n:ident) => { verus! { axiom fn $n() ensures p(); } } } m!(a);",
    "axiom fn a() ensures p()",
    "claim",
  ],
  [
    "macro_rules! m { ($($n:ident)*) => { verus! { $(#[verifier::external_body] fn $n() {})* } } } m!(a b);",
    "fn a(); fn b()",
    "unchecked",
  ],
  [
    "macro_rules! m { () => { admit() } } verus! { proof fn f() ensures p() { m!(); } }",
    "proof fn f() ensures p()",
    "claim",
  ],
  [
    "macro_rules! m { ($c:expr) => { assume($c) } } verus! { #[verifier::external_body] fn f() { m!(p()); } }",
    "p()",
    "none",
  ],
  ["macro_rules! m { (a) => { admit() }; ($x:tt) => { m!($x) } } m!(b);", "m!(b)", "claim"],
])("the last site in %s", (code, text, weight) => {
  expect(siteRecords(new SourceFile("a.rs", code)).at(-1)).toMatchObject({ statement: { text }, weight });
});

test("the quick test of a text passes a macro that holds any site of the fixtures and examples", () => {
  const texts = [
    ...FIXTURES.flatMap(({ files }) => Object.values(files)),
    ...HOLE_RULES.map(({ example }) => example.bad),
  ];
  const missed = texts.flatMap((text) => {
    const file = new SourceFile("a.rs", text);
    // A renamed or wrapped site is passed by its name, which the vocabulary supplies.
    if (/\buse\b[^;]* as /.test(text)) return [];
    return findSites(file)
      .filter(({ kind }) => kind !== "assume-wrapper" && kind !== "macro-use")
      .map(({ item, start, end, token }) =>
        text.slice(item ? file.tokens.start(Math.min(token, (item.parent ?? item).first)) : start, end),
      )
      .filter((site) => !mayAdd([])(`macro_rules! m { () => { ${site} } }`));
  });
  expect(missed).toEqual([]);
});

test("functions rest on their manifest's settings", async () => {
  const code = "verus! { fn calm() {} fn panics() { vpanic!(); } }";
  const statusesWith = async (settings) => {
    const { analysis } = await projectAt(crate({ "Cargo.toml": manifest() + settings, "src/lib.rs": code })).trust();
    return analysis.functions.map((node) => analysis.statuses[node]);
  };
  expect(await statusesWith("[package.metadata.verus]\nverify = true\n")).toEqual(["clean", "clean"]);
  expect(await statusesWith("[package.metadata.verus]\nverify = false\n")).toEqual(["tainted", "tainted"]);
  expect(await statusesWith('[dependencies]\nvstd = { version = "1", features = ["allow_panic"] }\n')).toEqual([
    "clean",
    "tainted",
  ]);
});

test("a commit that only turns verification off is stopped, and can be baselined", () => {
  const root = committed(crate({ "src/lib.rs": "verus! { fn f() {} }" }));
  writeFiles(root, { "Cargo.toml": `${manifest()}[package.metadata.verus]\nverify = false\n` });
  git(root, "add", ".");
  expect(run(root, ["review", "--staged"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Cargo.toml:6:1"),
  });
  expect(run(root, ["holes"]).stdout).toMatch(/Cargo.toml:6:1 +manifest-trust/);
  run(root, ["review", "--write-baseline", "--baseline", "b.json"]);
  expect(readFileSync(join(root, "b.json"), "utf8")).toContain("manifest-trust");
  expect(run(root, ["review", "--baseline", "b.json"]).status).toBe(0);
});

test("a site or a use in an argument counts where it is written, and not for the use around it", () => {
  const text = `macro_rules! trust { (not $c:expr) => { f($c) }; ($c:expr) => { assume($c) } }
    macro_rules! twice { ($c:expr) => { trust!($c); trust!(!$c) } }
    verus! { proof fn f() { twice!(a); trust!(not admit()); trust!(not trust!(b)); } }`;
  const uses = siteRecords(new SourceFile("a.rs", text)).filter(({ kind }) => kind === "macro-use");
  expect(uses.map(({ statement }) => statement.text)).toEqual(["a; !a", "b"]);
});

test.each([
  "pub use vstd::prelude::admit /* a; */ as/**/ fine;",
  "pub use vstd::prelude::admit // a\n\n  as fine;",
  "pub use vstd::prelude::admit\u0085as fine;",
  "pub /* a */ type Fine<A /* ; */ = [u8; 1]> = Tracked<A>;",
  "pub proof /* a */ fn fine(b /* c */ : /* d */ bool) ensures b { admit(); }",
])("no comment or layout hides %j from the quick test", (text) => {
  expect(mayAdd([])(text)).toBe(true);
});
