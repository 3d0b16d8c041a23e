import { describe, expect, test } from "vitest";
import { lex } from "../../src/syntax/lexer.js";
import { NameIndex } from "../../src/syntax/name-index.js";

const always = () => true;

describe("the name index", () => {
  test("gives a name's tokens in order, raw or not, and no keywords", () => {
    const find = new NameIndex(lex("let größe = r#größe + r + grö; größe")).finder(always);
    expect(find("größe")).toEqual([1, 3, 9]);
    expect(find("r")).toEqual([5]);
    expect(find("let")).toEqual([]);
    expect(find("absent")).toEqual([]);
  });

  test("lists the names with an occurrence that passes a test", () => {
    const index = new NameIndex(lex("a b a c"));
    expect(index.namesWhere((token) => token === 1)).toEqual(["b"]);
    expect(index.namesWhere((token) => token >= 2).sort()).toEqual(["a", "c"]);
    expect(new NameIndex(lex("")).namesWhere(always)).toEqual([]);
  });
});
