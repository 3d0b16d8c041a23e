import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { judgeTree, parsingSteps } from "../../scripts/fuzzing/judge-tree.js";
import { lex } from "../../src/syntax/lexer.js";
import { SyntaxTree } from "../../src/syntax/parser/parse.js";
import { PUNCTUATION, WORDS } from "../../src/syntax/tags.js";
import { FIXTURE_SOURCES } from "../support/fixtures.js";

const SEEDED = { seed: 20261224, numRuns: 2000 };
const errorsOf = (text) => new SyntaxTree(lex(text)).allErrors().map(({ message }) => message);

/** `…` is where the random text goes. */
const PLACES = [
  "…",
  "verus! { … }",
  "verus! { fn f() { … } }",
  "verus! { fn f() requires … {} }",
  "fn f<…>() {}",
  "fn f(…) {}",
  "fn f() { g(…) }",
  "fn f() { match a { … } }",
  "fn f() { let (…) = a; }",
  "type T = (…);",
  "struct S { … }",
  "enum E { … }",
  "use a::{…};",
  "m!(…);",
  "macro_rules! m { () => { … } }",
  "state_machine! { … }",
  "#[verus_spec(…)] fn f() {}",
];
const OPERANDS = ["a", "a", "A::b", "1", "'a", "$a", "$(a)*", "#[a]", "#![a]", "m!()", "()", "[]", "{}", "[<a>]"];
const piece = fc.oneof(
  ...[PUNCTUATION.slice(6), WORDS, OPERANDS, [..."<>,:|=&"]].map((each) => fc.constantFrom(...each)),
);
const { balanced } = fc.letrec((tie) => ({
  balanced: fc
    .array(fc.oneof({ maxDepth: 3 }, { arbitrary: piece, weight: 7 }, { arbitrary: tie("group"), weight: 1 }))
    .map((pieces) => pieces.join(" ")),
  group: fc.tuple(fc.constantFrom("()", "[]", "{}"), tie("balanced")).map(([pair, text]) => pair[0] + text + pair[1]),
}));
const place = fc.constantFrom(...PLACES);
const fill = (around, text) => around.replace("…", () => text);

describe("children lie inside their parent, in order, and parsing ends", () => {
  test("in every fixture", () => {
    for (const text of FIXTURE_SOURCES) judgeTree(text);
  });

  test("in any prefix of a fixture", () => {
    const holds = (text, cut) => judgeTree(text.slice(0, cut % (text.length + 1)));
    fc.assert(fc.property(fc.constantFrom(...FIXTURE_SOURCES), fc.nat(), holds), SEEDED);
  });

  test("in any tokens, whether or not the delimiters match", () => {
    const stray = fc.constantFrom("", "", "", ..."([{)]}");
    const holds = (around, head, delimiter, tail) => judgeTree(fill(around, `${head} ${delimiter} ${tail}`));
    fc.assert(fc.property(place, balanced, stray, balanced, holds), { ...SEEDED, numRuns: 10_000 });
  });
});

describe("the work is linear", () => {
  /** Both sizes are past the nesting limit, up to which a search may look ahead. */
  const expectLinear = (around, unit) => {
    const [small, large] = [1200, 2400].map((count) => parsingSteps(fill(around, `${unit} `.repeat(count))));
    expect(large).toBeLessThan(2.6 * small);
  };

  test.for(PLACES)("in names with nothing between them, in %s", (around) => expectLinear(around, "a"));

  test("in any few tokens repeated", () => {
    const unit = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(" "));
    fc.assert(fc.property(place, unit, expectLinear), { ...SEEDED, numRuns: 300 });
  });
});

describe("the nesting limit", () => {
  test.for([
    ["const C: T = …a;", "-"],
    ["const C: T = …a;", "a = "],
    ["const C: T = …a;", "|a| "],
    ["const C: T = …a;", "return "],
    ["const C: T = …a;", "#![a] .. "],
    ["verus! { const C: T = …a; }", "a ==> "],
    ["verus! { const C: T = …a; }", "forall|a| "],
    ["type T = …A;", "& "],
    ["type T = …A;", "fn() -> "],
    ["type T = …A;", "impl Fn() -> "],
    ["fn f() { let …a = b; }", "a @ "],
  ])("in %s, allows 100 of `%s` and reports 20,000 once", ([around, unit]) => {
    expect(errorsOf(fill(around, unit.repeat(100)))).toEqual([]);
    expect(errorsOf(fill(around, unit.repeat(20_000)))).toEqual(["this nests more than 600 deep"]);
  });

  test.for(["(", "[", "{", "m!(", "A<", "if ", "match a { _ => ", "mod a {", "a::{"])(
    "keeps 20,000 of `%s` from overflowing the stack",
    (unit) => {
      for (const around of ["…", "fn f() { … }", "type T = …", "use …", "fn f(…"])
        expect(() => errorsOf(fill(around, unit.repeat(20_000)))).not.toThrow();
    },
  );

  test.for([" + a", ".b()", " else if a {}", " as T"])("does not apply to a chain of `%s`", (unit) => {
    const text = `const C: T = if a {}${unit.repeat(20_000)};`;
    expect(errorsOf(text)).toEqual([]);
    judgeTree(text);
  });

  test("does not apply to a list of attributes in a macro", () => {
    judgeTree(`macro_rules! m { () => { ${"#![a]".repeat(150_000)} } }`);
  });
});
