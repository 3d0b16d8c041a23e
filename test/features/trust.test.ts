import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { callGraphOf } from "../../src/semantic/calls/graph.js";
import { analyseTrust } from "../../src/features/trust/analysis.js";
import { reachOfSites } from "../../src/features/trust/reach.js";
import { codebaseIn } from "../support/codebase.js";
import { ROOT, crate, folder, manifest, run, runJson } from "../support/project.js";

const FIXTURES = join(ROOT, "fixtures/trust");
const verus = (code) => `verus! {\n${code}\n}\n`;
const analysed = async (root) => analyseTrust(await codebaseIn(root), () => true);
const statusesOf = ({ functions }) => Object.fromEntries(functions.map(({ name, status }) => [name, status]));

test.for(readdirSync(FIXTURES))("each function in %s has its marked status", async (name) => {
  const text = readFileSync(join(FIXTURES, name), "utf8");
  const { functions, nodes, statuses } = await analysed(crate({ "src/lib.rs": text }));
  const marked = text.split("\n").flatMap(
    (line, index) =>
      /\/\/~ (.+)/
        .exec(line)
        ?.slice(1)
        .map((mark) => `${index + 1} ${mark}`) ?? [],
  );
  expect(functions.map((node) => `${nodes[node].line} ${statuses[node]}`)).toEqual(marked);
});

test("the call graph lists plain Rust's calls, with their places and outside names", async () => {
  const text =
    'use std::thread;\nfn own() {}\nfn f(v: Vec<u8>) { thread::spawn(|| own()); v.len(); println!("{}", 1); }';
  const graph = (await codebaseIn(crate({ "src/lib.rs": text }))).shared(callGraphOf);
  const calls = graph.callsFrom(graph.resolver.definitions.all.at(-1));
  expect(calls.map(({ start, end, certain, outside }) => [text.slice(start, end), certain.length, ...outside])).toEqual(
    [
      ["own", 1],
      ["spawn", 0, "std::thread::spawn"],
      ["len", 0, "Vec::len"],
      ["println", 0, "println"],
    ],
  );
});

describe("large graphs", () => {
  const chain = (length, body) =>
    Array.from({ length }, (_, n) => `proof fn f${n}() { f${(n + 1) % length}(); ${body(n)} }`).join("\n");

  test("a cycle of 100,000 functions is followed to its one site", { timeout: 120_000 }, () => {
    const root = crate({ "src/lib.rs": verus(chain(100_000, (n) => (n === 99_999 ? "admit();" : ""))) });
    expect(run(root, ["trust"]).stdout).toMatch(/100,000 +admit/);
    expect(run(root, ["trust", "--of", "f0"]).stdout).toContain("[99,999] calls example::f99999");
  });

  test("reach is estimated, and says so, once counting has cost too much", async () => {
    const analysis = await analysed(crate({ "src/lib.rs": verus(chain(2000, () => "admit();")) }));
    const reach = reachOfSites(analysis, analysis.functions, 1);
    expect(reach[0]).toEqual({ certain: 2000, broadcastOnly: 0, possible: 0, isEstimate: false });
    expect(reach[1].isEstimate).toBe(true);
    expect(reach[1].certain).toBeGreaterThan(1400);
  });

  test("calls that may mean any of many methods share one node", async () => {
    const one = (n) => `struct S${n}; impl S${n} { fn m(&self) { admit(); x::y().m(); } }`;
    const { edges } = await analysed(
      crate({ "src/lib.rs": verus(Array.from({ length: 300 }, (_, n) => one(n)).join("\n")) }),
    );
    expect(edges).toHaveLength(600);
  });

  test.for(["if ", "|x| ", "return ", "match ", "a.b().", "let x = ", "< ", "& ", "while let "])(
    "a long run of `%s` is read",
    async (piece) => {
      const { statuses } = await analysed(
        crate({ "src/lib.rs": verus(`fn f() { ${piece.repeat(20_000)} z; g(); } fn g() { admit(); }`) }),
      );
      expect(statuses[0]).toBe("tainted");
    },
  );
});

describe("the command", () => {
  const files = {
    "src/lib.rs": `mod base;\n${verus("proof fn top() { middle(); base::step(); }\nproof fn middle() { base::step(); base::other(); }\nproof fn step() {}")}`,
    "src/base.rs": verus(
      "pub proof fn other() {\n// proofsweep: allow(assume) -- agreed\nassume(true); }\npub proof fn step() { admit(); }\nproof fn near() { step(); }",
    ),
  };

  test("ranks sites by the functions that rest on them", () => {
    const { sites, outside, status } = runJson(crate(files), ["trust"]);
    expect(sites.map(({ kind, reach, reason }) => [kind, reach, reason])).toEqual([
      ["admit", 4, undefined],
      ["assume", 3, "agreed"],
    ]);
    expect([outside, status]).toEqual([["vstd"], 0]);
  });

  test("--of draws the shortest chain to each site", () => {
    expect(run(crate(files), ["trust", "--of", "top"]).stdout.split("\n").slice(2, 8)).toEqual([
      "It rests on 2 sites",
      "├─ calls example::base::step  src/lib.rs:3",
      "│  └─ admit: `admit()` accepts the rest of this path without proof  src/base.rs:5:23",
      "└─ calls example::middle  src/lib.rs:3",
      "   └─ calls example::base::other  src/lib.rs:4",
      "      └─ assume: `true` is assumed without proof (waived: agreed)  src/base.rs:4:1",
    ]);
  });

  test("--of refuses an ambiguous or unknown name", () => {
    const root = crate(files);
    const ambiguous = run(root, ["trust", "--of", "step"]);
    expect(ambiguous.status).toBe(2);
    expect(ambiguous.stderr).toMatch(/example::base::step +src\/base.rs:5\n.*example::step +src\/lib.rs:5/);
    expect(run(root, ["trust", "--of", "midle"]).stderr).toContain("did you mean `middle`?");
    for (const name of ["crate::step", "src/lib.rs:5"])
      expect(run(root, ["trust", "--of", name]).stdout).toContain("example::step is clean");
  });

  test("reads the whole crate but reports on the named file", () => {
    const report = runJson(crate(files), ["trust", "src/lib.rs"]);
    expect(statusesOf(report)).toEqual({ top: "tainted", middle: "tainted", step: "clean" });
    const ids = new Set([...report.functions, ...report.nodes].map(({ id }) => id));
    expect(report.edges.filter(({ from, to }) => ids.has(from) && ids.has(to))).toHaveLength(4);
  });

  test("short and dot show what rests on something", () => {
    const root = crate(files);
    expect(run(root, ["trust", "--format", "short", "src/lib.rs"]).stdout.split("\n")[0]).toBe(
      "src/lib.rs:3:10: note[tainted]: `example::top` calls `example::base::step`",
    );
    const dot = run(root, ["trust", "--format", "dot"]).stdout;
    expect(dot.match(/->/g)).toHaveLength(5);
    expect(dot).not.toContain('"example::step"');
  });

  test("calls nothing clean that is in, or may rest on, a broken file", () => {
    const root = crate({
      "src/lib.rs": `mod cut;\n${verus("proof fn known() { cut::seen(); }\nproof fn lost() { cut::unseen(); }\nproof fn apart() {}")}`,
      "src/cut.rs": "verus! { pub proof fn seen() {} /* pub proof fn unseen() { admit(); } }",
    });
    const report = runJson(root, ["trust"]);
    const maybe = "possibly-tainted";
    expect(statusesOf(report)).toEqual({ seen: maybe, known: maybe, lost: maybe, apart: "clean" });
    expect(report.status).toBe(2);
  });

  test("follows path dependencies, and other crates with --with", () => {
    const root = folder({
      "app/Cargo.toml": `${manifest("app")}[dependencies]\nbase = { path = "../base" }\n`,
      "app/src/lib.rs": verus("proof fn a() { base::hole(); }\nproof fn b() { vstd::fact(); }"),
      "base/Cargo.toml": manifest("base"),
      "base/src/lib.rs": verus("pub proof fn hole() { admit(); }"),
      "library/vstd.rs": verus("pub axiom fn fact();"),
    });
    expect(statusesOf(runJson(root, ["trust", "app"]))).toEqual({ a: "tainted", b: "clean" });
    const wider = runJson(root, ["trust", "app", "--with", "library"]);
    expect([statusesOf(wider), wider.outside]).toEqual([{ a: "tainted", b: "tainted" }, []]);
    expect(run(root, ["trust", "app", "--with", "missing"]).status).toBe(2);
  });

  test("keeps unrelated programs apart", () => {
    const root = folder({
      "a.rs": verus("fn f() { x::y().run(); skip!(); }"),
      "b.rs": verus(`struct S; impl S { fn run(&self) { admit(); } }
        #[macro_export] macro_rules! skip { () => { admit() } }`),
    });
    expect(statusesOf(runJson(root, ["trust"])).f).toBe("clean");
  });

  test("tainted-theorem gives its chain to SARIF", () => {
    const root = crate({ ...files, "proofsweep.toml": '[rules.tainted-theorem]\nfunctions = ["middle"]\n' });
    const { stdout, status } = run(root, ["review", "tainted-theorem", "--format", "sarif"]);
    const { locations } = JSON.parse(stdout).runs[0].results[0].codeFlows[0].threadFlows[0];
    const places = locations.map(
      ({ location: { physicalLocation: place } }) => `${place.artifactLocation.uri}:${place.region.startLine}`,
    );
    expect([places, status]).toEqual([["src/lib.rs:4", "src/base.rs:5"], 1]);
  });
});

test("among many macro calls, a function that one of them names leads to that macro's site", () => {
  const writer = (name, body) => `macro_rules! ${name} { ($a:ident) => { verus! { proof fn $a() { ${body} } } } }`;
  const calls = Array.from({ length: 40 }, (_, n) => `${n === 30 ? "holed" : "sound"}!(made${n});`);
  const users = verus("proof fn spoiled() { made30(); }\nproof fn unspoiled() { made31(); }");
  const text = [writer("sound", ""), writer("holed", "admit();"), ...calls, users].join("\n");
  expect(statusesOf(runJson(crate({ "src/lib.rs": text }), ["trust"]))).toMatchObject({
    spoiled: "tainted",
    unspoiled: "clean",
  });
});
