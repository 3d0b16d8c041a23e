/** Finds the method or associated function that a type has by some name, within one family of crates. */
import type { Definition } from "../names/definitions.js";
import type { Impls } from "../names/impls.js";
import { append } from "../names/scope.js";
import { NO_CALLEES, certainly, doubted, merged, possibly, type Callees } from "./call.js";
import { MAX_TYPE_STEPS, type DeclaredTypes } from "./declared-types.js";
import * as library from "./library.js";
import { accepts, containerOf, isCallableIn, type Member, type Members, type Usage } from "./members.js";
import { ANY_COUNT } from "./steps.js";
import type { Traits } from "./traits.js";
import { NUMBER, isConcrete, isNumber, keyOf, mayBeSame, type ConcreteType, type Type } from "./type.js";

export interface Found {
  readonly callees: Callees;
  /** The type on which it was found, after any `Deref`. */
  readonly self: Type | undefined;
  /** The function whose signature gives the result, if there is one. */
  readonly signature: Definition | undefined;
}

/** Which of the functions with the right name and number of arguments a call may reach. */
export type Circle = "all" | "traits" | "free";

/** Beyond this many types, what a derive may call is found by name. */
const MOST_HELD_TYPES = 64;

export class Dispatcher {
  private readonly guesses = new Map<string, Callees>();
  private readonly byType = new Map<object | string | undefined, Map<string, Member[]>>();
  private readonly bounded = new Map<object | undefined, Map<string, Found>>();

  constructor(
    readonly members: Members,
    private readonly types: DeclaredTypes,
    private readonly traits: Traits,
    private readonly impls: Impls,
    readonly hasUnread: boolean,
  ) {}

  find(receiver: Type | undefined, usage: Usage): Found {
    const found = this.findWritten(receiver, usage);
    if (usage.context !== "exec" || found.signature) return found;
    const conversion = library.CONVERSIONS.get(usage.name);
    const basis = library.STRUCTURAL_METHODS.has(usage.name) ? usage.name : library.PROVIDED_METHODS.get(usage.name);
    const inner = { name: conversion ?? basis ?? "", count: ANY_COUNT, isMethod: false, context: usage.context };
    if (conversion) return { ...found, callees: merged(found.callees, withinCodebase(this.guess(inner, "traits"))) };
    if (basis === undefined || (basis === usage.name && !isConcrete(receiver))) return found;
    return { ...found, callees: merged(found.callees, this.throughParts(receiver, inner)) };
  }

  private findWritten(receiver: Type | undefined, usage: Usage, taken = 0): Found {
    let type = receiver;
    let passed = NO_CALLEES;
    for (let steps = taken; steps < MAX_TYPE_STEPS && type && type.kind !== "associated"; steps++) {
      const found = isConcrete(type) ? this.onConcrete(type, usage) : this.onBounded(type, usage);
      const next = isConcrete(type) && usage.isMethod && !found.signature ? this.behind(type, usage) : undefined;
      const callees = merged(passed, found.callees);
      if (!next) return callees === found.callees ? found : { ...found, callees };
      passed = merged(withinCodebase(callees), next.through);
      if (!next.isCertain) {
        // What an unfamiliar type holds is a good guess at what it may dereference to, but says nothing of the result.
        const behind = doubted(this.findWritten(next.type, usage, steps + 1).callees);
        return { ...found, callees: merged(callees, withinCodebase(behind)) };
      }
      type = next.type;
    }
    return { callees: merged(passed, this.guess(usage, "all")), self: undefined, signature: undefined };
  }

  /** Where a method is looked for next. */
  private behind(
    type: ConcreteType,
    { name }: Usage,
  ): { type: Type | undefined; isCertain: boolean; through: Callees } | undefined {
    const next = (behind: Type | undefined, isCertain = true, through = NO_CALLEES) => ({
      type: behind,
      isCertain,
      through,
    });
    if (name === "clone") return undefined;
    if (type.kind === "local") {
      const derefs = this.types.membersNamed(type.definition, "deref");
      return derefs.length > 0 ? next(this.types.memberType(type, "Target"), true, possibly(derefs)) : undefined;
    }
    if (library.POINTERS.has(type.name))
      return library.isPointerMethod(type.name, name) ? undefined : next(type.args[0]);
    const target = library.derefOf(type.name, type.args);
    if (target) return next(target, false);
    return library.isFamiliar(type.name) || type.args.length === 0 ? undefined : next(type.args[0], false);
  }

  private onConcrete(type: ConcreteType, usage: Usage): Found {
    const { name } = usage;
    const key = keyOf(type);
    const own = this.candidates(key, usage).filter(({ self }) => mayBeSame(self, type));
    const inherent = own.filter(({ role }) => role === "inherent");
    const chosen = inherent.length > 0 ? inherent : own.filter(({ role }) => role !== "assumed");
    const assumed = own.filter(({ role }) => role === "assumed").map(({ definition }) => definition);
    const definitions = chosen.map(({ definition }) => definition);
    const isOutside = type.kind === "outside";
    const mayBeOutdone =
      isOutside && (key === NUMBER || (library.isLibraryMethod(name) && !this.isOfOutsideTrait(chosen)));
    const isCertain = areAlternatives(definitions) && !mayBeOutdone;
    let callees = merged(
      isCertain ? certainly(definitions) : possibly(definitions),
      areAlternatives(assumed) && key !== NUMBER ? certainly(assumed) : possibly(assumed),
    );
    let signature = isCertain ? definitions[0] : undefined;
    if (inherent.length === 0 && !signature) {
      const loose = this.looseFor(usage);
      const isOnlyChoice = loose.signature && own.length === 0 && !mayBeOutdone;
      callees = merged(callees, isOnlyChoice ? loose.callees : doubted(loose.callees));
      if (isOnlyChoice) signature = loose.signature;
    }
    if (signature) return { callees, self: type, signature };
    const outside = isOutside ? [`${type.name}::${name}`] : [name];
    return { callees: { ...callees, outside, isOpen: this.hasUnread && !isOutside }, self: type, signature };
  }

  private isOfOutsideTrait(members: readonly Member[]): boolean {
    return members.length > 0 && members.every(({ definition }) => this.traits.declarationsOf(definition).length === 0);
  }

  /** The type's own functions that fit, and those that it gets from its traits without overriding them. */
  private candidates(key: Definition | string, usage: Usage): Member[] {
    return remembered(this.byType, key, usage, () => {
      const { byType, declared } = this.members.named(usage.name);
      const own =
        key === NUMBER ? [...byType].flatMap(([each, members]) => (isNumber(each) ? members : [])) : byType.get(key);
      const inherited = declared.flatMap((member) => this.inheritors(member, usage.name).get(key) ?? []);
      return fitting([...(own ?? []), ...inherited], usage);
    });
  }

  private readonly inherited = new Map<Member, Map<Definition | string | undefined, Member[]>>();

  /** By type, the impls that leave a trait's provided function as it is. Blanket impls are under `undefined`. */
  private inheritors(member: Member, name: string): Map<Definition | string | undefined, Member[]> {
    let byType = this.inherited.get(member);
    if (byType) return byType;
    this.inherited.set(member, (byType = new Map<Definition | string | undefined, Member[]>()));
    const trait = containerOf(member.definition);
    for (const { definition, members } of trait && member.definition.symbol.hasBody ? this.impls.ofTrait(trait) : []) {
      if (members.some(({ symbol }) => symbol.name === name)) continue;
      const self = this.types.selfIn(definition);
      const key = isConcrete(self) ? keyOf(self) : undefined;
      append(byType, key, { ...member, self });
    }
    return byType;
  }

  /** What any type may have: functions in blanket impls, and contracts for the functions of outside traits. */
  private looseFor(usage: Usage): Found {
    return remembered(this.bounded, undefined, usage, () => {
      const { loose, declared } = this.members.named(usage.name);
      const provided = declared.flatMap((member) =>
        isTraitSpecification(member) ? member : (this.inheritors(member, usage.name).get(undefined) ?? []),
      );
      const members = fitting([...loose, ...provided], usage);
      const definitions = [...new Set(members.map(({ definition }) => definition))];
      const isBlanket = members.every(({ self, role }) => self?.kind === "generic" && role !== "assumed");
      const isCertain = isBlanket && definitions.length === 1;
      const callees = isCertain ? certainly(definitions) : possibly(definitions);
      return { callees, self: undefined, signature: isCertain ? definitions[0] : undefined };
    });
  }

  /** A type that is known only by its traits. */
  private onBounded(type: Type, usage: Usage): Found {
    const bounds = type.kind === "generic" ? type.parameter : type.kind === "implementor" ? (type.trait ?? this) : this;
    const found = remembered(this.bounded, bounds, usage, (): Found => {
      const declared = this.traits.declaredFor(type, usage.name);
      const [signature] = declared;
      if (signature) {
        const callees = declared.map((each) => this.traits.dispatch(each)).reduce(merged);
        return {
          callees: { ...(declared.length > 1 ? doubted(callees) : callees), isOpen: this.hasUnread },
          self: undefined,
          signature,
        };
      }
      const loose = this.looseFor(usage);
      const mayDeref =
        type.kind === "generic" && type.parameter.bounds.some(({ path }) => path.at(-1)?.startsWith("Deref"));
      return loose.signature && !mayDeref
        ? loose
        : { callees: this.guess(usage, mayDeref ? "all" : "traits"), self: undefined, signature };
    });
    return { ...found, self: type };
  }

  /** A derive, or an outside container, calls the same function on each of its parts. */
  private throughParts(whole: Type | undefined, usage: Usage): Callees {
    let callees = NO_CALLEES;
    const pending = [whole];
    const seen = new Set<unknown>();
    for (const type of pending) {
      if (pending.length > MOST_HELD_TYPES) return withinCodebase(this.guess(usage, "traits"));
      const found = type ? this.findWritten(type, usage) : undefined;
      callees = merged(callees, withinCodebase(doubted(found?.callees ?? this.guess(usage, "traits"))));
      if (!isConcrete(type) || found?.signature) continue;
      if (type.kind === "outside") {
        pending.push(...library.heldTypes(type.name, type.args, usage.name).slice(0, MOST_HELD_TYPES + 1));
      } else if (!seen.has(type.definition) || type.args.length > 0) {
        const { fields, variantFields = [] } = type.definition.symbol;
        const slots = seen.has(type.definition) ? [] : (fields ?? variantFields);
        for (const part of slots.length > 0 ? slots.map((slot) => this.types.slot(type, slot)) : type.args)
          pending.push(part);
        seen.add(type.definition);
      }
    }
    return callees;
  }

  /** The function with which a type implements a trait's, where that is evident. */
  implementationFor(type: Type | undefined, declaration: Definition, usage: Usage): Definition | undefined {
    if (!isConcrete(type)) return undefined;
    const found = this.candidates(keyOf(type), usage).filter(
      ({ definition, self }) =>
        mayBeSame(self, type) &&
        (definition === declaration || this.traits.declarationsOf(definition).includes(declaration)),
    );
    return found.length === 1 ? found[0]?.definition : undefined;
  }

  /** For `<T as Outside>::f`, which passes over the type's inherent functions. */
  ofAnyTrait(type: Type | undefined, usage: Usage): Callees {
    const hasInherent = isConcrete(type) && this.candidates(keyOf(type), usage).some(({ role }) => role === "inherent");
    return hasInherent ? this.guess(usage, "traits") : this.find(type, usage).callees;
  }

  /** Any function of that name that the call fits. */
  guess(usage: Usage, circle: Circle): Callees {
    const key = `${circle} ${keyOfUsage(usage)}`;
    let callees = this.guesses.get(key);
    if (!callees) {
      const members = this.members.named(usage.name).all.filter((member) => isWithin(circle, member));
      const callable = fitting(members, usage).map(({ definition }) => definition);
      callees = { ...possibly(callable), outside: [usage.name], isOpen: this.hasUnread };
      this.guesses.set(key, callees);
    }
    return callees;
  }
}

function isWithin(circle: Circle, { role, specifies }: Member): boolean {
  if (circle === "all") return true;
  const isFree = role === "free" || specifies !== undefined;
  return circle === "free" ? isFree : !isFree && role !== "inherent";
}

function isTraitSpecification({ definition }: Member): boolean {
  return containerOf(definition)?.symbol.attributes?.includes("verifier::external_trait_specification") ?? false;
}

function fitting(members: readonly Member[], usage: Usage): Member[] {
  return members.filter((member) => accepts(member, usage) && isCallableIn(member.definition, usage));
}

/** One function, or versions of one among which `cfg` chooses. */
function areAlternatives(definitions: readonly Definition[]): boolean {
  const isChosen = ({ symbol, parent }: Definition): boolean => (symbol.cfg ?? parent?.symbol.cfg) !== undefined;
  return new Set(definitions).size === 1 || (definitions.length > 1 && definitions.every(isChosen));
}

function withinCodebase(callees: Callees): Callees {
  return callees.outside.length === 0 ? callees : { ...callees, outside: [] };
}

function keyOfUsage({ name, count, isMethod, context }: Usage): string {
  return `${name} ${count} ${isMethod ? "." : ""}${context}`;
}

function remembered<Key, Value>(
  cache: Map<Key, Map<string, Value>>,
  key: Key,
  usage: Usage,
  compute: () => Value,
): Value {
  let byUsage = cache.get(key);
  if (!byUsage) cache.set(key, (byUsage = new Map<string, Value>()));
  const usageKey = keyOfUsage(usage);
  let value = byUsage.get(usageKey);
  if (value === undefined) byUsage.set(usageKey, (value = compute()));
  return value;
}
