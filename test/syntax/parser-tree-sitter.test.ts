// tree-sitter-rust is a second opinion on where each expression of plain Rust starts and ends.
import fc from "fast-check";
import { expect, test } from "vitest";
import { lex } from "../../src/syntax/lexer.js";
import { SyntaxTree } from "../../src/syntax/parser/parse.js";
import { loadGrammar } from "../../src/syntax/tree-sitter.js";
import { visit } from "../../src/syntax/tree/visit.js";
import { FIXTURE_SOURCES } from "../support/fixtures.js";

/** Our kinds, with tree-sitter's types for each. It has a method call as a call of a field, so those are merged. */
const TYPES = {
  array: "array",
  binary: "binary assignment compound_assignment_expr",
  call: "call",
  cast: "type_cast",
  closure: "closure",
  field: "field",
  if: "if",
  index: "index",
  jump: "return break continue yield",
  loop: "loop while for",
  match: "match",
  parenthesized: "parenthesized",
  postfix: "try await",
  range: "range",
  "struct-literal": "struct",
  tuple: "tuple unit",
  unary: "unary reference",
};
const KINDS = new Map(
  Object.entries(TYPES).flatMap(([kind, types]) =>
    types.split(" ").map((type) => [type.endsWith("_expr") ? type : `${type}_expression`, kind]),
  ),
);

const hasLet = (node) =>
  node.kind === "let-condition" || (node.operator === "&&" && (hasLet(node.left) || hasLet(node.right)));

function ours(text) {
  const found = [];
  const tree = new SyntaxTree(lex(text));
  expect(tree.allErrors(), text).toEqual([]);
  visit(tree.root, (node) => {
    const { kind, start, end } = node;
    // To tree-sitter these hold only tokens.
    if (kind === "macro-call" || kind === "attribute") return "skip";
    if (kind === "method-call") found.push(["call", start, end], ["field", start, node.name.end]);
    else if (kind in TYPES && !hasLet(node)) found.push([kind, start, end]);
    return undefined;
  });
  return found;
}

const grammar = await loadGrammar();
const listed = (text, found) => found.map(([kind, start, end]) => `${start} ${kind} ${text.slice(start, end)}`).sort();

/** Returns how many expressions were compared: none where tree-sitter finds an error. */
function compare(text) {
  const theirs = grammar.withTree(text, ({ rootNode }) =>
    rootNode.hasError
      ? undefined
      : rootNode
          .descendantsOfType([...KINDS.keys()])
          .map(({ type, startIndex, endIndex }) => [KINDS.get(type), startIndex, endIndex]),
  );
  if (theirs) expect(listed(text, ours(text))).toEqual(listed(text, theirs));
  return theirs?.length ?? 0;
}

test("the fixtures' expressions have the ranges that tree-sitter gives them", () => {
  const counts = FIXTURE_SOURCES.filter((text) => !/verus|proof/.test(text)).map(compare);
  expect(counts.reduce((sum, count) => sum + count)).toBeGreaterThan(300);
});

test("so do random chains of operators", () => {
  const anyOf = (spellings) => fc.constantFrom(...spellings.split(" "));
  const text = (...parts) => fc.tuple(...parts).map((pieces) => pieces.join(" "));
  const many = (part, maxLength) => fc.array(part, { maxLength }).map((pieces) => pieces.join(" "));
  const operand = text(
    many(anyOf("- ! * &"), 2),
    anyOf("a a::b (a) [a,b] S{a} (a,b)"),
    many(anyOf("? .a .a(b) (a) [a] .await?"), 2),
    fc.constantFrom("", "", "", "as (T)"),
  );
  const chain = text(operand, many(text(anyOf("|| && == != >= | ^ & >> + - * / %"), operand), 6));
  const holds = (code) => void expect(compare(`fn f() { x = ${code}; }`)).toBeGreaterThan(0);
  fc.assert(fc.property(chain, holds), { seed: 20261224, numRuns: 500 });
});
