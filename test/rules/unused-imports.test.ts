// Imports that are used without being named, and imports whose removal is safe although macros or globs are about.
import { describe, expect, test } from "vitest";
import { compileErrors, fix } from "../support/fixing.js";
import { crate, folder, manifest, review, runJson } from "../support/project.js";
import { needs } from "../support/tools.js";

const filesOf = (code) => (typeof code === "string" ? { "src/lib.rs": code } : code);
const dependingOn = (...names) => `${manifest()}\n[dependencies]\n${names.map((name) => `${name} = "0"\n`).join("")}`;

/** The path of each finding, with a `?` after it where the fix is unsafe. */
async function reported(root, options) {
  const { findings, problems } = await review(root, ["unused-imports"], options);
  expect(problems).toEqual([]);
  return findings.map(({ message, fix }) => `${/`(.*)`/.exec(message)[1]}${fix?.safe ? "" : "?"}`);
}

const RC = "use std::rc::Rc;\n";
const KEYS = "pub mod old { pub struct Key; }\npub mod new { pub struct Key; }\n";
const GO = "pub trait Go { fn go(&self) {} }\nimpl Go for u8 {}\n";

describe("in Rust", () => {
  test.for([
    ["an expectation on a module", `#[expect(unused_imports)]\nmod m { ${RC} }`, []],
    ["an expectation on a block", `fn f() { #[expect(unused)] { ${RC} } }`, []],
    ["an allowance in a parent file", { "src/lib.rs": "#![allow(unused_imports)]\nmod m;", "src/m.rs": RC }, []],
    ["an allowance on a `mod`", { "src/lib.rs": "#[cfg_attr(test, allow(unused))]\nmod m;", "src/m.rs": RC }, []],
    ["an allowance on a neighbour", `#[allow(unused_imports)]\nmod m {}\n${RC}`, ["std::rc::Rc"]],
    ["an expectation of another lint", `#![expect(dead_code)]\n${RC}fn f() {}`, ["std::rc::Rc"]],
    [
      "an expectation that the import meets",
      "#![expect(deprecated)]\nuse std::mem::uninitialized;",
      ["std::mem::uninitialized?"],
    ],

    ["a name kept out of a re-export", `${KEYS}pub mod both { pub use crate::old::*; use crate::new::Key; }`, []],
    ["a name that a re-export lacks", `${KEYS}pub mod both { pub use crate::old::*; ${RC} }`, ["std::rc::Rc"]],
    ["a name that an unknown re-export may have", `pub use std::cell::*;\n${RC}`, ["std::rc::Rc?"]],
    [
      "a name that hides a glob's trait",
      `${KEYS}${GO}mod t { pub trait Key { fn go(&self) {} } impl Key for u8 {} }\nuse old::Key;\nuse t::*;\nfn f() { 1u8.go() }`,
      [],
    ],
    [
      "a module that is also included",
      { "src/lib.rs": 'mod a;\nmod b { include!("a.rs"); type T = Rc<u8>; }', "src/a.rs": RC },
      [],
    ],

    ...['"\\x7bMAX\\x7d"', '"{\\u{4d}AX}"', '"{M\\\n   AX}"', '"{MAX:{<5}"', '"{:}<MAX$}", 1'].map((text) => [
      `the format string ${JSON.stringify(text)}`,
      `mod m { pub const MAX: usize = 1; }\nuse m::MAX;\nfn f() { format!(${text}); }`,
      [],
    ]),
    ["a name in decomposed form", "mod m { pub struct Caf\u00e9; }\nuse m::Caf\u00e9;\ntype T = Cafe\u0301;", []],

    [
      "a macro renamed to a well-known name",
      "mod m { macro_rules! make { () => { Rc::new(1) } } pub(crate) use make as bail; }\n" +
        `mod user { ${RC} use crate::m::bail; fn f() { bail!(); } }`,
      [],
    ],
    [
      "a macro that shadows a standard one",
      { "src/lib.rs": "macro_rules! vec { () => { Rc::new(1) } }\nmod m;", "src/m.rs": `${RC}fn f() { vec!(); }` },
      [],
    ],
    [
      "a macro that is passed to another",
      {
        "src/lib.rs":
          "macro_rules! make { () => { Rc::new(1) } }\nmacro_rules! call { ($m:ident) => { $m!() } }\nmod m;",
        "src/m.rs": `use std::cell::Cell;\n${RC}fn f() { call!(make); }`,
      },
      ["std::cell::Cell"],
    ],
    [
      "a method that is a macro's argument",
      `${GO}macro_rules! call { ($m:ident) => { 1u8.$m() } }\nmod m { use crate::Go; fn f() { call!(go) } }`,
      [],
    ],
    [
      "a macro that nothing calls",
      "#[macro_export]\nmacro_rules! m { () => {} }\nmod user { use crate::m; }",
      ["crate::m"],
    ],

    [
      "`Debug` beside an impl of `fmt`",
      "use std::fmt::{self, Debug};\nstruct S;\nimpl fmt::Display for S { fn fmt(&self, _: &mut std::fmt::Formatter) -> fmt::Result { Ok(()) } }",
      ["std::fmt::Debug"],
    ],
    [
      "`Display` with a method call",
      "use std::fmt::{Display, Formatter};\nfn f(f: &mut Formatter) { 1u8.fmt(f); }",
      [],
    ],
    [
      "`Display` with a path call",
      "use std::fmt::{Display, Formatter};\nfn f(f: &mut Formatter) { u8::fmt(&1, f); }",
      [],
    ],
    [
      "`Write` with a renamed `write!`",
      'use std::fmt::Write;\nuse std::write as put;\nfn f(s: &mut String) { put!(s, ""); }',
      [],
    ],

    [
      "a module named like a standard crate",
      `mod core { ${RC} mod child { use crate::core; type T = core::Rc<u8>; } }`,
      [],
    ],

    ["a glob of which nothing is used", `${KEYS}use old::*;`, ["old::*"]],
    ["a glob of an enum", "enum E { A, B }\nfn f() { use E::*; }", ["E::*"]],
    ["a glob whose variant is matched", "enum E { A, B }\nuse E::*;\nfn f(e: E) { let A = e else { return }; }", []],
    ["a glob of another crate", "use std::rc::*;", []],
    ["a glob whose trait is called", `mod m { ${GO} }\nuse m::*;\nfn f() { 1u8.go() }`, []],
    [
      "a glob with an unnamed trait",
      `mod t { ${GO} }\nmod m { pub use crate::t::Go as _; }\nuse m::*;\nfn f() { 1u8.go() }`,
      [],
    ],
    ["a glob that re-exports another", `${KEYS}mod m { pub use crate::old::*; }\nuse m::*;\ntype T = Key;`, []],
    ["a glob that re-exports std", "mod m { pub use std::rc::*; }\nuse m::*;\ntype T = Rc<u8>;", []],
    ["a glob that another import starts from", `mod m { ${KEYS} }\nuse m::*;\npub use old::Key;`, []],
    ["a glob that a child reaches", `${KEYS}use old::*;\nmod child { use super::Key; type T = Key; }`, []],
    ["a glob of a parent's imports", `${RC}mod child { use super::*; type T = Rc<u8>; }`, []],
    [
      "a glob of exported macros",
      "mod user { use crate::*; m!(); }\nmod m { #[macro_export] macro_rules! m { () => {} } }",
      [],
    ],
    [
      "globs of what macros declare",
      "macro_rules! unit { ($n:ident) => { pub struct $n; } }\nmod a { unit!(A); }\nmod b { unit!(B); }\nuse a::*;\nuse b::*;\ntype T = A;",
      ["b::*"],
    ],
  ])("%s", async ([, code, expected], context) => {
    const root = crate(filesOf(code));
    expect(await reported(root)).toEqual(expected);
    await fix(root, ["unused-imports"]);
    expect(compileErrors(needs(context, "rustc"), root)).toBe("");
  });
});

const PRELUDE = "use vstd::prelude::*;\n";

describe("with other crates", () => {
  test.for([
    ["a well-known macro", `use anyhow::bail;\n${RC}fn f() { bail!(); }`, ["std::rc::Rc"]],
    ["another crate's macro of a well-known name", `use other::bail;\n${RC}fn f() { bail!(); }`, ["std::rc::Rc?"]],
    ["an imported attribute of a standard name", `use other::test;\n${RC}#[test] fn f() {}`, ["std::rc::Rc?"]],
    [
      "`#[macro_use]`, which may replace `vec!`",
      `#[macro_use] extern crate other;\n${RC}fn f() { vec![]; }`,
      ["std::rc::Rc?"],
    ],
    ["a glob beside an unknown macro", `${KEYS}use old::*;\nother::make!();`, []],
    ["a glob of a module with an unknown derive", "mod m;\nuse m::*;\ntype T = Builder;", []],
    [
      "pasted names",
      "macro_rules! cell { ($n:ident) => { paste::paste! { type T = [<$n Cell>]<u8>; } } }\nuse std::cell::{OnceCell, RefCell};\ncell!(Ref);",
      ["std::cell::OnceCell"],
    ],

    [
      "vstd's macros",
      `${PRELUDE}use vstd::assert_sets_equal;\n${RC}verus! { proof fn f() { assert_sets_equal!(set![1]); } }`,
      ["std::rc::Rc"],
    ],
    ["a renamed `verus!`", `${PRELUDE}use verus as verus_;\n${RC}verus_! {}`, ["std::rc::Rc"]],
    ["a macro that makes up names", `use vstd::contrib::exec_spec::*;\n${RC}exec_spec_verified! {}`, ["std::rc::Rc?"]],
    [
      "vstd's items",
      "use vstd::{arithmetic::power::pow, cell::CellId};",
      ["vstd::arithmetic::power::pow", "vstd::cell::CellId"],
    ],
    ["a trait of vstd", "use vstd::view::DeepView;", ["vstd::view::DeepView?"]],
    [
      "indexing",
      "use vstd::{prelude::verus, slice::SliceAdditionalSpecFns};\nverus! { spec fn f(s: &[u8]) -> u8 { s[0] } }",
      [],
    ],
    [
      "a view in an inner module",
      `${PRELUDE}verus! { mod inner { use vstd::view::View; spec fn f(x: u8) -> u8 { x@ } } }`,
      [],
    ],
    ["a glob that passes the prelude on", "mod p { pub use vstd::prelude::*; }\nuse p::*;\nverus! {}", []],
    [
      "an arrow",
      `${PRELUDE}use vstd::std_specs::option::OptionAdditionalFns;\nverus! { spec fn f(x: Option<u8>) -> u8 { x->Some_0 } }`,
      [],
    ],
    [
      "a glob of a function's spec twin",
      "mod twin { #[verus_verify(dual_spec(spec_f))] pub fn f() {} }\nuse twin::*;\nfn g() { spec_f() }",
      [],
    ],
    ["an allowance for all Verus code", `#![allow(unused_imports)]\n${PRELUDE}${RC}verus! {}`, ["std::rc::Rc"]],
    ["an allowance for one import", `${PRELUDE}#[allow(unused_imports)]\n${RC}verus! {}`, []],
  ])("%s", async ([, code, expected]) => {
    const derived = code.startsWith("mod m;") ? { "src/m.rs": "#[derive(other::Build)]\npub struct Plan;" } : {};
    const root = crate({
      "Cargo.toml": dependingOn("vstd", "anyhow", "other", "paste"),
      "src/lib.rs": code,
      ...derived,
    });
    expect(await reported(root)).toEqual(expected);
  });

  test("--with puts vstd's source in place of the table", () => {
    const vstd = folder({
      "Cargo.toml": `${manifest("vstd")}[lib]\npath = "vstd.rs"\n`,
      "vstd.rs": "pub mod view { pub trait View { fn view(); } pub trait DeepView { fn renamed(); } }",
    });
    const root = crate({
      "Cargo.toml": dependingOn("vstd"),
      "src/lib.rs": "use vstd::view::DeepView;\nuse vstd::view::View;\nfn f() { u8::renamed() }\n",
    });
    const fixes = (...args) =>
      runJson(root, ["review", "unused-imports", ...args]).findings.map(({ line, fix }) => [line, fix.safe]);
    expect(fixes()).toEqual([
      [1, false],
      [2, false],
    ]);
    expect(fixes("--with", vstd)).toEqual([[2, true]]);
    expect(runJson(root, ["fix", "unused-imports", "--with", vstd]).changed).toEqual(["src/lib.rs"]);
  });
});
