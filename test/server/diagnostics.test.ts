import { mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Editor, codesOf } from "../support/editor.js";
import { crate, folder, manifest, run, runJson, writeFiles } from "../support/project.js";

const LIB = "src/lib.rs";
const STEPS = "src/steps.rs";
const HOLE = "verus! {\nproof fn f() {\n    admit();\n}\n}\n";
const THEOREM = "mod steps;\nverus! {\npub proof fn theorem() ensures false {\n    steps::lemma();\n}\n}\n";
const LEMMA = "verus! {\npub proof fn lemma() ensures false {\n    /* body */\n}\n}\n";
const TAINT = 'extend-select = ["tainted-theorem"]\n[rules.tainted-theorem]\nfunctions = ["theorem"]\n';
const has = (rule) => (diagnostics) => codesOf(diagnostics).includes(rule);
const isEmpty = (diagnostics) => diagnostics.length === 0;

async function opened(root, ...paths) {
  const editor = await Editor.start(root);
  for (const path of paths) editor.open(path);
  return editor;
}

describe("diagnostics", () => {
  test("are what review gives, under the configuration, waivers and baseline", async () => {
    const root = crate({
      "proofsweep.toml": 'baseline = "known.json"\nextend-select = ["unused-imports"]\n',
      [LIB]: HOLE,
    });
    run(root, ["review", "--write-baseline"]);
    const added = "proof fn g() {\n  assume(1 > 2);\n  admit(); // proofsweep: allow(admit) -- known\n}\nproof fn f";
    const editor = await opened(root, LIB);
    expect(await editor.diagnostics(LIB)).toEqual([]);
    editor.replace(LIB, "proof fn f", added);
    editor.replace(LIB, "verus!", "use std::collections::HashMap;\nverus!");
    const pulled = await editor.pull(LIB);
    expect(await editor.diagnostics(LIB, has("unused-imports"))).toEqual(pulled);

    writeFiles(root, { [LIB]: editor.text(LIB) });
    const { findings } = runJson(root, ["review"]);
    expect(codesOf(pulled)).toEqual(["unused-imports", "assume"]);
    expect(pulled.map(({ code, range, message }) => [code, range.start.line + 1, message.split("\n")[0]])).toEqual(
      findings.map(({ rule, line, message }) => [rule, line, message]),
    );
    expect(pulled.map(({ tags }) => tags)).toEqual([[1], undefined]);
  });

  test("count UTF-16 units, with CRLF and a byte-order mark", async () => {
    const editor = await opened(crate({ [LIB]: "" }));
    editor.open(LIB, "\uFEFFverus! { proof fn e() { assume(false); }\r\nproof fn é() {\r\n/* 🦀 */ admit();\r\n}}\r\n");
    expect((await editor.diagnostics(LIB)).map(({ range }) => range.start)).toEqual([
      { line: 0, character: 25 },
      { line: 2, character: 9 },
    ]);
  });

  test("follow an edit in another file, with the chain as related information", async () => {
    const editor = await opened(crate({ "proofsweep.toml": TAINT, [LIB]: THEOREM, [STEPS]: LEMMA }), LIB, STEPS);
    expect(await editor.diagnostics(LIB)).toEqual([]);
    await editor.diagnostics(STEPS);
    editor.replace(STEPS, "/* body */", "admit();");
    const [{ relatedInformation }] = await editor.diagnostics(LIB, has("tainted-theorem"));
    expect(relatedInformation.map(({ location }) => [location.uri, location.range.start.line])).toEqual([
      [editor.uri(LIB), 3],
      [editor.uri(STEPS), 2],
    ]);

    editor.replace(LIB, "verus!", "\nverus!");
    expect((await editor.diagnostics(LIB))[0].range).toEqual(editor.rangeOf(LIB, "theorem"));
    editor.close(STEPS);
    expect(await editor.diagnostics(STEPS)).toEqual([]);
    expect(await editor.diagnostics(LIB, isEmpty)).toEqual([]);
  });

  test("work where only a crate rule is on", async () => {
    const config = 'select = ["unused-imports"]\n';
    const editor = await opened(crate({ "proofsweep.toml": config, [LIB]: "pub fn f() {}\n" }), LIB);
    await editor.diagnostics(LIB);
    editor.replace(LIB, "pub", "use std::fs::File;\npub");
    expect(codesOf(await editor.diagnostics(LIB))).toEqual(["unused-imports"]);
  });

  test("keep what can be read of a half-typed file, and say that the rest was not", async () => {
    const editor = await opened(crate({ [LIB]: HOLE }), LIB);
    editor.replace(LIB, "}\n}\n", '}\nproof fn g() { let s = "open\n');
    const diagnostics = await editor.diagnostics(LIB);
    expect(codesOf(diagnostics)).toContain("admit");
    expect(diagnostics.filter(({ code, severity }) => !code && severity === 1)).not.toEqual([]);
  });

  test("leave out an excluded file, and cover an open manifest", async () => {
    const root = crate({
      "Cargo.toml": `${manifest()}[package.metadata.verus]\nverify = false\n[dependencies]\nvstd = "1"\n`,
      "proofsweep.toml": 'exclude = ["src/steps.rs"]\n',
      [LIB]: THEOREM,
      [STEPS]: HOLE,
    });
    const editor = await opened(root, STEPS, "Cargo.toml");
    expect(await editor.diagnostics(STEPS)).toEqual([]);
    expect(codesOf(await editor.diagnostics("Cargo.toml"))).toEqual(["manifest-trust"]);
  });

  test("are not pushed to a client that pulls, which is told when to pull again", async () => {
    const root = crate({ [LIB]: HOLE });
    const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
    const editor = await Editor.start(root, { capabilities });
    expect(editor.capabilities.diagnosticProvider.interFileDependencies).toBe(true);
    editor.open(LIB);
    expect(codesOf(await editor.pull(LIB))).toEqual(["admit"]);
    writeFiles(root, { "proofsweep.toml": 'ignore = ["admit"]\n' });
    await editor.until(() => editor.messages.some(({ method }) => method === "workspace/diagnostic/refresh"));
    expect(await editor.pull(LIB)).toEqual([]);
    expect(editor.published(LIB).at(-1)?.diagnostics ?? []).toEqual([]);
  });
});

describe("changes on disk", () => {
  test("a bad configuration is shown at its line until it is mended", async () => {
    const root = crate({ [LIB]: HOLE });
    const editor = await opened(root, LIB);
    await editor.diagnostics(LIB, has("admit"));
    writeFiles(root, { "proofsweep.toml": '# Ours\nignore = ["admitt"]\n' });
    const [cause] = await editor.diagnostics("proofsweep.toml", (all) => all.length > 0);
    expect(cause).toMatchObject({ range: { start: { line: 1 } }, message: expect.stringContaining("`admitt`") });
    expect((await editor.pull(LIB))[0].message).toContain("not checked: proofsweep.toml:2");
    expect(await editor.lenses(LIB)).toEqual({});

    writeFiles(root, { "proofsweep.toml": 'ignore = ["admit"]\n' });
    await editor.diagnostics("proofsweep.toml", isEmpty);
    await editor.diagnostics(LIB, isEmpty);
  });

  test("a new baseline applies", async () => {
    const root = crate({ "proofsweep.toml": 'baseline = "ci/known.json"\n', [LIB]: HOLE });
    const editor = await opened(root, LIB);
    expect((await editor.diagnostics(LIB))[0].message).toContain("the baseline cannot be read");
    mkdirSync(join(root, "ci"));
    run(root, ["review", "--write-baseline"]);
    expect(await editor.diagnostics(LIB, isEmpty)).toEqual([]);
  });

  test("a source is followed when it changes, goes, and comes back in a new folder", async () => {
    const root = crate({ "proofsweep.toml": TAINT, [LIB]: THEOREM, "src/steps/mod.rs": LEMMA });
    const holed = LEMMA.replace("/* body */", "admit();");
    const editor = await opened(root, LIB);
    await editor.diagnostics(LIB, isEmpty);
    writeFiles(root, { "src/steps/mod.rs": holed });
    await editor.diagnostics(LIB, has("tainted-theorem"));
    rmSync(join(root, "src/steps"), { recursive: true });
    await editor.diagnostics(LIB, (all) => all.some(({ message }) => message.includes("`mod steps` was not read")));
    writeFiles(root, { ".new/mod.rs": LEMMA });
    renameSync(join(root, ".new"), join(root, "src/steps"));
    await editor.diagnostics(LIB, isEmpty);
    writeFiles(root, { "src/steps/mod.rs": holed });
    expect(codesOf(await editor.diagnostics(LIB, has("tainted-theorem")))).toEqual(["tainted-theorem"]);
  });

  test("a manifest brings in a dependency from outside the workspace", async () => {
    const root = folder({
      "app/Cargo.toml": manifest("app"),
      "app/proofsweep.toml": TAINT,
      "app/src/lib.rs": THEOREM.replace("mod steps;", ""),
      "steps/Cargo.toml": manifest("steps"),
      "steps/src/lib.rs": LEMMA.replace("/* body */", "admit();"),
    });
    const editor = await opened(join(root, "app"), LIB);
    await editor.diagnostics(LIB, isEmpty);
    writeFiles(root, { "app/Cargo.toml": `${manifest("app")}[dependencies]\nsteps = { path = "../steps" }\n` });
    await editor.diagnostics(LIB, has("tainted-theorem"));
    writeFiles(root, { "steps/src/lib.rs": LEMMA });
    expect(await editor.diagnostics(LIB, isEmpty)).toEqual([]);
  });
});

describe("folders", () => {
  test("each has its own configuration, and sees the unsaved text of the others", async () => {
    const root = folder({
      "app/Cargo.toml": `${manifest("app")}[dependencies]\nsteps = { path = "../steps" }\n`,
      "app/proofsweep.toml": TAINT,
      "app/src/lib.rs": THEOREM.replace("mod steps;", ""),
      "steps/Cargo.toml": manifest("steps"),
      "steps/proofsweep.toml": 'ignore = ["admit"]\n',
      "steps/src/lib.rs": LEMMA,
    });
    const [app, steps] = ["app", "steps"].map((name) => ({ name, uri: `file://${root}/${name}` }));
    const editor = await Editor.start(root, { workspaceFolders: [app] });
    editor.open("app/src/lib.rs");
    editor.open("steps/src/lib.rs");
    editor.tell("workspace/didChangeWorkspaceFolders", { event: { added: [steps], removed: [] } });
    editor.replace("steps/src/lib.rs", "/* body */", "admit();");
    expect(await editor.diagnostics("steps/src/lib.rs")).toEqual([]);
    await editor.diagnostics("app/src/lib.rs", has("tainted-theorem"));
    editor.tell("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: [app] } });
    expect(codesOf(await editor.pull("app/src/lib.rs"))).toEqual(["tainted-theorem"]);
  });

  test("a workspace may be a folder inside a crate", async () => {
    const editor = await opened(join(crate({ [LIB]: THEOREM, [STEPS]: LEMMA }), "src"), "lib.rs");
    expect(await editor.hover("lib.rs", "theorem")).toContain("`example::theorem` is **clean**");
  });

  test("a file needs no crate, no workspace and no copy on disk", async () => {
    const editor = await Editor.start(folder(), { rootUri: null });
    editor.open("new dir/é #1.rs", HOLE);
    expect(codesOf(await editor.diagnostics("new dir/é #1.rs"))).toEqual(["admit"]);
  });

  test("a workspace that is opened through a link keeps the editor's spelling", async () => {
    const link = join(folder(), "link");
    symlinkSync(crate({ [LIB]: THEOREM, [STEPS]: LEMMA.replace("/* body */", "admit();") }), link);
    const editor = await opened(link, LIB);
    expect(await editor.hover(LIB, "theorem")).toContain(`(${editor.uri(STEPS)}#L3)`);
  });
});
