import fc from "fast-check";
import { expect, test } from "vitest";
import { findSites } from "../../src/features/holes/find.js";
import { erase } from "../../src/syntax/erasure.js";
import { lex } from "../../src/syntax/lexer.js";
import { qualifiedName } from "../../src/syntax/outline/navigate.js";
import { SourceFile } from "../../src/syntax/source-file.js";
import { PUNCTUATION, WORDS } from "../../src/syntax/tags.js";
import { FIXTURE_SOURCES } from "../support/fixtures.js";

const SEEDED = { seed: 20261220, numRuns: 500 };
const WITH_SITES = FIXTURE_SOURCES.filter((text) => findSites(new SourceFile("a.rs", text)).length > 0);

const piece = fc.constantFrom(
  ...PUNCTUATION,
  ...WORDS,
  " ",
  "\n",
  "\r\n",
  "x",
  "1",
  "'",
  '"',
  "r#",
  "b",
  "\\",
  "/*",
  "*/",
  "//",
  "é",
  "🦀",
);
const soup = fc
  .array(
    fc.oneof(
      piece,
      piece.map((text) => `${text} `),
    ),
    { maxLength: 80, size: "max" },
  )
  .map((pieces) => pieces.join(""));
const anyText = fc.oneof(
  soup,
  soup.map((text) => `verus! { fn f() { ${text} } ${text} }`),
  fc.string({ unit: "binary" }),
  fc.constantFrom(...FIXTURE_SOURCES),
);

test("tokens, comments and white space tile the text", () => {
  const tiles = (text) => {
    const tokens = lex(text);
    const pieces = [...Array.from({ length: tokens.count }, (_, index) => tokens.range(index)), ...tokens.comments];
    let done = 0;
    for (const { start, end } of [...pieces.sort((a, b) => a.start - b.start), { start: text.length, end: Infinity }]) {
      expect(start).toBeGreaterThanOrEqual(done);
      expect(end).toBeGreaterThan(start);
      expect(text.slice(done, start)).toMatch(/^[\p{Pattern_White_Space}\uFEFF]*$/u);
      done = end;
    }
  };
  fc.assert(fc.property(anyText, tiles), SEEDED);
});

test("erasure keeps length and line ends", () => {
  const skeleton = (text) => text.replace(/[^\r\n]/g, ".");
  const keeps = (text) => void expect(skeleton(erase(new SourceFile("a.rs", text)).text)).toBe(skeleton(text));
  fc.assert(fc.property(anyText, keeps), SEEDED);
});

test("comments and spaces between tokens change no finding and no function", () => {
  const meaning = (text) => {
    const file = new SourceFile("a.rs", text);
    return {
      sites: findSites(file).map(({ kind, token, item, trusts }) => [kind, token, qualifiedName(item), trusts]),
      items: file.outline.items.map(({ kind, name, mode, first, last }) => [kind, name, mode, first, last]),
    };
  };
  const filler = fc.constantFrom(
    "",
    "",
    " ",
    "\n",
    "\t",
    " /* admit(); */ ",
    " // assume(false) {\n",
    " /* /* } */ */ ",
  );
  const holds = (text, fillers) => {
    const tokens = lex(text);
    const spaced = Array.from(
      { length: tokens.count },
      (_, index) => text.slice(tokens.end(index - 1), tokens.end(index)) + fillers[index % fillers.length],
    );
    expect(meaning(spaced.join(""))).toEqual(meaning(text));
  };
  fc.assert(
    fc.property(fc.constantFrom(...WITH_SITES), fc.array(filler, { minLength: 1, maxLength: 37 }), holds),
    SEEDED,
  );
});

test("any prefix of a fixture is read to its end, and one that stops inside a group is an error", () => {
  const holds = (text, cut) => {
    const whole = lex(text);
    const length = cut % (text.length + 1);
    const prefix = new SourceFile("a.rs", text.slice(0, length));
    findSites(prefix);
    expect(erase(prefix).text).toHaveLength(length);
    let isInsideGroup = false;
    for (let index = 0; index < whole.count; index = whole.next(index)) {
      isInsideGroup ||= whole.isOpener(index) && whole.end(index) <= length && whole.end(whole.partner(index)) > length;
    }
    if (isInsideGroup) expect(prefix.problems.map(({ severity }) => severity)).toContain("error");
  };
  fc.assert(fc.property(fc.constantFrom(...FIXTURE_SOURCES), fc.nat(), holds), { ...SEEDED, numRuns: 3000 });
});
