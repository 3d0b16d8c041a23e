// Import fixes against the real rustfmt, on generated imports.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fix, read } from "../support/fixing.js";
import { crate, manifest, review } from "../support/project.js";
import { needs } from "../support/tools.js";

const SAMPLES = { seed: 7, numRuns: Number(process.env.IMPORT_SAMPLES ?? 150) };

const stem = fc.constantFrom("b", "zed", "Alpha", "ALPHA", "x_y", "X_Y", "_b", "u", "U", "r#type", "SomeLongerName");
const suffix = fc.constantFrom("", "", "8", "16", "008", "_1", "s", "With_a_rather_long_ending");
const name = fc.tuple(stem, suffix).map((parts) => parts.join(""));
const module = fc
  .tuple(fc.constantFrom("std", "core", "crate", "super", "self", "::serde", "rand"), fc.array(name, { maxLength: 1 }))
  .map(([root, rest]) => [root, ...rest].join("::"));
const names = (maxLength) => fc.uniqueArray(name, { minLength: 1, maxLength });
const use = (visibility, path, list) => `${visibility}use ${path}::{${list.join(", ")}};\n`;

/** No two imports are equal, since rustfmt would drop one of them. */
const modules = fc.uniqueArray(fc.tuple(module, names(14), fc.constantFrom("", "pub ", "pub(crate) ")), {
  selector: ([path]) => path,
  minLength: 1,
  maxLength: 4,
});
const lists = modules.map((all) => all.map(([path, list, visibility]) => use(visibility, path, list)).join(""));
const singles = modules.map((all) =>
  all.flatMap(([path, list, visibility]) => list.map((each) => use(visibility, path, [each]))).join(""),
);
const nested = fc.tuple(names(6), names(12), names(3)).map(([outer, inner, deep]) => {
  const entries = [...outer, `inner::{${inner.join(", ")}}`, `one::two::{${deep.join(", ")}}`];
  return use("", "root", [...entries, "Twice", "again::{Keep, Too, Twice as _}"]) + use("pub ", "root", ["Twice"]);
});

const TYPES = ["Arc", "Mutex", "atomic::AtomicU8", "mpsc::Sender", "Once", "Weak"];
const partlyUsed = fc
  .tuple(fc.subarray(TYPES, { minLength: 1 }), fc.subarray(TYPES, { minLength: 1 }))
  .map(([listed, used]) => {
    const alone = TYPES.filter((type) => !listed.includes(type)).map((type) => use("", "std::sync", [type]));
    const names = used.map((type) => type.split("::").at(-1));
    return `${use("", "std::sync", listed)}${alone.join("")}\ntype Used = (${names.join(", ")});\n`;
  });

const decorated = fc
  .uniqueArray(
    fc.record({
      path: module,
      tail: fc.oneof(
        name,
        fc.constantFrom(
          "*",
          "{self}",
          "{self as b}",
          "b as _",
          "{\nb, // why\n}",
          "{\n// gone,\nb::c}",
          "{a::{/* why */ b}}",
        ),
        names(3).map((list) => `{${list.join(", ")}}`),
      ),
      before: fc.constantFrom(
        "",
        "",
        "",
        "",
        "\n",
        "// note\n",
        "\n// note\n",
        "\n// note\n\n",
        "/// doc\n",
        "#[cfg(test)]\n",
        "#[macro_use]\n",
        "pub ",
      ),
      after: fc.constantFrom("", "", "", " // why"),
    }),
    { selector: ({ path, tail }) => path + tail, minLength: 2, maxLength: 6 },
  )
  .map((all) => all.map(({ path, tail, before, after }) => `${before}use ${path}::${tail};${after}\n`).join(""));

const inModules = (imports) =>
  fc
    .sample(imports, SAMPLES)
    .map((text, index) => `mod m${index} {\n${text}}\n`)
    .join("");

describe.for(["2021", "2024"])("in edition %s", (edition) => {
  function format(context, input, ...flags) {
    const done = spawnSync(needs(context, "rustfmt"), ["--edition", edition, ...flags], { input, encoding: "utf8" });
    expect(done.status, done.stderr).toBe(0);
    return done.stdout;
  }

  async function fixed(text, rule) {
    const root = crate({ "Cargo.toml": manifest("example", edition), "src/lib.rs": text });
    expect((await fix(root, [rule])).problems).toEqual([]);
    expect(read(root)).not.toBe(text);
    return read(root);
  }

  test.for([
    ["merge-imports", singles],
    ["grouped-imports", lists],
    ["duplicate-import", nested],
    ["unused-imports", partlyUsed],
  ])("rustfmt has nothing to change after %s", async ([rule, imports], context) => {
    const after = await fixed(format(context, inModules(imports)), rule);
    expect(after).toBe(format(context, after));
  });

  test("import-order finds nothing after its fix and rustfmt", async (context) => {
    const after = format(context, await fixed(format(context, inModules(decorated)), "import-order"));
    const root = crate({ "Cargo.toml": manifest("example", edition), "src/lib.rs": after });
    const { findings } = await review(root, ["import-order"]);
    expect(findings.map(({ start, message }) => message + after.slice(start - 200, start + 100))).toEqual([]);
  });

  test("import-order does what StdExternalCrate does", async (context) => {
    const before = format(context, inModules(lists));
    expect(await fixed(before, "import-order")).toBe(
      format(context, before, "--config", "group_imports=StdExternalCrate"),
    );
  });
});
