// A syntax tree on one line: `(kind values… children…)`. An operator or keyword takes the place of the kind.
//
//   a::b, 1, 'a   a path without arguments, a literal, a name, a lifetime or an attribute without contents, as written
//   ?x            a pattern that only binds `x`
//   {a (; b)}     a block; `(; b)` is a statement with a semicolon
//   ∅             an end that a range lacks
import { lex } from "../../src/syntax/lexer.js";
import { SyntaxTree } from "../../src/syntax/parser/parse.js";
import { childrenOf } from "../../src/syntax/tree/visit.js";

const NOT_VALUES = new Set(["kind", "operator", "keyword", "text"]);

/** `isMutable: true` is `mutable`, and a string is itself. */
function valuesOf(node) {
  const own = Object.entries(node).flatMap(([key, value]) => {
    if (value === true) return key.slice(2).toLowerCase();
    return typeof value === "string" && !NOT_VALUES.has(key) ? value : [];
  });
  return [node.header?.visibility, ...(node.header?.modifiers ?? []), ...own].filter(Boolean);
}

export function sExpression(node, text) {
  const show = (child) => (child ? sExpression(child, text) : "∅");
  const written = text.slice(node.start, node.end);
  const children = childrenOf(node).map(show);
  const values = valuesOf(node);
  const list = (...parts) => `(${parts.join(" ")})`;
  switch (node.kind) {
    case "name":
    case "lifetime":
    case "literal":
      return node.text;
    case "attribute":
      return children.length === 0 ? written : list("attribute", ...children);
    case "path":
      return children.some((child) => child.startsWith("(")) ? list("path", ...values, ...children) : written;
    case "path-segment":
      return children.length === 0 ? node.name : list(node.name, ...children);
    case "macro-call":
      return list(`${node.name}!`, ...children.slice(1));
    case "block":
      return `${values.join("")}{${children.join(" ")}}`;
    case "expression-statement":
      return node.hasSemicolon ? list(";", ...children) : children.join(" ");
    case "range":
    case "range-pattern":
      return list(node.kind, ...values, show(node.from), show(node.to));
    case "binding-pattern":
      if (values.length === 0 && children.length === 1) return `?${children[0]}`;
  }
  return list(node.operator ?? node.keyword ?? node.kind, ...values, ...children);
}

/** Parses `before + code + after`, and shows the outermost nodes that lie within `code`. */
export function parsedWithin(before, code, after) {
  const text = before + code + after;
  const tree = new SyntaxTree(lex(text));
  const isWithin = ({ kind, start, end }) =>
    kind !== "file" && start >= before.length && end <= before.length + code.length;
  const outermost = (node) => (isWithin(node) ? [node] : childrenOf(node).flatMap(outermost));
  return {
    tree: outermost(tree.root)
      .map((node) => sExpression(node, text))
      .join(" "),
    errors: tree.allErrors().map(({ start, end, message }) => `${text.slice(start, end)}: ${message}`),
  };
}
