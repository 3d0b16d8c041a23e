// Ways to run the fixer from source, and to ask rustc about the result.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fixCommand from "../../src/cli/commands/fix.js";
import { styleFor } from "../../src/report/terminal.js";
import { environmentAt, folder } from "./project.js";

/** Runs `fix` in this process, and returns its JSON. */
export async function fix(root, select, args = {}, paths = []) {
  const invocation = { environment: environmentAt(root), args: { select, jobs: 1, ...args }, words: paths };
  const outcome = await fixCommand.run({ ...invocation, format: "json" });
  return { ...JSON.parse(outcome.render("json", styleFor(false))), failed: outcome.failed };
}

export function read(root, path = "src/lib.rs") {
  return readFileSync(join(root, path), "utf8");
}

/** What rustc objects to in the package's library or program, as it is and as a test. Empty if it compiles. */
export function compileErrors(rustc, root, cfgs = []) {
  const edition = /^edition = "(\d+)"/m.exec(read(root, "Cargo.toml"))?.[1] ?? "2015";
  const entry = ["src/lib.rs", "src/main.rs"].find((path) => existsSync(join(root, path)));
  if (!entry) return "there is no src/lib.rs or src/main.rs to compile";
  const common = ["--edition", edition, "--emit=metadata", "--cap-lints=allow", "--out-dir", folder(), entry];
  const variants = [["--crate-type=lib"], ["--test", ...cfgs.flatMap((cfg) => ["--cfg", cfg])]];
  return variants
    .map((variant) => spawnSync(rustc, [...common, ...variant], { cwd: root, encoding: "utf8" }))
    .map(({ status, stderr }) => (status === 0 ? "" : stderr || "rustc failed"))
    .join("");
}
