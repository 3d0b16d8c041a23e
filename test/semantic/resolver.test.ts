import { describe, expect, test } from "vitest";
import { resolverOf } from "../../src/semantic/names/resolver.js";
import { codebaseIn } from "../support/codebase.js";
import { crate, folder, manifest } from "../support/project.js";

/** Answers what a path means inside the function `here` of a file, as `status: what`. */
async function asker(root, path = "src/lib.rs") {
  const codebase = await codebaseIn(root);
  const resolver = codebase.shared(resolverOf);
  const file = codebase.file(path);
  const here = resolver.definitions.in(file).find(({ symbol }) => symbol.name === "here");
  return (written, namespace = "value") => {
    const found = resolver.resolve(file, here.symbol.end - 1, written.split("::"), namespace);
    const names = [
      ...found.definitions.map((definition) => [resolver.fullName(definition), ...found.rest].join("::")),
      ...found.externalPaths.map((each) => each.join("::")),
      ...(found.isOpen ? ["anything"] : []),
    ];
    return `${found.status}: ${names.join(" | ") || "nothing"}`;
  };
}

const inLib = (code) => asker(crate({ "src/lib.rs": code }));

describe("the module tree", () => {
  test("finds both spellings of a module's file, and nested ones", async () => {
    const ask = await asker(
      crate({
        "src/lib.rs": "mod a; mod b; mod inline { pub mod c; } fn here() {}",
        "src/a.rs": "pub mod deep; pub fn f() {}",
        "src/a/deep.rs": "pub fn f() {}",
        "src/b/mod.rs": "pub fn f() {}",
        "src/inline/c.rs": "pub fn f() {}",
      }),
    );
    for (const path of ["a::f", "a::deep::f", "b::f", "inline::c::f"])
      expect(ask(path)).toBe(`local: example::${path}`);
  });

  test("follows #[path], and looks beside such a file for its modules", async () => {
    const ask = await asker(
      crate({
        "src/lib.rs": '#[path = "../other/x.rs"] mod a; fn here() {}',
        "other/x.rs": "pub mod y;",
        "other/y.rs": "pub fn f() {}",
      }),
    );
    expect(ask("a::y::f")).toBe("local: example::a::y::f");
  });

  test("ends where a file includes itself", async () => {
    const ask = await inLib('#[path = "lib.rs"] mod again; fn here() {}');
    expect(ask("here")).toBe("local: example::here");
    expect(ask("again::here")).toBe("unknown: anything");
  });

  test("lets tests and binaries name their package's library", async () => {
    const root = crate({
      "Cargo.toml": manifest("my-lib"),
      "src/lib.rs": "pub fn f() {}",
      "tests/t.rs": "fn f() {} fn here() {}",
    });
    const ask = await asker(root, "tests/t.rs");
    expect(ask("my_lib::f")).toBe("local: my_lib::f");
    expect(ask("crate::f")).toBe("local: t::f");
  });

  test("follows a renamed path dependency, and no package that is not one", async () => {
    const dependencies = '[dependencies]\nalias = { package = "b", path = "../b" }\nserde = "1"\n';
    const root = folder({
      "Cargo.toml": '[workspace]\nmembers = ["a", "b", "c"]\n',
      "a/Cargo.toml": manifest("a") + dependencies,
      "a/src/lib.rs": "fn here() {}",
      "b/Cargo.toml": manifest("b"),
      "b/src/lib.rs": "pub fn f() {}",
      "c/Cargo.toml": manifest("c"),
      "c/src/lib.rs": "pub fn f() {}",
    });
    const ask = await asker(root, "a/src/lib.rs");
    expect(ask("alias::f")).toBe("local: b::f");
    expect(ask("serde::de::f")).toBe("external: serde::de::f");
    expect(ask("c::f")).toBe("unknown: nothing");
  });

  test("works without a manifest", async () => {
    const ask = await asker(folder({ "lib.rs": "mod a; fn here() {}", "a.rs": "pub fn f() {}" }), "lib.rs");
    expect(ask("crate::a::f")).toBe("local: crate::a::f");
    expect(ask("rand::random")).toBe("unknown: rand::random");
  });

  test.for([
    ["2015", "local: example::a::f"],
    ["2021", "local: example::user::a::f"],
  ])("reads an import by the rules of edition %s", async ([edition, expected]) => {
    const code = "mod a { pub fn f() {} } mod user { mod a { pub fn f() {} } use a::f; fn here() {} }";
    const ask = await asker(crate({ "Cargo.toml": manifest("example", edition), "src/lib.rs": code }));
    expect(ask("f")).toBe(expected);
  });
});

describe("paths", () => {
  test("start at crate, self or super", async () => {
    const ask = await inLib("fn f() {} mod a { fn f() {} mod b { fn f() {} fn here() {} } }");
    expect(ask("self::f")).toBe("local: example::a::b::f");
    expect(ask("super::f")).toBe("local: example::a::f");
    expect(ask("super::super::f")).toBe("local: example::f");
    expect(ask("crate::f")).toBe("local: example::f");
    expect(ask("super::super::super::f")).toBe("unknown: anything");
  });

  test("go through aliases and re-exports", async () => {
    const ask = await inLib(`
      mod a { pub fn f() {} }
      mod b { pub use crate::a::f as g; }
      use b::{self as c, g as h};
      use std::mem::swap as exchange;
      fn here() {}`);
    expect([ask("h"), ask("c::g")]).toEqual(["local: example::a::f", "local: example::a::f"]);
    expect(ask("exchange")).toBe("external: std::mem::swap");
  });

  test("keep namespaces apart", async () => {
    const ask = await inLib("mod x { pub fn y() {} } fn x() {} struct S { a: u8 } fn here() {}");
    expect(ask("x::y")).toBe("local: example::x::y");
    expect(ask("S", "type")).toBe("local: example::S");
    expect(ask("S")).toBe("unknown: nothing");
  });

  test("leave associated items and variants as the rest", async () => {
    const ask = await inLib("enum E { A } use E::*; struct S; impl S { fn here() {} }");
    expect(ask("Self::new")).toBe("local: example::S::new");
    expect(ask("A")).toBe("local: example::E::A");
  });

  test("see a block's items before the module's", async () => {
    const ask = await inLib("fn f() {} mod a { pub fn f() {} } fn here() { use a::f; }");
    expect(ask("f")).toBe("local: example::a::f");
  });
});

describe("globs", () => {
  test("give way to an item, at the start and on the way", async () => {
    const ask = await inLib(`
      mod a { pub fn f() {} pub fn g() {} pub fn h() {} }
      mod b { pub use crate::a::*; pub fn g() {} }
      use b::*;
      fn f() {}
      fn here() {}`);
    expect(["f", "g", "h"].map((name) => ask(name))).toEqual([
      "local: example::f",
      "local: example::b::g",
      "local: example::a::h",
    ]);
  });

  test("bring only what is visible", async () => {
    const ask = await inLib(`
      mod a {
        fn private() {}
        pub(crate) fn wide() {}
        pub mod b { pub(super) fn narrow() {} pub fn unexported() {} }
        use self::b::*;
      }
      use a::*;
      fn here() {}`);
    expect(ask("wide")).toBe("local: example::a::wide");
    for (const name of ["private", "narrow", "unexported"]) expect(ask(name)).toBe("unknown: nothing");
  });

  test("bring a parent's private imports to its child", async () => {
    const ask = await inLib("mod a { pub fn f() {} } use a::f; mod child { use super::*; fn here() {} }");
    expect(ask("f")).toBe("local: example::a::f");
  });

  test("may start with a name that another glob supplies", async () => {
    const ask = await inLib("mod a { pub mod b { pub fn f() {} } } use b::*; use a::*; fn here() {}");
    expect(ask("f")).toBe("local: example::a::b::f");
  });

  test("may form a cycle", async () => {
    const ask = await inLib(`
      mod a { pub use crate::b::*; pub use crate::b::x; }
      mod b { pub use crate::a::*; pub use crate::a::x; pub fn f() {} }
      use a::*;
      fn here() {}`);
    expect(ask("f")).toBe("local: example::b::f");
    expect([ask("missing"), ask("x")]).toEqual(["unknown: nothing", "unknown: nothing"]);
  });

  test("show through an item that cfg may remove", async () => {
    const ask = await inLib("mod a { pub fn f() {} } use a::*; #[cfg(unix)] fn f() {} fn here() {}");
    expect(ask("f")).toBe("local: example::f | example::a::f");
  });
});

describe("the answer is unknown", () => {
  test("where an outside glob may supply the name", async () => {
    const ask = await inLib("use std::io::*; fn own() {} fn here() {}");
    expect(ask("stdin")).toBe("unknown: std::io::stdin");
    expect(ask("Result", "type")).toBe("unknown: std::result::Result | std::io::Result");
    expect(ask("own")).toBe("local: example::own");
  });

  test("in a module whose file is missing or broken", async () => {
    const ask = await asker(
      crate({ "src/lib.rs": "mod gone; mod cut; fn here() {}", "src/cut.rs": "/* pub fn f() {}" }),
    );
    expect([ask("gone::f"), ask("cut::f")]).toEqual(["unknown: anything", "unknown: anything"]);
  });

  test("where a macro may declare the name", async () => {
    const ask = await inLib("macro_rules! make { ($n:ident) => { fn $n() {} } } make!(made); fn here() {}");
    expect([ask("made"), ask("other")]).toEqual(["unknown: anything", "unknown: nothing"]);
  });

  test("behind a glob that leads nowhere", async () => {
    expect((await inLib("use nowhere::*; fn here() {}"))("f")).toBe("unknown: anything");
  });

  test("for a type parameter, even where a type has its name", async () => {
    expect((await inLib("struct T; fn here<T>() {}"))("T::new")).toBe("unknown: anything");
  });
});

test.each([
  ["in a package", (code) => crate({ "src/lib.rs": code }), "crate::"],
  ["without a manifest", (code) => folder({ "src/lib.rs": code }), ""],
])("guesses do not multiply over globs that lead nowhere, %s", async (_where, layOut, prefix) => {
  const globs = Array.from({ length: 14 }, (_, n) => `use ${prefix}missing_${n}::x::*;`).join("\n");
  const ask = await asker(layOut(`use std::fmt::*; use std::io::*; ${globs} fn here() {}`));
  const answer = ask("anything_at_all");
  expect(answer).toMatch(/^unknown: std::fmt::anything_at_all \| std::io::anything_at_all/);
  expect(answer.split("|").length).toBeLessThan(64);
});
