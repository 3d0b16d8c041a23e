/** What Verus adds to Rust's expressions and signatures. None of its words is reserved. */
import { tagSet, type Tag, type TagSet } from "../tags.js";
import type { Assert, Clause, Expression } from "../tree/expressions.js";
import type { Parameter } from "../tree/items.js";
import type { Node, NodeOf } from "../tree/nodes.js";
import { NONE, type Cursor } from "./cursor.js";
import { Precedence, condition, expression, expressionAbove, type Setting } from "./expressions.js";
import { soleExpression } from "./fragments.js";
import { barParameters, parameter } from "./operands.js";
import { lifetime, name } from "./paths.js";
import { block, requiredBlock } from "./statements.js";
import { result } from "./types.js";

// prettier-ignore
const CONTRACT_WORDS = [
  "requires", "recommends", "ensures", "default_ensures", "returns", "decreases", "opens_invariants", "no_unwind",
] as const;
const LOOP_WORDS = ["invariant", "invariant_except_break", "invariant_ensures", "ensures", "decreases"] as const;

export const FUNCTION_CLAUSES = tagSet("by", "with", "atomically", ...CONTRACT_WORDS);
export const LOOP_CLAUSES = tagSet(...LOOP_WORDS);
export const CLOSURE_CLAUSES = tagSet("requires", "ensures");
const ATTRIBUTE_CLAUSES = tagSet("by", "with", ...CONTRACT_WORDS, ...LOOP_WORDS);
const ATOMIC_CLAUSES = tagSet("requires", "ensures", "outer_mask", "inner_mask");
const TAILS = tagSet("via", "when");
/** No condition of a clause starts with one of these. */
const STOP_WORDS = tagSet(...CONTRACT_WORDS, ...LOOP_WORDS, "via", "when", "outer_mask", "inner_mask");
const TAKE_ONE_OPERAND = tagSet("opens_invariants", "outer_mask", "inner_mask", "via", "when");
/** After one of these, `ghost` or `tracked` is a name. */
const AFTER_NAME = tagSet(":", "::", ",", "=", ";", "|", "<", ">", "@", "{", "<end>");

/** Takes `ghost` or `tracked` before a pattern, a field or a type. */
export function modeWord(p: Cursor): "ghost" | "tracked" | undefined {
  const tag = p.peek();
  if ((tag !== "ghost" && tag !== "tracked") || p.peek(1) === "<end>" || p.atAny(AFTER_NAME, 1)) return undefined;
  p.position++;
  return tag;
}

export function atClause(p: Cursor): boolean {
  return p.isVerus && p.atAny(STOP_WORDS);
}

/** Clauses are Verus wherever they stand. */
export function clauses(p: Cursor, words: TagSet): readonly Clause[] {
  if (!p.atAny(words)) return NONE;
  const { isVerus } = p;
  const list: Clause[] = [];
  p.isVerus = true;
  while (p.atAny(words)) list.push(clause(p, words === FUNCTION_CLAUSES || words === ATTRIBUTE_CLAUSES));
  p.isVerus = isVerus;
  return list;
}

function clause(p: Cursor, isOfFunction: boolean): Clause {
  const first = p.position;
  const keyword = p.peek();
  const takesOne = p.atAny(TAKE_ONE_OPERAND);
  p.position++;
  const operands = takesOne ? [condition(p)] : clauseOperands(p, keyword, isOfFunction);
  p.eat(",");
  const isTail = keyword === "via" || keyword === "when";
  while (!isTail && p.atAny(TAILS)) operands.push(clause(p, false));
  return p.finish(first, { kind: "clause", keyword, operands });
}

function clauseOperands(p: Cursor, keyword: Tag, isOfFunction: boolean): Clause["operands"][number][] {
  if (keyword === "by") return p.at("(") ? p.groupList(expression) : [];
  if (keyword === "with") return ghostParameters(p);
  if (keyword === "atomically") return atomicSpecification(p);
  const conditions: Expression[] = [];
  while (!p.atEnd() && !p.at(";") && !p.at(",") && !p.atAny(STOP_WORDS)) {
    // Only in a function's clauses can a block be a condition, and a comma must then follow it.
    const isBody = p.at("{") && !(isOfFunction && p.tokens.tag(p.tokens.next(p.position)) === ",");
    if (isBody) break;
    const isRepetition = p.atRepetition();
    conditions.push(condition(p));
    if (!p.eat(",") && !isRepetition && !p.atRepetition()) break;
  }
  return conditions;
}

/** `with Tracked(a): Tracked<A> -> b: Ghost<B>` */
function ghostParameters(p: Cursor): Parameter[] {
  const parameters: Parameter[] = [];
  p.eat("->");
  while (!p.atEnd() && !p.at("{") && !p.at(";") && !p.atAny(STOP_WORDS)) {
    parameters.push(parameter(p));
    const hasComma = p.eat(",");
    if (!p.eat("->") && !hasComma) break;
  }
  return parameters;
}

/** `(update) { type Name, (old: A) -> (new: B), requires … }` */
function atomicSpecification(p: Cursor): (Parameter | Clause)[] {
  const update = p.at("(") ? p.groupList(parameter) : [];
  if (!p.at("{")) return update;
  return p.inGroup(() => {
    if (p.eat("type")) name(p);
    p.eat(",");
    const inputs = p.at("(") ? p.groupList(parameter) : [];
    const outputs = p.eat("->") && p.at("(") ? p.groupList(parameter) : [];
    p.eat(",");
    return [...update, ...inputs, ...outputs, ...clauses(p, ATOMIC_CLAUSES)];
  });
}

/** The arguments of `#[verus_spec]`: a result's name and clauses, or on a call, `with` and ghost arguments. */
export function specificationAttribute(p: Cursor): Node[] {
  if (p.at("with") && !hasTypedParameter(p)) return [ghostArguments(p)];
  const isNamed = !p.atEnd() && !p.atAny(ATTRIBUTE_CLAUSES);
  const nodes = isNamed ? [parameter(p)] : [];
  if (isNamed) p.expect("=>");
  return [...nodes, ...clauses(p, ATTRIBUTE_CLAUSES)];
}

function hasTypedParameter(p: Cursor): boolean {
  const trial = p.trial();
  trial.position++;
  return trial.at("->") || parameter(trial).type !== undefined;
}

/** `with Tracked(a), Ghost(b) => outputs |= pattern` */
function ghostArguments(p: Cursor): Clause {
  const first = p.position++;
  const operands: (Expression | Parameter)[] = [];
  while (!p.atEnd() && !p.at("=>") && !p.at("|=")) {
    operands.push(expressionAbove(p, Precedence.range, "anywhere"));
    if (!p.eat(",")) break;
  }
  while (p.eat("=>") || p.eat("|=") || (p.eat(",") && !p.atEnd())) operands.push(parameter(p));
  return p.finish(first, { kind: "clause", keyword: "with", operands });
}

export function atAssertion(p: Cursor): boolean {
  return p.isVerus && p.at("assert") && (p.peek(1) === "(" || p.peek(1) === "forall");
}

/** The operand that a Verus word starts here, if one does. */
export function verusOperand(p: Cursor, setting: Setting): Expression | undefined {
  const first = p.position;
  const tag = p.peek();
  const following = p.peek(1);
  if (atAssertion(p)) return assertion(p);
  if ((tag === "forall" || tag === "exists" || tag === "choose") && (following === "|" || following === "||")) {
    p.position++;
    const parameters = barParameters(p);
    return p.finish<Expression>(first, {
      kind: "quantifier",
      keyword: tag,
      parameters,
      body: expressionAbove(p, Precedence.assignment, setting),
    });
  }
  if (following !== "(") return undefined;
  if (p.eat("assume")) return p.finish<Expression>(first, { kind: "assume", condition: p.inGroup(soleExpression) });
  if (tag !== "reveal" && tag !== "reveal_with_fuel" && tag !== "hide") return undefined;
  p.position++;
  return p.finish<Expression>(first, { kind: "reveal", keyword: tag, arguments: p.groupList(expression) });
}

export function assertion(p: Cursor): Assert {
  const first = p.position++;
  const parameters = p.eat("forall") ? barParameters(p) : undefined;
  const head = parameters ? condition(p) : p.inGroup(soleExpression);
  const conclusion = parameters && p.eat("implies") ? condition(p) : undefined;
  const hasProof = p.eat("by");
  return p.finish(first, {
    kind: "assert",
    parameters,
    premise: conclusion && head,
    condition: conclusion ?? head,
    prover: hasProof && p.at("(") ? p.inGroup(name) : undefined,
    clauses: hasProof ? clauses(p, CLOSURE_CLAUSES) : NONE,
    proof: hasProof && p.at("{") ? block(p) : undefined,
  });
}

export function atAtomicCall(p: Cursor): boolean {
  return (
    p.isVerus &&
    p.peek(p.at("<lifetime>") && p.peek(1) === ":" ? 2 : 0) === "atomically" &&
    p.tokens.tag(p.position - 1) === ")"
  );
}

/** `'label: atomically loop |update| -> Type invariant … { … }` after a call. */
export function atomicTail(p: Cursor): Pick<NodeOf<"atomic-call">, "parameters" | "result" | "clauses" | "body"> {
  if (lifetime(p)) p.expect(":");
  p.position++;
  p.eat("loop");
  return { parameters: barParameters(p), result: result(p), clauses: clauses(p, LOOP_CLAUSES), body: requiredBlock(p) };
}
