/** The calls that each function makes, for Verus code and plain Rust alike. Rules that use it need `callsFact`. */
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import { implsOf, type Impls } from "../names/impls.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { NO_CALLEES, type Call, type CallKind } from "./call.js";
import { DeclaredTypes } from "./declared-types.js";
import { Dispatcher } from "./dispatch.js";
import { callsFact } from "./fact.js";
import { familiesOf, type Family } from "./families.js";
import { elementOf } from "./library.js";
import { Members } from "./members.js";
import { PathCalls, type Outcome } from "./path-calls.js";
import { Paths, lastSegment } from "./paths.js";
import { ANY_COUNT, Flag, Op, STEP_SLOTS, Slot, contextOf, opOf } from "./steps.js";
import { Traits } from "./traits.js";
import { isConcrete, outside, type Type } from "./type.js";

const KINDS = new Map<Op, CallKind>([
  [Op.function, "function"],
  [Op.mention, "mention"],
  [Op.method, "method"],
  [Op.operator, "operator"],
  [Op.macro, "macro"],
  [Op.broadcast, "broadcast"],
]);

/** Longer tuples than this are not followed. */
const MOST_TUPLE_PARTS = 16;

export class CallGraph {
  readonly resolver: Resolver;
  readonly traits: Traits;
  private readonly impls: Impls;
  private readonly types: DeclaredTypes;
  private readonly pathCalls: PathCalls;
  private readonly families: Map<CodebaseFile, Family>;
  private readonly dispatchers = new Map<Family, Dispatcher>();
  private readonly calls = new Map<Definition, readonly Call[]>();

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.impls = codebase.shared(implsOf);
    const paths = new Paths(this.resolver);
    this.types = new DeclaredTypes(paths, this.impls);
    this.traits = new Traits(this.impls, paths);
    this.families = familiesOf(codebase, this.resolver);
    this.pathCalls = new PathCalls(paths, this.types, (owner, type) => this.dispatcherFor(owner, type));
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
    if (!calls) this.calls.set(owner, (calls = this.follow(owner)));
    return calls;
  }

  private dispatcherFor(owner: Definition, type?: Type): Dispatcher {
    const family = this.familyOf(type?.kind === "local" ? type.definition.file : owner.file);
    let dispatcher = this.dispatchers.get(family);
    if (!dispatcher) {
      const members = new Members(family, this.resolver, this.impls, this.types);
      dispatcher = new Dispatcher(members, this.types, this.traits, this.impls, family.unread.length > 0);
      this.dispatchers.set(family, dispatcher);
    }
    return dispatcher;
  }

  private follow(owner: Definition): Call[] {
    const calls: Call[] = [];
    if (!(callsFact.name in owner.file.facts)) return calls;
    const { steps, bounds, names } = this.codebase.fact(callsFact, owner.file);
    const values: (Type | undefined)[] = [];
    const limit = (bounds[owner.index + 1] ?? 0) * STEP_SLOTS;
    for (let at = (bounds[owner.index] ?? 0) * STEP_SLOTS; at < limit; at += STEP_SLOTS) {
      const header = steps[at + Slot.header] ?? 0;
      const op = opOf(header);
      const subjectStep = steps[at + Slot.subject] ?? -1;
      const subject = subjectStep < 0 ? undefined : values[subjectStep];
      const name = names[steps[at + Slot.name] ?? 0] ?? "";
      const count = steps[at + Slot.count] ?? 0;
      const start = steps[at + Slot.start] ?? 0;
      const kind = KINDS.get(op);
      if (!kind) {
        const isWanted = (header & Flag.isSubject) !== 0;
        values.push(isWanted ? this.valueOf(owner, op, subject, name, count, start, values) : undefined);
        continue;
      }
      const { callees, type } = this.outcomeOf(owner, header, subject, name, count, start);
      values.push(type);
      const { certain, possible, outside, isOpen } = callees;
      const staysInside = certain.length > 0 || possible.length > 0 || isOpen;
      if (callees === NO_CALLEES || (op === Op.operator && !staysInside)) continue;
      calls.push({
        kind,
        name: lastSegment(name),
        start,
        end: steps[at + Slot.end] ?? 0,
        line: steps[at + Slot.line] ?? 0,
        context: contextOf(header),
        inContract: (header & Flag.inContract) !== 0,
        certain,
        possible,
        outside,
        isOpen,
      });
    }
    return calls;
  }

  private outcomeOf(
    owner: Definition,
    header: number,
    subject: Type | undefined,
    path: string,
    count: number,
    offset: number,
  ): Outcome {
    const op = opOf(header);
    const context = contextOf(header);
    if (op === Op.macro) return this.pathCalls.macro(owner, offset, path, subject);
    if (op === Op.method || op === Op.operator) {
      const usage = { name: path, count: count === ANY_COUNT ? count : count + 1, isMethod: true, context };
      return this.pathCalls.method(owner, subject, usage, (header & Flag.isSubject) !== 0);
    }
    const usage = { name: lastSegment(path), count, isMethod: false, context };
    const inMacroArguments = (header & Flag.inMacroArguments) !== 0;
    const isCall = op !== Op.mention;
    return this.pathCalls.call({ owner, offset, path, usage, isCall, inMacroArguments, argument: subject });
  }

  private valueOf(
    owner: Definition,
    op: Op,
    subject: Type | undefined,
    name: string,
    count: number,
    offset: number,
    values: readonly (Type | undefined)[],
  ): Type | undefined {
    const { types } = this;
    const { symbol } = owner;
    switch (op) {
      case Op.self:
        return types.selfIn(owner);
      case Op.parameter:
        return types.of(owner, symbol.params?.[count]?.type);
      case Op.result:
        return types.of(owner, symbol.type);
      case Op.type:
        return types.written(owner, offset || symbol.nameStart, types.parse(name));
      case Op.field:
        return types.field(subject, name);
      case Op.part:
        return this.partOf(owner, subject, name);
      case Op.tuple:
        return isConcrete(subject) && subject.args.length < MOST_TUPLE_PARTS
          ? outside("()", ...subject.args, values[count])
          : undefined;
      case Op.array:
        return outside("[]", subject);
      case Op.deref:
        // References are not tracked, so this may or may not go through the type's own `Deref`.
        return subject?.kind === "local" && types.membersNamed(subject.definition, "Target").length > 0
          ? undefined
          : subject;
      case Op.unwrap:
        return subject?.kind === "outside" && (subject.name === "Option" || subject.name === "Result")
          ? subject.args[0]
          : undefined;
      default:
        return subject?.kind === "local" ? types.memberType(subject, "Item") : elementOf(subject);
    }
  }

  /** `name` is a pattern's path and one of its fields. The path gives the type where the matched value does not. */
  private partOf(owner: Definition, subject: Type | undefined, name: string): Type | undefined {
    const { types } = this;
    const dot = name.lastIndexOf(".");
    const path = name.slice(0, dot);
    const variant = lastSegment(path);
    if (variant === "Ghost" || variant === "Tracked") return isConcrete(subject) ? subject.args[0] : undefined;
    const whole = isConcrete(subject) ? subject : types.written(owner, owner.symbol.nameStart, types.parse(path));
    return (
      types.field(whole, `${variant}${name.slice(dot)}`) ??
      (isStruct(whole) ? types.field(whole, name.slice(dot + 1)) : undefined)
    );
  }
}

function isStruct(type: Type | undefined): boolean {
  return type?.kind === "local" && type.definition.symbol.fields !== undefined;
}

/** Use through `codebase.shared(callGraphOf)`. */
export function callGraphOf(codebase: Codebase): CallGraph {
  return new CallGraph(codebase);
}
