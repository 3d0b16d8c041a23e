import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, committed, crate, runJson, writeFiles } from "../support/project.js";
import { ONE_HOLE } from "../support/samples.js";

const LIBRARY = pathToFileURL(join(ROOT, "dist/index.js")).href;
const { Project, findHoles } = await import(LIBRARY);
const lemma = (claim, proof) => `verus! {\nproof fn f(x: int) ensures ${claim} {${proof}}\n}\n`;

test("each answer is the document that the command prints", async () => {
  const root = committed(crate({ "src/lib.rs": lemma("x == x", "") }));
  writeFiles(root, { "src/lib.rs": `extern crate a;\n${lemma("x > 0", "admit();")}` });
  const project = Project.open(root);
  const asked = [
    [project.review({ select: ["admit", "no-extern-crate"] }), ["review", "admit", "no-extern-crate"]],
    [project.holes(), ["holes"]],
    [project.trust({ of: "f" }), ["trust", "--of", "f"]],
    [project.guard({ base: "HEAD" }), ["guard", "--base", "HEAD"]],
    [project.diff({ base: "HEAD" }), ["diff", "--base", "HEAD"]],
  ];
  for (const [answer, words] of asked) {
    const { status, ...printed } = runJson(root, words);
    expect(status).toBeLessThan(2);
    expect(await answer).toEqual(printed);
  }
});

test("texts in memory can be asked about, edited and compared", async () => {
  const project = Project.fromTexts({ "lib.rs": `\uFEFF${lemma("x == x", "")}` });
  expect((await project.trust()).functions).toMatchObject([{ name: "f", status: "clean" }]);
  project.setText("lib.rs", lemma("x == x", "admit();"));
  expect((await project.holes()).sites).toMatchObject([{ kind: "admit", path: "lib.rs", line: 2 }]);
  const task = { old: "lib.rs", task: ["f"] };
  expect((await project.guard({ ...task, newText: lemma("x == x", "") })).verdict).toBe("pass");
  expect((await project.guard({ ...task, newText: lemma("true", "") })).verdict).toBe("fail");
  const restated = await project.diff({ oldText: lemma("x > 0", "admit();"), newText: lemma("false", "admit();") });
  expect(restated.assumptions).toMatchObject([{ change: "restated", item: "f" }]);
});

test("a text that replaces a file is what `guard` compares with a revision", async () => {
  const project = Project.open(committed(crate({ "src/lib.rs": lemma("x == x", "") })));
  expect((await project.guard({ base: "HEAD" })).verdict).toBe("pass");
  project.setText("src/lib.rs", lemma("true", ""));
  expect((await project.guard({ base: "HEAD" })).verdict).toBe("fail");
});

test("an answer is the caller's to change", async () => {
  const project = Project.fromTexts({ "lib.rs": ONE_HOLE });
  (await project.holes()).sites.pop();
  expect((await project.holes()).sites).toHaveLength(1);
});

test("a mistake names its file and cause, and unread code is a problem", async () => {
  expect(() => Project.open(join(ROOT, "nowhere"))).toThrow(/nowhere: no such folder/);
  const project = Project.fromTexts({ "lib.rs": "/*", "proofsweep.toml": "\nselect = 1" });
  await expect(project.review()).rejects.toThrow(/^proofsweep\.toml:2: .*select/);
  expect((await project.holes({ isolated: true })).problems).toMatchObject([{ path: "lib.rs", severity: "error" }]);
});

test("importing and using it changes nothing in the process", () => {
  const script = `
    import v8 from "node:v8";
    const state = () => JSON.stringify([
      Object.getOwnPropertyNames(globalThis), process.env, process.cwd(), process.exitCode, v8.cachedDataVersionTag(),
      process.eventNames().map((name) => [String(name), process.listenerCount(name)]), Error.stackTraceLimit,
    ]);
    const before = state();
    const { Project } = await import(${JSON.stringify(LIBRARY)});
    const { findings } = await Project.fromTexts({ "lib.rs": "extern crate a;" }).review({ select: ["all"] });
    process.stdout.write(findings.length > 0 && state() === before ? "same" : before + state());`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  expect({ stdout, stderr }).toEqual({ stdout: "same", stderr: "" });
});

test("findHoles reads one text", () => {
  expect(findHoles(ONE_HOLE)).toMatchObject({
    sites: [{ kind: "admit", line: 4, column: 5, item: "f", waived: false }],
    problems: [],
  });
  expect(findHoles("/*").problems).toMatchObject([{ line: 1, severity: "error" }]);
});
