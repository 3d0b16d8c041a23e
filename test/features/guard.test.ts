// The `guard` command: files, folders, revisions and formats. What counts as a change is in guard-edits.test.ts.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, ROOT, crate, folder, git, manifest, run, runJson, writeFiles } from "../support/project.js";
import { needs } from "../support/tools.js";

const lemma = (claim, proof = "") => `verus! {\nproof fn l()\n    ensures ${claim},\n{\n    ${proof}\n}\n}\n`;
const TRUSTED = "verus! {\npub proof fn trust(b: bool) ensures b { admit(); }\n}\n";
const STUB = "assume(false); unreached()";
const brief = ({ changes }) => changes.map(({ kind, path, line, item }) => `${kind} ${path}:${line} ${item}`);

describe("two files", () => {
  test("a proof passes", () => {
    const done = run(folder({ "a.rs": lemma("p()"), "b.rs": lemma("p()", "m();") }), ["guard", "a.rs", "b.rs"]);
    expect([done.status, done.stdout]).toEqual([0, "Only proofs changed (1 file compared).\n"]);
  });

  test("a change is shown before and after", () => {
    const root = folder({ "a.rs": lemma("p()"), "b.rs": `\n${lemma("true /* \u001b[2J */")}` });
    const { status, stdout } = run(root, ["guard", "a.rs", "b.rs"]);
    expect(status).toBe(1);
    expect(stdout.split("\n").slice(0, 7)).toEqual([
      "error[contract-changed]: the `ensures` of `l` has `true` in place of `p()`",
      " --> b.rs:4:13 in `l`",
      " ::: a.rs:2",
      "3   proof fn l()",
      "3 -     ensures p(),",
      "4 +     ensures true /* \\u{1b}[2J */,",
      "  = help: put `p()` back in place of `true`",
    ]);
  });

  test("every format names the change", () => {
    const root = folder({ "a.rs": lemma("p()"), "b.rs": lemma("p()", "admit();") });
    const output = (format) => run(root, ["guard", "a.rs", "b.rs", "--format", format]).stdout;
    expect(output("short")).toMatch(/^b\.rs:5:5: error\[hole-added\]: /);
    expect(output("github")).toMatch(/^::error title=hole-added in l,file=b\.rs,line=5,/);
    expect(JSON.parse(output("sarif")).runs[0].results).toMatchObject([{ ruleId: "hole-added", level: "error" }]);
    expect(JSON.parse(output("json"))).toMatchObject({
      version: 1,
      changes: [{ kind: "hole-added", path: "b.rs", line: 5, item: "l", after: { line: 5, text: "    admit();" } }],
      totals: { files: 1, changes: 1, allowed: 0 },
    });
  });

  test("the rest of the new file's crate says which lemmas have holes", () => {
    const using = (proof) => `use crate::t::*;\n${lemma("p()", proof)}`;
    const root = crate({
      "src/lib.rs": "mod a; mod t;",
      "src/t.rs": TRUSTED,
      "src/a.rs": using("trust(p());"),
      "old.rs": using(""),
    });
    expect(runJson(root, ["guard", "old.rs", "src/a.rs"]).changes).toMatchObject([{ detail: "hole-used" }]);
    expect(run(root, ["guard", "old.rs", "src/a.rs", "--allow", "hole-used"]).status).toBe(0);
  });

  test("another file's name for `admit` is known", () => {
    const using = (proof) => `use crate::t::*;\n${lemma("p()", proof)}`;
    const names = "pub use vstd::prelude::admit as done;";
    const root = crate({
      "src/lib.rs": "mod a; mod t;",
      "src/t.rs": names,
      "src/a.rs": using("done();"),
      "old.rs": using(""),
    });
    expect(brief(runJson(root, ["guard", "old.rs", "src/a.rs"]))).toEqual(["hole-added src/a.rs:6 l"]);
    writeFiles(root, { "old.rs": using("m(); done();") });
    expect(run(root, ["guard", "old.rs", "src/a.rs"]).status).toBe(0);
  });

  test("a use of an old hole is not called a new one", () => {
    const root = folder({ "a.rs": TRUSTED + lemma("p()"), "b.rs": TRUSTED + lemma("p()", "trust(p());") });
    expect(run(root, ["guard", "a.rs", "b.rs"]).stdout).toContain(
      "error[hole-used]: `l` now relies on `trust`, and so on the `admit` at b.rs:2, which the old version already had\n",
    );
  });

  test("--task takes several names, and each must be finished", () => {
    const code = (f, g) => `verus! { fn f() -> u8 { ${f} } fn g() -> u8 { ${g} } }`;
    const root = folder({ "a.rs": code(STUB, STUB), "b.rs": code("1", STUB), "c.rs": code("1", "2") });
    expect(brief(runJson(root, ["guard", "a.rs", "b.rs", "--task", "f,g"]))).toEqual(["unfinished b.rs:1 g"]);
    expect(run(root, ["guard", "a.rs", "c.rs", "--task", "f", "g"]).status).toBe(0);
    expect(run(root, ["guard", "a.rs", "c.rs", "--task", "f"]).status).toBe(1);
  });

  test("--allow lets only the named kinds pass", () => {
    const root = folder({ "a.rs": lemma("p()"), "b.rs": `${lemma("q()", "assume(a);")}fn g() {}` });
    const left = (...allow) => runJson(root, ["guard", "a.rs", "b.rs", ...allow]);
    expect(brief(left("--allow", "contract-changed,item-added"))).toEqual(["hole-added b.rs:5 l"]);
    expect(left("--allow", "contract-changed,exec-changed", "--allow", "hole-added")).toMatchObject({
      status: 0,
      totals: { allowed: 3 },
    });
  });

  test.each([
    ["an unclosed comment", `${lemma("p()")}/*`],
    ["text that is no item", `${lemma("p()")}stray words;`],
    ["binary data", Buffer.alloc(64)],
  ])("%s is never a proof", (_name, text) => {
    const root = folder({ "good.rs": lemma("p()"), "bad.rs": text });
    for (const files of [
      ["good.rs", "bad.rs"],
      ["bad.rs", "good.rs"],
    ]) {
      const { status, stdout, stderr } = run(root, ["guard", ...files]);
      expect([status, stdout.includes("Only proofs"), stderr.includes("bad.rs")]).toEqual([2, false, true]);
    }
  });

  test.each([
    [["a.rs"], "OLD and NEW"],
    [["a.rs", "."], "two files or two folders"],
    [["nowhere.rs", "a.rs"], "nowhere.rs"],
    [["a.rs", "a.rs", "--allow", "hole-add"], "hole-added"],
    [["a.rs", "a.rs", "--task", "missing"], "no function `missing`"],
    [["a.rs", "a.rs", "--batch"], "standard input"],
    [["--base", "HEAD"], "git"],
  ])("refuses %j", (args, naming) => {
    const { status, stderr } = run(folder({ "a.rs": lemma("p()") }), ["guard", ...args]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(naming)]);
  });
});

describe("two folders", () => {
  test("files are paired by module", () => {
    const root = folder({
      "old/lib.rs": "mod a; #[cfg(x)] mod gone;",
      "old/a.rs": lemma("p()"),
      "old/gone.rs": lemma("p()"),
      "new/lib.rs": "mod a; #[cfg(x)] mod gone; mod t;",
      "new/a/mod.rs": lemma("p()", "m();"),
      "new/t.rs": TRUSTED,
    });
    expect(brief(runJson(root, ["guard", "old", "new"]))).toEqual([
      "hole-added new/t.rs:2 trust",
      "item-removed old/gone.rs:2 l",
    ]);
  });

  test("each file gets a verdict, and a hole in one pair means nothing to another", () => {
    const proved = "verus! { proof fn trust(b: bool) {} }\n";
    const root = folder({
      ...{ "old/a.rs": lemma("p()"), "old/b.rs": TRUSTED, "old/c.rs": lemma("p()"), "old/d.rs": lemma("p()") },
      ...{
        "new/a.rs": proved + lemma("p()", "trust(a);"),
        "new/b.rs": TRUSTED,
        "new/c.rs": lemma("q()"),
        "new/d.rs": "/*",
      },
    });
    const { files, verdict } = runJson(root, ["guard", "old", "new"]);
    expect([verdict, ...files.map((file) => file.verdict)]).toEqual(["error", "pass", "pass", "fail", "error"]);
    expect(run(root, ["guard", "old", "new"]).stdout).toContain("pass  new/a.rs\nfail  new/c.rs\nerror new/d.rs\n");
  });

  test("files that are too many to keep are compared all the same", () => {
    const padding = `// ${"x".repeat(400_000)}\n`;
    const names = ["a", "b", "c", "d"];
    const side = (name, claim) =>
      names.map((each) => [`${name}/${each}.rs`, padding + lemma(each === "d" ? claim : "p()", name)]);
    const root = folder(Object.fromEntries([...side("old", "p()"), ...side("new", "true")]));
    expect(brief(runJson(root, ["guard", "old", "new"]))).toEqual(["contract-changed new/d.rs:4 l"]);
  });

  test("the old one may be kept inside the new one", () => {
    const root = folder({ "a.rs": lemma("p()", "m();"), "saved/a.rs": lemma("p()") });
    expect(runJson(root, ["guard", "saved", "."])).toMatchObject({ status: 0, totals: { files: 1 } });
  });

  test("folders with no sources are an error", () => {
    expect(run(folder({ "a/x.txt": "", "b/x.txt": "" }), ["guard", "a", "b"]).status).toBe(2);
  });
});

describe("--batch", () => {
  const answers = (root, lines, ...args) => {
    const input = lines.map((line) => (typeof line === "string" ? line : JSON.stringify(line))).join("\n");
    const { status, stdout } = run(root, ["guard", "--batch", ...args], { input });
    expect(status).toBe(0);
    return stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  };

  test("judges files, texts, and a text in a file's place", () => {
    const using = (proof) => `use crate::t::*;\n${lemma("p()", proof)}`;
    const root = crate({
      "src/lib.rs": "mod a; mod t;",
      "src/t.rs": TRUSTED,
      "src/a.rs": using(""),
      "b.rs": using("m();"),
    });
    const found = answers(root, [
      { id: 1, old: "src/a.rs", new: "b.rs" },
      { id: "two", oldText: lemma("p()"), newText: lemma("q()") },
      { id: [3], old: "src/a.rs", newText: using("trust(p());") },
      { id: 4, old: "src/a.rs", newText: using("trust(p());"), allow: ["hole-used"] },
    ]);
    expect(found.map(({ id, verdict }) => [id, verdict])).toEqual([
      [1, "pass"],
      ["two", "fail"],
      [[3], "fail"],
      [4, "pass"],
    ]);
    expect(found[1].changes).toMatchObject([{ kind: "contract-changed", clause: "ensures", path: "new.rs", line: 3 }]);
  });

  test("the command line's options are each line's defaults", () => {
    const pair = { oldText: lemma("p()", "assert(a);"), newText: lemma("p()") };
    const found = answers(folder({}), [pair, { ...pair, keepAsserts: false }], "--keep-asserts");
    expect(found.map(({ verdict }) => verdict)).toEqual(["fail", "pass"]);
  });

  test("a bad line is that line's error", () => {
    const good = { oldText: lemma("p()"), newText: lemma("p()") };
    const bad = [
      ["{ oops", "not JSON"],
      ["[]", "not a JSON object"],
      [{ oldText: "" }, "one of `new` and `newText`"],
      [{ ...good, tasks: ["l"] }, "`task`"],
      [{ ...good, task: [1] }, "list of strings"],
      [{ ...good, task: ["missing"] }, "no function `missing`"],
      [{ ...good, allow: ["everything"] }, "no kind of change"],
      [{ old: "nowhere.rs", newText: "" }, "no such file"],
      [{ ...good, newText: "/*" }, "comment"],
    ];
    const found = answers(folder({}), [...bad.map(([line]) => line), "", good]);
    expect(found).toMatchObject([
      ...bad.map(([, naming]) => ({ verdict: "error", problems: [{ message: expect.stringContaining(naming) }] })),
      { id: null, verdict: "pass" },
    ]);
  });

  test("the manual's example runs, and is answered line by line", (context) => {
    const python = needs(context, "python3");
    const [, example] = /```python\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/guard.md"), "utf8"));
    const solution = (body) => `verus! { fn solve() -> (r: u8) ensures r > 0 { ${body} } }`;
    const root = folder({
      "task.rs": solution(STUB),
      "answers/a.rs": solution("1"),
      "answers/b.rs": solution("assume(false); 0"),
      proofsweep: `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
    });
    chmodSync(join(root, "proofsweep"), 0o755);
    const env = { ...process.env, PATH: root + delimiter + process.env.PATH };
    const { stdout, status } = spawnSync(python, ["-c", example], { cwd: root, env, encoding: "utf8" });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^a\.rs pass\nb\.rs fail\n +`solve` rests on /)]);
  });
});

describe("--base", () => {
  function repository(files) {
    const root = folder({ "Cargo.toml": manifest(), ...files });
    git(root, "init", "-q");
    git(root, "add", ".");
    git(root, "commit", "-qm", "Start");
    return root;
  }
  const FILES = { "src/lib.rs": "mod a;\nmod b;\n", "src/a.rs": lemma("p()"), "src/b.rs": lemma("p()") };

  test("compares commits, edits and untracked files, and leaves the tree alone", () => {
    const root = repository(FILES);
    writeFiles(root, { "src/a.rs": lemma("true") });
    git(root, "commit", "-qam", "Weaken");
    writeFiles(root, { "src/b.rs": lemma("p()", "m();"), "src/ü t.rs": TRUSTED });
    const state = git(root, "status", "--porcelain");
    const report = runJson(root, ["guard", "--base", "HEAD~1"]);
    expect(brief(report)).toEqual(["contract-changed src/a.rs:3 l", "hole-added src/ü t.rs:2 trust"]);
    expect(report.changes[0].before.path).toBe("HEAD~1:src/a.rs");
    expect(git(root, "status", "--porcelain")).toBe(state);
    expect(run(root, ["guard", "--base", "HEAD~1", "src/b.rs"]).status).toBe(0);
    expect(brief(runJson(join(root, "src"), ["guard", "--base", "HEAD~1", "a.rs"]))).toEqual([
      "contract-changed a.rs:3 l",
    ]);
  });

  test("a deleted file is a change, also when it is named", () => {
    const root = repository({ ...FILES, "src/lib.rs": "mod a;\n" });
    rmSync(join(root, "src/b.rs"));
    for (const paths of [[], ["src/b.rs"]]) {
      const report = runJson(root, ["guard", "--base", "HEAD", ...paths]);
      expect([report.status, brief(report)]).toEqual([1, ["item-removed src/b.rs:2 l"]]);
    }
  });

  test("an edit cannot hide behind .gitignore or the configuration", () => {
    const root = repository(FILES);
    writeFiles(root, {
      ".gitignore": "a.rs\nc.rs\n",
      "proofsweep.toml": 'exclude = ["src/b.rs"]\n',
      "src/lib.rs": "mod a;\nmod b;\nmod c;\n",
      "src/a.rs": lemma("true"),
      "src/b.rs": lemma("true"),
      "src/c.rs": TRUSTED,
    });
    expect(brief(runJson(root, ["guard", "--base", "HEAD"]))).toEqual([
      "contract-changed src/a.rs:3 l",
      "contract-changed src/b.rs:3 l",
      "hole-added src/c.rs:2 trust",
    ]);
    expect(runJson(root, ["guard", "--base", "HEAD", "--exclude", "src/b.rs"]).changes).toHaveLength(2);
  });

  test("a committed link is read through", () => {
    const root = repository(FILES);
    renameSync(join(root, "src/a.rs"), join(root, "a.txt"));
    symlinkSync("../a.txt", join(root, "src/a.rs"));
    git(root, "add", ".");
    git(root, "commit", "-qm", "Link");
    expect(run(root, ["guard", "--base", "HEAD"]).status).toBe(0);
    writeFiles(root, { "a.txt": lemma("true") });
    expect(run(root, ["guard", "--base", "HEAD"]).status).toBe(1);
  });

  test.each(["nowhere", "--output=written", ""])("%j is no revision", (revision) => {
    const root = repository(FILES);
    const { status, stderr } = run(root, ["guard", `--base=${revision}`]);
    expect([status, existsSync(join(root, "written"))]).toEqual([2, false]);
    expect(stderr).toMatch(/revision|base/);
  });
});
