/** The calls that each function makes, for Verus code and plain Rust alike. Rules that use it need `callsFact`. */
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import { implsOf } from "../names/impls.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { NO_CALLEES, type Call, type CallKind, type Callees } from "./call.js";
import { callsFact } from "./fact.js";
import { familiesOf, type Family } from "./families.js";
import { PathCalls } from "./path-calls.js";
import { Spellings, type Spelling } from "./spellings.js";
import { ANY_COUNT, Flag, NO_STEPS, Op, StepCursor, type FileSteps } from "./steps.js";
import { Targets, type Outcome } from "./targets.js";
import type { Traits } from "./traits.js";
import type { Type } from "./type.js";
import { typeOfStep, typeOfValue } from "./values.js";

/** In the order of `Op`, from its first call. */
const KINDS: readonly CallKind[] = ["function", "mention", "method", "operator", "macro", "broadcast"];

/** What is asked of a step. */
const enum Need {
  call = 1,
  value = 2,
}

type Selection = (step: StepCursor) => boolean;
const anyCall: Selection = () => true;
const isExec: Selection = (step) => step.context === "exec";
const isInContract: Selection = (step) => step.has(Flag.inContract);

export class CallGraph {
  readonly resolver: Resolver;
  readonly traits: Traits;
  private readonly targets: Targets;
  private readonly pathCalls: PathCalls;
  private readonly families: Map<CodebaseFile, Family>;
  private readonly calls = new Map<Definition, readonly Call[]>();
  private readonly execCalls = new Map<Definition, readonly Call[]>();
  private readonly spellings: Spellings;

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.families = familiesOf(codebase, this.resolver);
    this.targets = new Targets(this.resolver, codebase.shared(implsOf), (file) => this.familyOf(file));
    this.traits = this.targets.traits;
    this.spellings = new Spellings(this.targets.usages);
    this.pathCalls = new PathCalls(this.targets);
  }

  familyOf(file: CodebaseFile): Family {
    return this.families.get(file) ?? { files: [file], unread: [] };
  }

  /**
   * The calls in a function, constant, macro definition, item-level macro call, `broadcast use` or group. Those in
   * closures are included, and those in nested items are not. A call comes after the calls in its arguments.
   */
  callsFrom(owner: Definition): readonly Call[] {
    if (!this.hasGhostCalls(owner)) return this.execCallsFrom(owner);
    let calls = this.calls.get(owner);
    if (!calls) this.calls.set(owner, (calls = this.follow(owner, anyCall, true)));
    return calls;
  }

  /** Only those in exec code. */
  execCallsFrom(owner: Definition): readonly Call[] {
    let calls = this.execCalls.get(owner);
    if (!calls) this.execCalls.set(owner, (calls = this.follow(owner, isExec, true)));
    return calls;
  }

  /** Only those that may stay within the codebase. They are not remembered. */
  innerCallsFrom(owner: Definition, part: "all" | "contract" = "all"): readonly Call[] {
    return this.follow(owner, part === "all" ? anyCall : isInContract, false);
  }

  /** The functions of this name that the type of an impl's member has, in any of its impls. */
  siblingsOf(member: Definition, name: string): readonly Definition[] {
    const { types } = this.targets;
    const self = types.selfIn(member);
    return self?.kind === "local" ? types.membersNamed(self.definition, name) : [];
  }

  private stepsOf({ file }: Definition): FileSteps {
    return callsFact.name in file.facts ? this.codebase.fact(callsFact, file) : NO_STEPS;
  }

  private hasGhostCalls(owner: Definition): boolean {
    const step = new StepCursor(this.stepsOf(owner), owner.index);
    for (let position = 0; position < step.length; position++) {
      step.moveTo(position);
      if (step.op >= Op.function && !isExec(step)) return true;
    }
    return false;
  }

  private follow(owner: Definition, selects: Selection, listsOutside: boolean): Call[] {
    const calls: Call[] = [];
    const steps = this.stepsOf(owner);
    const step = new StepCursor(steps, owner.index);
    const spellings = this.spellings.tableOf(steps);
    const needs = needsOf(step, selects);
    const values = new Array<Type | undefined>(step.length);
    for (let position = 0; position < step.length; position++) {
      const need = needs[position] ?? 0;
      if (need === 0) continue;
      step.moveTo(position);
      if (step.op < Op.function) {
        values[position] = typeOfStep(this.targets.types, owner, step, values);
        continue;
      }
      const spelling = (spellings[step.nameId] ??= this.spellings.of(step.name));
      const outcome = this.outcomeOf(owner, step, spelling, typeOfValue(step.subject, values));
      if (need & Need.value) values[position] = outcome.type;
      const { callees } = outcome;
      const staysInside = callees.certain.length > 0 || callees.possible.length > 0 || callees.isOpen;
      const isListed = staysInside || (listsOutside && callees !== NO_CALLEES && step.op !== Op.operator);
      if (need & Need.call && isListed) calls.push(callAt(step, spelling.usages.name, callees));
    }
    return calls;
  }

  private outcomeOf(owner: Definition, step: StepCursor, spelling: Spelling, subject: Type | undefined): Outcome {
    const { op, context, count } = step;
    if (op === Op.method || op === Op.operator) {
      const usage = spelling.usages.of(count === ANY_COUNT ? count : count + 1, true, context);
      return this.targets.method(owner, subject, usage, op === Op.operator && context === "exec");
    }
    const offset = step.start;
    if (op === Op.macro) return this.targets.macro(owner, offset, spelling, subject);
    const usage = spelling.usages.of(count, false, context);
    const inMacroArguments = step.has(Flag.inMacroArguments);
    const isCall = op !== Op.mention;
    return this.pathCalls.call({
      owner,
      offset,
      spelling,
      path: spelling.path,
      usage,
      isCall,
      inMacroArguments,
      argument: subject,
    });
  }
}

/** By step: the selected calls, and the values that they depend on. */
function needsOf(step: StepCursor, selects: Selection): number[] {
  const needs = new Array<number>(step.length).fill(0);
  for (let position = step.length - 1; position >= 0; position--) {
    step.moveTo(position);
    if (step.op >= Op.function && selects(step)) needs[position] = (needs[position] ?? 0) | Need.call;
    if (needs[position] === 0) continue;
    if (step.subject >= 0) needs[step.subject] = Need.value;
    if (step.op === Op.tuple && step.count >= 0) needs[step.count] = Need.value;
  }
  return needs;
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

/** Use through `codebase.shared(callGraphOf)`. */
export function callGraphOf(codebase: Codebase): CallGraph {
  return new CallGraph(codebase);
}
