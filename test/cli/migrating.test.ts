// Runs every command of the tables in docs/migrating.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PRESETS } from "../../rules/presets/index.js";
import { RULES } from "../../rules/index.js";
import { ROOT, crate, git, manifest, run, writeFiles } from "../support/project.js";
import { needs } from "../support/tools.js";

const rows = readFileSync(join(ROOT, "docs/migrating.md"), "utf8")
  .split("## How the line counts differ")[0]
  .split("\n")
  .filter((line) => line.startsWith("|"));
const commands = rows.flatMap((row) => /^\|[^|]*\| `proofsweep ([^`]+)`/.exec(row)?.[1] ?? []);

function project() {
  return crate({
    "src/lib.rs": "#![allow(non_snake_case)]\npub mod Stack;\n",
    "src/Stack.rs":
      "use std::fmt::{Debug, Display};\n\npub fn show(x: impl Debug + Display) -> String {\n    x.to_string()\n}\n",
    "tests/TestStack.rs": '#[test]\nfn shows() {\n    assert_eq!(example::Stack::show(1), "1");\n}\n',
    "projects/one/Cargo.toml": manifest("one"),
    "projects/one/src/lib.rs": "pub fn count() -> usize {\n    Vec::<u8>::new().len()\n}\n",
  });
}

test("every row but the headings holds a command", () => {
  expect(commands).toHaveLength(rows.filter((row) => !/^\| (?:rusticate +\||-{3})/.test(row)).length);
});

test.for(commands)("proofsweep %s", (command, context) => {
  const root = project();
  if (/^(?:compile|stdlib (?:mirify|analyze))/.test(command)) needs(context, "cargo");
  if (command.startsWith("stdlib analyze")) run(root, ["stdlib", "mirify", "projects", "--offline"]);
  if (command.startsWith("stdlib download")) {
    const origin = join(root, "projects/one");
    git(origin, "init", "-q");
    git(origin, "commit", "-qm", "Start", "--allow-empty");
    writeFiles(root, { "repositories.txt": `file://${origin}\n` });
  }
  const { status, stdout, stderr } = run(root, command.split(" "));
  expect(stderr).not.toContain("error");
  expect(/^(?:review|fix)/.test(command) ? [0, 1] : [0]).toContain(status);
  if (!command.includes("--dry-run")) expect(stdout).not.toBe("");
});

test("a preset names only rules and options that exist", () => {
  for (const { rules, options } of PRESETS) {
    expect(RULES.map(({ id }) => id)).toEqual(expect.arrayContaining([...rules, ...Object.keys(options)]));
    for (const [id, values] of Object.entries(options)) {
      expect(Object.keys(RULES.find((rule) => rule.id === id).options), id).toEqual(
        expect.arrayContaining(Object.keys(values)),
      );
    }
  }
});
