/** The expressions that are not made by an operator. */
import { skipAngles } from "../shapes.js";
import { tagSet, type Tag } from "../tags.js";
import type { Path } from "../tree/base.js";
import type { Closure, Expression, FieldValue, Literal } from "../tree/expressions.js";
import type { Parameter } from "../tree/items.js";
import { outerAttributes } from "./attributes.js";
import { atBlockLike, blockLike } from "./control-flow.js";
import { NONE, type Cursor } from "./cursor.js";
import { Precedence, expression, expressionAbove, type Setting } from "./expressions.js";
import { soleExpression } from "./fragments.js";
import { binder } from "./generics.js";
import { atMacroArguments, macroCall, repetition } from "./macros.js";
import { atPath, fieldName, lifetime, path } from "./paths.js";
import { pattern, singlePattern } from "./patterns.js";
import { requiredBlock } from "./statements.js";
import { result, type } from "./types.js";
import { CLOSURE_CLAUSES, atClause, clauses, modeWord, verusOperand } from "./verus.js";

const LITERAL_TYPES: Partial<Record<Tag, Literal["type"]>> = {
  "<number>": "number",
  "<string>": "string",
  "<char>": "char",
  true: "bool",
  false: "bool",
};
// prettier-ignore
const EXPRESSION_STARTS = tagSet(
  "<number>", "<string>", "<char>", "<lifetime>", "true", "false", "(", "[", "{", "-", "!", "*", "&", "&&", "|", "||",
  "..", "..=", "#", "$", "_", "if", "match", "loop", "while", "for", "unsafe", "const", "static", "move", "let", "return",
  "break", "continue",
);
const PARAMETERS_ENDS = tagSet("|", ";");
const CLOSURE_PREFIXES = tagSet("static", "const", "async", "move");

export function atLiteral(p: Cursor): boolean {
  return LITERAL_TYPES[p.peek()] !== undefined;
}

/** A pattern or a generic argument may have a minus sign before it. */
export function literal(p: Cursor): Literal {
  const first = p.position;
  p.eat("-");
  const literalType = LITERAL_TYPES[p.peek()];
  if (literalType) p.position++;
  else p.complain("expected a literal");
  const text = p.tokens.canonical({ first, last: p.position - 1 });
  return p.finish(first, { kind: "literal", type: literalType ?? "number", text });
}

/** Whether an optional operand is there, as after `return` or `..`. */
export function atExpression(p: Cursor, setting: Setting): boolean {
  if (setting === "condition" && (p.at("{") || atClause(p))) return false;
  return p.atAny(EXPRESSION_STARTS) || atPath(p);
}

export function operand(p: Cursor, setting: Setting): Expression {
  const first = p.position;
  const tag = p.peek();
  if (tag === "<ident>" && !atJumpWord(p) && !atBlockLike(p)) return pathExpression(p, setting);
  if (atLiteral(p)) return literal(p);
  if (tag === "(") return tuple(p);
  if (p.atRepetition()) return repetition(p);
  if (atClosure(p)) return closure(p, setting);
  if (atBlockLike(p)) return blockLike(p);
  if (tag === "return" || tag === "break" || tag === "continue") return jump(p, tag, setting);
  if (atJumpWord(p)) return jump(p, p.atWord("yield") ? "yield" : "become", setting);
  if (p.eat("_")) return p.finish(first, { kind: "underscore" });
  if (p.eat("let")) {
    const bound = pattern(p);
    p.expect("=");
    return p.finish(first, {
      kind: "let-condition",
      pattern: bound,
      value: expressionAbove(p, Precedence.comparison, setting),
    });
  }
  const ghost = p.isVerus ? verusOperand(p, setting) : undefined;
  if (ghost) return ghost;
  // In a macro's own grammar a `<` may be a stray operator, and the code after it is no type.
  const isStray = tag === "<" && p.tokens.tag(skipAngles(p.tokens, first)) !== "::";
  if (atPath(p) && !isStray) return pathExpression(p, setting);
  return tag === "[" ? array(p) : p.missing("an expression");
}

function atJumpWord(p: Cursor): boolean {
  return p.atWord("yield") || p.atWord("become");
}

function jump(p: Cursor, keyword: (Expression & { kind: "jump" })["keyword"], setting: Setting): Expression {
  const first = p.position++;
  const label = p.peek(1) === ":" ? undefined : lifetime(p);
  const hasValue = keyword !== "continue" && atExpression(p, setting);
  const value = hasValue ? expressionAbove(p, Precedence.assignment, setting) : undefined;
  return p.finish(first, { kind: "jump", keyword, label, value });
}

function pathExpression(p: Cursor, setting: Setting): Expression {
  const named = path(p, "expression");
  if (atMacroArguments(p)) return macroCall(p, named);
  return p.at("{") && setting === "anywhere" ? structLiteral(p, named) : named;
}

function structLiteral(p: Cursor, named: Path): Expression {
  const fields: FieldValue[] = [];
  let base: Expression | undefined;
  p.groupList(() => {
    if (!p.eat("..")) fields.push(fieldValue(p));
    else if (!p.atEnd()) base = soleExpression(p);
  });
  return p.finish(named.first, { kind: "struct-literal", path: named, fields, base });
}

function fieldValue(p: Cursor): FieldValue {
  const first = p.position;
  const attributes = outerAttributes(p);
  const own = p.peek(p.at("$") ? 2 : 1) === ":" ? fieldName(p) : undefined;
  if (own) p.expect(":");
  else if (!p.atName() && !p.at("$")) p.complain("expected a field");
  return p.finish(first, {
    kind: "field-value",
    attributes,
    name: own,
    value: expression(p),
  });
}

function tuple(p: Cursor): Expression {
  const first = p.position;
  const elements = p.groupList(expression);
  const [only] = elements;
  const isTuple = !only || elements.length > 1 || p.tokens.tag(only.last + 1) === ",";
  return p.finish(first, isTuple ? { kind: "tuple", elements } : { kind: "parenthesized", expression: only });
}

function array(p: Cursor): Expression {
  const first = p.position;
  let length: Expression | undefined;
  const elements = p.groupList(() => {
    const element = expression(p);
    if (p.eat(";")) length = soleExpression(p);
    return element;
  });
  return p.finish(first, { kind: "array", elements, length });
}

export function atClosure(p: Cursor): boolean {
  if (p.at("for")) return p.peek(1) === "<" && (p.peek(2) === "<lifetime>" || p.peek(2) === ">");
  let ahead = 0;
  while (ahead < 3 && p.atAny(CLOSURE_PREFIXES, ahead)) ahead++;
  if (p.isVerus && p.peek(ahead) === "proof_fn") return true;
  if (p.peek(ahead) !== "|") return p.peek(ahead) === "||";
  // In a macro, a lone `|` may be an operator whose left side stands elsewhere.
  return p.tokens.tag(p.tokens.findOuter(PARAMETERS_ENDS, p.position + ahead + 1, p.limit)) === "|";
}

function closure(p: Cursor, setting: Setting): Closure {
  const first = p.position;
  const lifetimes = binder(p);
  while (p.atAny(CLOSURE_PREFIXES)) p.position++;
  const isProof = p.eat("proof_fn");
  if (isProof && p.at("[")) p.skip();
  const parameters = barParameters(p);
  const output = result(p);
  const contract = p.isVerus ? clauses(p, CLOSURE_CLAUSES) : NONE;
  const needsBlock = output !== undefined || contract.length > 0;
  const body = needsBlock ? requiredBlock(p) : expressionAbove(p, Precedence.assignment, setting);
  return p.finish(first, {
    kind: "closure",
    binder: lifetimes,
    isProof,
    parameters,
    result: output,
    clauses: contract,
    body,
  });
}

/** The parameters of a closure or quantifier, with their bars. */
export function barParameters(p: Cursor): readonly Parameter[] {
  if (p.eat("||") || !p.expect("|")) return NONE;
  const parameters: Parameter[] = [];
  while (!p.atEnd() && !p.at("|")) {
    parameters.push(parameter(p));
    if (!p.eat(",")) break;
  }
  p.expect("|");
  return parameters;
}

/** A pattern, with a type if it has one. */
export function parameter(p: Cursor): Parameter {
  const first = p.position;
  const attributes = outerAttributes(p);
  const mode = modeWord(p);
  const bound = singlePattern(p);
  const hasType = p.eat(":") && !p.eat("...");
  return p.finish(first, { kind: "parameter", attributes, mode, pattern: bound, type: hasType ? type(p) : undefined });
}
