/** Lowers expressions to steps. `lower-scopes.ts` has the constructs that bind names or change the mode. */
import { PROOF_MACROS, QUOTING_MACROS } from "../../syntax/known-macros.js";
import type { MacroCall, Path } from "../../syntax/tree/base.js";
import type { Expression } from "../../syntax/tree/expressions.js";
import type { NodeOf } from "../../syntax/tree/nodes.js";
import { pathText } from "../../syntax/tree/text.js";
import type { GenericArgument } from "../../syntax/tree/types.js";
import { positionalArguments } from "../types/written.js";
import { MACRO_TYPES } from "../std/library.js";
import { isCapitalised } from "./locals.js";
import { lowerAttributes, lowerConstruct, lowerExpected, lowerFragments, lowerStatements } from "./lower-scopes.js";
import type { Lowering } from "./lowering.js";
import { meaningOf } from "./operators.js";
import { ANY_COUNT, Builtin, Flag, OPAQUE, Op, type Operands, type Value } from "./steps.js";

const LITERAL_TYPES = { number: Builtin.number, string: Builtin.str, char: Builtin.char, bool: Builtin.bool };
/** Above real code, and well below what the stack allows. */
const MAX_DEPTH = 400;
const NO_VALUES: readonly Value[] = [];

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
      return lowerMethodCall(l, node, left);
    case "call":
      lowerAll(l, node.arguments);
      return OPAQUE;
    case "field":
      return left === OPAQUE && writer.context !== "exec"
        ? OPAQUE
        : writer.add(Op.field, left, node.name.text, 0, node.name.first);
    case "index": {
      lowerAll(l, [node.index]);
      const method = writer.context === "exec" ? "index" : "spec_index";
      const element = writer.add(Op.operator, left, method, 1, node.operand.last + 1);
      return node.index.kind === "range" ? left : element;
    }
    case "postfix":
      if (node.operator === "@") return l.inContext("spec", () => writer.add(Op.method, left, "view", 0, node.last));
      return node.operator === "?" ? writer.add(Op.unwrap, left, "", l.result, node.last) : OPAQUE;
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
  const isOnNumbers = !isExec && l.tokens.tag(right.first) === "<number>";
  const argument = lower(l, right);
  if (method === undefined || (!isExec && (result !== undefined || isOnNumbers))) return result ?? Builtin.number;
  const operands = isExec ? { self: OPAQUE, expected: OPAQUE, typeArguments: NO_VALUES, args: [argument] } : undefined;
  const call = writer.add(Op.operator, subject, isExec ? method : `spec_${method}`, 1, left.last + 1, false, operands);
  return result ?? call;
}

/** Each in a scope of its own. */
function lowerAll(l: Lowering, expressions: readonly Expression[]): Value[] {
  return expressions.map((expression) => lowerScoped(l, expression));
}

function lowerTypeArguments(l: Lowering, args: readonly GenericArgument[]): readonly Value[] {
  return args.length === 0 ? NO_VALUES : positionalArguments(args).map((argument) => l.typed(argument));
}

function lowerMethodCall(l: Lowering, node: NodeOf<"method-call">, receiver: Value): Value {
  const { name, generics } = node;
  const args = lowerAll(l, node.arguments);
  if (name.text.startsWith("$")) return OPAQUE;
  // A specification calls the same few methods again and again, and their arguments hardly ever pick an impl.
  const operands =
    l.writer.context === "spec" && generics.length === 0
      ? undefined
      : {
          self: OPAQUE,
          expected: l.expected.get(node) ?? OPAQUE,
          typeArguments: lowerTypeArguments(l, generics),
          args,
        };
  return l.writer.add(Op.method, receiver, name.text, countOf(l, node.arguments), name.first, false, operands);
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
      return node.callee.kind === "path" ? lowerPathCall(l, node.callee, node) : OPAQUE;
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
      return writer.add(
        Op.array,
        lowerAll(l, node.length ? [...node.elements, node.length] : node.elements)[0] ?? OPAQUE,
        "",
      );
    case "struct-literal":
      return lowerStructLiteral(l, node);
    case "jump":
      if (node.value) lowerExpected(l, node.value, node.keyword === "return" ? l.result : OPAQUE);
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
  if (operator === "*")
    return value === OPAQUE && writer.context !== "exec" ? OPAQUE : writer.add(Op.deref, value, "", 0, first);
  if (operator.startsWith("&")) return value < 0 ? value : writer.add(Op.borrow, value, "");
  if (writer.context !== "exec" || (operator !== "-" && operator !== "!")) return value;
  return writer.add(Op.operator, value, operator === "-" ? "neg" : "not", 0, first);
}

function variableOf({ locals }: Lowering, { first, last, segments }: Path): Value | undefined {
  return first === last ? locals.get(segments[0]?.name ?? "", first) : undefined;
}

function addPathStep(
  l: Lowering,
  op: Op,
  path: Path,
  subject: Value,
  count: number,
  { args, expected }: Pick<Operands, "args" | "expected"> = { args: NO_VALUES, expected: OPAQUE },
): Value {
  const [last, owner] = [path.segments.at(-1), path.segments.at(-2)];
  // A macro's own variables stand for what its caller wrote, and that is read there.
  if (!last || last.name.startsWith("$")) return OPAQUE;
  const text = (path.qualifier ? l.tokens.canonical(path.qualifier) : "") + pathText(path);
  const self = owner?.arguments.length ? l.typed({ first: path.first, last: owner.last }) : OPAQUE;
  const operands = { self, expected, typeArguments: lowerTypeArguments(l, last.arguments), args };
  return l.writer.add(op, subject, text, count, last.first, l.hasInnerScopes, operands);
}

function lowerPathCall(l: Lowering, path: Path, call: NodeOf<"call">): Value {
  const name = path.segments.at(-1)?.name ?? "";
  const isGhostValue = name === "Ghost" || name === "Tracked";
  const args = isGhostValue
    ? l.inContext(l.ghostContext, () => lowerAll(l, call.arguments))
    : lowerAll(l, call.arguments);
  const first = args[0] ?? OPAQUE;
  const isPlain = path.segments.length === 1 && !path.qualifier && !path.isGlobal;
  if (variableOf(l, path) !== undefined) return OPAQUE;
  if (l.inVerus && isPlain && (name === "old" || name === "final")) return first;
  const subject = isPlain && !isCapitalised(name) ? OPAQUE : first;
  const expected = l.expected.get(call) ?? OPAQUE;
  return addPathStep(l, Op.function, path, subject, countOf(l, call.arguments), { args, expected });
}

function lowerStructLiteral(l: Lowering, { path, fields, base }: NodeOf<"struct-literal">): Value {
  const last = path.segments.at(-1);
  // In a macro's own grammar, a block may follow any name.
  const isType = last !== undefined && isCapitalised(last.name);
  if (!isType) lowerHead(l, path);
  const values = lowerAll(l, [...fields.map(({ value }) => value), ...(base ? [base] : [])]);
  if (!isType) return OPAQUE;
  return fields.reduce(
    (literal, { name, first }, index) =>
      l.writer.add(Op.initialize, literal, name?.text ?? l.tokens.name(first), values[index], first),
    l.named(last.arguments.length > 0 ? l.tokens.sharedText(path) : pathText(path), last.first),
  );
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
