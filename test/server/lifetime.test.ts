import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { Editor, codesOf } from "../support/editor.js";
import { crate, folder, run } from "../support/project.js";

const LIB = "src/lib.rs";
const HOLE = "verus! { proof fn f() { admit(); } }\n";

async function opened() {
  const editor = await Editor.start(crate({ [LIB]: HOLE }));
  editor.open(LIB);
  await editor.diagnostics(LIB);
  return editor;
}

describe("the server", () => {
  test("outlives requests that fail", async () => {
    const editor = await opened();
    editor.child.stdin.write("Content-Length: 3\r\n\r\n{x}");
    editor.tell("textDocument/didOpen", { textDocument: { uri: "untitled:1", version: 0, text: HOLE } });
    editor.tell("textDocument/didChange", {});
    expect((await editor.request("textDocument/hover", {})).error).toBeDefined();
    expect((await editor.request("no/such/method", {})).error.code).toBe(-32601);
    expect(await editor.ask("textDocument/codeLens", { textDocument: { uri: "untitled:1" } })).toBeNull();
    expect(await editor.hover(LIB, "f()")).toContain("holed");
    expect(codesOf(await editor.pull(LIB))).toEqual(["admit"]);
  });

  test("drops work that an edit or a cancellation supersedes", async () => {
    const editor = await opened();
    editor.child.stdin.cork();
    editor.replace(LIB, "{ admit", "{  admit");
    const stale = editor.request("textDocument/hover", editor.at(LIB, "f()"));
    for (let count = 0; count < 50; count++) editor.replace(LIB, "admit();", "admit(); admit();");
    const cancelled = editor.request("textDocument/hover", editor.at(LIB, "f()"), "cancelled");
    editor.tell("$/cancelRequest", { id: "cancelled" });
    editor.child.stdin.uncork();
    expect(await editor.diagnostics(LIB)).toHaveLength(51);
    expect(editor.published(LIB).map(({ version }) => version)).toEqual([0, 51]);
    expect([(await stale).error.code, (await cancelled).error.code]).toEqual([-32801, -32800]);
  });

  test("ends with status 0 after shutdown and exit", async () => {
    const editor = await opened();
    await editor.ask("shutdown");
    editor.tell("exit");
    expect(await editor.exited).toBe(0);
  });

  test("ends when its input closes", async () => {
    const editor = await opened();
    editor.child.stdin.end();
    expect(await editor.exited).toBe(1);
  });

  test("ends when the client's process has gone", async () => {
    const editor = await Editor.start(folder(), { processId: spawnSync(process.execPath, ["-e", "0"]).pid });
    expect(await editor.exited).toBe(1);
  });

  test("takes no paths", () => {
    expect(run(folder(), ["server", "src"])).toMatchObject({ status: 2, stdout: "" });
  });
});
