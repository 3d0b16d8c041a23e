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
import { Paths, lastSegment } from "./paths.js";
import { Traits } from "./traits.js";
import { isConcrete, outside, type Type } from "./type.js";
import { Usages, type Usage } from "./usage.js";

export interface Outcome {
  readonly callees: Callees;
  readonly type: Type | undefined;
}

export class Targets {
  readonly paths: Paths;
  readonly types: DeclaredTypes;
  readonly traits: Traits;
  readonly usages = new Usages();
  private readonly dispatchers = new Map<Family, Dispatcher>();
  private readonly methods = new Memo<Usage, Type | Dispatcher, Outcome>();
  private readonly operators = new Memo<Usage, Type | Dispatcher, Outcome>();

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
    const outcomes = (isOperator ? this.operators : this.methods).row(usage);
    const key = receiver ?? this.dispatcherFor(owner);
    let outcome = outcomes.get(key);
    if (!outcome) {
      const dispatcher = this.dispatcherFor(owner, receiver);
      const found = isOperator ? dispatcher.findInTraits(receiver, usage) : dispatcher.find(receiver, usage);
      outcomes.set(key, (outcome = { callees: found.callees, type: this.resultOf(found, receiver, usage) }));
    }
    return outcome;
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

  macro(owner: Definition, offset: number, path: string, argument: Type | undefined): Outcome {
    const name = lastSegment(path);
    const { status, definitions, isOpen } = this.paths.resolve(owner, offset, path, "macro");
    if (status === "local") return { callees: certainly(definitions), type: undefined };
    const { members, hasUnread } = this.dispatcherFor(owner).candidates;
    // Textual scope and `#[macro_use]` can bring in a macro that no path leads to.
    const named = status === "external" ? [] : members.macrosNamed(name);
    if (named.length === 1 && name === path) return { callees: certainly(named), type: undefined };
    const made = named.length === 0 ? MACRO_TYPES.get(name) : undefined;
    const type = made === undefined ? undefined : outside(made, made === "String" ? undefined : argument);
    return { callees: withOutside(possibly(named), [path], hasUnread && (isOpen || status !== "external")), type };
  }
}
