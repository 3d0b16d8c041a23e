/** The expressions that end in a block, and so need no `;` to be a statement. */
import { tagSet } from "../tags.js";
import type { AttributeNode, Lifetime } from "../tree/base.js";
import type { Block, Expression, Loop, MatchArm } from "../tree/expressions.js";
import { atInnerAttribute, attribute, outerAttributes } from "./attributes.js";
import { NONE, type Cursor } from "./cursor.js";
import { condition, expression } from "./expressions.js";
import { lifetime, name } from "./paths.js";
import { pattern } from "./patterns.js";
import { block, requiredBlock, statementExpression } from "./statements.js";
import { LOOP_CLAUSES, clauses } from "./verus.js";

const ARM_ENDS = tagSet("}", "*", "+", "?");
const KEYWORDS = tagSet("{", "if", "match", "loop", "while", "for");

export function atBlockLike(p: Cursor): boolean {
  return p.atAny(KEYWORDS) || (p.at("<lifetime>") && p.peek(1) === ":") || blockModifier(p) !== undefined;
}

function blockModifier(p: Cursor): Block["modifier"] {
  if (p.peek(p.peek(1) === "move" ? 2 : 1) !== "{") return undefined;
  const tag = p.peek();
  if (tag === "unsafe" || tag === "const" || tag === "async" || (tag === "proof" && p.isVerus)) return tag;
  // Before the 2024 edition `gen` is an ordinary name, as in `match gen { … }`.
  return p.atWord("try") ? "try" : p.atWord("gen") && p.peek(1) === "move" ? "gen" : undefined;
}

export function blockLike(p: Cursor): Expression {
  const first = p.position;
  const label = lifetime(p);
  if (label) p.expect(":");
  const tag = p.peek();
  if (tag === "loop" || tag === "while" || tag === "for") return loop(p, first, label, tag);
  if (tag === "if" && !label) return ifChain(p);
  if (tag === "match" && !label) return match(p);
  const modifier = blockModifier(p);
  if (modifier) p.position += p.peek(1) === "move" ? 2 : 1;
  return p.at("{") ? block(p, first, label, modifier) : p.missing("a loop or a block");
}

/** A loop, since a chain of `else if` can be longer than the nesting limit. */
function ifChain(p: Cursor): Expression {
  const branches: { first: number; test: Expression; then: Expression }[] = [];
  let hasElse: boolean;
  do {
    branches.push({ first: p.position++, test: condition(p), then: requiredBlock(p) });
    hasElse = p.eat("else");
  } while (hasElse && p.at("if"));
  let chain = hasElse ? requiredBlock(p) : undefined;
  for (const { first, test, then } of branches.reverse())
    chain = p.finish<Expression>(first, { kind: "if", condition: test, then, otherwise: chain });
  return chain ?? p.missing("`if`");
}

function match(p: Cursor): Expression {
  const first = p.position++;
  const subject = condition(p);
  if (!p.at("{")) p.complain("expected `{`");
  return p.finish(first, { kind: "match", subject, arms: p.at("{") ? p.inGroup(matchArms) : NONE });
}

function matchArms(p: Cursor): (MatchArm | AttributeNode)[] {
  const arms: (MatchArm | AttributeNode)[] = [];
  while (!p.atEnd()) {
    const first = p.position;
    const inner = atInnerAttribute(p) ? attribute(p) : undefined;
    arms.push(inner ?? matchArm(p));
    if (inner || p.atEnd() || p.eat(",")) continue;
    // An arm that is a block needs no comma, and nor does a repetition of arms.
    if (p.position > first && p.tokens.isIn(p.position - 1, ARM_ENDS)) continue;
    p.complain("expected `,`");
    if (p.position === first) p.skip();
  }
  return arms;
}

function matchArm(p: Cursor): MatchArm {
  const first = p.position;
  const attributes = outerAttributes(p);
  const bound = pattern(p);
  const guard = p.eat("if") ? expression(p) : undefined;
  const isRepetition = bound.kind === "repetition" && !p.at("=>");
  if (!isRepetition) p.expect("=>");
  const body = !isRepetition ? statementExpression(p) : p.finish<Expression>(p.position, { kind: "error" });
  return p.finish(first, { kind: "match-arm", attributes, pattern: bound, guard, body });
}

export function loop(p: Cursor, first: number, label: Lifetime | undefined, keyword: Loop["keyword"]): Loop {
  p.position++;
  const bound = keyword === "for" ? pattern(p) : undefined;
  if (bound) p.expect("in");
  const iteratorName = bound && p.atName() && p.peek(1) === ":" ? name(p) : undefined;
  if (iteratorName) p.expect(":");
  const subject = keyword === "loop" ? undefined : condition(p);
  return p.finish(first, {
    kind: "loop",
    label,
    keyword,
    pattern: bound,
    iteratorName,
    subject,
    clauses: clauses(p, LOOP_CLAUSES),
    body: requiredBlock(p),
  });
}
