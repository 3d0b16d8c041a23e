/** Goes through an item's steps, working out the types that its calls depend on and where each call leads. */
import type { Definition } from "../names/definitions.js";
import { LAYOUT_FUNCTIONS } from "../std/library.js";
import { onlySelf, parameterTypes, type CallTypes } from "../types/binding.js";
import { isConcrete, keyOf, type Type } from "../types/type.js";
import { NO_CALLEES, merged, withOutside, type Call, type CallKind, type Callees, type TypedCall } from "./call.js";
import { ImplicitCalls, type ImplicitSink } from "./implicit.js";
import { USE_TYPE_INVARIANT } from "./invariants.js";
import type { Methods } from "./methods.js";
import { chooseOverload } from "./overloads.js";
import { PathCalls } from "./path-calls.js";
import { Spellings } from "./spellings.js";
import { ANY_COUNT, Flag, Op, StepCursor, takesSecondValue, type FileSteps, type Value } from "./steps.js";
import type { Outcome, Targets } from "./targets.js";
import type { Usage } from "./usage.js";
import { Values } from "./values.js";

/** Which of an item's calls are wanted. A set holds the last segments of their paths. */
export type Part = "all" | "exec" | "ghost" | "contract" | ReadonlySet<string>;

/**
 * `written` lists every written call. `inner` leaves out repeated calls, and those that certainly leave the codebase.
 * `typed` adds to those the calls that the compiler inserts, and those that differ from an earlier one in their types.
 */
export type Listing = "written" | "inner" | "typed";

/** In the order of `Op`, from its first call. */
const KINDS: readonly CallKind[] = ["function", "mention", "method", "operator", "macro", "broadcast"];

/** What is asked of a step. */
const enum Need {
  call = 1,
  value = 2,
  operands = 4,
}

export class Follower {
  private readonly pathCalls: PathCalls;
  private readonly spellings: Spellings;
  private readonly values: Values;
  private readonly implicit: ImplicitCalls;
  /** By step. It serves each item in turn. */
  private needs = new Uint8Array(0);

  constructor(private readonly targets: Targets) {
    this.spellings = new Spellings(targets.usages);
    this.pathCalls = new PathCalls(targets);
    this.values = new Values(targets.types);
    this.implicit = new ImplicitCalls(targets.impls, targets.types, this.values);
  }

  calls(owner: Definition, steps: FileSteps, part: Part, listing: Listing): TypedCall[] {
    const calls: TypedCall[] = [];
    const step = new StepCursor(steps, owner.index);
    this.spellings.open(steps);
    const mayDrop = listing === "typed" && part === "all" && owner.symbol.mode === "exec" && this.implicit.hasDrops;
    this.findNeeds(owner, step, part, listing, mayDrop);
    const { needs, values, implicit } = this;
    const addImplicit: ImplicitSink = (name, callees, self) => {
      if (callees !== NO_CALLEES) calls.push(this.implicitCall(step, name, callees, self));
    };
    let drops = NO_CALLEES;
    for (let position = 0; position < step.length; position++) {
      const need = needs[position] ?? 0;
      if (need === 0) continue;
      step.moveTo(position);
      if (step.op < Op.function) {
        values.evaluate(owner, step, position);
        if (need & Need.call) implicit.atStep(step, addImplicit);
      } else {
        const call = this.call(owner, step, position, need);
        if (need & Need.call && isListed(call, listing)) calls.push(call);
        if (need & Need.call && listing === "typed") this.addCoercions(step, call, addImplicit);
      }
      if (mayDrop && mayGiveOwnership(step)) drops = merged(drops, implicit.dropsOf(position));
    }
    if (drops !== NO_CALLEES) calls.push(this.implicitCall(placeOfEnd(owner), "drop", drops, undefined));
    return calls;
  }

  /** Marks the calls in that part, and the values that they depend on. */
  private findNeeds(owner: Definition, step: StepCursor, part: Part, listing: Listing, mayDrop: boolean): void {
    if (this.needs.length < step.length) this.needs = new Uint8Array(step.length * 2);
    this.values.reserve(step.length);
    const needs = this.needs.fill(0, 0, step.length);
    const needValue = (value: Value): void => {
      if (value >= 0) needs[value] = (needs[value] ?? 0) | Need.value;
    };
    const methods = this.targets.methodsFor(owner);
    const isTyped = listing === "typed";
    for (let position = step.length - 1; position >= 0; position--) {
      step.moveTo(position);
      const { op } = step;
      let need = (needs[position] ?? 0) | (mayDrop && mayGiveOwnership(step) ? Need.value : 0);
      if (op >= Op.function) {
        const isAsked = this.isIn(step, part) && this.isAsked(step, listing, methods);
        if (isAsked) need |= Need.call;
        if (need !== 0 && this.readsOperands(step, need, isTyped)) need |= Need.operands;
        else if (step.has(Flag.varies) && listing !== "written") need &= ~Need.call;
      } else if (isTyped && this.implicit.mayCallAt(op) && this.isIn(step, part)) {
        need |= Need.call;
      }
      needs[position] = need;
      if (need === 0) continue;
      needValue(step.subject);
      if (takesSecondValue(op)) needValue(step.count);
      const operands = need & Need.operands ? step.operands : undefined;
      if (operands) [operands.self, operands.expected, ...operands.typeArguments, ...operands.args].forEach(needValue);
    }
  }

  private isIn(step: StepCursor, part: Part): boolean {
    if (typeof part !== "string") return part.has(this.spellings.at(step).usages.name);
    if (part === "contract") return step.has(Flag.inContract);
    return part === "all" || (part === "exec") === (step.context === "exec");
  }

  /** In exec code any method may stay inside, through a `Deref` or a function of std. */
  private isAsked(step: StepCursor, listing: Listing, methods: Methods): boolean {
    const isExec = step.context === "exec";
    if (listing === "written") return isExec || !step.has(Flag.varies);
    if (step.has(listing === "typed" || isExec ? Flag.repeats : Flag.repeats | Flag.varies)) return false;
    return isExec || !isOnReceiver(step.op) || methods.hasCandidates(this.usageOf(step));
  }

  private readsOperands(step: StepCursor, need: number, isTyped: boolean): boolean {
    const { name } = this.spellings.at(step).usages;
    if (step.context === "exec" && (name === "into" || this.targets.isOverloaded(name))) return true;
    if ((isTyped || need & Need.value) && this.targets.mayTakeTypesFromOperands(name, isOnReceiver(step.op)))
      return true;
    return isTyped && (isAboutTypes(name) || (step.context === "exec" && this.implicit.hasDerefs));
  }

  private usageOf(step: StepCursor): Usage {
    const { op, count, context } = step;
    const isMethod = isOnReceiver(op);
    return this.spellings.at(step).usages.of(isMethod && count !== ANY_COUNT ? count + 1 : count, isMethod, context);
  }

  private call(owner: Definition, step: StepCursor, position: number, need: number): TypedCall {
    const { targets, values } = this;
    const subject = values.typeOf(step.subject);
    const usage = this.usageOf(step);
    const found = usage.isMethod
      ? this.callOnReceiver(owner, step, subject, usage, (need & Need.value) !== 0)
      : this.callByPath(owner, step, subject, usage);
    const types = need & Need.operands ? this.typesOf(step, found.self) : onlySelf(found.self);
    const hasChoice = need & Need.operands && usage.context === "exec";
    const outcome = hasChoice ? chooseOverload(targets.types, found, usage, types.args[0]) : found;
    const { signature } = outcome;
    if (need & Need.value) {
      const isRefined = signature && need & Need.operands && step.op !== Op.mention;
      const type = (isRefined ? targets.types.resultOfCall(signature, types) : undefined) ?? outcome.type;
      const isConstructed = type !== undefined && type === outcome.self;
      values.set(position, isConstructed ? types.self : type, spellingOfResult(signature));
    }
    const isConversion = usage.name === "into" && usage.isMethod && usage.context === "exec" && !signature;
    const callees = isConversion ? this.conversion(outcome.callees, subject, types.expected) : outcome.callees;
    const receiver = usage.isMethod ? subject : types.self;
    return typedCall(step, KINDS[step.op - Op.function] ?? "function", callees, { usage, receiver, signature, types });
  }

  /** `x.into()` calls the `from` of the type that it gives. */
  private conversion(written: Callees, from: Type | undefined, to: Type | undefined): Callees {
    return merged(written, withOutside(this.implicit.conversionBetween(from, to)));
  }

  private callOnReceiver(
    owner: Definition,
    step: StepCursor,
    receiver: Type | undefined,
    usage: Usage,
    needsType: boolean,
  ): Outcome {
    const found = this.targets.findMethod(owner, receiver, usage, step.op === Op.operator && usage.context === "exec");
    const { callees, signature, self } = found;
    return { callees, signature, self, type: needsType ? this.targets.resultOf(found, receiver, usage) : undefined };
  }

  private callByPath(owner: Definition, step: StepCursor, argument: Type | undefined, usage: Usage): Outcome {
    const { op, start: offset } = step;
    const spelling = this.spellings.at(step);
    if (op === Op.macro) return this.targets.macro(owner, offset, spelling, argument);
    return this.pathCalls.call({
      owner,
      offset,
      spelling,
      path: spelling.path,
      usage,
      isCall: op !== Op.mention,
      inMacroArguments: step.has(Flag.inMacroArguments),
      argument,
    });
  }

  private typesOf(step: StepCursor, found: Type | undefined): CallTypes {
    const { operands } = step;
    if (!operands) return onlySelf(found);
    const { typeOf } = this.values;
    const written = typeOf(operands.self);
    return {
      self: isConcrete(written) && isConcrete(found) && keyOf(written) === keyOf(found) ? written : found,
      expected: typeOf(operands.expected),
      typeArguments: operands.typeArguments.map(typeOf),
      args: operands.args.map(typeOf),
      isMethod: isOnReceiver(step.op),
    };
  }

  private addCoercions(step: StepCursor, { signature, usage, context }: TypedCall, sink: ImplicitSink): void {
    const args = context === "exec" && this.implicit.hasDerefs ? step.operands?.args : undefined;
    if (!args) return;
    const expected = signature ? parameterTypes(this.targets.types, signature, usage.isMethod) : [];
    args.forEach((value, position) => {
      this.implicit.coercion(value, expected[position], sink);
    });
  }

  private implicitCall(place: CallPlace, name: string, callees: Callees, self: Type | undefined): TypedCall {
    const usage = this.targets.usages.of(name, ANY_COUNT, false, place.context);
    const signature = callees.certain[0];
    return typedCall(place, "operator", callees, { usage, receiver: undefined, signature, types: onlySelf(self) });
  }
}

type CallPlace = Pick<StepCursor, "start" | "end" | "line" | "context" | "has">;

/** Where a `drop` is shown: at the name of the function, since it happens wherever the value's scope ends. */
function placeOfEnd({ symbol: { nameStart, name, line } }: Definition): CallPlace {
  return { start: nameStart, end: nameStart + name.length, line, context: "exec", has: () => false };
}

function mayGiveOwnership(step: StepCursor): boolean {
  const { op } = step;
  if (op === Op.self || op === Op.parameter) return true;
  return op >= Op.initialize && op <= Op.method && step.context === "exec";
}

function spellingOfResult(signature: Definition | undefined): string | undefined {
  return signature?.symbol.kind === "struct" ? signature.symbol.name : signature?.symbol.type?.text;
}

/** The outside functions through which a proof rests on what the codebase says of a type. */
function isAboutTypes(name: string): boolean {
  return name === USE_TYPE_INVARIANT || LAYOUT_FUNCTIONS.has(name);
}

function isListed(call: Call, listing: Listing): boolean {
  if (call.certain.length > 0 || call.possible.length > 0 || call.isOpen) return true;
  if (listing === "typed") return isAboutTypes(call.name);
  return listing === "written" && call.outside.length > 0 && call.kind !== "operator";
}

function isOnReceiver(op: Op): boolean {
  return op === Op.method || op === Op.operator;
}

function typedCall(
  place: CallPlace,
  kind: CallKind,
  { certain, possible, outside, isOpen }: Callees,
  { usage, receiver, signature, types }: Omit<TypedCall, keyof Call>,
): TypedCall {
  const { start, end, line, context } = place;
  const inContract = place.has(Flag.inContract);
  // prettier-ignore
  return {
    kind, name: usage.name, start, end, line, context, inContract, certain, possible, outside, isOpen, usage, receiver,
    signature, types,
  };
}
