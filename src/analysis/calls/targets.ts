/** Where method and macro calls lead, and what they give. */
import type { CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Impls } from "../names/impls.js";
import type { Resolver } from "../names/resolver.js";
import { certainly, possibly, withOutside, type Callees } from "./call.js";
import { Candidates } from "./candidates.js";
import { DeclaredTypes } from "./declared-types.js";
import { Dispatcher, type Found } from "./dispatch.js";
import type { Family } from "./families.js";
import { CONSTRUCTORS, MACRO_TYPES, libraryResult } from "./library.js";
import { Members } from "./members.js";
import { Memo } from "./memo.js";
import { Paths, placeOf, type Place } from "./paths.js";
import type { Spelling } from "./spellings.js";
import { Traits } from "./traits.js";
import { TypeTable } from "./type-table.js";
import { isConcrete, outside, type Type } from "./type.js";
import { Usages, type Usage } from "./usage.js";

export interface Outcome {
  readonly callees: Callees;
  readonly type: Type | undefined;
}

/** What has been found in one family of crates, by receiver and usage. */
interface MethodOutcomes {
  readonly methods: TypeTable<Map<Usage, Outcome>>;
  readonly operators: TypeTable<Map<Usage, Outcome>>;
}

interface MacroOutcome extends Outcome {
  /** The outside type in which it puts its first argument. */
  readonly wrapper: string | undefined;
}

export class Targets {
  readonly paths: Paths;
  readonly types: DeclaredTypes;
  readonly traits: Traits;
  readonly usages = new Usages();
  private readonly dispatchers = new Map<Family, Dispatcher>();
  private readonly outcomes = new Map<Family, MethodOutcomes>();
  private latest: { file: CodebaseFile; outcomes: MethodOutcomes } | undefined;
  private readonly macros = new Memo<Spelling, Place, MacroOutcome>();

  constructor(
    private readonly resolver: Resolver,
    private readonly impls: Impls,
    private readonly familyOf: (file: CodebaseFile) => Family,
  ) {
    this.paths = new Paths(resolver);
    this.types = new DeclaredTypes(this.paths, impls);
    this.traits = new Traits(impls, this.paths);
  }

  dispatcherFor(owner: Definition, type?: Type): Dispatcher {
    const family = this.familyOf(type?.kind === "local" ? type.definition.file : owner.file);
    let dispatcher = this.dispatchers.get(family);
    if (!dispatcher) {
      const { resolver, impls, types, traits } = this;
      const members = new Members(family, resolver, impls, types);
      const candidates = new Candidates(members, types, traits, impls, family.unread.length > 0);
      this.dispatchers.set(family, (dispatcher = new Dispatcher(candidates, types, traits, this.usages)));
    }
    return dispatcher;
  }

  /** An operator of exec code finds only the methods of traits. */
  method(owner: Definition, receiver: Type | undefined, usage: Usage, isOperator = false): Outcome {
    const { methods, operators } = this.outcomesIn(owner.file);
    const outcomes = (isOperator ? operators : methods).of(receiver);
    let outcome = outcomes.get(usage);
    if (!outcome) {
      const dispatcher = this.dispatcherFor(owner, receiver);
      const found = isOperator ? dispatcher.findInTraits(receiver, usage) : dispatcher.find(receiver, usage);
      outcomes.set(usage, (outcome = { callees: found.callees, type: this.resultOf(found, receiver, usage) }));
    }
    return outcome;
  }

  private outcomesIn(file: CodebaseFile): MethodOutcomes {
    if (this.latest?.file === file) return this.latest.outcomes;
    const family = this.familyOf(file);
    let outcomes = this.outcomes.get(family);
    if (!outcomes) this.outcomes.set(family, (outcomes = { methods: outcomeTable(), operators: outcomeTable() }));
    this.latest = { file, outcomes };
    return outcomes;
  }

  private resultOf(
    { signature, self }: Found,
    receiver: Type | undefined,
    { name, isMethod }: Usage,
  ): Type | undefined {
    const declared = signature && this.types.seenFrom(signature, self);
    if (declared) return declared;
    if (name === "clone" && isMethod) return receiver;
    if (self && !isConcrete(self) && name === "view") return { kind: "associated", base: self, name: "V" };
    if (!isMethod) return !signature && isConcrete(self) && CONSTRUCTORS.has(name) ? self : undefined;
    return self?.kind === "outside" && (!signature || name === "view") ? libraryResult(self, name) : undefined;
  }

  macro(owner: Definition, offset: number, spelling: Spelling, argument: Type | undefined): Outcome {
    const place = placeOf(owner, spelling.first);
    const known = this.macros.row(spelling);
    const outcome = (place && known.get(place)) ?? this.findMacro(owner, offset, spelling);
    if (place) known.set(place, outcome);
    const { callees, wrapper } = outcome;
    return wrapper === undefined
      ? outcome
      : { callees, type: outside(wrapper, wrapper === "String" ? undefined : argument) };
  }

  private findMacro(owner: Definition, offset: number, { path, segments, usages: { name } }: Spelling): MacroOutcome {
    const { status, definitions, isOpen } = this.paths.resolveOnce(owner, offset, segments, "macro");
    if (status === "local") return { callees: certainly(definitions), type: undefined, wrapper: undefined };
    const { members, hasUnread } = this.dispatcherFor(owner).candidates;
    // Textual scope and `#[macro_use]` can bring in a macro that no path leads to.
    const named = status === "external" ? [] : members.macrosNamed(name);
    if (named.length === 1 && name === path) return { callees: certainly(named), type: undefined, wrapper: undefined };
    const callees = withOutside(possibly(named), [path], hasUnread && (isOpen || status !== "external"));
    return { callees, type: undefined, wrapper: named.length === 0 ? MACRO_TYPES.get(name) : undefined };
  }
}

function outcomeTable(): TypeTable<Map<Usage, Outcome>> {
  return new TypeTable(() => new Map<Usage, Outcome>());
}
