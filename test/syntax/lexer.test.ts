import { describe, expect, test } from "vitest";
import { lex } from "../../src/syntax/lexer.js";
import { MAX_NESTING_DEPTH } from "../../src/syntax/limits.js";
import { PUNCTUATION, tagSet, WORDS } from "../../src/syntax/tags.js";

function each(text, describe) {
  const tokens = lex(text);
  return Array.from({ length: tokens.count }, (_, index) => describe(tokens, index));
}
const spellings = (text) => each(text, (tokens, index) => tokens.text(index));
const tags = (text) => each(text, (tokens, index) => tokens.tag(index));
const complaints = (text) =>
  lex(text).problems.map(({ offset, severity, message }) => `${offset} ${severity}: ${message}`);

describe("one token", () => {
  test.for([
    [String.raw`"a \" b \\"`, "<string>"],
    ['"two\nlines"', "<string>"],
    [String.raw`r"\"`, "<string>"],
    ['r##"a "# b"##', "<string>"],
    ['b"bytes"', "<string>"],
    ['br#"raw"#', "<string>"],
    ['c"text"', "<string>"],
    ['cr#"raw"#', "<string>"],
    ["'('", "<char>"],
    ["'\"'", "<char>"],
    [String.raw`'\''`, "<char>"],
    [String.raw`'\\'`, "<char>"],
    [String.raw`'\u{1F980}'`, "<char>"],
    ["'🦀'", "<char>"],
    ["b'x'", "<char>"],
    ["'a", "<lifetime>"],
    ["'static", "<lifetime>"],
    ["'_", "<lifetime>"],
    ["'r#fn", "<lifetime>"],
    ["r#fn", "<ident>"],
    ["r#admit", "admit"],
    ["größe", "<ident>"],
    ["变量", "<ident>"],
    ["assumed", "<ident>"],
    ["1_000u64", "<number>"],
    ["0xFE", "<number>"],
    ["1.5e-3f32", "<number>"],
    ["2nat", "<number>"],
  ])("%s is %s", ([text, tag]) => {
    expect(tags(text)).toEqual([tag]);
    expect(spellings(text)).toEqual([text]);
    expect(complaints(text)).toEqual([]);
  });

  test("every known word and operator has its own tag", () => {
    for (const spelling of [...WORDS, ...PUNCTUATION.slice(6)]) expect(tags(spelling)).toEqual([spelling]);
  });
});

test.for([
  ["0..1", "0 .. 1"],
  ["1.max(2)", "1 . max ( 2 )"],
  ["x.0.1", "x . 0 . 1"],
  ["0xe+1", "0xe + 1"],
  ["1usize+1", "1usize + 1"],
  ["<'a,'b>('c')", "< 'a , 'b > ( 'c' )"],
  ["Vec<Vec<u8>>=a", "Vec < Vec < u8 > > = a"],
  ["a=~~=b=~c", "a =~~= b = ~ c"],
  ["a /* x /* y */ z */ b // c\r\nd", "a b d"],
  ["/**/a/***/b", "a b"],
  ["#!/usr/bin/env run 'it\nfn", "fn"],
  ["#! /* c */ [a]", "# ! [ a ]"],
])("%j splits as %j", ([text, expected]) => {
  expect(spellings(text)).toEqual(expected.split(" "));
});

test("delimiters are matched both ways", () => {
  expect(each("{ ( a ) [ ] }", (tokens, index) => tokens.partner(index))).toEqual([6, 3, 2, 1, 5, 4, 0]);
});

test.for([
  ["fn f() { /* open", /^9 error: this block comment is never closed/],
  ['fn f() { "open', /^9 error: this string is never closed/],
  ['r#"open"', /^0 error: this string is never closed/],
  ["fn f() {", /^7 error: this `\{` is never closed/],
  ["{ ( }", /^2 error: this `\(` is never closed/],
  ["a }", /^2 error: this `\}` closes nothing/],
  ["a \\ b \\", /^2 warning: the character U\+005C/],
])("%j gets one complaint", ([text, complaint]) => {
  expect(complaints(text)).toEqual([expect.stringMatching(complaint)]);
});

test("nesting is read up to the limit and refused past it", () => {
  const nested = (depth) => "(".repeat(depth) + ")".repeat(depth);
  expect(complaints(nested(MAX_NESTING_DEPTH))).toEqual([]);
  expect(complaints(nested(MAX_NESTING_DEPTH + 1))).toEqual([expect.stringContaining("nest more than")]);
});

test("an earlier result is not disturbed by a later, larger text", () => {
  const first = lex("fn a");
  expect(lex("x ".repeat(100_000)).count).toBe(100_000);
  expect([first.tag(0), first.text(1)]).toEqual(["fn", "a"]);
});

test("the tokens of a tag are found in order, and are their own partners", () => {
  lex("let earlier = 1;");
  const tokens = lex("as (a as b) r#as /* as */ as ]");
  expect(tokens.all("as")).toEqual([0, 3, 7]);
  expect(tokens.all("let")).toEqual([]);
  expect([tagSet("let", "as"), tagSet("let", ";"), tagSet("(")].map((set) => tokens.has(set))).toEqual([
    true,
    false,
    true,
  ]);
  expect([0, 1, 3, 7, 8].map((index) => tokens.partner(index))).toEqual([0, 5, 3, 7, 8]);
});
