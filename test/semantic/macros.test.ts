import { describe, expect, test } from "vitest";
import { sitesFact } from "../../src/features/trust/fact.js";
import { Codebase } from "../../src/semantic/codebase.js";
import { expandMacros } from "../../src/semantic/macros/expansion.js";
import { singleUsesOf } from "../../src/semantic/macros/single-uses.js";
import { macrosFact } from "../../src/semantic/macros/uses.js";
import { symbolsFact } from "../../src/semantic/symbols/fact.js";
import { lex } from "../../src/syntax/lexer.js";
import { SourceFile } from "../../src/syntax/source-file.js";

const REQUEST = { facts: [] };

function fileOf(path, text) {
  const source = new SourceFile(path, text);
  const facts = [symbolsFact, macrosFact, sitesFact].map((fact) => [fact.name, fact.collect(source)]);
  return { path, text, cargo: undefined, complete: true, facts: Object.fromEntries(facts) };
}

const codebaseOf = (texts) => new Codebase({ files: Object.entries(texts).map(([path, text]) => fileOf(path, text)) });
const canonical = (text) => lex(text).canonical({ first: 0, last: lex(text).count - 1 });
const MARK = "struct Mark;";
const afterMark = ({ text }) => canonical(text.slice(text.indexOf(MARK) + MARK.length));

/** The code after the definitions once it is expanded, or else the warnings. */
function expanded(definitions, code) {
  const { codebase, problems } = expandMacros(codebaseOf({ "lib.rs": `${definitions}\n${MARK}\n${code}` }), REQUEST);
  return problems.length > 0 ? problems.map(({ message }) => message).join("\n") : afterMark(codebase.files[0]);
}

const applied = (rules, args) => expanded(`macro_rules! m { ${rules} }`, `m! { ${args} }`);

describe("a fragment", () => {
  test.for([
    ["ident", "r#type"],
    ["ident", "self"],
    ["lifetime", "'a"],
    ["literal", "-1.5"],
    ["literal", '"a, b"'],
    ["block", "{ a; b }"],
    ["expr", "f(a, b).c::<D, E>()"],
    ["expr", "s@[0]"],
    ["ty", "&'a mut Map<K, Vec<V>>"],
    ["ty", "fn(u8, u8) -> u8"],
    ["path", "a::B<C, D>"],
    ["pat", "Some(1) | None"],
    ["pat_param", "&(a, b)"],
    ["stmt", "let x: T<A, B> = 1"],
    ["item", "#[a] pub struct S<A, B>(A, B);"],
    ["item", "proof fn f() ensures a, b {}"],
    ["meta", 'doc = "x"'],
    ["meta", "verifier::opaque"],
    ["vis", "pub(in a::b)"],
    ["vis", ""],
    ["tt", "(a, b)"],
    ["tt", ">>="],
    ["tt", "<<"],
    ["tt", ">="],
  ])("`%s` takes all of `%s`", ([kind, text]) => {
    expect(applied(`($x:${kind}, end) => { [$x] }`, `${text}, end`)).toBe(canonical(`[${text}]`));
  });

  test.for([
    ["ident", "_"],
    ["ident", "a::b"],
    ["literal", "a"],
    ["block", "(a)"],
    ["lifetime", "a"],
    ["expr", "let a = b"],
    ["ty", "1"],
    ["pat_param", "a | b"],
    ["tt", "a b"],
    ["tt", "> ="],
  ])("`%s` leaves `%s` to the next rule", ([kind, text]) => {
    expect(applied(`($x:${kind}) => { first }; ($($t:tt)*) => { second }`, text)).toBe("second");
  });

  test.for(["a + b", "&a", "|x| x", "S { a }", "a ==> b", "a as u8"])("`%s` keeps its shape", (text) => {
    expect(applied("($e:expr) => { $e.f() }", text)).toBe(canonical(`(${text}).f()`));
  });

  test("is one opaque token to the next macro, unless it is a name or passes through a procedural macro", () => {
    const inner = "macro_rules! n { (a) => { word }; ($t:tt) => { one }; ($($t:tt)*) => { many } }";
    const through = (kind, args, call = "n!($x)") =>
      expanded(`${inner} macro_rules! m { ($x:${kind}) => { ${call} } }`, `m! { ${args} }`);
    expect([through("ident", "a"), through("expr", "a"), through("ty", "A<B>")]).toEqual(["word", "one", "one"]);
    expect(through("ty", "a", "verus! { n!($x) }")).toBe("verus!{word}");
  });
});

test.for([
  ["($($x:ident),*) => { $(f($x);)* }", "a, b", "f(a); f(b);"],
  ["($($x:ident),*) => { [$($x)=>*] }", "", "[]"],
  ["($($x:ident),+ $(,)?) => { $($x)&&+ }", "a, b,", "a && b"],
  ["($a:ident $(: $t:ty)?) => { $a $(as $t)? }", "x: u8", "x as u8"],
  ["($($k:ident: [$($v:literal)*]);*) => { $($(($k, $v))*;)* }", "a: [1 2]; b: []; c: [3]", "(a, 1)(a, 2);; (c, 3);"],
  ["($p:ident; $($a:ident $b:ident)*) => { $($p($b, $a);)* }", "f; a b c d", "f(b, a); f(d, c);"],
  ["($(#[$a:meta])* $v:vis struct $n:ident) => { $(#[$a])* $v enum $n {} }", "#[x] struct S", "#[x] enum S {}"],
  ["(|$p:pat| $($q:pat)|+) => { $p: $($q),+ }", "|a| b | c", "a: b, c"],
  ["([$v:vis]) => { done }; ($v:vis fn) => { m!([$v]) }", "fn", "done"],
  ["($($t:tt)*) => { $($t)* }", "a >= b >> c", "a >= b >> c"],
  ["([$x:tt]) => { one }; (($x:tt)) => { two }", "(a)", "two"],
  ["() => { 0 }; ($h:tt $($t:tt)*) => { 1 + m!($($t)*) }", "a b", "1 + (1 + 0)"],
  ["() => { $crate::f() }", "", "crate::f()"],
  ["(::vstd::prelude::spec_eq($a:expr, $b:expr)) => { eq($a, $b) }", "x == y", "eq(x, y)"],
])("`%s` applied to `%s`", ([rules, args, result]) => {
  expect(applied(rules, args)).toBe(canonical(result));
});

test.for([
  ["paste::paste! { fn [<get_ FooBar:snake _ 1>]() {} }", "fn get_foo_bar_1() {}"],
  ['paste! { struct [<foo_bar:camel "X">]; const [<a:upper B:lower>]: u8; }', "struct FooBarX; const Ab: u8;"],
  ["paste! { type T = [<A as B>::C; 2]; }", "type T = [<A as B>::C; 2];"],
  [
    "cfg_if! { if #[cfg(a)] { fn f() {} use x; } else { fn g() {} } }",
    `#[cfg(all(all(a), not(any())))] fn f() {} #[cfg(all(all(a), not(any())))] use x; ;
     #[cfg(all(not(any(all(a)))))] fn g() {}`,
  ],
  ["#[cfg(a)] #[doc] two!();", "#[cfg(a)] fn a() {} #[cfg(a)] fn b() {};"],
  ["#[verifier::external] none!(); fn f() {}", "; fn f() {}"],
  ["fn f() { sum!() * 2; sum!(); }", "fn f() { (1 + 2) * 2; 1 + 2; }"],
  ["fn f() { match x { A => sum! {} B => 0 } }", "fn f() { match x { A => { 1 + 2 } B => 0 } }"],
  ["fn f() { sum! {} g() }", "fn f() { 1 + 2; g() }"],
  ["impl T for ty!() {}", "impl T for a::B<u8> {}"],
  ["fn f() { vec![sum!(), stringify!(sum!())] }", "fn f() { vec![(1 + 2), stringify!(sum!())] }"],
])("`%s` is replaced in its place", ([code, result]) => {
  const definitions = `macro_rules! two { () => { fn a() {} fn b() {} } } macro_rules! none { () => {} }
    macro_rules! sum { () => { 1 + 2 } } macro_rules! ty { () => { a::B<u8> } }`;
  expect(expanded(definitions, code)).toBe(canonical(result));
});

describe("a use means", () => {
  const named = (result, attribute = "") => `${attribute} macro_rules! m { () => { ${result} } }`;
  const inFile = (texts, path = "lib.rs") => afterMark(expandMacros(codebaseOf(texts), REQUEST).codebase.file(path));

  test("the latest definition before it that is still in scope", () => {
    const definitions = `${named("old")} ${named("new")} mod a { ${named("hidden")} } fn f() { ${named("local")} }`;
    expect(expanded(definitions, `m! {} ${named("later")}`)).toBe(canonical(`new; ${named("later")}`));
  });

  test("one from a `#[macro_use]` module, also in the modules that follow", () => {
    const texts = { "a.rs": named("from_a"), "b.rs": `${MARK} m! {}`, "c.rs": named("from_c") };
    expect(inFile({ ...texts, "lib.rs": "#[macro_use] mod a; mod c; mod b;" }, "b.rs")).toBe("from_a");
    expect(inFile({ ...texts, "lib.rs": "mod a; mod b; #[macro_use] mod c;" }, "b.rs")).toBe("m!{}");
  });

  test("one that a path or a renaming import leads to", () => {
    const definitions = `mod a { ${named("a")} pub(crate) use m; } mod b { ${named("b")} pub(crate) use m; } use b::m as n;`;
    expect(expanded(definitions, "a::m! {} n! {}")).toBe("a;b");
  });

  test("each definition that `cfg` may choose", () => {
    const definitions = named("fn a() {}", "#[cfg(x)]") + named("fn b() {}", "#[cfg(not(x))]");
    expect(expanded(definitions, "m! {}")).toMatch(/fn b\(\).*fn a\(\)/);
  });

  test("one that another use defines", () => {
    const maker = "macro_rules! make { ($n:ident, $v:literal) => { macro_rules! $n { ($x:expr) => { $x + $v } } } }";
    expect(expanded(`${maker} make!(inc, 1);`, "inc! { 2 }")).toBe("2+1");
  });
});

describe("a use stays, with a warning,", () => {
  test.for([
    ["(a) => {}", "b", "no rule of `m!` matches"],
    ["($e:expr) => {}", "1 +", "the argument for `$e` is no `expr`"],
    ["($($a:tt)* end) => {}", "a end", "a rule can match in two ways"],
    ["($($a:tt)*) => { $a }", "a", "a template uses a repeated variable outside `$( … )`"],
    ["([$($a:tt)*] [$($b:tt)*]) => { $($a $b)* }", "[a] []", "the variables in a `$( … )` do not repeat equally often"],
    ["($a:nothing) => {}", "a", "a macro's definition could not be read"],
    ["() => { m!(); }", "", "its macros nest more than 128 deep"],
    ["($($t:tt)*) => { m!($($t)* $($t)*); }", "a", "it takes more than 2000000 steps"],
    ["() => {}; (a $($t:tt)*) => { m!($($t)*); m!($($t)*); }", "a ".repeat(60), "it takes more than 2000000 steps"],
  ])("for `%s`", ([rules, args, reason]) => {
    expect(applied(rules, args)).toBe(`\`m!\` was not expanded, since ${reason}`);
  });

  test("once all uses together have cost too much", () => {
    const bomb = `macro_rules! m { ($($t:tt)*) => { m!($($t)* $($t)*); } }`;
    const warnings = expanded(bomb, `m!("${"x".repeat(4000)}");\n`.repeat(50)).split("\n");
    expect(warnings).toHaveLength(50);
    expect(warnings.at(-1)).toContain("the project's macros together take too many steps");
  });
});

test("a repetition that can match nothing ends", () => {
  expect(applied("($($($a:ident)*)* ;) => { done }", ";")).toBe("done");
});

test("made text is placed at its argument, or else at the use", () => {
  const text = "macro_rules! m { ($n:ident) => { fn $n() { helper() } } }\n\nm!(\n  made);\nfn after() {}";
  const expansion = expandMacros(codebaseOf({ "lib.rs": text }), REQUEST);
  const placed = (word) => {
    const start = expansion.codebase.files[0].text.lastIndexOf(word);
    const place = expansion.placeOf("lib.rs", { start, end: start + word.length });
    return `${text.slice(place.start, place.end)} ${place.line}:${place.column}`;
  };
  expect(["made", "helper", "after"].map(placed)).toEqual(["made 4:3", "m 3:1", "after 5:4"]);
});

test("an expanded file is read again only when its expansion changes", () => {
  const definition = (name) => `macro_rules! m { () => { fn ${name}() {} } } mod user;`;
  const user = fileOf("user.rs", "m!();");
  const factsWith = (text) =>
    expandMacros(new Codebase({ files: [fileOf("lib.rs", text), user] }), REQUEST).codebase.file("user.rs").facts;
  const first = factsWith(definition("a"));
  expect(factsWith(`// A comment.\n${definition("a")}`)).toBe(first);
  expect(factsWith(definition("b")).symbols.symbols.map(({ name }) => name)).toEqual(["b"]);
});

test("the names that one use defines and mentions", () => {
  const template = "paste! { struct [<$n Id>](Inner); } use a::{b as c, d::*}; impl T for U { fn f() { x::y!() } }";
  const text = `macro_rules! m { ($n:ident) => { ${template} }; () => { fn unused() {} } }\nm!(User); other!();`;
  const codebase = codebaseOf({ "lib.rs": text });
  const namesAt = (word) => codebase.shared(singleUsesOf).namesOf(codebase.files[0], text.lastIndexOf(word));
  const { defined, importsGlob, mentioned, outsideMacros } = namesAt("m!");
  expect([[...defined], importsGlob, outsideMacros]).toEqual([["UserId", "c"], true, [["x", "y"]]]);
  expect(["Inner", "f", "unused"].map((name) => mentioned.has(name))).toEqual([true, true, false]);
  expect(namesAt("other!")).toBeUndefined();
});
