import { describe, expect, test } from "vitest";
import { lex } from "../src/syntax/lexer.js";
import { NameIndex } from "../src/syntax/name-index.js";

const always = () => true;

describe("the name index", () => {
  test("gives a name's tokens in order, raw or not, and no keywords", () => {
    const find = new NameIndex(lex("let größe = r#größe + r + grö; größe")).finder(always);
    expect(find("größe")).toEqual([1, 3, 9]);
    expect(find("r")).toEqual([5]);
    expect(find("let")).toEqual([]);
    expect(find("absent")).toEqual([]);
  });

  test("covers only its own stretch, which may be empty", () => {
    const tokens = lex("a b a c");
    const index = new NameIndex(tokens, 1, 3);
    expect(index.finder(always)("a")).toEqual([2]);
    expect(index.namesWhere((token) => token === 1)).toEqual(["b"]);
    expect(index.idAt(3)).toBe(0);
    expect(new NameIndex(tokens, 2, 2).finder(always)("a")).toEqual([]);
  });
});
