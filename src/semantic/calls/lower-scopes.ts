/** Lowers the constructs that bind names or change the mode: blocks, `let`, `if`, `match`, loops, closures and asserts. */
import { hasMeta } from "../../syntax/attributes.js";
import { fragmentsIn } from "../../syntax/code.js";
import type { Span } from "../../syntax/tokens.js";
import type { AttributeNode } from "../../syntax/tree/base.js";
import type { Assert, Block, Clause, Closure, Expression, If, Let, Loop } from "../../syntax/tree/expressions.js";
import type { Parameter } from "../../syntax/tree/items.js";
import { isExpression, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { lower, lowerScoped } from "./lower-expressions.js";
import type { Lowering } from "./lowering.js";
import { Builtin, OPAQUE, Op, type Value } from "./steps.js";

export function lowerConstruct(l: Lowering, node: Expression): Value {
  if (node.kind === "let-condition") {
    l.locals.bindPattern(node.pattern, lowerScoped(l, node.value));
    return Builtin.bool;
  }
  const { mark } = l.locals;
  const value = lowerInScope(l, node);
  l.locals.restore(mark);
  return value;
}

function lowerInScope(l: Lowering, node: Expression): Value {
  switch (node.kind) {
    case "block":
      return lowerBlock(l, node);
    case "if":
      return lowerIf(l, node);
    case "match":
      return lowerMatch(l, node);
    case "loop":
      lowerLoop(l, node);
      return OPAQUE;
    case "closure":
      lowerClosure(l, node);
      return Builtin.closure;
    case "quantifier": {
      const [only = OPAQUE, more] = bindParameters(l, node.parameters);
      lower(l, node.body);
      return node.keyword !== "choose" ? Builtin.bool : more === undefined ? only : OPAQUE;
    }
    case "assert":
      lowerAssert(l, node);
      return OPAQUE;
    case "assume":
      l.inContext("spec", () => lower(l, node.condition));
      return OPAQUE;
    case "atomic-call": {
      const value = lower(l, node.call);
      bindParameters(l, node.parameters);
      lowerClauses(l, node.clauses);
      l.inContext("proof", () => lower(l, node.body));
      return value;
    }
    default:
      return OPAQUE;
  }
}

function lowerBlock(l: Lowering, { modifier, statements }: Block): Value {
  if (modifier !== "proof") return lowerStatements(l, statements.nodes);
  return l.inContext("proof", () => lowerStatements(l, statements.nodes));
}

/** Returns the value of the last, unless a `;` follows it. What they bind stays in scope. Items are lowered by themselves. */
export function lowerStatements(l: Lowering, statements: readonly Node[]): Value {
  let tail = OPAQUE;
  for (const statement of statements) tail = lowerStatement(l, statement);
  return tail;
}

function lowerStatement(l: Lowering, node: Node): Value {
  if (node.kind === "attribute") lowerAttributes(l, [node]);
  else if (node.kind === "let") lowerLet(l, node);
  else if (node.kind === "clause") lowerClauses(l, [node]);
  else if (isExpression(node)) return lowerScoped(l, node);
  if (node.kind !== "expression-statement") return OPAQUE;
  const { attributes, expression, hasSemicolon } = node;
  lowerAttributes(l, attributes);
  // `proof_decl!` and a macro's repetition of `let`s declare variables for the statements after them.
  const mayDeclare = expression.kind === "macro-call" || expression.kind === "repetition";
  const value = mayDeclare ? lower(l, expression) : lowerScoped(l, expression);
  return hasSemicolon ? OPAQUE : value;
}

/** Code of no known grammar. Returns the value of the first expression. */
export function lowerFragments(l: Lowering, span: Span): Value {
  const { tokens, locals } = l;
  let first: Value | undefined;
  for (const node of fragmentsIn(l.file.tree, span, l.inVerus)) {
    const value = lowerStatement(l, node.kind === "expression-statement" ? { ...node, hasSemicolon: false } : node);
    first ??= value;
    // Macros bind names in the manner of `open_invariant!(&inv => state => { … })`.
    if (tokens.tag(node.last + 1) === "=>" && tokens.isName(node.last))
      locals.bind(tokens.name(node.last), node.last, OPAQUE);
  }
  return first ?? OPAQUE;
}

/** Only triggers and contracts hold code. */
export function lowerAttributes(l: Lowering, attributes: readonly AttributeNode[]): void {
  for (const attribute of attributes) {
    const { nodes } = attribute.contents;
    if (nodes.length > 0) l.inContext("spec", () => lowerStatements(l, nodes));
  }
}

/** Lowers an expression that must be of the type of `expected`. That type can pick a call's impl, or cause a `deref`. */
export function lowerExpected(l: Lowering, expression: Expression, expected: Value): Value {
  if (expected === OPAQUE) return lowerScoped(l, expression);
  const tails = [expression];
  for (const tail of tails) {
    if (tail.kind === "call" || tail.kind === "method-call") l.expected.set(tail, expected);
    else for (const branch of branchesOf(tail)) tails.push(branch);
  }
  const value = lowerScoped(l, expression);
  if (value >= 0 && l.writer.context === "exec") l.writer.add(Op.coerce, value, "", expected, expression.last);
  return value;
}

/** The expressions whose value is the value of the whole. */
function branchesOf(node: Expression): Expression[] {
  if (node.kind === "if") return node.otherwise ? [node.then, node.otherwise] : [];
  if (node.kind === "match") return node.arms.flatMap((arm) => (arm.kind === "match-arm" ? [arm.body] : []));
  const last = node.kind === "block" ? node.statements.nodes.at(-1) : undefined;
  return last?.kind === "expression-statement" && !last.hasSemicolon ? [last.expression] : [];
}

function lowerLet(l: Lowering, { attributes, mode, pattern, type, value, otherwise }: Let): void {
  lowerAttributes(l, attributes);
  const declared = l.typed(type);
  const initial = l.inContext(mode ? l.ghostContext : l.writer.context, () => {
    const result = value ? lowerExpected(l, value, declared) : OPAQUE;
    if (otherwise) lower(l, otherwise);
    return result;
  });
  const bound = type && type.kind !== "inferred-type" ? declared : initial;
  if (hasMeta(attributes, "cfg")) l.locals.bindPerhaps(pattern, bound);
  else l.locals.bindPattern(pattern, bound);
}

/** A loop, since a chain of `else if` can be of any length. */
function lowerIf(l: Lowering, head: If): Value {
  const { mark } = l.locals;
  let value = OPAQUE;
  for (let node: Expression | undefined = head; node; node = node.kind === "if" ? node.otherwise : undefined) {
    if (node.kind === "if") lower(l, node.condition);
    const branch = lower(l, node.kind === "if" ? node.then : node);
    if (value === OPAQUE) value = branch;
    l.locals.restore(mark);
  }
  return value;
}

function lowerMatch(l: Lowering, { subject, arms }: NodeOf<"match">): Value {
  const { locals } = l;
  const scrutinee = lower(l, subject);
  const { mark } = locals;
  let value = OPAQUE;
  for (const arm of arms) {
    if (arm.kind === "attribute") continue;
    if (arm.pattern.kind === "repetition") lower(l, arm.pattern);
    locals.bindPattern(arm.pattern, scrutinee);
    if (arm.guard) lower(l, arm.guard);
    const result = lower(l, arm.body);
    if (value === OPAQUE) value = result;
    locals.restore(mark);
  }
  return value;
}

function lowerLoop(l: Lowering, { label, pattern, iteratorName, subject, clauses, body, first }: Loop): void {
  const { writer, locals } = l;
  const value = subject ? lower(l, subject) : OPAQUE;
  if (pattern) {
    const keyword = label ? label.last + 2 : first;
    const iterator = writer.add(Op.operator, value, "into_iter", 0, keyword);
    writer.add(Op.operator, iterator, "next", 0, keyword);
    if (iteratorName) locals.bind(iteratorName.text, iteratorName.first, OPAQUE);
    locals.bindPattern(pattern, writer.add(Op.element, iterator, ""));
  }
  lowerClauses(l, clauses);
  lower(l, body);
}

function lowerClosure(l: Lowering, { parameters, result, clauses, body, isProof }: Closure): void {
  bindParameters(l, parameters);
  const { mark } = l.locals;
  if (result?.pattern) l.locals.bindPattern(result.pattern, l.typed(result.type));
  lowerClauses(l, clauses);
  l.locals.restore(mark);
  const outer = l.result;
  l.result = l.typed(result?.type);
  l.inContext(isProof ? "proof" : l.writer.context, () => lowerExpected(l, body, l.result));
  l.result = outer;
}

function lowerAssert(l: Lowering, { parameters = [], premise, condition, clauses, proof }: Assert): void {
  bindParameters(l, parameters);
  l.inContext("spec", () => {
    if (premise) lower(l, premise);
    lowerScoped(l, condition);
  });
  lowerClauses(l, clauses);
  if (proof) l.inContext("proof", () => lower(l, proof));
}

function bindParameters(l: Lowering, parameters: readonly Parameter[]): Value[] {
  return parameters.map(({ pattern, type }) => {
    const value = l.typed(type);
    if (pattern) l.locals.bindPattern(pattern, value);
    return value;
  });
}

/** The ghost parameters that a `with` declares stay in scope. */
export function lowerClauses(l: Lowering, clauses: readonly Clause[]): void {
  for (const { keyword, operands } of clauses) {
    if (keyword === "by") continue;
    l.inContext(keyword === "with" ? "proof" : "spec", () => {
      for (const operand of operands) {
        // A call's ghost output has no type, and is a variable that was declared before it.
        if (operand.kind !== "parameter") lowerStatement(l, operand);
        else if (operand.type) bindParameters(l, [operand]);
      }
    });
  }
}
