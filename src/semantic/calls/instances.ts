/**
 * Charges each impl to the code that picks it. A generic function's call on a type parameter is no edge but a demand,
 * and a call that gives the parameter a type resolves that demand, through nested types as far as they go.
 */
import { ByDefinition } from "../names/by-definition.js";
import type { Definition } from "../names/definitions.js";
import { LAYOUT_FUNCTIONS } from "../std/library.js";
import { bindingOf, onlySelf, type CallTypes } from "../types/binding.js";
import { TypeTable } from "../types/type-table.js";
import { isConcrete, mayBeSame, parametersIn, type Type } from "../types/type.js";
import { NO_CALLEES, certainly, doubted, merged, possibly, type Call, type Callees, type TypedCall } from "./call.js";
import { Demands, LAYOUT_DEMAND, type CallDemand, type Demand } from "./demands.js";
import type { Found } from "./dispatch.js";
import type { Part } from "./follower.js";
import type { CallGraph } from "./graph.js";
import { USE_TYPE_INVARIANT, Invariants } from "./invariants.js";
import { containerOf } from "./members.js";
import { Narrowing } from "./narrowing.js";
import { ANY_COUNT } from "./steps.js";
import type { Targets } from "./targets.js";
import type { Usage } from "./usage.js";

export interface ChargedCall extends Call {
  /** Set for a call on a type parameter, which rests on the contract in the trait and on none of its impls. */
  readonly usesOnlyContract?: boolean;
}

interface Caller {
  readonly owner: Definition;
  readonly calls: ChargedCall[];
  /** Those that its own callers pick. */
  readonly parameters: readonly Type[];
  /** For each type, by its entry in the table, the demands that have been resolved on it. */
  readonly resolved: Map<object, Set<Demand>>;
  readonly candidates: Set<readonly Definition[]>;
}

/** One of a caller's calls, or a function that it picks. */
interface Use {
  readonly caller: Caller;
  readonly origin: Call;
  readonly isCertain: boolean;
  /** How many impls lie between the written call and this use. */
  readonly depth: number;
}

/** Types can grow without end, as where a function for `Nest<T>` calls the one for `Nest<Pair<T>>`. */
const MAX_DEPTH = 64;
/** Up to this many candidates are each given the call's types. More share one set of demands, on unknown types. */
const FEW_CANDIDATES = 4;

export class Instances {
  private readonly calls: ByDefinition<ChargedCall[]>;
  private readonly unread: Definition[] = [];
  private readonly demands = new Demands<Definition | readonly Definition[]>((owner) => {
    if (!("symbol" in owner)) {
      this.pool(owner);
      return;
    }
    this.addBounds(owner);
    this.unread.push(owner);
  });
  private readonly typeKeys = new TypeTable(() => ({}));
  private readonly targets: Targets;
  private readonly layouts: readonly Definition[];
  private readonly narrowing: Narrowing;
  private readonly invariants: Invariants;

  /** `partOf` says which of a definition's calls count, if any do. */
  constructor(
    private readonly graph: CallGraph,
    private readonly partOf: (definition: Definition) => Part | undefined,
  ) {
    const { resolver, targets } = graph;
    this.targets = targets;
    this.calls = new ByDefinition(resolver.definitions);
    this.layouts = resolver.definitions.ofKind("global");
    this.narrowing = new Narrowing(targets, resolver.tree);
    this.invariants = new Invariants(resolver, targets.types, graph.stepsOf, (each) => partOf(each) === "all");
  }

  /** Reads the generic functions that the owner leads to as well, since their demands add to its calls. */
  callsFrom(owner: Definition): readonly ChargedCall[] {
    this.unread.push(owner);
    for (let next = this.unread.pop(); next; next = this.unread.pop()) {
      this.read(next);
      this.demands.settle();
    }
    this.demands.dropListeners();
    return this.calls.get(owner) ?? [];
  }

  /** The same, for the last time. Only the calls in a trait's contracts are kept, since generic code asks for them again. */
  takeCallsFrom(owner: Definition): readonly ChargedCall[] {
    const calls = this.callsFrom(owner);
    this.calls.set(
      owner,
      containerOf(owner)?.symbol.kind === "trait" ? calls.filter(({ inContract }) => inContract) : [],
    );
    return calls;
  }

  private read(owner: Definition): void {
    if (this.calls.has(owner)) return;
    const part = this.partOf(owner);
    const written = part === undefined ? [] : this.graph.typedCallsFrom(owner, part);
    const calls = this.calls.set(owner, []);
    if (written.length === 0) return;
    const caller: Caller = {
      owner,
      calls,
      parameters: this.parametersOf(owner),
      resolved: new Map(),
      candidates: new Set(),
    };
    for (const call of written) this.addCall(caller, call);
  }

  /** Where a call of a trait's function may lead from the trait's own crate. */
  dispatchFrom(declaration: Definition): Callees {
    return this.narrowing.nameableFrom(declaration.file, this.targets.traits.dispatch(declaration));
  }

  private genericsOf(definition: Definition): Type[] {
    return [definition, containerOf(definition)].flatMap(
      (owner) => owner?.symbol.generics?.map((parameter) => this.targets.types.genericOf({ parameter, owner })) ?? [],
    );
  }

  /** Its generics, the `Self` of its trait, and the `impl Trait` and `dyn Trait` among its parameters. */
  private parametersOf(owner: Definition): Type[] {
    const { types } = this.targets;
    const signature = [types.selfIn(owner), ...(owner.symbol.params ?? []).map(({ type }) => types.of(owner, type))];
    return [...this.genericsOf(owner), ...signature.flatMap(parametersIn).filter(({ kind }) => kind === "implementor")];
  }

  /** The bounds of a spec or exec method's impl were met where its receiver got its type. */
  private addBounds(owner: Definition): void {
    const { traits } = this.targets;
    const meetsOuterBounds = owner.symbol.receiver === undefined || owner.symbol.mode === "proof";
    for (const parameter of this.parametersOf(owner)) {
      if (parameter.kind !== "generic" && parameter.kind !== "implementor") continue;
      if (parameter.kind === "generic" ? parameter.owner !== owner && !meetsOuterBounds : parameter.form !== "impl")
        continue;
      for (const trait of traits.boundsOf(parameter).traits)
        if (traits.proofsOf(trait).length > 0) this.demands.add(owner, this.demands.bound(trait), parameter);
    }
  }

  /** A bound that is met by a type that is not evident is dropped: Verus uses no proof of a trait unless it is called. */
  private pool(candidates: readonly Definition[]): void {
    const { demands } = this;
    for (const candidate of candidates.filter((each) => this.mayDemand(each))) {
      demands.listen(candidate, (demand) => {
        if ("usage" in demand)
          demands.add(candidates, demands.call(demand.usage, demand.declaration, false), undefined);
      });
    }
  }

  private mayDemand(definition: Definition): boolean {
    const container = containerOf(definition)?.symbol;
    if (definition.symbol.generics ?? container?.generics ?? container?.kind === "trait") return true;
    return this.targets.mayTakeTypesFromOperands(definition.symbol.name, true);
  }

  private addCall(caller: Caller, call: TypedCall): void {
    const use = { caller, origin: call, isCertain: true, depth: 0 };
    const { usage, receiver, signature, types } = call;
    if (call.kind === "function" && LAYOUT_FUNCTIONS.has(call.name) && this.layouts.length > 0)
      this.resolve(use, LAYOUT_DEMAND, types.typeArguments[0] ?? types.args[0]);
    if (call.name === USE_TYPE_INVARIANT) this.addInvariant(use, types.args[0]);
    else if (call.context === "spec" || signature?.symbol.mode === "spec") this.addSpecCall(use, call);
    else this.dispatch(use, receiver, usage, { callees: call, signature, self: types.self }, types);
  }

  /** Whatever made or changed the value did so with the value's own type arguments. */
  private addInvariant(use: Use, type: Type | undefined): void {
    const keepers = this.narrowing.nameableFrom(use.caller.owner.file, this.invariants.behind(type));
    use.caller.calls.push(redirected(use.origin, keepers, undefined));
    for (const keeper of type ? keepers.possible.flat() : [])
      this.instantiate({ ...use, isCertain: false }, keeper, { ...onlySelf(type), expected: type });
  }

  /** A proof about any `T` sees no body of `T`'s spec functions, so there is nothing to charge to its callers. */
  private addSpecCall(use: Use, call: TypedCall): void {
    const { traits } = this.targets;
    const { signature, types } = call;
    const isOnParameter = types.self !== undefined && isPickedByCaller(types.self, use.caller);
    if (!isOnParameter || !signature || traits.overridesOf(signature).length === 0) {
      this.link(use, call, types);
      return;
    }
    this.linkContract(use, signature, call.usage);
    this.link(
      use,
      merged(this.narrowing.withoutDispatch(call, call.name), possibly(traits.choicesFor(signature))),
      types,
    );
  }

  private linkContract({ caller, origin, isCertain, depth }: Use, declaration: Definition, usage: Usage): void {
    const contract = isCertain ? certainly([declaration]) : possibly([declaration]);
    caller.calls.push({ ...redirected(origin, contract, depth > 0 ? usage : undefined), usesOnlyContract: true });
  }

  private dispatch(use: Use, receiver: Type | undefined, usage: Usage, found: Found, types: CallTypes): void {
    const { caller } = use;
    const { signature, self } = found;
    const dispatcher = this.targets.dispatcherFor(caller.owner, receiver);
    const delegated = receiver && !signature ? dispatcher.delegationOf(receiver, usage) : undefined;
    let callees = delegated ? dispatcher.findWritten(receiver, usage).callees : found.callees;
    if (delegated && use.origin.isOpen) callees = merged(callees, { ...NO_CALLEES, isOpen: true });
    const declaration = signature && containerOf(signature)?.symbol.kind === "trait" ? signature : undefined;
    if (self && isPickedByCaller(self, caller) && signature === declaration) {
      this.demands.add(caller.owner, this.demands.call(usage, declaration, use.isCertain), self);
      callees = this.narrowing.withoutDispatch(callees, usage.name);
      if (declaration && !callees.certain.includes(declaration)) this.linkContract(use, declaration, usage);
    }
    this.link(use, callees, types, { usage, declaration });
    for (const part of delegated?.parts ?? []) {
      if (!delegated || (part === receiver && delegated.usage.name === usage.name)) continue;
      const inner = dispatcher.findForPart(part, delegated.usage);
      this.dispatch(
        { ...use, isCertain: false, depth: use.depth + 1 },
        undefined,
        delegated.usage,
        inner,
        onlySelf(inner.self),
      );
    }
  }

  /** Adds the edges, and listens for what the callees demand. */
  private link(use: Use, all: Callees, types: CallTypes, called?: Omit<CallDemand, "isCertain">): void {
    const { caller, origin, depth } = use;
    const nameable = this.narrowing.nameableFrom(caller.owner.file, all);
    // An impl that this crate cannot name gets here only as the value of a parameter, from a crate that can.
    if (nameable !== all && called) {
      const demand = this.demands.call(called.usage, called.declaration, false);
      for (const parameter of caller.parameters) this.demands.add(caller.owner, demand, parameter);
    }
    const callees = use.isCertain ? nameable : doubted(nameable);
    caller.calls.push(callees === origin ? origin : redirected(origin, callees, depth > 0 ? called?.usage : undefined));
    for (const callee of nameable.certain) this.instantiate(use, callee, types);
    for (const candidates of nameable.possible) {
      const doubtful = { ...use, isCertain: false };
      if (candidates.length <= FEW_CANDIDATES) {
        for (const candidate of candidates) this.instantiate(doubtful, candidate, types);
      } else if (!caller.candidates.has(candidates) && origin.context !== "spec") {
        caller.candidates.add(candidates);
        this.demands.listen(candidates, (demand) => {
          this.resolve(doubtful, demand, undefined);
        });
      }
    }
  }

  private instantiate(use: Use, callee: Definition, types: CallTypes): void {
    if (!this.mayDemand(callee)) return;
    const bind = bindingOf(this.targets.types, callee, types);
    this.demands.listen(callee, (demand, parameter) => {
      this.resolve(use, demand, parameter && use.depth < MAX_DEPTH ? bind(parameter) : undefined);
    });
  }

  private resolve(outer: Use, asked: Demand, type: Type | undefined): void {
    const { caller } = outer;
    const isCertain = outer.isCertain && (!("usage" in asked) || asked.isCertain);
    if ("trait" in asked && !isCertain) return;
    const demand = "usage" in asked && !isCertain ? this.demands.call(asked.usage, asked.declaration, false) : asked;
    const key = this.typeKeys.of(type);
    const resolved = caller.resolved.get(key) ?? new Set();
    if (resolved.has(demand)) return;
    caller.resolved.set(key, resolved.add(demand));
    const use = { ...outer, isCertain, depth: outer.depth + 1 };
    if ("usage" in demand) this.resolveCall(use, demand, type);
    else if ("trait" in demand) this.resolveBound(use, demand.trait, type);
    else this.resolveLayout(use, type);
  }

  /** A caller that passes on a parameter of its own has the same bound, and so the same demand. */
  private resolveBound(use: Use, trait: Definition, type: Type | undefined): void {
    for (const declaration of isConcrete(type) ? this.targets.traits.proofsOf(trait) : []) {
      const called = { usage: this.targets.usages.of(declaration.symbol.name, ANY_COUNT, false, "proof"), declaration };
      const found = this.implementationOf(use.caller, called, type);
      if (found.signature) this.link(use, found.callees, onlySelf(type), called);
    }
  }

  private resolveLayout(use: Use, type: Type | undefined): void {
    const { owner } = use.caller;
    if (type && isPickedByCaller(type, use.caller)) {
      this.demands.add(owner, LAYOUT_DEMAND, type);
      return;
    }
    const { types } = this.targets;
    const family = this.graph.familyOf(owner.file);
    const layouts = this.layouts.filter(
      (layout) => this.graph.familyOf(layout.file) === family && mayBeSame(types.resultOf(layout), type),
    );
    const isEvident = isConcrete(type) && layouts.every((layout) => isConcrete(types.resultOf(layout)));
    if (layouts.length > 0) this.link(use, isEvident ? certainly(layouts) : possibly(layouts), onlySelf(undefined));
  }

  private resolveCall(use: Use, demand: CallDemand, type: Type | undefined): void {
    const found = this.implementationOf(use.caller, demand, type);
    this.dispatch(use, type, demand.usage, found, onlySelf(found.self));
  }

  private implementationOf(
    caller: Caller,
    { usage, declaration }: Omit<CallDemand, "isCertain">,
    type: Type | undefined,
  ): Found {
    const dispatcher = this.targets.dispatcherFor(caller.owner, type);
    const exact = declaration && dispatcher.implementationFor(type, declaration, usage);
    if (exact) return { callees: certainly([exact]), signature: exact, self: type };
    if (!declaration || (type && type.kind !== "associated" && !dispatcher.isInherent(type, usage)))
      return dispatcher.findForPart(type, usage);
    const any = this.targets.traits.dispatch(declaration);
    // The type may be one of the caller's own parameters, so not even a sole impl is certain.
    return { callees: caller.parameters.length > 0 ? doubted(any) : any, signature: undefined, self: undefined };
  }
}

/** A `dyn Trait` may also be a value that the function made itself, or found in a field. */
function isPickedByCaller(type: Type, { parameters }: Caller): boolean {
  return (type.kind !== "implementor" || type.form !== "dyn") && parameters.includes(type);
}

/** The call with other callees. With `picked`, they are those of a function that the call picks. */
function redirected(call: Call, { certain, possible, outside, isOpen }: Callees, picked: Usage | undefined): Call {
  const { start, end, line, inContract } = call;
  const [kind, name, context] = picked
    ? (["instance", picked.name, picked.context] as const)
    : [call.kind, call.name, call.context];
  return { kind, name, start, end, line, context, inContract, certain, possible, outside, isOpen };
}
