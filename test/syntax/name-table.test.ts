import { describe, expect, test } from "vitest";
import { lex } from "../../src/syntax/lexer.js";

const namesOf = (tokens) => Array.from({ length: tokens.count }, (_, token) => tokens.name(token));
const manyNames = (count, stem) => Array.from({ length: count }, (_, index) => `${stem}${String(index)}`);

describe("the name table", () => {
  test("gives a name one id in all files, raw or not", () => {
    const [first, second] = [lex("größe other"), lex("other r#größe")];
    expect([second.nameId(1), second.nameId(0)]).toEqual([first.nameId(0), first.nameId(1)]);
    expect(first.nameId(0)).not.toBe(first.nameId(1));
  });

  test("does not let a raw identifier turn a keyword into a name, or the reverse", () => {
    const tokens = lex("r#match match r#match");
    expect([0, 1, 2].map((token) => tokens.tag(token))).toEqual(["<ident>", "match", "<ident>"]);
    expect(tokens.name(0)).toBe("match");
  });

  test("spells a name that is too long for one call", () => {
    const long = "n".repeat(200_000);
    expect(namesOf(lex(`${long}a ${long}b`))).toEqual([`${long}a`, `${long}b`]);
  });

  test("is replaced when full, and earlier tokens keep their names", () => {
    const names = manyNames(60_000, "a_rather_long_name_");
    const earlier = lex(names.join(" "));
    const later = lex("fn fresh");
    expect(later.names).not.toBe(earlier.names);
    expect(later.names.size).toBeLessThan(1000);
    expect([later.tag(0), later.name(1)]).toEqual(["fn", "fresh"]);
    expect(namesOf(earlier)).toEqual(names);
  });
});
