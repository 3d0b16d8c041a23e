/** Goes through an item's steps, working out the types that its calls depend on and where each call leads. */
import type { Definition } from "../names/definitions.js";
import { NO_CALLEES, type Call, type CallKind, type Callees } from "./call.js";
import type { Methods } from "./methods.js";
import { PathCalls } from "./path-calls.js";
import { Spellings } from "./spellings.js";
import { ANY_COUNT, Flag, Op, StepCursor, type FileSteps } from "./steps.js";
import type { Outcome, Targets } from "./targets.js";
import type { Type } from "./type.js";
import type { Usage } from "./usage.js";
import { typeOfStep, typeOfValue } from "./values.js";

/** Which of an item's calls are wanted. */
export type Part = "all" | "exec" | "ghost" | "contract";

/** In the order of `Op`, from its first call. */
const KINDS: readonly CallKind[] = ["function", "mention", "method", "operator", "macro", "broadcast"];

/** What is asked of a step. */
const enum Need {
  call = 1,
  value = 2,
}

export class Follower {
  private readonly pathCalls: PathCalls;
  private readonly spellings: Spellings;
  /** These are by step, and serve each item in turn. */
  private needs = new Uint8Array(0);
  private readonly values: (Type | undefined)[] = [];

  constructor(private readonly targets: Targets) {
    this.spellings = new Spellings(targets.usages);
    this.pathCalls = new PathCalls(targets);
  }

  /** Unless it `listsAll`, it leaves out repeated calls, and those that certainly leave the codebase. */
  calls(owner: Definition, steps: FileSteps, part: Part, listsAll: boolean): Call[] {
    return this.follow(owner, steps, part, listsAll, this.callAt);
  }

  /** Only where the calls that may stay inside lead, which needs no object for each. */
  callees(owner: Definition, steps: FileSteps, part: Part): Callees[] {
    return this.follow(owner, steps, part, false, asItIs);
  }

  private readonly callAt = (callees: Callees, step: StepCursor): Call =>
    callAt(step, this.spellings.at(step).usages.name, callees);

  private follow<Entry>(
    owner: Definition,
    steps: FileSteps,
    part: Part,
    listsAll: boolean,
    entryFor: (callees: Callees, step: StepCursor) => Entry,
  ): Entry[] {
    const entries: Entry[] = [];
    const step = new StepCursor(steps, owner.index);
    this.spellings.open(steps);
    this.findNeeds(owner, step, part, listsAll);
    const { needs, values } = this;
    for (let position = 0; position < step.length; position++) {
      const need = needs[position] ?? 0;
      if (need === 0) continue;
      step.moveTo(position);
      if (step.op < Op.function) {
        values[position] = typeOfStep(this.targets.types, owner, step, values);
        continue;
      }
      const callees = this.call(owner, step, need & Need.value ? position : -1);
      const staysInside = callees.certain.length > 0 || callees.possible.length > 0 || callees.isOpen;
      const isListed = staysInside || (listsAll && callees !== NO_CALLEES && step.op !== Op.operator);
      if (need & Need.call && isListed) entries.push(entryFor(callees, step));
    }
    return entries;
  }

  /** Marks the calls in that part, and the values that they depend on. */
  private findNeeds(owner: Definition, step: StepCursor, part: Part, listsAll: boolean): void {
    if (this.needs.length < step.length) this.needs = new Uint8Array(step.length * 2);
    while (this.values.length < step.length) this.values.push(undefined);
    const needs = this.needs.fill(0, 0, step.length);
    const methods = this.targets.methodsFor(owner);
    for (let position = step.length - 1; position >= 0; position--) {
      step.moveTo(position);
      const { op, subject } = step;
      const isAsked = op >= Op.function && isIn(step, part) && (listsAll || this.mayAddInnerCall(step, methods));
      if (isAsked) needs[position] = (needs[position] ?? 0) | Need.call;
      if (needs[position] === 0) continue;
      if (subject >= 0) needs[subject] = Need.value;
      if (op === Op.tuple && step.count >= 0) needs[step.count] = Need.value;
    }
  }

  /** In exec code any method may stay inside, through a `Deref` or a function of std. */
  private mayAddInnerCall(step: StepCursor, methods: Methods): boolean {
    if (step.has(Flag.repeats)) return false;
    return step.context === "exec" || !isOnReceiver(step.op) || methods.hasCandidates(this.usageOf(step));
  }

  private usageOf(step: StepCursor): Usage {
    const { op, count, context } = step;
    const isMethod = isOnReceiver(op);
    return this.spellings.at(step).usages.of(isMethod && count !== ANY_COUNT ? count + 1 : count, isMethod, context);
  }

  /** Keeps the call's type among the values, if it is given a position for it. */
  private call(owner: Definition, step: StepCursor, position: number): Callees {
    const { targets, values } = this;
    const subject = typeOfValue(step.subject, values);
    if (!isOnReceiver(step.op)) {
      const { callees, type } = this.callByPath(owner, step, subject);
      if (position >= 0) values[position] = type;
      return callees;
    }
    const usage = this.usageOf(step);
    const found = targets.findMethod(owner, subject, usage, step.op === Op.operator && usage.context === "exec");
    if (position >= 0) values[position] = targets.resultOf(found, subject, usage);
    return found.callees;
  }

  private callByPath(owner: Definition, step: StepCursor, argument: Type | undefined): Outcome {
    const { op, start: offset } = step;
    const spelling = this.spellings.at(step);
    if (op === Op.macro) return this.targets.macro(owner, offset, spelling, argument);
    return this.pathCalls.call({
      owner,
      offset,
      spelling,
      path: spelling.path,
      usage: this.usageOf(step),
      isCall: op !== Op.mention,
      inMacroArguments: step.has(Flag.inMacroArguments),
      argument,
    });
  }
}

function asItIs(callees: Callees): Callees {
  return callees;
}

function isIn(step: StepCursor, part: Part): boolean {
  if (part === "contract") return step.has(Flag.inContract);
  return part === "all" || (part === "exec") === (step.context === "exec");
}

function isOnReceiver(op: Op): boolean {
  return op === Op.method || op === Op.operator;
}

function callAt(step: StepCursor, name: string, { certain, possible, outside, isOpen }: Callees): Call {
  const { op, start, end, line, context } = step;
  return {
    kind: KINDS[op - Op.function] ?? "function",
    name,
    start,
    end,
    line,
    context,
    inContract: step.has(Flag.inContract),
    certain,
    possible,
    outside,
    isOpen,
  };
}
