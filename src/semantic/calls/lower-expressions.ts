/** Lowers expressions to steps. `lower-scopes.ts` has the constructs that bind names or change the mode. */
import { PROOF_MACROS, QUOTING_MACROS } from "../../syntax/known-macros.js";
import type { MacroCall, Path } from "../../syntax/tree/base.js";
import type { Expression } from "../../syntax/tree/expressions.js";
import type { NodeOf } from "../../syntax/tree/nodes.js";
import { pathText } from "../../syntax/tree/text.js";
import { MACRO_TYPES } from "../std/library.js";
import { isCapitalised } from "./locals.js";
import { lowerAttributes, lowerConstruct, lowerFragments, lowerStatements } from "./lower-scopes.js";
import type { Lowering } from "./lowering.js";
import { meaningOf } from "./operators.js";
import { ANY_COUNT, Builtin, Flag, OPAQUE, Op, type Value } from "./steps.js";

const LITERAL_TYPES = { number: Builtin.number, string: Builtin.str, char: Builtin.char, bool: Builtin.bool };
/** Above real code, and well below what the stack allows. */
const MAX_DEPTH = 400;

export function lower(l: Lowering, expression: Expression): Value {
  if (l.depth >= MAX_DEPTH) return l.postpone(() => lower(l, expression));
  l.depth++;
  // A chain of operators or methods nests to the left without limit, so it is walked in a loop.
  const { chain } = l;
  const outer = chain.length;
  let head = expression;
  for (let left = leftOperand(head); left; left = leftOperand(head)) {
    chain.push(head);
    head = left;
  }
  let value = lowerHead(l, head);
  while (chain.length > outer) value = lowerLink(l, chain.pop(), value);
  l.depth--;
  return value;
}

function leftOperand(node: Expression): Expression | undefined {
  switch (node.kind) {
    case "binary":
      return node.left;
    case "method-call":
      return node.receiver;
    case "call":
      return node.callee.kind === "path" ? undefined : node.callee;
    case "field":
    case "index":
    case "postfix":
    case "cast":
    case "is":
    case "matches":
      return node.operand;
    default:
      return undefined;
  }
}

/** `left` is the value of the node's left operand. */
function lowerLink(l: Lowering, node: Expression | undefined, left: Value): Value {
  const { writer } = l;
  switch (node?.kind) {
    case "binary":
      return lowerBinary(l, node, left);
    case "method-call":
      lowerAll(l, node.arguments);
      if (node.name.text.startsWith("$")) return OPAQUE;
      return writer.add(Op.method, left, node.name.text, countOf(l, node.arguments), node.name.first);
    case "call":
      lowerAll(l, node.arguments);
      return OPAQUE;
    case "field":
      return left === OPAQUE ? OPAQUE : writer.add(Op.field, left, node.name.text);
    case "index": {
      lowerAll(l, [node.index]);
      const method = writer.context === "exec" ? "index" : "spec_index";
      const element = writer.add(Op.operator, left, method, 1, node.operand.last + 1);
      return node.index.kind === "range" ? left : element;
    }
    case "postfix":
      if (node.operator === "@") return l.inContext("spec", () => writer.add(Op.method, left, "view", 0, node.last));
      return node.operator === "?" ? writer.add(Op.unwrap, left, "") : OPAQUE;
    case "cast":
      return l.typed(node.type);
    case "matches":
      // How far its names reach depends on the operators around it.
      l.locals.bindPerhaps(node.pattern, left);
      return Builtin.bool;
    default:
      return Builtin.bool;
  }
}

function lowerBinary(l: Lowering, { operator, left, right }: NodeOf<"binary">, subject: Value): Value {
  const { writer } = l;
  const { method, result } = meaningOf(operator);
  const isExec = writer.context === "exec";
  let value: Value = result ?? Builtin.number;
  const isOnNumbers = !isExec && l.tokens.tag(right.first) === "<number>";
  if (method !== undefined && (isExec || (result === undefined && !isOnNumbers))) {
    const call = writer.add(Op.operator, subject, isExec ? method : `spec_${method}`, 1, left.last + 1);
    value = result ?? call;
  }
  lower(l, right);
  return value;
}

/** Each in a scope of its own. Returns the value of the first. */
function lowerAll(l: Lowering, expressions: readonly Expression[]): Value {
  let first: Value | undefined;
  for (const expression of expressions) {
    const value = lowerScoped(l, expression);
    first ??= value;
  }
  return first ?? OPAQUE;
}

/** What a `matches` or `let` in the expression binds ends with it. */
export function lowerScoped(l: Lowering, expression: Expression): Value {
  const { mark } = l.locals;
  const value = lower(l, expression);
  l.locals.restore(mark);
  return value;
}

/** A macro's variable may stand for several arguments, and so may text that was not understood. */
function countOf({ tokens }: Lowering, args: readonly Expression[]): number {
  const isDoubtful = args.some(
    ({ first }, index) => tokens.tag(first) === "$" || (index > 0 && tokens.tag(first - 1) !== ","),
  );
  return isDoubtful ? ANY_COUNT : args.length;
}

function lowerHead(l: Lowering, node: Expression): Value {
  const { writer } = l;
  switch (node.kind) {
    case "path":
      return variableOf(l, node) ?? addPathStep(l, Op.mention, node, OPAQUE, ANY_COUNT);
    case "literal":
      return LITERAL_TYPES[node.type];
    case "call":
      return node.callee.kind === "path" ? lowerPathCall(l, node.callee, node.arguments) : OPAQUE;
    case "parenthesized":
      return lowerScoped(l, node.expression);
    case "attributed":
      lowerAttributes(l, node.attributes);
      return lower(l, node.expression);
    case "unary":
      return lowerUnary(l, node);
    case "bullets":
      for (const operand of node.operands) lower(l, operand);
      return Builtin.bool;
    case "range":
      lowerAll(
        l,
        [node.from, node.to].filter((end) => end !== undefined),
      );
      return Builtin.range;
    case "tuple":
      return node.elements
        .map((element) => lowerScoped(l, element))
        .reduce((tuple, element) => writer.add(Op.tuple, tuple, "", element), Builtin.unit);
    case "array":
      return writer.add(Op.array, lowerAll(l, node.length ? [...node.elements, node.length] : node.elements), "");
    case "struct-literal":
      return lowerStructLiteral(l, node);
    case "jump":
      if (node.value) lower(l, node.value);
      return OPAQUE;
    case "reveal":
      lowerAll(l, node.arguments);
      return writer.add(Op.function, OPAQUE, node.keyword, node.arguments.length, node.first, l.hasInnerScopes);
    case "macro-call":
      return lowerMacro(l, node);
    case "repetition":
      lowerFragments(l, l.tokens.inside(node.first + 1));
      return OPAQUE;
    case "error":
      if (node.fragments) lowerStatements(l, node.fragments);
      return OPAQUE;
    default:
      return lowerConstruct(l, node);
  }
}

function lowerUnary(l: Lowering, { operator, operand, first }: NodeOf<"unary">): Value {
  const { writer } = l;
  const value = lower(l, operand);
  if (operator === "*") return value === OPAQUE ? OPAQUE : writer.add(Op.deref, value, "");
  if (writer.context !== "exec" || (operator !== "-" && operator !== "!")) return value;
  return writer.add(Op.operator, value, operator === "-" ? "neg" : "not", 0, first);
}

function variableOf({ locals }: Lowering, { first, last, segments }: Path): Value | undefined {
  return first === last ? locals.get(segments[0]?.name ?? "", first) : undefined;
}

function addPathStep(l: Lowering, op: Op, path: Path, subject: Value, count: number): Value {
  const last = path.segments.at(-1);
  // A macro's own variables stand for what its caller wrote, and that is read there.
  if (!last || last.name.startsWith("$")) return OPAQUE;
  const text = (path.qualifier ? l.tokens.canonical(path.qualifier) : "") + pathText(path);
  return l.writer.add(op, subject, text, count, last.first, l.hasInnerScopes);
}

function lowerPathCall(l: Lowering, path: Path, args: readonly Expression[]): Value {
  const name = path.segments.at(-1)?.name ?? "";
  const isGhostValue = name === "Ghost" || name === "Tracked";
  const argument = isGhostValue ? l.inContext(l.ghostContext, () => lowerAll(l, args)) : lowerAll(l, args);
  const isPlain = path.segments.length === 1 && !path.qualifier && !path.isGlobal;
  if (variableOf(l, path) !== undefined) return OPAQUE;
  if (l.inVerus && isPlain && (name === "old" || name === "final")) return argument;
  return addPathStep(l, Op.function, path, isPlain && !isCapitalised(name) ? OPAQUE : argument, countOf(l, args));
}

function lowerStructLiteral(l: Lowering, { path, fields, base }: NodeOf<"struct-literal">): Value {
  const last = path.segments.at(-1);
  // In a macro's own grammar, a block may follow any name.
  const isType = last !== undefined && isCapitalised(last.name);
  if (!isType) lowerHead(l, path);
  lowerAll(l, [...fields.map(({ value }) => value), ...(base ? [base] : [])]);
  return isType ? l.named(pathText(path), last.first) : OPAQUE;
}

function lowerMacro(l: Lowering, { path, name, contents: { opener } }: MacroCall): Value {
  const { writer, locals, inVerus } = l;
  const [{ flags }, { mark }] = [writer, locals];
  let first = OPAQUE;
  if (PROOF_MACROS.has(name)) {
    l.inVerus = true;
    l.inContext("proof", () => lowerFragments(l, l.tokens.inside(opener)));
  } else if (!QUOTING_MACROS.has(name)) {
    writer.flags |= Flag.inMacroArguments;
    first = lowerFragments(l, l.tokens.inside(opener));
  }
  l.inVerus = inVerus;
  writer.flags = flags;
  if (name !== "proof_decl") locals.restore(mark);
  return addPathStep(l, Op.macro, path, MACRO_TYPES.has(name) ? first : OPAQUE, ANY_COUNT);
}
