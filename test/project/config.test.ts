import Ajv from "ajv";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { ROOT, crate, folder, manifest, run, runJson } from "../support/project.js";
import { CLEAN, ONE_HOLE, ONE_NOTE } from "../support/samples.js";

const found = (root, ...words) =>
  runJson(root, ["review", ...words]).findings.map(({ path, rule, severity }) => `${path} ${rule} ${severity}`);
const configured = (toml, files = { "src/lib.rs": ONE_HOLE + ONE_NOTE }) =>
  crate({ "proofsweep.toml": toml, ...files });

test("select, ignore and severities", () => {
  expect(found(configured('select = ["admit"]'))).toEqual(["src/lib.rs admit error"]);
  expect(found(configured('select = ["admit"]'), "external-body")).toEqual(["src/lib.rs external-body note"]);
  expect(found(configured('ignore = ["admit"]\n[rules.external-body]\nseverity = "error"'))).toEqual([
    "src/lib.rs external-body error",
  ]);
});

test("fail-on, which the command line overrides", () => {
  const root = configured('fail-on = "note"', { "src/lib.rs": ONE_NOTE });
  expect(run(root, ["review"])).toMatchObject({ status: 1, stdout: expect.stringContaining("note[external-body]") });
  expect(run(root, ["review", "--fail-on", "error"]).status).toBe(0);
});

test("include and exclude apply to discovery, and to named files only on request", () => {
  const files = { "src/a.rs": ONE_HOLE, "src/gen/b.rs": ONE_HOLE, "tools/c.rs": ONE_HOLE };
  const root = configured('include = ["src"]\nexclude = ["gen/"]', files);
  expect(found(root)).toEqual(["src/a.rs admit error"]);
  expect(found(join(root, "src"))).toEqual(["a.rs admit error"]);
  expect(found(root, "src/gen/b.rs")).toEqual(["src/gen/b.rs admit error"]);
  expect(run(root, ["review", "--force-exclude", "src/gen/b.rs"]).status).toBe(0);
  expect(run(root, ["review", "tools"])).toMatchObject({ status: 2, stderr: expect.stringContaining("excluded") });
});

test("overrides change rules for some paths, and what they ignore stays ignored", () => {
  const toml = `
    [[overrides]]
    paths = ["**/*_t.rs"]
    ignore = ["admit"]
    [[overrides]]
    paths = ["src/draft/**"]
    rules.admit.severity = "note"`;
  const root = configured(toml, { "src/a.rs": ONE_HOLE, "src/b_t.rs": ONE_HOLE, "src/draft/c.rs": ONE_HOLE });
  expect(found(root)).toEqual(["src/a.rs admit error", "src/draft/c.rs admit note"]);
  expect(found(root, "holes")).toEqual(found(root));
});

test("each file takes its nearest configuration, from either kind of file", () => {
  const root = folder({
    "proofsweep.toml": 'ignore = ["admit"]',
    "a.rs": ONE_HOLE,
    "member/Cargo.toml": `${manifest()}[package.metadata.proofsweep.rules.admit]\nseverity = "note"`,
    "member/src/lib.rs": ONE_HOLE,
    "space/Cargo.toml": '[workspace.metadata.proofsweep]\nrules.admit.severity = "warning"',
    "space/b.rs": ONE_HOLE,
  });
  expect(found(root)).toEqual(["member/src/lib.rs admit note", "space/b.rs admit warning"]);
  expect(found(root, "--isolated")).toHaveLength(3);
  expect(found(root, "--config", "proofsweep.toml")).toEqual([]);
});

test("wrappers", () => {
  const files = { "src/lib.rs": "check_contracts! { fn f() {} }" };
  const isVerified = (root, ...words) => runJson(root, ["outline", ...words]).functions[0].verified;
  expect(isVerified(crate(files))).toBe(false);
  expect(isVerified(crate(files), "--wrappers", "verismo,check_contracts!")).toBe(true);
  expect(isVerified(configured('wrappers = ["check_contracts"]', files))).toBe(true);
});

test("the APAS preset skips the attic and takes `accept hole` as a waiver", () => {
  const text =
    "verus! {\n#[verifier::external_body]\nfn a() { // accept hole\n}\nproof fn b() {\n assume(x); // Accept hole: known\n assume(y);\n}\n}";
  const root = crate({ "src/lib.rs": text, "src/attic/old.rs": ONE_HOLE });
  expect(runJson(root, ["holes", "-p", "APAS"]).sites.map(({ line, waived }) => [line, waived])).toEqual([
    [2, true],
    [6, true],
    [7, false],
  ]);
  expect(runJson(root, ["holes"]).sites.map(({ waived }) => waived)).toEqual([false, false, false, false]);
});

test("a waiver with //! covers its file", () => {
  const root = crate({ "src/lib.rs": `//! proofsweep: allow(admit, assume-new) -- a model\n${ONE_HOLE}` });
  const { findings } = runJson(root, ["review", "--show-suppressed"]);
  expect(findings).toMatchObject([
    { rule: "unused-waiver", message: "this waiver waives no `assume-new` finding" },
    { rule: "admit", suppressed: { by: "waiver", reason: "a model" } },
  ]);
  expect(findings[0].fix).toBeUndefined();
});

test("a BOM, CRLF or UTF-16 changes nothing in a configuration or manifest", () => {
  const saved = (text) => [`\uFEFF${text}`, text.replaceAll("\n", "\r\n"), Buffer.from(`\uFEFF${text}`, "utf16le")];
  for (const toml of saved('# é\nselect = ["admit"]\n'))
    expect(found(configured(toml))).toEqual(["src/lib.rs admit error"]);
  for (const toml of saved(`${manifest()}[package.metadata.proofsweep]\nselect = ["admit"]\n`)) {
    expect(found(folder({ "Cargo.toml": toml, "src/lib.rs": ONE_HOLE + ONE_NOTE }))).toEqual([
      "src/lib.rs admit error",
    ]);
  }
});

test.for([
  ["# a\nexclud = []", "proofsweep.toml:2: error: unknown key `exclud`; did you mean `exclude`?"],
  [
    'select = [\n  "admit",\n  "asume",\n]',
    "proofsweep.toml:3: error: there is no rule or group `asume`; did you mean `assume`?",
  ],
  ['\n[rules.admitt]\nseverity = "note"', "proofsweep.toml:2: error: there is no rule `admitt`; did you mean `admit`?"],
  [
    '[rules.admit]\nseverty = "note"',
    "proofsweep.toml:2: error: unknown key `rules.admit.severty`; did you mean `severity`?",
  ],
  ['[rules.admit]\nseverity = "warn"', "did you mean `warning`?"],
  ['select = "admit"', "proofsweep.toml:1: error: `select` must be a list"],
  [
    '[[overrides]]\npaths = []\n[[overrides]]\npath = ["a"]',
    "proofsweep.toml:4: error: unknown key `overrides.path`; did you mean `paths`?",
  ],
  ["\n[[overrides]]\nignore = []", "proofsweep.toml:2: error: `overrides.paths` is missing"],
  ["\n\nselect = [", "proofsweep.toml:3: error: is not valid TOML"],
  ["version = 2", "needs a newer proofsweep"],
])("the mistake in %j is located", ([toml, message]) => {
  expect(run(configured(toml), ["review"])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a mistake in a manifest's table has the manifest's line", () => {
  const root = folder({
    "Cargo.toml": `${manifest()}[package.metadata.proofsweep]\nignor = []\n`,
    "src/lib.rs": CLEAN,
  });
  expect(run(root, ["holes"]).stderr).toContain("Cargo.toml:6: error: unknown key `ignor`");
});

describe("team rules", () => {
  const UNWRAP =
    '(call_expression function: (field_expression value: (_) @value field: (_) @method (#eq? @method "unwrap"))) @finding';
  const entry = (rest = "") =>
    `[[team-rules]]\nid = "no-unwrap"\nquery = "lints/unwrap.scm"\nmessage = "\${value} may panic"\n${rest}`;
  const project = (toml, query = UNWRAP) =>
    configured(toml, {
      "lints/unwrap.scm": query,
      "src/lib.rs": "verus! {\nfn f() ensures a@ =~= b@ { g(Ghost(a@)).unwrap(); h.len(); }\n}\n",
    });

  test("fire inside verus!, and fix only with --unsafe, keeping ghost code", () => {
    const root = project(entry('severity = "error"\nreplacement = "${value}.expect(\\"$$5\\")"'));
    expect(runJson(root, ["review"]).findings).toMatchObject([
      { rule: "no-unwrap", severity: "error", message: "g(Ghost(a@)) may panic", fix: { safe: false } },
    ]);
    run(root, ["fix"]);
    expect(readFileSync(join(root, "src/lib.rs"), "utf8")).toContain(".unwrap()");
    run(root, ["fix", "--unsafe"]);
    expect(readFileSync(join(root, "src/lib.rs"), "utf8")).toContain('g(Ghost(a@)).expect("$5");');
  });

  test("are listed, selected and configured like any other", () => {
    const root = project(`${entry()}\n[rules.no-unwrap]\nseverity = "note"`);
    expect(runJson(root, ["rules", "team"]).rules).toMatchObject([{ id: "no-unwrap" }]);
    expect(found(root, "no-unwrap")).toEqual(["src/lib.rs no-unwrap note"]);
  });

  test.for([
    [entry(), "; é\n  (call_expresion) @value", "lints/unwrap.scm:2: error: column 4: the query is not valid"],
    [entry(), "(call_expression)", "captures nothing"],
    [entry(), '((identifier) @value (#equals? @value "a"))', "unknown predicate #equals?"],
    [
      entry(),
      "(identifier) @valeu",
      "proofsweep.toml:4: error: lints/unwrap.scm has no capture `@value`; did you mean `valeu`?",
    ],
    [entry().replace("no-unwrap", "admit"), UNWRAP, "proofsweep.toml:2: error: the name `admit` is already taken"],
    [entry().replace("lints/", ""), UNWRAP, "proofsweep.toml:3: error: unwrap.scm cannot be read"],
  ])("mistake %# is located", ([toml, query, message]) => {
    expect(run(project(toml, query), ["review"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

test("the JSON Schema takes what the validator takes", () => {
  const accepts = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(ROOT, "schema/proofsweep.schema.json"), "utf8")),
  );
  expect(accepts(parse('select = ["all"]\n[[overrides]]\npaths = ["a"]\nrules.admit.severity = "note"'))).toBe(true);
  expect(accepts(parse("selct = []"))).toBe(false);
  expect(accepts(parse('[[overrides]]\npaths = ["a"]\nrules.admit.severity = "loud"'))).toBe(false);
});
