// The working tree, a revision and the index agree about what exists.
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, committed, crate, folder, git, linkTo, manifest, run, runJson, writeFiles } from "../support/project.js";
import { CLEAN, ONE_HOLE } from "../support/samples.js";

const lemma = (claim) => `verus! {\nproof fn l() ensures ${claim} {}\n}\n`;
const read = (root, ...args) => runJson(root, ["holes", ...args]).files.map(({ path }) => path);
const guard = (root, ...args) => {
  const { status, changes } = runJson(root, ["guard", "--base", "HEAD", ...args]);
  return [status, ...changes.map(({ kind, path }) => `${kind} ${path}`)];
};
const staged = (root, ...args) => {
  const { status, findings } = runJson(root, ["review", "--staged", ...args]);
  return [status, ...findings.map(({ path }) => path)];
};

function withSubmodule(files, inner) {
  const root = committed(crate(files));
  git(root, "-c", "protocol.file.allow=always", "submodule", "-q", "add", committed(folder(inner)), "src/dep");
  git(root, "commit", "-qam", "Add a submodule");
  return root;
}

describe("ignoring", () => {
  test("spares tracked files, and only those, in an ignored folder", () => {
    const root = committed(folder({ "log/kept.rs": CLEAN, "gen.rs": CLEAN }));
    writeFiles(root, { ".gitignore": "log/\ngen.rs\n", "log/new.rs": CLEAN });
    expect(read(root)).toEqual(["gen.rs", "log/kept.rs"]);
  });

  test("follows info/exclude and core.excludesFile, which a .gitignore overrides, also in a linked worktree", () => {
    const personal = join(folder({ ignore: "b.rs\nbuild/\n" }), "ignore");
    const main = committed(folder({ ".gitignore": "!build/\n", "c.rs": CLEAN }));
    git(main, "config", "core.excludesFile", personal);
    writeFiles(main, { ".git/info/exclude": "a.rs\n" });
    const linked = join(folder(), "linked");
    git(main, "worktree", "add", "-q", linked);
    for (const root of [main, linked]) {
      writeFiles(root, { "a.rs": CLEAN, "b.rs": CLEAN, "build/d.rs": CLEAN, "build/b.rs": CLEAN });
      expect(read(root)).toEqual(["build/d.rs", "c.rs"]);
    }
  });

  test("starts afresh in a nested repository", () => {
    const root = committed(folder({ ".gitignore": "*.gen.rs\n" }));
    writeFiles(root, { "inner/a.gen.rs": CLEAN, "inner/b.rs": CLEAN, "c.gen.rs": CLEAN });
    git(join(root, "inner"), "init", "-q");
    writeFiles(root, { "inner/.git/info/exclude": "b.rs\n" });
    expect(read(root)).toEqual(["inner/a.gen.rs"]);
  });

  test("runs no program that a repository's configuration names, and needs no git", () => {
    const root = committed(folder({ ".gitignore": "b.rs\n", "a.rs": CLEAN, "b.rs": CLEAN }));
    git(root, "config", "core.fsmonitor", "touch ran");
    expect([read(root), existsSync(join(root, "ran"))]).toEqual([["a.rs"], false]);
    expect(runJson(root, ["holes"], { env: { PATH: folder() } }).files).toMatchObject([{ path: "a.rs" }]);
  });
});

describe("guard --base", () => {
  test("finds the old version through a link, and in another repository", () => {
    const project = committed(crate({ "src/lib.rs": lemma("p()") }));
    const outside = folder({ linked: linkTo(project) });
    writeFiles(project, { "src/lib.rs": lemma("true") });
    expect(guard(project, join(outside, "linked/src"))).toEqual([1, "contract-changed src/lib.rs"]);
    expect(guard(outside, "linked/src")).toEqual([1, "contract-changed linked/src/lib.rs"]);
  });

  test("compares included files, and modules behind a link", () => {
    const files = { "src/lib.rs": 'mod s; include!("a.in");', "src/a.in": lemma("p()"), "shared/mod.rs": lemma("p()") };
    const root = committed(crate({ ...files, "src/s": linkTo("../shared") }));
    expect(guard(root, "src")).toEqual([0]);
    writeFiles(root, { "src/a.in": lemma("true"), "shared/mod.rs": lemma("true") });
    expect(guard(root, "src")).toEqual([1, "contract-changed src/a.in", "contract-changed src/s/mod.rs"]);
  });

  test("reads a submodule at the commit that the revision records", () => {
    const root = withSubmodule({ "src/lib.rs": "mod dep;" }, { "mod.rs": lemma("p()") + ONE_HOLE });
    expect(guard(root)).toEqual([0]);
    writeFiles(root, { "src/dep/mod.rs": lemma("true") + ONE_HOLE });
    git(join(root, "src/dep"), "commit", "-qam", "Weaken");
    for (const paths of [[], ["src/dep"]])
      expect(guard(root, ...paths)).toEqual([1, "contract-changed src/dep/mod.rs"]);
    git(root, "submodule", "-q", "deinit", "-f", "src/dep");
    expect(guard(root)).toEqual([2]);
  });

  test("compares what a sparse checkout leaves out", () => {
    const root = committed(crate({ "src/lib.rs": "mod a; mod b;", "src/a/mod.rs": lemma("p()"), "src/b/mod.rs": "" }));
    writeFiles(root, { "src/a/mod.rs": lemma("true") });
    git(root, "commit", "-qam", "Weaken");
    git(root, "sparse-checkout", "set", "src/b");
    expect(guard(root)).toEqual([0]);
    expect(runJson(root, ["guard", "--base", "HEAD~1"]).changes).toMatchObject([{ kind: "contract-changed" }]);
  });

  test("a module's file that is missing or a placeholder is an error, not a removal", () => {
    const root = committed(crate({ "src/lib.rs": "mod a;", "src/a.rs": "mod b;", "src/a/b.rs": lemma("p()") }));
    writeFiles(root, { "src/a.rs": "../a.rs" });
    expect(guard(root)).toEqual([2]);
    for (const path of ["src/a", "src/a.rs"]) rmSync(join(root, path), { recursive: true });
    expect(guard(root)).toEqual([2]);
  });

  test("compiled code that the revision cannot have is an error until it is excluded", () => {
    const top = folder({
      "x.rs": "",
      "r/lib.rs": 'mod made; #[path = "../x.rs"] mod x;',
      "r/made.rs": "",
      "r/.gitignore": "made.rs",
    });
    const root = committed(join(top, "r"));
    const { status, problems } = runJson(root, ["guard", "--base", "HEAD"]);
    expect([status, problems.map(({ path }) => path)]).toEqual([2, ["../x.rs", "HEAD:lib.rs"]]);
    expect(run(root, ["guard", "--base", "HEAD", "-e", "made.rs", "-e", "x.rs"])).toMatchObject({
      stdout: "Only proofs changed (1 file compared, 2 excluded).\n",
      stderr: "",
    });
  });

  test("line ends that git converts are no change", () => {
    const text = 'fn f() { "a\nb"; }\n';
    const root = committed(crate({ "src/lib.rs": text }));
    writeFiles(root, { "src/lib.rs": text.replaceAll("\n", "\r\n") });
    expect(guard(root)).toEqual([0]);
  });
});

describe("review --staged", () => {
  test("reports a staged file of any extension that is compiled, and no other", () => {
    const root = committed(crate({ "src/lib.rs": 'include!("a.in");', "src/a.in": "" }));
    writeFiles(root, { "src/a.in": ONE_HOLE, "src/b.in": ONE_HOLE });
    git(root, "add", ".");
    writeFiles(root, { "src/a.in": "" });
    expect(staged(root)).toEqual([1, "src/a.in"]);
  });

  test("reports what a staged file starts to compile and no commit has shown it", () => {
    const root = committed(
      crate({ "src/lib.rs": "", "src/a.in": ONE_HOLE, "src/made.rs": ONE_HOLE, ".gitignore": "made.rs" }),
    );
    writeFiles(root, { "src/lib.rs": 'include!("a.in"); mod made;' });
    git(root, "add", ".");
    expect(staged(root)).toEqual([1, "src/a.in", "src/made.rs"]);
  });

  test("reads a crate in an ignored folder from the disk", () => {
    const root = committed(
      crate({
        "src/lib.rs": "",
        ".gitignore": "tools",
        "tools/vstd/Cargo.toml": manifest("vstd"),
        "tools/vstd/src/lib.rs": "verus! { pub proof fn gap() { admit(); } }",
      }),
    );
    writeFiles(root, { "src/lib.rs": "verus! { proof fn f() { vstd::gap(); } }" });
    git(root, "add", ".");
    expect(runJson(root, ["trust", "--staged", "--with", "tools/vstd"]).functions).toMatchObject([
      { status: "tainted" },
    ]);
  });

  test("a module that was not added is missing", () => {
    const root = committed(crate({ "src/lib.rs": "" }));
    writeFiles(root, { "src/lib.rs": "mod a;", "src/a.rs": "" });
    git(root, "add", "src/lib.rs");
    expect(staged(root)).toEqual([2]);
  });

  test("sees a submodule's new commit", () => {
    const root = withSubmodule({ "src/lib.rs": "mod dep;" }, { "mod.rs": "" });
    writeFiles(root, { "src/dep/mod.rs": ONE_HOLE });
    git(join(root, "src/dep"), "commit", "-qam", "Admit");
    expect(staged(root)).toEqual([0]);
    git(root, "add", ".");
    expect(staged(root)).toEqual([1, "src/dep/mod.rs"]);
  });

  test("places a path that passes through a link, and refuses one that does not exist", () => {
    const root = crate({ "src/lib.rs": ONE_HOLE });
    git(root, "init", "-q");
    git(root, "add", ".");
    expect(staged(root, join(folder({ linked: linkTo(root) }), "linked/src"))).toEqual([1, "src/lib.rs"]);
    expect(staged(root, "./scr")).toEqual([2]);
  });

  test("works as a hook in a subfolder of a linked worktree, with `commit -a`", () => {
    const main = folder({ "proofs/Cargo.toml": manifest(), "proofs/src/lib.rs": ONE_HOLE });
    run(join(main, "proofs"), ["init"]);
    committed(main);
    writeFiles(main, {
      ".git/hooks/pre-commit": `#!/bin/sh\ncd proofs && exec "${process.execPath}" "${BIN}" review --staged\n`,
    });
    chmodSync(join(main, ".git/hooks/pre-commit"), 0o755);
    const linked = join(folder(), "linked");
    git(main, "worktree", "add", "-q", linked);
    for (const root of [main, linked]) {
      writeFiles(root, { "proofs/src/lib.rs": `${ONE_HOLE}// more\n` });
      git(root, "commit", "-qam", "Comment");
      writeFiles(root, { "proofs/src/lib.rs": ONE_HOLE.replace("admit", "assume(a); admit") });
      expect(() => git(root, "commit", "-qam", "Assume")).toThrow("[assume]");
    }
  });
});

describe("a baseline keeps the entries of", () => {
  const pruned = (root) => {
    run(root, ["review", "--prune-baseline"]);
    return JSON.parse(readFileSync(join(root, "proofsweep-baseline.json"), "utf8")).entries.map(({ path }) => path);
  };

  test("files that a sparse checkout leaves out, but not of deleted ones", () => {
    const root = folder({ "a/x.rs": ONE_HOLE, "b/x.rs": ONE_HOLE, "b/y.rs": CLEAN });
    run(root, ["init"]);
    git(committed(root), "sparse-checkout", "set", "b");
    rmSync(join(root, "b/x.rs"));
    expect(pruned(root)).toEqual(["a/x.rs"]);
  });

  test("a submodule that is not fetched", () => {
    const root = withSubmodule({ "src/lib.rs": "" }, { "x.rs": ONE_HOLE });
    run(root, ["init"]);
    git(root, "submodule", "-q", "deinit", "-f", "src/dep");
    expect(pruned(root)).toEqual(["src/dep/x.rs"]);
  });

  test.for(["mod a;", "#[cfg(x)] mod a;"])("a module whose files are missing: %s", (declaration) => {
    const root = crate({ "src/lib.rs": declaration, "src/a/mod.rs": "mod b;", "src/a/b.rs": ONE_HOLE });
    run(root, ["init"]);
    rmSync(join(root, "src/a"), { recursive: true });
    expect(pruned(root)).toEqual(["src/a/b.rs"]);
  });

  test("files that are named through a link", () => {
    const root = crate({ "src/lib.rs": ONE_HOLE });
    run(root, ["init"]);
    expect(run(root, ["review", join(folder({ linked: linkTo(root) }), "linked/src")]).status).toBe(0);
  });
});
