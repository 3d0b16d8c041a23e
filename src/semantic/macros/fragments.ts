/** What `$x:expr` and its kin match. The parser's own productions decide how far each reaches. */
import type { Cursor } from "../../syntax/parser/cursor.js";
import { expression } from "../../syntax/parser/expressions.js";
import { visibility } from "../../syntax/parser/headers.js";
import { optionalItem } from "../../syntax/parser/items.js";
import { atExpression, atLiteral, literal } from "../../syntax/parser/operands.js";
import { parseAt } from "../../syntax/parser/parse.js";
import { atPath, path } from "../../syntax/parser/paths.js";
import { pattern, singlePattern } from "../../syntax/parser/patterns.js";
import { statement } from "../../syntax/parser/statements.js";
import { type } from "../../syntax/parser/types.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import type { Node } from "../../syntax/tree/nodes.js";
import type { Passage } from "./passage.js";

// prettier-ignore
export const FRAGMENT_KINDS = [
  "block", "expr", "expr_2021", "ident", "item", "lifetime", "literal", "meta", "pat", "pat_param", "path", "stmt", "tt",
  "ty", "vis",
] as const;
export type FragmentKind = (typeof FRAGMENT_KINDS)[number];

export interface Fragment extends Span {
  readonly kind: FragmentKind;
  /** Set for an expression that would lose its shape beside an operator. */
  readonly needsParentheses: boolean;
}

/** These stay plain tokens when they are passed on to another macro. */
export const UNSEALED_KINDS: ReadonlySet<FragmentKind> = new Set(["ident", "lifetime", "tt"]);

// prettier-ignore
const TYPE_STARTS = tagSet(
  "(", "[", "!", "*", "&", "&&", "?", "<lifetime>", "_", "for", "impl", "fn", "unsafe", "extern",
);
const PATTERN_STARTS = tagSet("(", "[", "&", "&&", "-", "..", "..=", "...", "_", "ref", "mut", "const");
// prettier-ignore
const SELF_CONTAINED: ReadonlySet<Node["kind"]> = new Set([
  "literal", "path", "parenthesized", "tuple", "array", "call", "method-call", "field", "index", "postfix", "macro-call",
  "block", "underscore",
]);
const EXPRESSIONS: readonly FragmentKind[] = ["expr", "expr_2021", "literal", "path", "block"];
const PATTERNS: readonly FragmentKind[] = ["pat", "pat_param", "expr", "expr_2021", "literal", "path", "ty"];
/** The sealed fragments that each kind can start with. The kinds that are missing here take any. */
const SEALED_STARTS: Partial<Record<FragmentKind, readonly FragmentKind[]>> = {
  block: ["block", "expr", "stmt"],
  expr: EXPRESSIONS,
  expr_2021: EXPRESSIONS,
  ident: [],
  lifetime: [],
  literal: ["literal", "expr", "expr_2021"],
  meta: ["meta", "path", "ty", "expr"],
  pat: PATTERNS,
  pat_param: PATTERNS,
  path: ["path", "ty", "meta", "expr"],
  ty: ["ty", "path"],
};

/** The token after one of rustc's. Our lexer splits `>=`, `>>`, `>>=`, `<<` and `<<=`. */
export function tokenEnd(tokens: Tokens, index: number): number {
  const tag = tokens.tag(index);
  if (tag !== ">" && tag !== "<") return index + 1;
  const joins = (at: number, wanted: string): boolean =>
    tokens.tag(at) === wanted && tokens.start(at) === tokens.end(at - 1);
  if (tag === "<") return index + (joins(index + 1, "<") || joins(index + 1, "<=") ? 2 : 1);
  const end = index + (joins(index + 1, ">") ? 2 : 1);
  return end + Number(joins(end, "="));
}

/** Whether rustc would commit to a fragment of this kind here, as against trying the next rule. */
export function mayStartFragment(passage: Passage, first: number, limit: number, kind: FragmentKind): boolean {
  const { tokens } = passage;
  if (first >= limit || tokens.isCloser(first)) return false;
  const sealed = passage.sealed.get(tokens.start(first));
  if (sealed && SEALED_STARTS[kind]?.includes(sealed.kind) === false) return false;
  const tag = tokens.tag(first);
  const test = (passes: (p: Cursor) => boolean): boolean => parseAt({ tokens, first, limit, isVerus: true }, passes);
  switch (kind) {
    case "block":
      return tag === "{";
    case "expr":
    case "expr_2021":
      return tag !== "let" && tag !== "_" && tag !== "$" && test((p) => atExpression(p, "anywhere") || p.at("&&&"));
    case "ident":
      return tokens.isWord(first) && tag !== "_";
    case "lifetime":
      return tag === "<lifetime>";
    case "literal":
      return test((p) => (p.eat("-"), atLiteral(p)));
    case "meta":
    case "path":
      return tag === "::" || tokens.isWord(first);
    case "pat":
    case "pat_param":
      return (kind === "pat" && tag === "|") || test((p) => p.atAny(PATTERN_STARTS) || atLiteral(p) || atPath(p));
    case "ty":
      return test((p) => p.atAny(TYPE_STARTS) || atPath(p));
    case "vis":
      return tag === "," || tokens.isWord(first) || tokens.isIn(first, TYPE_STARTS) || test(atPath);
    default:
      return true;
  }
}

/** None where the tokens are no such fragment. */
export function readFragment(passage: Passage, first: number, limit: number, kind: FragmentKind): Fragment | undefined {
  const { tokens } = passage;
  const upTo = (end: number, node?: Node): Fragment => {
    const isNegativeLiteral = node?.kind === "unary" && node.operator === "-" && node.operand.kind === "literal";
    const needsParentheses = node !== undefined && !SELF_CONTAINED.has(node.kind) && !isNegativeLiteral;
    return { kind, first, last: end - 1, needsParentheses };
  };
  if (UNSEALED_KINDS.has(kind) || kind === "block") {
    const sealed = passage.sealed.get(tokens.start(first));
    if (sealed) return upTo(tokens.indexAt(tokens.start(first) + sealed.length));
    return upTo(tokens.isOpener(first) ? tokens.next(first) : Math.min(tokenEnd(tokens, first), limit));
  }
  // Verus's words are ordinary names in plain Rust.
  for (const isVerus of [true, false]) {
    const fragment = parseAt({ tokens, first, limit, isVerus }, (p) => {
      const node = parseFragment(p, kind);
      const hasRead = p.position > first || kind === "vis";
      const errors = p.context.errors.filter(({ message }) => kind !== "stmt" || message !== "expected `;`");
      return hasRead && errors.length === 0 ? upTo(p.position, node) : undefined;
    });
    if (fragment) return fragment;
  }
  return undefined;
}

/** Returns the node of an expression. */
function parseFragment(p: Cursor, kind: FragmentKind): Node | undefined {
  if (kind === "expr" || kind === "expr_2021") return expression(p);
  if (kind === "item") optionalItem(p);
  else if (kind === "literal") literal(p);
  else if (kind === "pat") pattern(p);
  else if (kind === "pat_param") singlePattern(p);
  else if (kind === "path") path(p, "type");
  else if (kind === "ty") type(p);
  else if (kind === "vis") visibility(p);
  else if (kind === "meta") meta(p);
  // A statement's `;` is no part of the fragment, but an item's is.
  else if (!("header" in statement(p)) && p.tokens.tag(p.position - 1) === ";") p.position--;
  return undefined;
}

function meta(p: Cursor): void {
  if (!p.eat("unsafe")) path(p, "import");
  if (p.atOpener()) p.skip();
  else if (p.eat("=")) expression(p);
}
