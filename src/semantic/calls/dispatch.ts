/** Finds the method or associated function that a type has by some name, as Rust would. */
import type { Definition } from "../names/definitions.js";
import { NO_CALLEES, certainly, doubted, merged, possibly, withOutside, type Callees } from "./call.js";
import type { Answer, Candidates } from "./candidates.js";
import { MAX_TYPE_STEPS, type DeclaredTypes } from "../types/declared-types.js";
import * as library from "../std/library.js";
import type { Member } from "./members.js";
import { Memo } from "../../common/memo.js";
import { ANY_COUNT } from "./steps.js";
import type { Bounds, Traits } from "./traits.js";
import {
  NUMBER,
  isConcrete,
  isNumber,
  keyOf,
  mayBeSame,
  type ConcreteType,
  type Type,
  type TypeKey,
} from "../types/type.js";
import { isMutableReference } from "../types/written.js";
import type { Usage, Usages } from "./usage.js";

export interface Found extends Answer {
  /** The type on which it was found, after any `Deref`. */
  readonly self: Type | undefined;
}

/** Where a method is looked for next, and the `deref` functions that lead there. */
interface Behind {
  readonly type: Type | undefined;
  readonly isCertain: boolean;
  readonly through: Callees;
}

export interface Delegation {
  readonly usage: Usage;
  readonly parts: readonly (Type | undefined)[];
}

/** Beyond this many types, what a derive may call is found by name. */
const MOST_HELD_TYPES = 64;

export class Dispatcher {
  /** Grows whenever an answer depends on more than the head of the receiver's type. */
  argumentsRead = 0;
  private readonly concrete = new Memo<Usage, TypeKey, Answer>();
  private readonly bounded = new Memo<Usage, Bounds, Answer>();

  constructor(
    readonly candidates: Candidates,
    private readonly types: DeclaredTypes,
    private readonly traits: Traits,
    private readonly usages: Usages,
  ) {}

  find(receiver: Type | undefined, usage: Usage): Found {
    const found = this.findWritten(receiver, usage);
    const delegated = found.signature ? undefined : this.delegationOf(receiver, usage);
    if (!delegated) return found;
    this.argumentsRead++;
    const indirect = delegated.parts.map((part) =>
      withOutside(doubted(this.findForPart(part, delegated.usage).callees)),
    );
    return foundOn(found.self, indirect.reduce(merged, found.callees));
  }

  /** What a function of std, or a derive, calls in its turn: one function, on each of some types. */
  delegationOf(receiver: Type | undefined, { name, context }: Usage): Delegation | undefined {
    if (context !== "exec") return undefined;
    // `into` is followed where its operands are known.
    const conversion = name === "into" ? undefined : library.CONVERSIONS.get(name);
    if (conversion) return { usage: this.usages.of(conversion, ANY_COUNT, false, "exec"), parts: [undefined] };
    const basis = library.STRUCTURAL_METHODS.has(name) ? name : library.PROVIDED_METHODS.get(name);
    if (basis === undefined || (basis === name && !isConcrete(receiver))) return undefined;
    const usage = this.usages.of(basis, ANY_COUNT, false, "exec");
    return { usage, parts: this.leafParts(receiver, usage) };
  }

  /** A trait's function for a type, whatever inherent functions the type has. */
  findForPart(type: Type | undefined, usage: Usage): Found {
    const isHidden = !type || type.kind === "associated" || this.isInherent(type, usage);
    return isHidden ? foundOn(undefined, this.candidates.guess(usage, "traits")) : this.findWritten(type, usage);
  }

  findWritten(receiver: Type | undefined, usage: Usage, steps = 0): Found {
    if (!receiver || steps > MAX_TYPE_STEPS) return foundOn(undefined, this.candidates.guess(usage, "all"));
    if (receiver.kind === "associated") {
      // A bound elsewhere may say which type it is, and then it has that type's own methods too.
      return foundOn(receiver, this.candidates.guess(usage, library.isViewMethod(usage.name) ? "traits" : "all"));
    }
    const { callees, signature } = isConcrete(receiver)
      ? this.onConcrete(receiver, usage)
      : this.onBounded(this.traits.boundsOf(receiver), usage);
    const next = isConcrete(receiver) && usage.isMethod && !signature ? this.behind(receiver, usage) : undefined;
    if (!next) return foundOn(receiver, callees, signature);
    this.argumentsRead++;
    const inner = this.findWritten(next.type, usage, steps + 1);
    if (!next.isCertain) return foundOn(receiver, merged(callees, withOutside(doubted(inner.callees))));
    // Without a function behind it, the method may be one that the type gets from an outside trait.
    const through = inner.signature ? next.through : doubted(next.through);
    return foundOn(inner.self, merged(merged(withOutside(callees), through), inner.callees), inner.signature);
  }

  private behind(type: ConcreteType, { name, context }: Usage): Behind | undefined {
    const next = (behind: Type | undefined, isCertain = true, through = NO_CALLEES): Behind => ({
      type: behind,
      isCertain,
      through,
    });
    if (name === "clone") return undefined;
    if (type.kind === "local") {
      const derefs = this.types.membersNamed(type.definition, "deref");
      const mutable = context === "exec" ? possibly(this.types.membersNamed(type.definition, "deref_mut")) : NO_CALLEES;
      const through = merged(derefs.length === 1 ? certainly(derefs) : possibly(derefs), mutable);
      return derefs.length > 0 ? next(this.types.memberType(type, "Target"), true, through) : undefined;
    }
    if (library.POINTERS.has(type.name))
      return library.isPointerMethod(type.name, name) ? undefined : next(type.args[0]);
    const target = library.derefOf(type.name, type.args);
    if (target) return next(target, false);
    // An unfamiliar type may dereference to what it holds.
    if (library.isFamiliar(type.name)) return undefined;
    this.argumentsRead++;
    return type.args.length === 0 ? undefined : next(type.args[0], false);
  }

  private onConcrete(type: ConcreteType, usage: Usage): Answer {
    const key = keyOf(type);
    const all = this.candidates.ofType(key, usage);
    if (all.some(isForSomeArguments)) {
      this.argumentsRead++;
      const fitting = all.filter(({ self }) => mayBeSame(self, type));
      if (fitting.length < all.length) return this.choose(key, fitting, usage);
    }
    return this.concrete.of(usage, key, () => this.choose(key, all, usage));
  }

  /** Inherent functions come before those of traits, and those before blanket impls. */
  private choose(key: TypeKey, own: readonly Member[], usage: Usage): Answer {
    const isOutside = typeof key === "string";
    const inherent = own.find(({ role }) => role === "inherent");
    const hasInherent = inherent !== undefined;
    const rivals = inherent && usage.isMethod ? this.rivalsOf(key, inherent, own, usage) : [];
    if (inherent && rivals.length > 0)
      return { callees: possibly([inherent.definition, ...rivals]), signature: undefined };
    const chosen: Definition[] = [];
    const assumed: Definition[] = [];
    for (const { definition, role } of own) {
      if (role === "assumed") assumed.push(definition);
      else if (role === "inherent" || !hasInherent) chosen.push(definition);
    }
    const mayHaveOwn = isOutside && library.isLibraryMethod(usage.name) && !this.areOfOutsideTraits(chosen);
    const mayBeOutdone = key === NUMBER || mayHaveOwn;
    let signature = areAlternatives(chosen) && !mayBeOutdone ? chosen[0] : undefined;
    let callees = merged(
      signature ? certainly(chosen) : possibly(chosen),
      areAlternatives(assumed) && key !== NUMBER ? certainly(assumed) : possibly(assumed),
    );
    if (!hasInherent && !signature) {
      const loose = this.candidates.ofAnyType(usage, isOutside);
      if (own.length === 0 && !mayBeOutdone) signature = loose.signature;
      callees = merged(callees, signature ? loose.callees : doubted(loose.callees));
    }
    if (signature) return { callees, signature };
    const outside = isOutside ? `${key}::${usage.name}` : usage.name;
    // Unless a derive gives it, a method that one of the codebase's own types lacks must be in unread code.
    const isLacking = !isOutside && own.length === 0 && !library.isDerivedMethod(usage.name);
    const { hasUnread, isNearUnread } = this.candidates;
    // A spec function has no proof, so one that was not read is no reason for doubt of its own.
    const mayProve = usage.context !== "spec";
    if (!isOutside && own.length === 0 && mayProve && this.candidates.mayBeGenerated(key, usage.name))
      callees = merged(callees, possibly([key]));
    return { callees: withOutside(callees, [outside], isLacking && mayProve ? hasUnread : isNearUnread), signature };
  }

  /**
   * rustc tries the receiver as it is, then borrowed, then borrowed mutably, and prefers an inherent method only within
   * one of these rounds. So a trait's method that takes `self` in another way can come first.
   */
  private rivalsOf(key: TypeKey, { definition: inherent }: Member, own: readonly Member[], usage: Usage): Definition[] {
    const ofTraits = own
      .filter(({ role }) => role === "implemented" || role === "declared")
      .map(({ definition }) => definition);
    const { certain, possible } = this.candidates.ofAnyType(usage).callees;
    const blanket = [...certain, ...possible.flat()].filter((each) => this.candidates.mayCover(each, key));
    return [...ofTraits, ...blanket].filter(
      (each) => each.symbol.mode === inherent.symbol.mode && borrowOf(each) !== borrowOf(inherent),
    );
  }

  private areOfOutsideTraits(definitions: readonly Definition[]): boolean {
    return (
      definitions.length > 0 && definitions.every((definition) => this.traits.declarationsOf(definition).length === 0)
    );
  }

  /** A type that is known only by its traits. */
  private onBounded(bounds: Bounds, usage: Usage): Answer {
    const { candidates, traits } = this;
    const { mayDeref } = bounds;
    return this.bounded.of(usage, bounds, (): Answer => {
      const declared = traits.declaredFor(bounds, usage.name);
      const [signature] = declared;
      if (signature) {
        const callees = declared.map((each) => traits.dispatch(each)).reduce(merged);
        return {
          callees: withOutside(declared.length > 1 ? doubted(callees) : callees, [], candidates.isNearUnread),
          signature,
        };
      }
      const loose = candidates.ofAnyType(usage);
      if (loose.signature && !mayDeref) return loose;
      return { callees: candidates.guess(usage, mayDeref ? "all" : "traits"), signature };
    });
  }

  /** A derive, or an outside container, calls the same function on each of its parts. These are the types that it gets to. */
  private leafParts(whole: Type | undefined, usage: Usage): (Type | undefined)[] {
    const reached = new Set([whole]);
    const opened = new Set<Definition>();
    // A set's iterator also visits what is added on the way.
    for (const type of reached) {
      if (reached.size > MOST_HELD_TYPES) return [undefined];
      if (!isConcrete(type) || this.findWritten(type, usage).signature) continue;
      for (const part of this.partsOf(type, usage, opened)) reached.add(part);
    }
    return [...reached];
  }

  private partsOf(type: ConcreteType, { name }: Usage, opened: Set<Definition>): readonly (Type | undefined)[] {
    if (type.kind === "outside") return library.heldTypes(type.name, type.args, name);
    if (opened.has(type.definition)) return type.args;
    opened.add(type.definition);
    const { fields, variantFields = [] } = type.definition.symbol;
    return (fields ?? variantFields).map((slot) => this.types.slot(type, slot));
  }

  isInherent(type: Type | undefined, usage: Usage): boolean {
    return isConcrete(type) && this.candidates.ofType(keyOf(type), usage).some(({ role }) => role === "inherent");
  }

  /** The function with which a type implements a trait's, where that is evident. */
  implementationFor(type: Type | undefined, declaration: Definition, usage: Usage): Definition | undefined {
    if (!isConcrete(type)) return undefined;
    const isOfTrait = (definition: Definition): boolean =>
      definition === declaration || this.traits.declarationsOf(definition).includes(declaration);
    const found = this.candidates
      .ofType(keyOf(type), usage)
      .filter(({ definition, self }) => mayBeSame(self, type) && isOfTrait(definition));
    return found.length === 1 ? found[0]?.definition : undefined;
  }

  /** For `<T as Outside>::f` and operators, which pass over the type's inherent functions. */
  findInTraits(type: Type | undefined, usage: Usage): Found {
    // On numbers, operators are built in.
    const isBuiltIn = isConcrete(type) && isNumber(keyOf(type)) && usage.isMethod;
    if (isBuiltIn && this.candidates.ofType(keyOf(type), usage).every(({ role }) => role === "assumed"))
      return foundOn(type, NO_CALLEES);
    const isHidden = !type || this.isInherent(type, usage);
    return isHidden ? foundOn(undefined, this.candidates.guess(usage, "traits")) : this.find(type, usage);
  }
}

/** Whether it is for `Pair<u8>` or for pairs, as against any `Pair<T>`. */
function isForSomeArguments({ self }: Member): boolean {
  return isConcrete(self) && (keyOf(self) === "()" || self.args.some(isConcrete));
}

function borrowOf({ symbol: { receiver = "" } }: Definition): "none" | "shared" | "mutable" {
  if (!receiver.startsWith("&")) return "none";
  return isMutableReference(receiver) ? "mutable" : "shared";
}

function foundOn(self: Type | undefined, callees: Callees, signature?: Definition): Found {
  return { callees, signature, self };
}

/** One function, or versions of one among which `cfg` chooses. */
function areAlternatives(definitions: readonly Definition[]): boolean {
  const isChosen = ({ symbol, parent }: Definition): boolean => (symbol.cfg ?? parent?.symbol.cfg) !== undefined;
  return (
    definitions.length > 0 && (definitions.every((each) => each === definitions[0]) || definitions.every(isChosen))
  );
}
