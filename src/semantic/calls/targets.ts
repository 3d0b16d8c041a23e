/** Where method and macro calls lead, and what they give. */
import type { CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Impls } from "../names/impls.js";
import type { Resolver } from "../names/resolver.js";
import { certainly, possibly, withOutside, type Callees } from "./call.js";
import { Candidates } from "./candidates.js";
import { DeclaredTypes } from "../types/declared-types.js";
import { Dispatcher, type Found } from "./dispatch.js";
import { isNearUnread, type Family } from "./families.js";
import { CONSTRUCTORS, MACRO_TYPES, libraryResult } from "../std/library.js";
import { Members } from "./members.js";
import { Memo } from "../../common/memo.js";
import { Methods } from "./methods.js";
import { isOverload } from "./overloads.js";
import { Paths, placeOf, type Place } from "./paths.js";
import type { Spelling } from "./spellings.js";
import { Traits } from "./traits.js";
import { isConcrete, outside, type Type } from "../types/type.js";
import { Usages, type Usage } from "./usage.js";

export interface Outcome {
  readonly callees: Callees;
  readonly type: Type | undefined;
  /** The function or tuple struct whose signature the call has, and the type that this belongs to. */
  readonly signature?: Definition | undefined;
  readonly self?: Type | undefined;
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
  private readonly methods = new Memo<Family, boolean, Methods>();
  private readonly members = new Map<Family, Members>();
  private readonly nearUnread = new Map<CodebaseFile, boolean>();
  private genericNames: Map<string, "always" | "by path"> | undefined = undefined;
  private overloadedNames: Set<string> | undefined = undefined;
  private latest: { file: CodebaseFile; methods: Methods } | undefined = undefined;
  private readonly macros = new Memo<Spelling, Place, MacroOutcome>();

  constructor(
    private readonly resolver: Resolver,
    readonly impls: Impls,
    private readonly familyOf: (file: CodebaseFile) => Family,
  ) {
    this.paths = new Paths(resolver);
    this.types = new DeclaredTypes(this.paths, impls, resolver.definitions);
    this.traits = new Traits(impls, this.paths);
  }

  /** Whether a function or struct of this name has type parameters that its receiver does not settle. */
  mayTakeTypesFromOperands(name: string, isMethod: boolean): boolean {
    if (!this.genericNames) {
      const names = (this.genericNames = new Map<string, "always" | "by path">());
      const { definitions } = this.resolver;
      for (const { symbol, parent } of [...definitions.ofKind("fn"), ...definitions.ofKind("struct")]) {
        const takesImplementor = symbol.params?.some(({ type }) => /\b(?:impl|dyn) /.test(type.text));
        if (symbol.generics?.length || takesImplementor) names.set(symbol.name, "always");
        else if (!names.has(symbol.name) && (parent?.symbol.generics?.length || parent?.symbol.kind === "trait"))
          names.set(symbol.name, "by path");
      }
    }
    const when = this.genericNames.get(name);
    return when === "always" || (!isMethod && (when !== undefined || CONSTRUCTORS.has(name)));
  }

  /** Whether an impl of an outside trait with type arguments has a function of this name. */
  isOverloaded(name: string): boolean {
    this.overloadedNames ??= new Set(
      this.impls.all
        .flatMap(({ members, trait }) => (trait?.definitions.length === 0 ? members.filter(isOverload) : []))
        .map(({ symbol }) => symbol.name),
    );
    return this.overloadedNames.has(name);
  }

  dispatcherFor(owner: Definition, type?: Type): Dispatcher {
    return this.methodsFor(owner, type).dispatcher;
  }

  /** Those of the type's family, if it is the codebase's own, or else of the owner's. */
  methodsFor(owner: Definition, type?: Type): Methods {
    const file = type?.kind === "local" ? type.definition.file : owner.file;
    if (this.latest?.file === file && file === owner.file) return this.latest.methods;
    const { resolver, impls, types, traits } = this;
    const family = this.familyOf(file);
    const isNear = this.nearUnread.get(owner.file) ?? isNearUnread(owner.file, this.familyOf(owner.file), resolver);
    this.nearUnread.set(owner.file, isNear);
    const methods = this.methods.of(family, isNear, () => {
      const members = this.members.get(family) ?? new Members(family, resolver, impls, types);
      this.members.set(family, members);
      const candidates = new Candidates(members, types, traits, impls, family.unread.length > 0, isNear);
      return new Methods(new Dispatcher(candidates, types, traits, this.usages), traits);
    });
    if (file === owner.file) this.latest = { file, methods };
    return methods;
  }

  /** An operator of exec code finds only the methods of traits. */
  findMethod(owner: Definition, receiver: Type | undefined, usage: Usage, isOperator: boolean): Found {
    return this.methodsFor(owner, receiver).find(receiver, usage, isOperator);
  }

  method(owner: Definition, receiver: Type | undefined, usage: Usage, isOperator = false): Outcome {
    const found = this.findMethod(owner, receiver, usage, isOperator);
    return { ...found, type: this.resultOf(found, receiver, usage) };
  }

  resultOf({ signature, self }: Found, receiver: Type | undefined, { name, isMethod }: Usage): Type | undefined {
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
    const { members, isNearUnread } = this.dispatcherFor(owner).candidates;
    // Textual scope and `#[macro_use]` can bring in a macro that no path leads to.
    const named = status === "external" ? [] : members.macrosNamed(name);
    if (named.length === 1 && name === path) return { callees: certainly(named), type: undefined, wrapper: undefined };
    const callees = withOutside(possibly(named), [path], isNearUnread && (isOpen || status !== "external"));
    return { callees, type: undefined, wrapper: named.length === 0 ? MACRO_TYPES.get(name) : undefined };
  }
}
