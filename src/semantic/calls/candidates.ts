/** The functions in one family of crates that fit a call: those of one type, of any type, or of the name alone. */
import { append } from "../../common/append.js";
import type { Definition } from "../names/definitions.js";
import type { Impl, Impls } from "../names/impls.js";
import { trimmed } from "../../common/trimmed.js";
import { NEED_NO_IMPL, PROVIDED_METHODS, STRUCTURAL_METHODS, isDerivedMethod } from "../std/library.js";
import { proceduralMacrosOn } from "./generated.js";
import { certainly, possibly, withOutside, type Callees } from "./call.js";
import type { DeclaredTypes } from "../types/declared-types.js";
import { accepts, containerOf, isCallableIn, type Member, type Members } from "./members.js";
import { Memo } from "../../common/memo.js";
import type { Traits } from "./traits.js";
import { NUMBER, isConcrete, isNumber, keyOf, type TypeKey } from "../types/type.js";
import type { Usage } from "./usage.js";

export interface Answer {
  readonly callees: Callees;
  /** The function whose signature gives the result, if there is one. */
  readonly signature: Definition | undefined;
}

/** Which of the functions with the right name and number of arguments a call may reach. */
export type Circle = "all" | "traits" | "free";

export class Candidates {
  private readonly typed = new Memo<Usage, TypeKey, readonly Member[]>();
  private readonly guesses = new Memo<Circle, Usage, Callees>();
  private readonly untyped = new Memo<boolean, Usage, Answer>();
  private blankets: readonly Impl[] | undefined = undefined;
  private readonly inherited = new Map<string, Map<TypeKey | undefined, Member[]>>();

  constructor(
    readonly members: Members,
    private readonly types: DeclaredTypes,
    private readonly traits: Traits,
    private readonly impls: Impls,
    /** Whether the family has unread code. */
    readonly hasUnread: boolean,
    /** Whether any unsettled call of the caller's may lead there. */
    readonly isNearUnread: boolean,
  ) {}

  /** The type's own functions, and those that it gets from its traits without overriding them. */
  ofType(key: TypeKey, usage: Usage): readonly Member[] {
    const { all, byType } = this.members.named(usage.name);
    if (all.length === 0) return all;
    return this.typed.of(usage, key, () => {
      const inherited = this.inheritedBy(usage.name);
      const keys = key === NUMBER ? [...new Set([...byType.keys(), ...inherited.keys()])].filter(isNumber) : [key];
      const members: Member[] = [];
      for (const each of keys) {
        addFitting(byType.get(each), usage, members);
        addFitting(inherited.get(each), usage, members);
      }
      return trimmed(members);
    });
  }

  /** What any type may have: functions in blanket impls, and contracts for the functions of outside traits. */
  ofAnyType(usage: Usage, isOutside = false): Answer {
    return this.untyped.of(isOutside, usage, () => {
      const { loose, declared } = this.members.named(usage.name);
      const members = addFitting(isOutside ? loose.filter((member) => this.mayBeForOutsideType(member)) : loose, usage);
      addFitting(declared.filter(isTraitSpecification), usage, members);
      addFitting(this.inheritedBy(usage.name).get(undefined), usage, members);
      const definitions = [...new Set(members.map(({ definition }) => definition))];
      const isBlanket = members.every(({ self, role }) => self?.kind === "generic" && role !== "assumed");
      const signature = isBlanket && definitions.length === 1 ? definitions[0] : undefined;
      return { callees: signature ? certainly(definitions) : possibly(definitions), signature };
    });
  }

  /** The orphan rule: an outside type gets no inherent impl here, nor an outside trait without arguments. */
  private mayBeForOutsideType({ definition, role }: Member): boolean {
    const impl = this.impls.of(containerOf(definition));
    if (!impl || role === "assumed") return true;
    if (!impl.trait) return false;
    const { definitions, externalPaths, isOpen } = impl.trait;
    const isOutsideTrait = definitions.length === 0 && externalPaths.length > 0 && !isOpen;
    return !isOutsideTrait || (impl.definition.symbol.target?.text.includes("<") ?? false);
  }

  /** Whether a function is in a blanket impl that may be for the type itself, as against a reference to it. */
  mayCover(member: Definition, key: TypeKey): boolean {
    const self = this.types.selfIn(member);
    if (self?.kind !== "generic" || this.types.parse(self.owner.symbol.type?.text ?? "").references > 0) return false;
    if (typeof key === "string") return true;
    const impls = [
      ...this.impls.forType(key),
      ...(this.blankets ??= this.impls.all.filter(({ type }) => type.generic)),
    ];
    const traits = [
      ...impls.map(({ definition }) => definition.symbol.target?.path.at(-1)),
      ...(key.symbol.derives ?? []),
    ];
    return self.parameter.bounds.every(
      ({ path }) => traits.includes(path.at(-1)) || NEED_NO_IMPL.has(path.at(-1) ?? ""),
    );
  }

  /** Whether a procedural macro may have given the type a function of this name that its source lacks. */
  mayBeGenerated(type: Definition, name: string): boolean {
    const derive = STRUCTURAL_METHODS.get(PROVIDED_METHODS.get(name) ?? name);
    if (derive === undefined ? isDerivedMethod(name) : type.symbol.derives?.includes(derive)) return false;
    return proceduralMacrosOn(type, this.impls).length > 0;
  }

  /** Whether `guess` would find anything at all. */
  hasAny(usage: Usage): boolean {
    return this.hasUnread || this.members.named(usage.name).all.some((member) => fits(member, usage));
  }

  /** Any function of that name. */
  guess(usage: Usage, circle: Circle): Callees {
    return this.guesses.of(circle, usage, () => {
      const members = this.members.named(usage.name).all.filter((member) => isWithin(circle, member));
      const definitions = addFitting(members, usage).map(({ definition }) => definition);
      if (circle === "traits") this.traits.dispatchLists.add(definitions);
      return withOutside(possibly(definitions), [usage.name], this.isNearUnread);
    });
  }

  /** By type, the provided functions of this name that impls leave as they are. Blanket impls are under `undefined`. */
  private inheritedBy(name: string): Map<TypeKey | undefined, Member[]> {
    let byType = this.inherited.get(name);
    if (byType) return byType;
    this.inherited.set(name, (byType = new Map<TypeKey | undefined, Member[]>()));
    for (const { definition, role } of this.members.named(name).declared) {
      const trait = definition.symbol.hasBody ? containerOf(definition) : undefined;
      for (const impl of trait ? this.impls.ofTrait(trait) : []) {
        if (impl.members.some(({ symbol }) => symbol.name === name && symbol.cfg === undefined)) continue;
        const self = this.types.selfIn(impl.definition);
        append(byType, isConcrete(self) ? keyOf(self) : undefined, { definition, role, self });
      }
    }
    return byType;
  }
}

function fits(member: Member, usage: Usage): boolean {
  return accepts(member, usage) && isCallableIn(member.definition, usage);
}

function addFitting(members: readonly Member[] | undefined, usage: Usage, fitting: Member[] = []): Member[] {
  for (const member of members ?? []) {
    if (fits(member, usage)) fitting.push(member);
  }
  return fitting;
}

function isWithin(circle: Circle, { role, specifies }: Member): boolean {
  if (circle === "all") return true;
  const isFree = role === "free" || specifies !== undefined;
  return circle === "free" ? isFree : !isFree && role !== "inherent";
}

function isTraitSpecification({ definition }: Member): boolean {
  return containerOf(definition)?.symbol.attributes?.includes("verifier::external_trait_specification") ?? false;
}
