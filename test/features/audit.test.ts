import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Project } from "../../src/project/project.js";
import { auditMarkdown } from "../../src/report/audit/markdown.js";
import { Disk } from "../../src/workspace/files/disk.js";
import { crate, run, runJson } from "../support/project.js";

const verus = (code) => `use vstd::prelude::*;\nverus! {\n${code}\n}\n`;
const auditOf = (files, options = {}) => new Project(new Disk(crate(files))).audit({ jobs: 1, ...options });
const names = (entries) => entries.map(({ name }) => name);

const SPEC = verus(`pub struct Queue { pub len: nat }
pub open spec fn bounded(q: Queue) -> bool {
    // A comment is no line to read.
    q.len <= LIMIT
}
pub spec const LIMIT: nat = 8;`);

const LIB = `mod spec;\n${verus(`use crate::spec::*;
pub uninterp spec fn clock() -> nat;
pub open spec fn early(n: nat) -> bool { n < 5 }
spec fn measure(q: Queue) -> nat { q.len }
spec fn aside(n: nat) -> bool { n > 1 }
// proofsweep: allow(axiom) -- by the data sheet
pub axiom fn clock_is_early() ensures early(clock());
proof fn step(q: Queue) ensures measure(q) >= 0 { clock_is_early(); }
pub proof fn safety(q: Queue) ensures bounded(q) { step(q); }
pub proof fn other(n: nat) ensures n >= 0 { assume(aside(n)); }`)}`;

const FILES = { "src/lib.rs": LIB, "src/spec.rs": SPEC };

describe("the reading list", () => {
  it("has the definitions under statements, and none that only a proof uses", async () => {
    const { definitions } = await auditOf(FILES, { of: ["safety"] });
    expect(definitions.map(({ name, under, namedBy }) => [name, under, namedBy])).toEqual([
      ["clock", "assumption", "example::clock_is_early"],
      ["early", "assumption", "example::clock_is_early"],
      ["Queue", "theorem", "example::safety"],
      ["bounded", "theorem", "example::safety"],
      ["LIMIT", "theorem", "example::spec::bounded"],
    ]);
    expect(definitions[3]).toMatchObject({ path: "src/spec.rs", line: 4, endLine: 7, kind: "spec fn" });
    expect(definitions[3].source).toContain("// A comment");
  });

  it("gives an assumption with its weight, tier, waiver and chain", async () => {
    const { assumptions } = await auditOf(FILES, { of: ["safety"] });
    expect(assumptions).toMatchObject([
      {
        certain: true,
        tier: "numeric",
        site: { weight: "claim", waiver: "by the data sheet" },
        chain: { from: "example::safety", steps: [{ name: "example::step" }, { name: "example::clock_is_early" }] },
      },
    ]);
  });

  it("counts each line of code once, and tells those outside the trusted files", async () => {
    const plain = await auditOf(FILES, { of: ["safety"] });
    expect(plain.files.map(({ lines, untrustedLines }) => [lines, untrustedLines])).toEqual([
      [4, undefined],
      [5, undefined],
    ]);
    const marked = [
      await auditOf({ ...FILES, "proofsweep.toml": 'trusted = ["spec.rs"]' }, { of: ["safety"] }),
      await auditOf(FILES, { of: ["safety"], trusted: ["src/spec.rs"] }),
      await auditOf({ ...FILES, "src/spec.rs": `#![verus::trusted]\n${SPEC}` }, { of: ["safety"] }),
    ];
    for (const { files, definitions } of marked) {
      expect(files.map(({ untrustedLines }) => untrustedLines)).toEqual([4, 0]);
      expect(names(definitions.filter(({ trusted }) => !trusted))).toEqual(["clock", "early"]);
    }
  });

  it("takes the configured theorems, and refuses one that is gone", async () => {
    const config = (name) => ({ ...FILES, "proofsweep.toml": `[rules.tainted-theorem]\nfunctions = ["${name}"]` });
    const list = await auditOf(config("other"));
    expect([names(list.theorems), names(list.definitions)]).toEqual([["other"], ["aside"]]);
    await expect(auditOf(config("safty"))).rejects.toMatchObject({ path: "proofsweep.toml" });
  });

  it("takes the topmost results and every site of a project that names no theorem", async () => {
    const extra = verus(`axiom fn idle() ensures false;
proof fn ping(n: nat) ensures n >= 0 decreases n { if n > 0 { pong((n - 1) as nat) } }
proof fn pong(n: nat) ensures n >= 0 decreases n { if n > 0 { ping((n - 1) as nat) } }
fn main() { proof { other(1); } }`);
    const list = await auditOf({ ...FILES, "src/lib.rs": LIB + extra });
    expect(names(list.theorems)).toEqual(["safety", "other", "ping", "pong"]);
    expect(list.assumptions.map(({ site, chain }) => [site.item, chain?.from])).toEqual([
      ["clock_is_early", "example::safety"],
      ["other", "example::other"],
      ["idle", undefined],
    ]);
    expect(names(list.definitions)).not.toContain("measure");
  });

  it("follows a macro's assumption only into the uses that the theorem rests on", async () => {
    const code = `macro_rules! law { ($name:ident, $fact:ident) => { verus! {
    pub open spec fn $fact() -> bool { true }
    pub proof fn $name() ensures $fact() { admit(); }
} } }
law!(first, one);
law!(second, two);
${verus("proof fn goal() ensures 1 > 0 { first(); }")}`;
    const { definitions, assumptions } = await auditOf({ "src/lib.rs": code }, { of: ["goal"] });
    expect(assumptions).toMatchObject([{ fullName: "$name in law!" }]);
    expect(definitions).toMatchObject([{ name: "one", line: 5, source: "pub open spec fn one() -> bool { true }" }]);
  });

  it("takes the contracts of a theorem's traits for its hypotheses", async () => {
    const code = verus(`spec fn absurd() -> bool { false }
trait Base { proof fn law() ensures absurd(); fn plain(&self); }
trait Device: Base { proof fn derived() ensures 2 > 1 {} }
proof fn goal<D: Device>() ensures 1 > 2 { D::law(); }`);
    const { definitions } = await auditOf({ "src/lib.rs": code }, { of: ["goal"] });
    expect(names(definitions)).toEqual(["absurd", "Base", "law", "Device"]);
  });

  it("keeps apart what an unresolved call may lead to", async () => {
    const code = verus(`struct A; struct B;
spec fn odd() -> bool { true }
impl A { proof fn law(&self) ensures odd() { admit(); } }
impl B { proof fn law(&self) {} }
proof fn goal() ensures 1 > 0 { elsewhere::make().law(); }`);
    const { assumptions, definitions } = await auditOf({ "src/lib.rs": code }, { of: ["goal"] });
    expect(assumptions.map(({ certain }) => certain)).toEqual([false]);
    expect(definitions.find(({ name }) => name === "odd").certainty).toBe("possible");
  });

  it("says when a theorem is not verified, or rests on code that was not read", async () => {
    const code = `fn plain() {}\n${verus('proof fn goal() ensures false { include!("missing.in"); }')}`;
    const markdown = auditMarkdown(await auditOf({ "src/lib.rs": code }, { of: ["plain", "goal"] }));
    expect(markdown).toContain("is not verified");
    expect(markdown).toContain("## Not read");
  });

  it("keeps users' text as text in Markdown", async () => {
    const code = verus('proof fn goal() {\n// proofsweep: allow(assume) -- <b>[x](y)\nassume(f("```"));\n}');
    const markdown = auditMarkdown(await auditOf({ "src/lib.rs": code }, { of: ["goal"] }));
    expect(markdown).toContain('````rust\nf("```")\n````');
    expect(markdown).toContain(String.raw`\<b\>\[x\](y)`);
  });
});

describe("the audit command", () => {
  it("takes several names and patterns, and refuses a name that means several functions", () => {
    const root = crate({ ...FILES, "src/spec.rs": SPEC + verus("proof fn step() {}") });
    expect(names(runJson(root, ["audit", "--of", "safety", "oth*"]).theorems)).toEqual(["safety", "other"]);
    expect(run(root, ["audit", "--of", "step"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("names 2"),
    });
    expect(run(root, ["audit", "--of", "safety", "--source"]).stdout).toContain("q.len <= LIMIT");
  });

  it("finds a saved audit stale when a definition changes, but not when proofs or positions do", () => {
    const root = crate(FILES);
    const check = () => run(root, ["audit", "--of", "safety", "--check", "AUDIT.md"]);
    expect(check()).toMatchObject({ status: 1, stdout: expect.stringContaining("does not exist") });
    run(root, ["audit", "--of", "safety", "-o", "AUDIT.md"]);
    const saved = readFileSync(join(root, "AUDIT.md"), "utf8").replaceAll("\n", "\r\n");
    writeFileSync(join(root, "AUDIT.md"), saved);
    writeFileSync(join(root, "src/lib.rs"), `// Moved down.\n${LIB.replace("step(q); }", "step(q); assert(true); }")}`);
    expect(check()).toMatchObject({ status: 0, stdout: "AUDIT.md is up to date.\n" });
    writeFileSync(join(root, "src/spec.rs"), SPEC.replace("<=", ">="));
    expect(check()).toMatchObject({ status: 1, stdout: expect.stringContaining("+Digest of the definitions") });
    expect(run(root, ["audit", "--check", "AUDIT.md", "-o", "AUDIT.md"]).status).toBe(2);
    expect(readFileSync(join(root, "AUDIT.md"), "utf8")).toBe(saved);
  });
});
