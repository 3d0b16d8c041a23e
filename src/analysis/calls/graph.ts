/** The calls that each function makes, for Verus code and plain Rust alike. Rules that use it need `callsFact`. */
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import { implsOf } from "../names/impls.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { NO_CALLEES, type Call, type CallKind, type Callees } from "./call.js";
import { callsFact } from "./fact.js";
import { familiesOf, type Family } from "./families.js";
import { PathCalls } from "./path-calls.js";
import { lastSegment } from "./paths.js";
import { ANY_COUNT, Flag, Op, StepCursor } from "./steps.js";
import { Targets, type Outcome } from "./targets.js";
import type { Traits } from "./traits.js";
import type { Type } from "./type.js";
import { typeOfStep } from "./values.js";

/** In the order of `Op`, from its first call. */
const KINDS: readonly CallKind[] = ["function", "mention", "method", "operator", "macro", "broadcast"];

export class CallGraph {
  readonly resolver: Resolver;
  readonly traits: Traits;
  private readonly targets: Targets;
  private readonly pathCalls: PathCalls;
  private readonly families: Map<CodebaseFile, Family>;
  private readonly calls = new Map<Definition, readonly Call[]>();

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.families = familiesOf(codebase, this.resolver);
    this.targets = new Targets(this.resolver, codebase.shared(implsOf), (file) => this.familyOf(file));
    this.traits = this.targets.traits;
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
    let calls = this.calls.get(owner);
    if (!calls) this.calls.set(owner, (calls = this.follow(owner, true)));
    return calls;
  }

  /** Only those that may stay within the codebase. They are not remembered. */
  innerCallsFrom(owner: Definition): readonly Call[] {
    return this.follow(owner, false);
  }

  /** The functions of this name that the type of an impl's member has, in any of its impls. */
  siblingsOf(member: Definition, name: string): readonly Definition[] {
    const { types } = this.targets;
    const self = types.selfIn(member);
    return self?.kind === "local" ? types.membersNamed(self.definition, name) : [];
  }

  private follow(owner: Definition, listsOutside: boolean): Call[] {
    const calls: Call[] = [];
    if (!(callsFact.name in owner.file.facts)) return calls;
    const values: (Type | undefined)[] = [];
    for (const step = new StepCursor(this.codebase.fact(callsFact, owner.file), owner.index); step.advance();) {
      if (step.op < Op.function) {
        values.push(step.has(Flag.isSubject) ? typeOfStep(this.targets.types, owner, step, values) : undefined);
        continue;
      }
      const { callees, type } = this.outcomeOf(owner, step, step.subject < 0 ? undefined : values[step.subject]);
      values.push(type);
      const staysInside = callees.certain.length > 0 || callees.possible.length > 0 || callees.isOpen;
      if (staysInside || (listsOutside && callees !== NO_CALLEES && step.op !== Op.operator))
        calls.push(callAt(step, callees));
    }
    return calls;
  }

  private outcomeOf(owner: Definition, step: StepCursor, subject: Type | undefined): Outcome {
    const { targets } = this;
    const { op, context, name: path, count, start: offset } = step;
    if (op === Op.macro) return targets.macro(owner, offset, path, subject);
    if (op === Op.method || op === Op.operator) {
      const usage = targets.usages.of(path, count === ANY_COUNT ? count : count + 1, true, context);
      return targets.method(owner, subject, usage, op === Op.operator && context === "exec");
    }
    const usage = targets.usages.of(lastSegment(path), count, false, context);
    const inMacroArguments = step.has(Flag.inMacroArguments);
    const isCall = op !== Op.mention;
    return this.pathCalls.call({ owner, offset, path, usage, isCall, inMacroArguments, argument: subject });
  }
}

function callAt(step: StepCursor, { certain, possible, outside, isOpen }: Callees): Call {
  const { op, name, start, end, line, context } = step;
  return {
    kind: KINDS[op - Op.function] ?? "function",
    name: op === Op.method ? name : lastSegment(name),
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
