/** Operators, by precedence climbing. `operands.ts` has what they apply to. */
import { tagSet, type Tag } from "../tags.js";
import type { BinaryOperator, Expression, UnaryOperator } from "../tree/expressions.js";
import { anyAttributes } from "./attributes.js";
import { NONE, type Cursor } from "./cursor.js";
import { soleExpression } from "./fragments.js";
import { genericArguments } from "./generics.js";
import { atExpression, operand } from "./operands.js";
import { fieldName, name } from "./paths.js";
import { singlePattern } from "./patterns.js";
import { typeWithoutPlus } from "./types.js";
import { atAtomicCall, atomicTail } from "./verus.js";

/** Loosest first. */
export const enum Precedence {
  disjunct = 1,
  conjunct,
  assignment,
  range,
  equivalence,
  converse,
  implication,
  or,
  and,
  comparison,
  bitOr,
  bitXor,
  bitAnd,
  shift,
  sum,
  product,
  cast,
  test,
}

type Infix = BinaryOperator | "&&&" | "|||" | ".." | "..=" | "as" | "is" | "!is" | "matches";

const LEVELS: readonly (readonly [Precedence, ...Infix[]])[] = [
  [Precedence.disjunct, "|||"],
  [Precedence.conjunct, "&&&"],
  [Precedence.assignment, "=", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>="],
  [Precedence.range, "..", "..="],
  [Precedence.equivalence, "<==>"],
  [Precedence.converse, "<=="],
  [Precedence.implication, "==>"],
  [Precedence.or, "||"],
  [Precedence.and, "&&"],
  [Precedence.comparison, "==", "!=", "<", "<=", ">", ">=", "===", "!==", "=~=", "!~=", "=~~=", "!~~="],
  [Precedence.bitOr, "|"],
  [Precedence.bitXor, "^"],
  [Precedence.bitAnd, "&"],
  [Precedence.shift, "<<", ">>"],
  [Precedence.sum, "+", "-"],
  [Precedence.product, "*", "/", "%"],
  [Precedence.cast, "as"],
  [Precedence.test, "is", "!is", "has", "!has", "matches"],
];

interface InfixOperator {
  readonly spelling: Infix;
  readonly precedence: Precedence;
  /** In tokens. */
  readonly length: number;
}

const SPLIT_BY_LEXER: Partial<Record<Infix, number>> = {
  "<<": 2,
  "<<=": 2,
  ">=": 2,
  ">>": 2,
  ">>=": 3,
  "!is": 2,
  "!has": 2,
};
const INFIX = new Map<string, InfixOperator>(
  LEVELS.flatMap(([precedence, ...spellings]) =>
    spellings.map((spelling) => [spelling, { spelling, precedence, length: SPLIT_BY_LEXER[spelling] ?? 1 }] as const),
  ),
);
const POSTFIX_STARTS = tagSet(".", "?", "@", "->");

/** In a condition, a `{` after a path opens the body, not a struct literal. */
export type Setting = "anywhere" | "condition";

export function expression(p: Cursor): Expression {
  return expressionAbove(p, Precedence.disjunct, "anywhere");
}

export function condition(p: Cursor): Expression {
  return expressionAbove(p, Precedence.disjunct, "condition");
}

/** An expression whose operators bind at least as tightly as `least`. */
export function expressionAbove(p: Cursor, least: Precedence, setting: Setting): Expression {
  return p.nested(setting === "condition" ? climbInCondition : climbAnywhere, least);
}

const climbAnywhere = (p: Cursor, least: Precedence): Expression => climb(p, least, "anywhere");
const climbInCondition = (p: Cursor, least: Precedence): Expression => climb(p, least, "condition");

function climb(p: Cursor, least: Precedence, setting: Setting): Expression {
  const first = p.position;
  const tag = p.peek();
  if (tag === "#" && p.peek(1) === "!") {
    // An inner attribute, such as a quantifier's trigger, is about the whole expression.
    const attributes = anyAttributes(p);
    return p.finish(first, { kind: "attributed", attributes, expression: expressionAbove(p, least, setting) });
  }
  const isBullet = (tag === "&&&" || tag === "|||") && p.isVerus;
  if (isBullet) return continueInfix(p, first, bullets(p, first, tag, undefined, setting), least, setting);
  const left = tag === ".." || tag === "..=" ? range(p, first, undefined, setting) : prefixed(p, setting);
  return continueInfix(p, first, left, least, setting);
}

/** Applies the operators that follow an operand which starts at `first`. */
export function continueInfix(
  p: Cursor,
  first: number,
  start: Expression,
  least: Precedence,
  setting: Setting,
): Expression {
  let left = start;
  for (let next = infixAt(p); next && next.precedence >= least && p.position > first; next = infixAt(p)) {
    left = applyInfix(p, first, left, next, setting);
  }
  return left;
}

function infixAt(p: Cursor): InfixOperator | undefined {
  const tag = p.peek();
  if (tag === "<" || tag === ">") return INFIX.get(joinedAngles(p, tag));
  if (tag === "!")
    return p.isVerus && (p.peek(1) === "is" || p.peek(1) === "has") ? INFIX.get(`!${p.peek(1)}`) : undefined;
  return p.isVerus || !p.atName() ? INFIX.get(tag) : undefined;
}

/** The lexer leaves `<` and `>` apart for the sake of generics. */
function joinedAngles(p: Cursor, tag: "<" | ">"): string {
  const following = p.touches(1) ? p.peek(1) : undefined;
  if (tag === "<") return following === "<" ? "<<" : following === "<=" ? "<<=" : tag;
  if (following === ">") return p.peek(2) === "=" && p.touches(2) ? ">>=" : ">>";
  return following === "=" ? ">=" : tag;
}

function applyInfix(p: Cursor, first: number, left: Expression, operator: InfixOperator, setting: Setting): Expression {
  const { spelling, precedence, length } = operator;
  if (spelling === "&&&" || spelling === "|||") return bullets(p, first, spelling, left, setting);
  if (spelling === ".." || spelling === "..=") return range(p, first, left, setting);
  p.position += length;
  if (spelling === "as") return p.finish(first, { kind: "cast", operand: left, type: typeWithoutPlus(p) });
  if (spelling === "matches") return p.finish(first, { kind: "matches", operand: left, pattern: singlePattern(p) });
  if (spelling === "is" || spelling === "!is")
    return p.finish(first, { kind: "is", operand: left, isNegated: spelling === "!is", variant: name(p) });
  const groupsRight = precedence === Precedence.assignment || precedence === Precedence.implication;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- The levels are consecutive numbers.
  const right = expressionAbove(p, groupsRight ? precedence : precedence + 1, setting);
  return p.finish(first, { kind: "binary", operator: spelling, left, right });
}

function bullets(
  p: Cursor,
  first: number,
  operator: "&&&" | "|||",
  head: Expression | undefined,
  setting: Setting,
): Expression {
  const operands = head ? [head] : [];
  const tighter = operator === "|||" ? Precedence.conjunct : Precedence.assignment;
  while (p.eat(operator)) operands.push(expressionAbove(p, tighter, setting));
  return p.finish(first, { kind: "bullets", operator, operands });
}

function range(p: Cursor, first: number, from: Expression | undefined, setting: Setting): Expression {
  const isInclusive = p.at("..=");
  p.position++;
  const hasEnd = isInclusive || atExpression(p, setting);
  const to = hasEnd ? expressionAbove(p, Precedence.equivalence, setting) : undefined;
  return p.finish(first, { kind: "range", from, isInclusive, to });
}

function prefixed(p: Cursor, setting: Setting): Expression {
  const first = p.position;
  const tag = p.peek();
  const attributes = tag === "#" ? anyAttributes(p) : NONE;
  if (attributes.length > 0)
    return p.finish(first, { kind: "attributed", attributes, expression: p.nested(prefixed, setting) });
  if (tag === "&" || tag === "&&" || tag === "&&&") return borrow(p, tag, setting);
  if (tag !== "-" && tag !== "!" && tag !== "*") return continuePostfix(p, first, operand(p, setting));
  p.position++;
  return p.finish(first, { kind: "unary", operator: tag, operand: p.nested(prefixed, setting) });
}

/** The lexer joins `&&` and `&&&`, which here are two or three borrows. */
function borrow(p: Cursor, tag: Tag, setting: Setting): Expression {
  const first = p.position++;
  const isRaw = p.at("raw") && (p.peek(1) === "const" || p.peek(1) === "mut");
  if (isRaw) p.position += 2;
  const operator: UnaryOperator = isRaw ? "&raw" : p.eat("mut") ? "&mut" : "&";
  let result = p.finish<Expression>(first, { kind: "unary", operator, operand: p.nested(prefixed, setting) });
  for (let outer = 1; outer < tag.length; outer++)
    result = p.finish(first, { kind: "unary", operator: "&", operand: result });
  return result;
}

/** Whether an expression that began like a statement, such as a `match`, goes on. */
export function atPostfixOperator(p: Cursor): boolean {
  return p.atAny(POSTFIX_STARTS);
}

export function continuePostfix(p: Cursor, first: number, start: Expression): Expression {
  let left = start;
  while (p.position > first) {
    const tag = p.peek();
    if (tag === "(") left = p.finish(first, { kind: "call", callee: left, arguments: p.groupList(expression) });
    else if (tag === "[") left = p.finish(first, { kind: "index", operand: left, index: p.inGroup(soleExpression) });
    else if (tag === "." || (tag === "->" && p.isVerus)) left = member(p, first, left, tag);
    else if (tag === "?" || (tag === "@" && p.isVerus)) left = postfix(p, first, left, tag, 1);
    else if (atAtomicCall(p)) left = p.finish(first, { kind: "atomic-call", call: left, ...atomicTail(p) });
    else break;
  }
  return left;
}

function postfix(
  p: Cursor,
  first: number,
  left: Expression,
  operator: "?" | "@" | "await",
  length: number,
): Expression {
  p.position += length;
  return p.finish(first, { kind: "postfix", operand: left, operator });
}

function member(p: Cursor, first: number, left: Expression, operator: "." | "->"): Expression {
  // In the 2015 edition a method can be named `await`.
  if (p.peek(1) === "await" && p.peek(2) !== "(") return postfix(p, first, left, "await", 2);
  p.position++;
  const own = fieldName(p);
  const hasTurbofish = p.at("::") && p.peek(1) === "<" && p.eat("::");
  const generics = hasTurbofish ? genericArguments(p) : NONE;
  if (operator === "->" || !p.at("(") || p.tokens.tag(own.first) === "<number>")
    return p.finish(first, { kind: "field", operand: left, operator, name: own });
  return p.finish(first, {
    kind: "method-call",
    receiver: left,
    name: own,
    generics,
    arguments: p.groupList(expression),
  });
}
