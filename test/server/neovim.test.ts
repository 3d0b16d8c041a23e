// A real client, with the set-up that the manual gives.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { BIN, ROOT, crate, folder } from "../support/project.js";
import { needs } from "../support/tools.js";

const SESSION = `
local seen = {}
local function await(find) assert(vim.wait(60000, find, 20), "waited in vain") return find() end
local function ask(method, params)
  params.textDocument = { uri = vim.uri_from_bufnr(0) }
  return select(2, next(assert(vim.lsp.buf_request_sync(0, method, params, 60000)))).result
end
local function session()
  vim.cmd("edit src/lib.rs")
  seen.duplicate = await(function() return vim.diagnostic.get(0)[1] end).code
  local start = { line = 1, character = 4 }
  local actions = ask("textDocument/codeAction", { range = { start = start, ["end"] = start }, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")
  await(function() return #vim.diagnostic.get(0) == 0 end)
  seen.fixed = vim.api.nvim_buf_get_lines(0, 0, 2, true)

  vim.cmd("hide edit src/steps.rs")
  vim.api.nvim_buf_set_lines(0, 2, 2, true, { "/* é🦀 */ admit();" })
  local hole = await(function() return vim.diagnostic.get(0)[1] end)
  seen.hole = vim.fn.getline(hole.lnum + 1):sub(hole.col + 1, hole.end_col)

  vim.cmd("hide edit src/lib.rs")
  seen.lens = await(function()
    vim.cmd("doautocmd CursorHold")
    local lens = vim.lsp.codelens.get(vim.api.nvim_get_current_buf())[1]
    return lens and lens.command.title:match("^tainted.*")
  end)
  seen.hover = ask("textDocument/hover", { position = { line = 3, character = 10 } }).contents.value
end
seen.failure = select(2, pcall(session))
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd("qall!")
`;

test("Neovim shows diagnostics, applies a fix, and follows an unsaved hole", (context) => {
  const neovim = needs(context, "nvim");
  const home = folder({
    "init.lua": /```lua\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/editors.md"), "utf8"))[1],
    "session.lua": SESSION,
    proofsweep: `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
  });
  chmodSync(join(home, "proofsweep"), 0o755);
  const cwd = crate({
    "src/lib.rs": "use std::fmt;\nuse std::fmt;\nmod steps;\nverus! {\nproof fn theorem() { steps::lemma(); }\n}\n",
    "src/steps.rs": "verus! {\r\npub proof fn lemma() {\r\n}\r\n}\r\n",
  });
  const { stdout } = spawnSync(
    neovim,
    ["--headless", "-n", "-i", "NONE", "-u", join(home, "init.lua"), "-S", join(home, "session.lua")],
    { cwd, encoding: "utf8", timeout: 110_000, env: { HOME: home, PATH: home + delimiter + process.env.PATH } },
  );
  expect(JSON.parse(stdout)).toEqual({
    duplicate: "duplicate-import",
    fixed: ["use std::fmt;", "mod steps;"],
    hole: "admit()",
    lens: "tainted: rests on 1 site",
    hover: expect.stringContaining("example::steps::lemma"),
  });
});
