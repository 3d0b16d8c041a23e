/** Pairs of the codebase's traits that give one type functions of the same name. */
import { append } from "../../common/append.js";
import { Memo } from "../../common/memo.js";
import type { Codebase } from "../codebase.js";
import { existTogether } from "../conditions.js";
import { argumentsCanAgree, functionsAmong } from "../method-twins.js";
import type { Definition } from "../names/definitions.js";
import { implsOf, type Impl } from "../names/impls.js";
import { onlyDefinition } from "../names/resolution.js";
import { resolverOf } from "../names/resolver.js";
import { headerKey, resolutionKey } from "../types/identity.js";
import { impliedBoundsOf } from "../types/implied-bounds.js";
import { isByValue, readable } from "../types/type-refs.js";

export interface TraitConflict {
  /** One type that implements both traits. */
  readonly type: string;
  readonly names: readonly string[];
}

/** For an index of traits. A trait can conflict only with those that are stored under one of its `lookups`. */
interface IndexKeys {
  readonly entries: readonly string[];
  readonly lookups: readonly string[];
}

const EVERY_TYPE = "for ";
const SOME_TYPE = "?";

export class TraitConflicts {
  /** The impls of each trait, by the key of their type. */
  private readonly byTrait = new Map<Definition, Map<string, Impl[]>>();
  /** The traits that declare a function of each name. */
  private readonly byName = new Map<string, Definition[]>();
  private readonly names = new Map<Definition, readonly string[]>();
  private readonly inherentNames = new Map<string, Set<string>>();
  private readonly indexKeys = new Map<Definition, IndexKeys>();
  private readonly known = new Memo<Definition, Definition, TraitConflict | undefined>();

  constructor(private readonly codebase: Codebase) {
    for (const impl of codebase.shared(implsOf).all) this.add(impl);
    for (const trait of this.byTrait.keys()) this.names.set(trait, functionNames(trait));
    for (const [trait, names] of this.names) for (const name of names) append(this.byName, name, trait);
  }

  mayConflict(trait: Definition): boolean {
    return this.sharedNames(trait).length > 0;
  }

  /** The names of an implemented trait's functions that another trait has too. */
  private sharedNames(trait: Definition): readonly string[] {
    return this.names.get(trait)?.filter((name) => this.byName.get(name)?.[1]) ?? [];
  }

  /** Each key is a function's name with a type's key. */
  indexKeysOf(trait: Definition): IndexKeys {
    const known = this.indexKeys.get(trait);
    if (known) return known;
    const types = [...(this.byTrait.get(trait)?.keys() ?? [])];
    const names = this.sharedNames(trait);
    const withEachName = (some: string[]): string[] => some.flatMap((key) => names.map((name) => `${name} ${key}`));
    const keys = {
      entries: withEachName([...types, SOME_TYPE]),
      lookups: withEachName(types.includes(EVERY_TYPE) ? [SOME_TYPE] : [...types, EVERY_TYPE]),
    };
    this.indexKeys.set(trait, keys);
    return keys;
  }

  between(one: Definition, other: Definition): TraitConflict | undefined {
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

  /** Blanket impls are known to overlap only where their bounds are the same, or one has none. */
  private typeKey({ definition, type }: Impl): string {
    const written = definition.symbol.type ?? { path: [], text: "" };
    const byText = (): string => headerKey(this.codebase.shared(resolverOf), definition, written.text);
    if (!isByValue(written)) return byText();
    if (!type.generic) return resolutionKey(type) ?? byText();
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

  private find(one: Definition, other: Definition): TraitConflict | undefined {
    if (!this.shareType(one, other)) return undefined;
    const theirNames = new Set(this.names.get(other));
    const shared = this.names.get(one)?.filter((name) => theirNames.has(name)) ?? [];
    if (shared.length === 0) return undefined;
    return this.overlap(one, other, shared) ?? this.overlap(other, one, shared);
  }

  private shareType(one: Definition, other: Definition): boolean {
    const [ones, others] = [this.byTrait.get(one), this.byTrait.get(other)];
    if (!ones || !others) return false;
    return ones.has(EVERY_TYPE) || others.has(EVERY_TYPE) || [...ones.keys()].some((key) => others.has(key));
  }

  private overlap(one: Definition, other: Definition, shared: readonly string[]): TraitConflict | undefined {
    const theirs = this.byTrait.get(other);
    for (const [key, impls] of this.byTrait.get(one) ?? []) {
      const others = theirs?.get(key) ?? theirs?.get(EVERY_TYPE) ?? [];
      const overlaps = (impl: Impl, second: Impl): boolean =>
        argumentsCanAgree(impl, second) && existTogether(this.codebase, impl.definition, second.definition);
      const found = impls.find((impl) => others.some((second) => overlaps(impl, second)));
      // An inherent function is chosen before either trait's.
      const names = shared.filter((name) => !this.inherentNames.get(key)?.has(name));
      if (found && names.length > 0) return { type: readable(found.definition.symbol.type?.text ?? ""), names };
    }
    return undefined;
  }
}

function functionNames(trait: Definition): string[] {
  return [...new Set(functionsAmong(trait.children).map(({ symbol }) => symbol.name))];
}
