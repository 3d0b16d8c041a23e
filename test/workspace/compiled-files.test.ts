// A run reads what the compiler reads, and says so where it cannot.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { crate, folder, linkTo, manifest, run, runJson } from "../support/project.js";
import { CLEAN, ONE_HOLE, ONE_NOTE } from "../support/samples.js";

const holedFiles = (root, ...args) => runJson(root, ["holes", ...args]).sites.map(({ path }) => path);
const brief = ({ problems }) => problems.map(({ path, line, severity }) => `${path}:${line ?? ""} ${severity}`);
const statusOf = (root, name, ...args) =>
  runJson(root, ["trust", ...args]).functions.find((each) => each.name === name).status;
const theorem = (body) => `verus! { proof fn theorem() { ${body} } }\n`;
const HOLED_LEMMA = "verus! { pub proof fn gap() { admit(); } }\n";

describe("a hole is found in", () => {
  test.for([
    ["an ignored module", { "src/lib.rs": "mod log;", ".gitignore": "log/" }, "src/log/mod.rs"],
    [
      "a module of an ignored module",
      { "src/lib.rs": "mod a;", "src/a.rs": "mod b;", ".gitignore": "a*" },
      "src/a/b.rs",
    ],
    ["a hidden folder", { "src/lib.rs": '#[path = ".gen/x.rs"] mod x;' }, "src/.gen/x.rs"],
    ["build output", { "src/lib.rs": '#[path = "../target/x.rs"] mod x;' }, "target/x.rs"],
    ["another extension", { "src/lib.rs": '#[path = "x.verus"] mod x;' }, "src/x.verus"],
    ["a `cfg_attr` path", { "src/lib.rs": '#[cfg_attr(unix, path = "u.in")] mod x;', "src/x.rs": "" }, "src/u.in"],
    ["an inline module's path", { "src/lib.rs": '#[path = ".d"] mod a { mod b { mod c; } }' }, "src/.d/b/c.rs"],
    [
      "a module beside a `#[path]` file",
      { "src/lib.rs": '#[path = ".d/a.rs"] mod a;', "src/.d/a.rs": "mod b;" },
      "src/.d/b.rs",
    ],
    ["a module declared in `verus!`", { "src/lib.rs": "verus! { mod x; }", ".gitignore": "x.rs" }, "src/x.rs"],
    [
      "a module in `cfg_if!`",
      { "src/lib.rs": "cfg_if! { if #[cfg(a)] { mod x; } }", ".gitignore": "x.rs" },
      "src/x.rs",
    ],
    [
      "a module that a macro names",
      { "src/lib.rs": "macro_rules! m { ($n:ident) => { mod $n; } } m!(x);", ".gitignore": "x.rs" },
      "src/x.rs",
    ],
    ["an included file", { "src/lib.rs": 'include!("x.in");' }, "src/x.in"],
    ["a file included under another name", { "src/lib.rs": 'use std::include as i; i!{r"x.in"}' }, "src/x.in"],
    [
      "a file included from the package's folder",
      { "src/lib.rs": 'core::include!(concat!(env!("CARGO_MANIFEST_DIR"), "/a/", "x.in"));' },
      "a/x.in",
    ],
    [
      "a module of an included file",
      { "src/lib.rs": 'mod m { include!(".d/a.in"); }', "src/.d/a.in": "mod x;" },
      "src/.d/x.rs",
    ],
    ["an ignored crate root", { ".gitignore": "bin/", "src/lib.rs": "" }, "src/bin/tool.rs"],
    ["a declared target", { "Cargo.toml": `${manifest()}[lib]\npath = ".d/root.v"\n` }, ".d/root.v"],
    [
      "a hidden workspace member",
      { "Cargo.toml": '[workspace]\nmembers = [".d/*"]', ".d/a/Cargo.toml": manifest() },
      ".d/a/src/lib.rs",
    ],
    [
      "an ignored path dependency",
      { "Cargo.toml": `${manifest()}[dependencies]\na.path = "a"`, "a/Cargo.toml": manifest("a"), ".gitignore": "/a" },
      "a/src/lib.rs",
    ],
  ])("%s", ([, files, path]) => {
    const root = crate({ ...files, [path]: ONE_HOLE });
    expect(runJson(root, ["review"])).toMatchObject({ status: 1, findings: [{ path, rule: "admit" }], problems: [] });
    expect(holedFiles(root)).toEqual([path]);
  });

  test("a linked folder, once, and the `..` of a path leaves the link's target", () => {
    const root = folder({
      "app/Cargo.toml": manifest(),
      "app/src/lib.rs": "mod shared; mod again;",
      "app/src/shared": linkTo("../../common/shared"),
      "app/src/again": linkTo("shared"),
      "common/shared/mod.rs": `#[path = "../up.rs"] mod up; ${ONE_HOLE}`,
      "common/up.rs": ONE_HOLE,
    });
    expect(holedFiles(join(root, "app"))).toEqual(["../common/up.rs", "src/shared/mod.rs"]);
    expect(holedFiles(root)).toEqual(["common/shared/mod.rs", "common/up.rs"]);
  });

  test("a file outside the tree, under the configuration of the crate; a fix leaves that file alone", () => {
    const outside = "use std::{fmt, io};\nwrap! { fn f() { assume(x); } }\n";
    const root = folder({
      "app/proofsweep.toml": 'wrappers = ["wrap"]\nselect = ["assume", "grouped-imports"]\n',
      "app/lib.rs": '#[path = "../x.rs"] mod x;',
      "x.rs": outside,
    });
    const { findings } = runJson(join(root, "app"), ["review"]);
    expect(findings.map(({ path, rule }) => `${path} ${rule}`)).toEqual(["../x.rs grouped-imports", "../x.rs assume"]);
    expect(run(join(root, "app"), ["fix"]).status).toBe(0);
    expect(readFileSync(join(root, "x.rs"), "utf8")).toBe(outside);
  });
});

test("modules that lead back to themselves end", () => {
  const root = crate({
    "src/lib.rs": 'mod a; include!("lib.rs");',
    "src/a": linkTo("."),
    "src/mod.rs": `mod a; ${ONE_HOLE}`,
  });
  expect(runJson(root, ["trust"]).sites.map(({ path }) => path)).toEqual(["src/mod.rs"]);
});

test("given a file or a subfolder, a run reports on that alone", () => {
  const root = crate({
    "src/lib.rs": `mod a; mod b; ${ONE_HOLE}`,
    "src/a/mod.rs": "mod c;",
    "src/a/c.rs": "mod d;",
    "src/a/c/d.rs": ONE_HOLE,
    "src/b.rs": ONE_HOLE,
    ".gitignore": "d.rs",
  });
  expect(holedFiles(root, "src/lib.rs")).toEqual(["src/lib.rs"]);
  expect(runJson(root, ["holes", "src/a"])).toMatchObject({ sites: [{ path: "src/a/c/d.rs" }], problems: [] });
});

describe("exclusion", () => {
  const files = {
    "src/lib.rs": '#[path = ".a.in"] mod a; mod gone;',
    "src/.a.in": `mod b; ${ONE_HOLE}`,
    "src/b.rs": CLEAN,
  };

  test("leaves compiled code out, missing or not, and is counted", () => {
    const root = crate({ ...files, "proofsweep.toml": 'exclude = ["*.in", "src/gone.rs"]' });
    expect(run(root, ["review"])).toMatchObject({ status: 0, stdout: "No findings in 2 files (1 file excluded).\n" });
    for (const words of [["holes"], ["trust"], ["count", "loc"], ["axioms"], ["fix"], ["outline"]])
      expect(run(root, words).stdout).toMatch(/1 file excluded\.\n$/);
  });

  test("of a file does not leave out its modules", () => {
    const root = crate({ ...files, "src/b.rs": ONE_HOLE, ".gitignore": "b.rs" });
    expect(holedFiles(root, "--exclude", "*.in")).toEqual(["src/b.rs"]);
  });

  test("by a glob that matches nothing gets a warning, from a run that could tell", () => {
    const root = crate({
      "src/lib.rs": "",
      "notes/a.md": "",
      "target/gen/a.rs": "",
      "proofsweep.toml": 'exclude = [\n"notes",\n"vendr",\n"target/gen/**",\n]\n[[overrides]]\npaths = ["test"]\n',
    });
    const report = runJson(root, ["review", "--exclude", "*.gen"]);
    expect([report.status, brief(report)]).toEqual([
      0,
      [": warning", "proofsweep.toml:3 warning", "proofsweep.toml:7 warning"],
    ]);
    for (const path of ["src", "src/lib.rs"]) expect(runJson(root, ["review", path]).problems).toEqual([]);
  });
});

describe("code that cannot be read", () => {
  test.for([
    ["a `mod` with no file", "\nmod a;", "error"],
    ["a `#[path]` with no file", '\n#[path = "x.rs"] mod a;', "error"],
    ["an `include!` with no file", '\ninclude!("a.in");', "error"],
    ["a module under a `cfg`", '\n#[cfg(feature = "a")] mod a;', "warning"],
    ["a module in one under a `cfg`", "#[cfg(test)] mod t {\nmod a; }", "warning"],
    ["a `cfg_attr` path", '\n#[cfg_attr(unix, path = "x.rs")] mod a;', "warning"],
    ["build output", '\ninclude!(concat!(env!("OUT_DIR"), "/a.rs"));', "warning"],
    ["a computed path", '\ninclude!(env!("TABLE"));', "warning"],
  ])("%s is named with its line, and what may call into it is not clean", ([, text, severity]) => {
    const root = crate({ "src/lib.rs": `${text}\n${theorem("a::gap();")}` });
    for (const command of ["review", "holes", "trust"]) {
      const report = runJson(root, [command]);
      expect([report.status, brief(report)]).toEqual([severity === "error" ? 2 : 0, [`src/lib.rs:2 ${severity}`]]);
    }
    expect(statusOf(root, "theorem")).toBe("possibly-tainted");
  });

  test.for([
    ["a link's placeholder", "../../shared/a.rs", "core.symlinks"],
    ["an LFS pointer", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", "git lfs pull"],
    ["a dangling link", linkTo("nowhere"), "no such file"],
  ])("%s is an error that names the `mod`", ([, content, cause]) => {
    const root = crate({ "src/lib.rs": `\nmod a;\n${theorem("a::gap();")}`, "src/a.rs": content });
    const { status, problems } = runJson(root, ["review"]);
    expect([status, problems]).toMatchObject([2, [{ path: "src/a.rs", message: expect.stringContaining(cause) }]]);
    expect(problems[0].message).toContain("`mod a` at src/lib.rs:2");
    expect(statusOf(root, "theorem")).toBe("possibly-tainted");
  });

  test("a `cfg` reaches the modules of a module's file", () => {
    expect(brief(runJson(crate({ "src/lib.rs": "#[cfg(a)] mod a;", "src/a.rs": "mod b;" }), ["review"]))).toEqual([
      "src/a.rs:1 warning",
    ]);
  });

  test("is only a warning in a file that no target compiles, or that was given alone", () => {
    const root = crate({ "src/lib.rs": "", "attic/old.rs": "mod gone;", "src/main.rs": "mod a;" });
    expect(brief(runJson(root, ["review"]))).toEqual(["attic/old.rs:1 warning", "src/main.rs:1 error"]);
    expect(brief(runJson(root, ["review", "src/main.rs"]))).toEqual(["src/main.rs:1 warning"]);
  });

  test("a missing target is named at its line in the manifest", () => {
    const targets = '[lib]\npath = "a.rs"\n[[test]]\nname = "t"\npath = "t.rs"\n';
    const report = runJson(crate({ "Cargo.toml": manifest() + targets, "b.rs": "" }), ["review"]);
    expect(brief(report)).toEqual(["Cargo.toml:6 error", "Cargo.toml:9 warning"]);
  });

  test("text that only looks like a request is none", () => {
    const text =
      '// mod a;\nfn f() { "mod b;"; quote! { mod c; include!("d"); }; }\nmacro_rules! m { () => { mod e; } }';
    expect(runJson(crate({ "src/lib.rs": text, "src/note.rs": "// see a.rs" }), ["review"]).problems).toEqual([]);
  });

  test.for([
    ["an import", "mod a; use a::gap;", "gap();"],
    ["a glob", "mod a; use a::*; use vstd::prelude::*;", "gap();"],
    ["a method", "mod a; struct S;", "S.gap();"],
    ["a broadcast", "mod a; verus! { broadcast use a::all; }", ""],
    ["a broadcast that included text may hold", 'include!(env!("X"));', ""],
    ["an included expression", "", 'include!(env!("X"));'],
    ["a macro that includes", "macro_rules! m { ($f:expr) => { include!($f) } }", 'm!("x");'],
  ])("taints through %s", ([, items, body]) => {
    expect(statusOf(crate({ "src/lib.rs": `${items}\n${theorem(body)}` }), "theorem")).toBe("possibly-tainted");
  });
});

describe("an included file", () => {
  test("that is missing taints the calls that only it can explain", () => {
    const functions =
      "proof fn method() { S.gap(); } spec fn sum(s: Seq<int>) -> int { s.len() % 2 } proof fn path() { crate::T::gap(); }";
    const root = crate({
      "src/lib.rs": 'include!(env!("X")); mod m;',
      "src/m.rs": `struct S; verus! { ${functions} }`,
    });
    expect(["method", "path", "sum"].map((name) => statusOf(root, name))).toEqual([
      "possibly-tainted",
      "possibly-tainted",
      "clean",
    ]);
    const namesake = "verus! { proof fn f(t: crate::T) { t.len(); } }";
    expect(statusOf(crate({ "src/lib.rs": 'include!(env!("X")); mod m;', "src/m.rs": namesake }), "f")).toBe(
      "possibly-tainted",
    );
  });

  test("is part of its module", () => {
    const root = crate({
      "src/lib.rs": `mod m { include!("a.in"); } ${theorem("m::gap();")} verus! { proof fn other() { m::fine(); } }`,
      "src/a.in": `${HOLED_LEMMA} verus! { pub proof fn fine() {} }`,
    });
    expect([statusOf(root, "theorem"), statusOf(root, "other")]).toEqual(["tainted", "clean"]);
  });

  test("may be an expression", () => {
    const root = crate({ "src/lib.rs": theorem('include!("a.in");'), "src/a.in": "{ verus_builtin::admit() }" });
    expect(runJson(root, ["review"])).toMatchObject({ findings: [{ path: "src/a.in" }], problems: [] });
    expect(statusOf(root, "theorem")).toBe("tainted");
  });

  test("keeps the imports that its host uses", () => {
    const root = crate({ "src/lib.rs": 'include!("a.rs"); pub fn f(_: Rc<u8>) {}', "src/a.rs": "use std::rc::Rc;\n" });
    expect(runJson(root, ["review", "unused-imports"]).findings).toEqual([]);
  });
});

describe("a dependency is known by cargo's name for it", () => {
  const base = (extra = "") => ({ "base/Cargo.toml": manifest("base-proofs") + extra, "base/src/lib.rs": HOLED_LEMMA });
  const app = (extra) => ({ "app/Cargo.toml": manifest("app") + extra, "app/src/lib.rs": theorem("kernel::gap();") });
  const NAMED = '[lib]\nname = "kernel"\n';
  const INHERITED = "[dependencies]\nkernel.workspace = true\n";
  const renamed = (path) => `kernel = { package = "base-proofs", path = "${path}" }\n`;
  test.for([
    ["package", { ...base(), ...app(`[dependencies]\n${renamed("../base")}`) }],
    ["[lib] name", { ...base(NAMED), ...app('[dependencies]\nbase-proofs.path = "../base"') }],
    ["[lib] name, by --with", { ...base(NAMED), ...app('[dependencies]\nbase-proofs = "1"') }, "--with", "base"],
    ["inheritance", { ...base(), ...app(INHERITED), "Cargo.toml": `[workspace.dependencies]\n${renamed("base")}` }],
    [
      "package.workspace",
      {
        ...base(),
        ...app(`workspace = "../top"\n${INHERITED}`),
        "top/Cargo.toml": `[workspace.dependencies]\n${renamed("../base")}`,
      },
    ],
    [
      "[patch]",
      {
        ...base(NAMED),
        ...app('[dependencies]\nbase-proofs = "1"\n[patch."https://host.invalid/a"]\nbase-proofs.path = "../base"'),
      },
    ],
    [
      "[patch] in cargo's configuration",
      {
        ...base(NAMED),
        ...app('[dependencies]\nbase-proofs = "1"'),
        ".cargo/config.toml": '[patch.crates-io]\nbase-proofs.path = "base"',
      },
    ],
    [
      "a link to its folder",
      { ...base(), ...app(`[dependencies]\n${renamed("linked")}`), "app/linked": linkTo("../base") },
    ],
  ])("%s", ([, files, ...args]) => {
    expect(statusOf(folder(files), "theorem", "app", ...args)).toBe("tainted");
  });

  test("one whose folder is empty is unread", () => {
    const root = folder(app('[dependencies]\nkernel.path = "../kernel"'));
    for (const command of ["holes", "trust"])
      expect(brief(runJson(root, [command]))).toEqual(["app/Cargo.toml:6 warning"]);
    expect(statusOf(root, "theorem")).toBe("possibly-tainted");
  });
});

describe("configuration", () => {
  test("in a broken manifest is an error, and a broken manifest without any a warning", () => {
    const broken = (text) =>
      run(crate({ "Cargo.toml": `${manifest()}${text}\n<<<<<<<\n`, "src/lib.rs": "" }), ["review"]);
    expect(broken("[package.metadata.proofsweep]")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Cargo.toml:6"),
    });
    expect(broken("# checked by proofsweep.")).toMatchObject({ status: 0, stderr: expect.stringContaining("warning") });
  });

  test("decides `fail-on` for its own files only", () => {
    const strict = { "a/proofsweep.toml": 'fail-on = "note"' };
    const status = (files) => run(folder(files), ["review"]).status;
    expect(status({ ...strict, "a/x.rs": ONE_NOTE, "b/x.rs": CLEAN })).toBe(1);
    expect(status({ ...strict, "a/x.rs": CLEAN, "b/x.rs": ONE_NOTE })).toBe(0);
    expect(status({ "a/proofsweep.toml": 'fail-on = "never"', "a/x.rs": ONE_HOLE, "b/x.rs": CLEAN })).toBe(0);
    expect(
      status({ "proofsweep.toml": 'fail-on = "never"', "a/proofsweep.toml": "", "a/x.rs": ONE_HOLE, "x.rs": CLEAN }),
    ).toBe(1);
  });
});

test("editors' lock files and `._` files are no sources", () => {
  const root = crate({
    "src/lib.rs": CLEAN,
    "src/.#lib.rs": linkTo("me@host.1"),
    "src/._lib.rs": Buffer.from([0, 5, 22, 7]),
    "tests/._a.rs": "\0",
  });
  expect(runJson(root, ["review"])).toMatchObject({ status: 0, totals: { files: 1 } });
});

test("a crate has the same name and verdicts from inside its `src` folder", () => {
  const root = crate({
    "src/lib.rs": "mod a;\nverus! { proof fn top() { crate::a::step(); } }",
    "src/a.rs": "verus! { pub proof fn step() { admit(); } }",
  });
  const verdicts = (folder) => runJson(folder, ["trust"]).functions.map(({ fullName, status }) => [fullName, status]);
  expect(verdicts(root)).toContainEqual(["example::top", "tainted"]);
  expect(verdicts(`${root}/src`)).toEqual(verdicts(root));
});
