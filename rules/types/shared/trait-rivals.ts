/** Pairs of the codebase's traits that give one type functions of the same name. */
import {
  Memo,
  append,
  argumentsCanAgree,
  existTogether,
  functionsAmong,
  implsOf,
  isByValue,
  onlyDefinition,
  readable,
  type Codebase,
  type Definition,
  type Impl,
} from "../../../src/rule-api.js";
import { headerKey, resolutionKey } from "./identity.js";
import { impliedBoundsOf } from "./implied-bounds.js";

export interface Rivalry {
  /** One type that has both. */
  readonly type: string;
  readonly names: readonly string[];
}

/** Each is a function's name with a type's key. */
interface Slots {
  readonly fills: readonly string[];
  readonly contests: readonly string[];
}

const EVERY_TYPE = "for ";
const SOME_TYPE = "?";

export class TraitRivals {
  /** The impls of each trait, by the key of their type. */
  private readonly byTrait = new Map<Definition, Map<string, Impl[]>>();
  /** The traits that declare a function of each name. */
  private readonly byName = new Map<string, Definition[]>();
  private readonly names = new Map<Definition, readonly string[]>();
  private readonly inherentNames = new Map<string, Set<string>>();
  private readonly slots = new Map<Definition, Slots>();
  private readonly known = new Memo<Definition, Definition, Rivalry | undefined>();

  constructor(private readonly codebase: Codebase) {
    for (const impl of codebase.shared(implsOf).all) this.add(impl);
    for (const trait of this.byTrait.keys()) this.names.set(trait, functionNames(trait));
    for (const [trait, names] of this.names) for (const name of names) append(this.byName, name, trait);
  }

  mayHaveRival(trait: Definition): boolean {
    return this.sharedNames(trait).length > 0;
  }

  /** The functions of an implemented trait that another has too. */
  private sharedNames(trait: Definition): readonly string[] {
    return this.names.get(trait)?.filter((name) => this.byName.get(name)?.[1]) ?? [];
  }

  /** A trait's rivals are among those that `fills` a slot that it `contests`. */
  slotsOf(trait: Definition): Slots {
    const known = this.slots.get(trait);
    if (known) return known;
    const types = [...(this.byTrait.get(trait)?.keys() ?? [])];
    const names = this.sharedNames(trait);
    const withEachName = (keys: string[]): string[] => keys.flatMap((key) => names.map((name) => `${name} ${key}`));
    const slots = {
      fills: withEachName([...types, SOME_TYPE]),
      contests: withEachName(types.includes(EVERY_TYPE) ? [SOME_TYPE] : [...types, EVERY_TYPE]),
    };
    this.slots.set(trait, slots);
    return slots;
  }

  between(one: Definition, other: Definition): Rivalry | undefined {
    return this.known.of(one, other, () => this.find(one, other));
  }

  private add(impl: Impl): void {
    const trait = impl.trait && onlyDefinition(impl.trait);
    if (impl.definition.symbol.inMacro || (impl.trait && !trait)) return;
    const key = this.typeKey(impl);
    if (trait) {
      const byType = this.byTrait.get(trait) ?? new Map<string, Impl[]>();
      this.byTrait.set(trait, byType);
      append(byType, key, impl);
    } else {
      const names = this.inherentNames.get(key) ?? new Set<string>();
      this.inherentNames.set(key, names);
      for (const { symbol } of impl.members) names.add(symbol.name);
    }
  }

  /** Blanket impls are known to meet only where their bounds are the same, or one has none. */
  private typeKey({ definition, type }: Impl): string {
    const written = definition.symbol.type ?? { path: [], text: "" };
    if (!isByValue(written)) return headerKey(this.codebase, definition, written.text);
    if (!type.generic) return resolutionKey(type) ?? headerKey(this.codebase, definition, written.text);
    const implications = this.codebase.shared(impliedBoundsOf);
    const bounds = type.generic.parameter.bounds.map((bound) => implications.read(definition, bound).key);
    return (
      EVERY_TYPE +
      bounds
        .filter((key) => key !== "?Sized")
        .sort()
        .join("+")
    );
  }

  private find(one: Definition, other: Definition): Rivalry | undefined {
    if (!this.shareType(one, other)) return undefined;
    const theirNames = new Set(this.names.get(other));
    const shared = this.names.get(one)?.filter((name) => theirNames.has(name)) ?? [];
    if (shared.length === 0) return undefined;
    return this.meeting(one, other, shared) ?? this.meeting(other, one, shared);
  }

  private shareType(one: Definition, other: Definition): boolean {
    const [ones, others] = [this.byTrait.get(one), this.byTrait.get(other)];
    if (!ones || !others) return false;
    return ones.has(EVERY_TYPE) || others.has(EVERY_TYPE) || [...ones.keys()].some((key) => others.has(key));
  }

  private meeting(one: Definition, other: Definition, shared: readonly string[]): Rivalry | undefined {
    const theirs = this.byTrait.get(other);
    for (const [key, impls] of this.byTrait.get(one) ?? []) {
      const rivals = theirs?.get(key) ?? theirs?.get(EVERY_TYPE) ?? [];
      const meets = (impl: Impl, rival: Impl): boolean =>
        argumentsCanAgree(impl, rival) && existTogether(this.codebase, impl.definition, rival.definition);
      const met = impls.find((impl) => rivals.some((rival) => meets(impl, rival)));
      // An inherent function is chosen before either.
      const names = shared.filter((name) => !this.inherentNames.get(key)?.has(name));
      if (met && names.length > 0) return { type: readable(met.definition.symbol.type?.text ?? ""), names };
    }
    return undefined;
  }
}

function functionNames(trait: Definition): string[] {
  return [...new Set(functionsAmong(trait.children).map(({ symbol }) => symbol.name))];
}
