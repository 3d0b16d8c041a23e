import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Editor } from "../support/editor.js";
import { crate, run, writeFiles } from "../support/project.js";

const LIB = "src/lib.rs";
const QUICK = { only: ["quickfix"] };

async function opened(text, config = "", capabilities = {}) {
  const editor = await Editor.start(crate({ [LIB]: "", "proofsweep.toml": config }), { capabilities });
  editor.open(LIB, text);
  return editor;
}

describe("a finding's actions", () => {
  test("a safe fix is preferred, and carries the document's version", async () => {
    const text = "// 🦀\r\nuse std::fmt;\r\nuse std::fmt;\r\n";
    const editor = await opened(text, "", { workspace: { workspaceEdit: { documentChanges: true } } });
    const [fix] = await editor.actions(LIB, text, QUICK);
    expect(fix).toMatchObject({ isPreferred: true, edit: { documentChanges: [{ textDocument: { version: 0 } }] } });
    expect(fix.diagnostics).toEqual(await editor.diagnostics(LIB));
    expect(editor.applied(LIB, fix)).toBe("// 🦀\r\nuse std::fmt;\r\n");
  });

  test("an unsafe fix is marked, and left out of fixAll", async () => {
    const editor = await opened("pub fn f(_: &dyn std::io::Read) {}\n", 'select = ["qualified-paths"]');
    const [fix] = await editor.actions(LIB, "Read", QUICK);
    expect(fix).toMatchObject({ title: expect.stringContaining("(unsafe)"), isPreferred: false });
    expect(await editor.actions(LIB, "Read", { only: ["source.fixAll"] })).toEqual([]);
  });

  test("a half-typed file gets no fix", async () => {
    const text = "use std::fmt;\nuse std::fmt;\nfn f( {\n";
    const editor = await opened(text);
    expect((await editor.actions(LIB, text)).map(({ title }) => title)).toEqual(["Waive duplicate-import here"]);
  });

  test.for([
    ["\r\n\tadmit();\r\n", "\r\n\t% -- TODO: say why\r\n\tadmit();\r\n"],
    ["\nif c { admit();\n  admit(); }\n", "\nif c { admit(); % -- TODO: say why\n  admit(); }\n"],
    ['\nlet s = "a\nb"; admit();\n', '\nlet s = "a\nb"; admit(); % -- TODO: say why\n'],
  ])("a waiver covers its finding and no more: %j", async ([before, after]) => {
    const inFunction = (body) => `verus! { proof fn f() {${body}} }`;
    const editor = await opened(inFunction(before));
    const { length } = await editor.pull(LIB);
    const [waiver] = await editor.actions(LIB, "admit", QUICK);
    const waived = editor.applied(LIB, waiver);
    expect(waived).toBe(inFunction(after.replace("%", "// proofsweep: allow(admit)")));
    editor.replace(LIB, editor.text(LIB), waived);
    expect(await editor.pull(LIB)).toHaveLength(length - 1);
  });

  test("no waiver is offered where waivers count for nothing", async () => {
    const editor = await opened("verus! { proof fn f() { admit(); } }", "waivers = false");
    expect(await editor.actions(LIB, "admit", QUICK)).toEqual([]);
  });
});

describe("a file's actions", () => {
  const MESSY = `use std::{vec::IntoIter, fs::File};
use std::cell::Cell;
use std::cell::Cell;
pub fn f(_: IntoIter<u8>, _: Cell<u8>) {}
`;

  test("fixAll does what fix does, and writes nothing", async () => {
    const editor = await opened(MESSY, 'extend-select = ["grouped-imports", "unused-imports"]');
    const [action] = await editor.actions(LIB, "use", { only: ["source.fixAll.proofsweep"] });
    expect(action.kind).toBe("source.fixAll.proofsweep");
    expect(readFileSync(join(editor.root, LIB), "utf8")).toBe("");
    writeFiles(editor.root, { [LIB]: MESSY });
    run(editor.root, ["fix"]);
    expect(editor.applied(LIB, action)).toBe(readFileSync(join(editor.root, LIB), "utf8"));
  });

  test("organizeImports sorts, and removes what is unused unless that rule is ignored", async () => {
    const organized = async (config) => {
      const editor = await opened(MESSY, config);
      return editor.applied(LIB, (await editor.actions(LIB, "use", { only: ["source.organizeImports"] }))[0]);
    };
    expect(await organized("")).toMatch(/^use std::cell::Cell;\nuse std::vec::IntoIter;\npub fn/);
    expect(await organized('ignore = ["unused-imports"]')).toContain("fs::File");
  });

  test("their edits wait until a client that can ask for them does", async () => {
    const editor = await opened(MESSY, "", {
      textDocument: { codeAction: { resolveSupport: { properties: ["edit"] } } },
    });
    expect(await editor.actions(LIB, "pub", { triggerKind: 2 })).toEqual([]);
    const actions = await editor.actions(LIB, "pub");
    expect(actions.map(({ kind, edit }) => [kind, edit])).toEqual([
      ["source.fixAll", undefined],
      ["source.organizeImports", undefined],
    ]);
    const resolved = await editor.ask("codeAction/resolve", actions[0]);
    expect(editor.applied(LIB, resolved)).toBe(MESSY.replace("use std::cell::Cell;\n", ""));
  });
});
