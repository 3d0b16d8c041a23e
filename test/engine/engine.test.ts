import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Codebase } from "../../src/semantic/codebase.js";
import { Catalog } from "../../src/engine/catalog.js";
import { checkCrates } from "../../src/engine/check-crates.js";
import { FileCheck, checkFiles } from "../../src/engine/check-file.js";
import { Sources } from "../../src/engine/sources.js";
import { runPool } from "../../src/project/scan/pool.js";
import { scan } from "../../src/project/scan/scan.js";
import { defineTask } from "../../src/project/scan/task.js";
import holesTask from "../../src/project/scan/tasks/holes.js";
import { PLAIN_DIALECT, SourceFile } from "../../src/syntax/source-file.js";
import { environmentAt, folder } from "../support/project.js";
import { ONE_HOLE } from "../support/samples.js";

const explode = () => {
  throw new Error("boom");
};

describe("a rule that throws", () => {
  test("is reported with its id and the file, and the others still run", async () => {
    const steady = { id: "steady", help: "", check: ({ report }) => report({ start: 0, end: 2, message: "seen" }) };
    const rules = [{ id: "faulty", check: explode }, steady].map((rule) => ({ rule, setting: { id: rule.id } }));
    const check = new FileCheck(new SourceFile("a.rs", "fn f() {}"), {});
    await checkFiles([check], { rules, facts: [], queries: [] });
    const { findings, problems } = check.outcome;
    expect(problems).toEqual([{ path: "a.rs", severity: "error", message: "rule `faulty` failed: boom" }]);
    expect(findings).toMatchObject([{ rule: "steady", item: "f" }]);
  });

  test("a failure on the way to one file's tree spares the rest of its batch", async () => {
    const query = "(function_item) @item";
    const check = ({ matches, report }) => matches.forEach(() => report({ start: 0, end: 2, message: "seen" }));
    const rules = [{ rule: { id: "treed", query, check }, setting: { id: "treed" } }];
    const [faulty, sound] = ["a.rs", "b.rs"].map((path) => new SourceFile(path, "fn f() {}"));
    faulty.shared = explode;
    const checks = [faulty, sound].map((file) => new FileCheck(file, {}));
    await checkFiles(checks, { rules, facts: [], queries: [query] });
    expect(checks.map(({ outcome }) => outcome)).toMatchObject([
      { findings: [], problems: [{ path: "a.rs", severity: "error", message: "rule `treed` failed: boom" }] },
      { findings: [{ path: "b.rs" }], problems: [] },
    ]);
  });

  test("likewise for a crate rule", () => {
    const plan = {
      rules: [{ id: "faulty", check: explode }],
      honoursWaivers: () => true,
      targets: new Map([["a.rs", [{ id: "faulty", options: {} }]]]),
    };
    expect(checkCrates(new Codebase({ files: [] }), new Sources(), plan).problems).toEqual([
      { path: "a.rs", severity: "error", message: "rule `faulty` failed: boom" },
    ]);
  });
});

describe("selection", () => {
  const catalog = new Catalog([
    { id: "usual", group: "holes", default: "error" },
    { id: "merge", group: "imports", aliases: ["join"] },
    { id: "split", group: "imports", yieldsTo: "merge" },
    { id: "ours", group: "imports", house: true },
    { id: "only", group: "concurrency", house: true },
  ]);

  test.for([
    [[], [], "usual"],
    [[{ select: ["all"] }], [], "usual merge"],
    [[{ select: ["imports"] }], [], "merge"],
    [[{ select: ["join", "ours"] }], [], "merge ours"],
    [[{ select: ["all", "split"] }], [], "usual split"],
    [[{ select: ["concurrency"] }], [], "only"],
    [[{ extend: ["split"] }, { extend: ["imports"] }], [], "usual split"],
    [[{ select: ["all", "merge"], ignore: ["imports"] }], [], "usual merge"],
    [[{ ignore: ["usual"] }, { select: ["holes"] }], [], "usual"],
    [[], ["ours"], "usual ours"],
    [[{ select: ["all"] }], ["split", "ours"], "usual split ours"],
  ])("%j with preset %j gives %s", ([choices, preset, ids]) => {
    expect(catalog.select(choices, preset).map(({ id }) => id)).toEqual(ids.split(" "));
  });

  test("naming two rules that undo each other is a mistake", () => {
    expect(() => catalog.select([{ select: ["merge", "split"] }])).toThrow("undo each other");
  });
});

test("a worker that dies costs only the input that killed it", async () => {
  const root = folder({
    "worker.mjs": `import { writeFileSync } from "node:fs";
      export const runTask = ({ inputs, params }) => {
        if (inputs.includes(params.fatal)) process.exit(1);
        if (inputs.length > 0) writeFileSync(params.signal, "");
        return inputs.map((input) => ({ result: input * 2 }));
      };`,
  });
  const { existsSync } = await import("node:fs");
  const { setTimeout: pause } = await import("node:timers/promises");
  const params = { fatal: 7, signal: join(root, "worked") };
  // The main thread holds its first input until a worker has worked, so that the fatal one goes to the worker.
  const task = defineTask("double", async (input) => {
    while (!existsSync(params.signal)) await pause(10);
    return input * 2;
  });
  const inputs = Array.from({ length: 10 }, (_, index) => index);
  const attempts = await runPool(task, inputs, params, {
    jobs: 2,
    weightOf: () => 1,
    workerWeight: 1,
    batchWeight: 1,
    workerFile: join(root, "worker.mjs"),
  });
  expect(attempts).toEqual(
    inputs.map((input) =>
      input === 7 ? { failure: expect.stringContaining("the worker died") } : { result: input * 2 },
    ),
  );
});

test("a file removed after discovery is an error, not a clean file", async () => {
  const root = folder({ "here.rs": ONE_HOLE });
  const inputs = ["gone.rs", "here.rs"].map((name) => ({ path: join(root, name), dialect: PLAIN_DIALECT }));
  const { files, problems } = await scan(holesTask, inputs, undefined, {
    fileSystem: environmentAt(".").disk,
    jobs: 2,
  });
  expect(problems).toEqual([
    { path: inputs[0].path, severity: "error", message: "cannot be read: no such file or folder" },
  ]);
  expect(files.map(({ path }) => path)).toEqual([inputs[1].path]);
});
