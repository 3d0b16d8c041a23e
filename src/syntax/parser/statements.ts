/** Blocks and statements. */
import type { AttributeNode, Lifetime } from "../tree/base.js";
import type { Block, Expression, Let, Statement } from "../tree/expressions.js";
import { atInnerAttribute, attribute, outerAttributes } from "./attributes.js";
import { atBlockLike, blockLike } from "./control-flow.js";
import type { Cursor } from "./cursor.js";
import { Precedence, atPostfixOperator, continueInfix, continuePostfix, expression } from "./expressions.js";
import { itemHeader } from "./headers.js";
import { itemAfter } from "./items.js";
import { atBracedMacro } from "./macros.js";
import { atClosure, operand } from "./operands.js";
import { pattern } from "./patterns.js";
import { type } from "./types.js";
import { atAssertion, modeWord } from "./verus.js";

/** The block that opens here. `first` is its label or modifier, if it has one. */
export function block(p: Cursor, first = p.position, label?: Lifetime, modifier?: Block["modifier"]): Block {
  return p.finish(first, { kind: "block", label, modifier, statements: p.defer(statements) });
}

export function requiredBlock(p: Cursor): Expression {
  return p.at("{") ? block(p) : p.missing("`{`");
}

/** Up to the end of the group. */
export function statements(p: Cursor): (Statement | AttributeNode)[] {
  const list: (Statement | AttributeNode)[] = [];
  while (!p.atEnd()) {
    if (p.eat(";")) continue;
    const first = p.position;
    const next = (atInnerAttribute(p) ? attribute(p) : undefined) ?? statement(p);
    if (p.position > first) list.push(next);
    else list.push(p.finish<Statement>(p.position++, { kind: "error" }));
  }
  return list;
}

export function statement(p: Cursor): Statement {
  const first = p.position;
  const attributes = outerAttributes(p);
  if (p.at("let")) return letStatement(p, first, attributes);
  const header = itemHeader(p, attributes);
  if (header) return itemAfter(p, first, header);
  const value = statementExpression(p);
  const hasSemicolon = p.position > first && p.eat(";");
  const needsSemicolon = !p.atEnd() && p.tokens.tag(p.position - 1) !== "}" && value.kind !== "repetition";
  if (!hasSemicolon && needsSemicolon) p.complain("expected `;`");
  return p.finish(first, { kind: "expression-statement", attributes, expression: value, hasSemicolon });
}

/** At the start of a statement or match arm, an expression that ends in a block takes no binary operator. */
export function statementExpression(p: Cursor): Expression {
  const first = p.position;
  const isBlockLike = atBlockLike(p) && !atClosure(p);
  if (!isBlockLike && !atBracedMacro(p) && !atAssertion(p)) return expression(p);
  const head = isBlockLike ? p.nested(blockLike, undefined) : p.nested(operand, "anywhere");
  if (!atPostfixOperator(p)) return head;
  return continueInfix(p, first, continuePostfix(p, first, head), Precedence.disjunct, "anywhere");
}

function letStatement(p: Cursor, first: number, attributes: readonly AttributeNode[]): Let {
  p.position++;
  const fields = {
    mode: modeWord(p),
    pattern: pattern(p),
    type: p.eat(":") ? type(p) : undefined,
    value: p.eat("=") ? expression(p) : undefined,
    otherwise: p.eat("else") ? requiredBlock(p) : undefined,
  };
  p.expect(";");
  return p.finish(first, { kind: "let", attributes, ...fields });
}
