/** Which functions a trait declares, and which implement them. */
import { append } from "../../common/append.js";
import { scopeMembers, type Definition } from "../names/definitions.js";
import type { Impl, Impls } from "../names/impls.js";
import type { TypeRef } from "../symbols/symbol.js";
import { isMutableReference } from "../types/written.js";
import { certainly, merged, possibly, type Callees } from "./call.js";
import { containerOf } from "./members.js";
import type { Paths } from "./paths.js";
import type { Type } from "../types/type.js";

const NONE: readonly Definition[] = [];

/** What is known of a type by its traits alone. Equal ones are one object. */
export interface Bounds {
  /** With their supertraits. */
  readonly traits: readonly Definition[];
  readonly mayDeref: boolean;
}

export type BoundedType = Type & { kind: "generic" | "implementor" };

export class Traits {
  /** The lists of possible callees among which only a type parameter's value chooses. */
  readonly dispatchLists = new Set<readonly Definition[]>();
  private readonly implementations = new Map<Definition, Map<string, Definition[]>>();
  private readonly declarations = new Map<Definition, Map<string, Definition[]>>();
  private readonly proofs = new Map<Definition, readonly Definition[]>();
  private readonly choices = new Map<Definition, readonly Definition[]>();
  private readonly dispatches = new Map<Definition, Callees>();
  private readonly boundsByType = new Map<object | undefined, Bounds>();
  private readonly boundsByKey = new Map<string, Bounds>();
  private readonly supertraits = new Map<Definition, readonly Definition[]>();
  /** Impls whose trait could not be found, by the name that they give it. */
  private readonly strays = new Map<string, Impl[]>();

  constructor(
    private readonly impls: Impls,
    private readonly paths: Paths,
  ) {
    for (const impl of impls.all) {
      const { trait, definition } = impl;
      const isStray = trait?.definitions.length === 0 && (trait.isOpen || trait.externalPaths.length === 0);
      if (isStray) append(this.strays, definition.symbol.target?.path.at(-1) ?? "", impl);
    }
  }

  private implsOf(trait: Definition): readonly Impl[] {
    return [...this.impls.ofTrait(trait), ...(this.strays.get(trait.symbol.name) ?? [])];
  }

  /** Where a call of a trait's function leads when the implementing type is not known. */
  dispatch(declaration: Definition): Callees {
    let callees = this.dispatches.get(declaration);
    if (!callees) {
      const overrides = this.overridesOf(declaration);
      const choices = this.choicesFor(declaration);
      if (choices.length <= 1) callees = certainly([declaration, ...overrides]);
      else callees = merged(certainly(declaration.symbol.hasBody ? [] : [declaration]), possibly(choices));
      this.dispatches.set(declaration, callees);
    }
    return callees;
  }

  /** The bodies that a call of a trait's function may run. */
  choicesFor(declaration: Definition): readonly Definition[] {
    let choices = this.choices.get(declaration);
    if (!choices) {
      const overrides = this.overridesOf(declaration);
      this.choices.set(declaration, (choices = declaration.symbol.hasBody ? [declaration, ...overrides] : overrides));
      this.dispatchLists.add(choices);
    }
    return choices;
  }

  /** The lemmas that a trait declares. A proof function that changes ghost state is an operation, and states nothing. */
  proofsOf(trait: Definition): readonly Definition[] {
    let proofs = this.proofs.get(trait);
    if (!proofs) {
      proofs = scopeMembers(trait.children).filter(isLemma);
      this.proofs.set(trait, proofs);
    }
    return proofs;
  }

  overridesOf(declaration: Definition): readonly Definition[] {
    const trait = containerOf(declaration);
    if (!trait) return [];
    let byName = this.implementations.get(trait);
    if (!byName) {
      byName = named(this.implsOf(trait).flatMap(({ members }) => members));
      this.implementations.set(trait, byName);
    }
    return byName.get(declaration.symbol.name) ?? [];
  }

  /** The functions in traits that this one implements. */
  declarationsOf(member: Definition): readonly Definition[] {
    return this.declaredInAny(this.impls.of(containerOf(member))?.trait?.definitions ?? NONE, member.symbol.name);
  }

  private declaredInAny(traits: readonly Definition[], name: string): readonly Definition[] {
    let declared = NONE;
    for (const trait of traits) {
      const more = this.declaredIn(trait, name);
      if (more.length > 0) declared = declared.length === 0 ? more : declared.concat(more);
    }
    return declared;
  }

  private declaredIn(trait: Definition, name: string): readonly Definition[] {
    let byName = this.declarations.get(trait);
    if (!byName) this.declarations.set(trait, (byName = named(scopeMembers(trait.children))));
    return byName.get(name) ?? NONE;
  }

  /** The functions of this name that a type has through its bounds. */
  declaredFor({ traits }: Bounds, name: string): readonly Definition[] {
    return this.declaredInAny(traits, name);
  }

  boundsOf(type: BoundedType): Bounds {
    const subject = type.kind === "generic" ? type.parameter : type.trait;
    const known = this.boundsByType.get(subject);
    if (known) return known;
    const traits = this.traitsOf(type);
    const mayDeref = type.kind === "generic" && type.parameter.bounds.some(isDeref);
    const key = `${traits.map(({ ordinal }) => ordinal).join()}${mayDeref ? "*" : ""}`;
    const bounds = this.boundsByKey.get(key) ?? { traits, mayDeref };
    this.boundsByKey.set(key, bounds);
    this.boundsByType.set(subject, bounds);
    return bounds;
  }

  private traitsOf(type: BoundedType): Definition[] {
    const traits = new Set<Definition>();
    if (type.kind === "generic") for (const trait of this.meantBy(type.owner, type.parameter.bounds)) traits.add(trait);
    else if (type.trait) traits.add(type.trait);
    // A set's iterator also visits what is added on the way.
    for (const trait of traits) for (const above of this.supertraitsOf(trait)) traits.add(above);
    return [...traits];
  }

  private supertraitsOf(trait: Definition): readonly Definition[] {
    let above = this.supertraits.get(trait);
    if (!above) this.supertraits.set(trait, (above = this.meantBy(trait, trait.symbol.supertraits ?? [])));
    return above;
  }

  private meantBy(owner: Definition, bounds: readonly TypeRef[]): Definition[] {
    const traits: Definition[] = [];
    for (const { path } of bounds) {
      for (const trait of this.paths.resolve(owner, owner.symbol.nameStart, path.join("::"), "type").definitions)
        traits.push(trait);
    }
    return traits;
  }
}

function isLemma({ symbol: { kind, mode, receiver = "", params = [] } }: Definition): boolean {
  return (
    kind === "fn" && mode === "proof" && ![receiver, ...params.map(({ type }) => type.text)].some(isMutableReference)
  );
}

export function isDeref({ path }: TypeRef): boolean {
  return path.at(-1)?.startsWith("Deref") ?? false;
}

function named(definitions: readonly Definition[]): Map<string, Definition[]> {
  const byName = new Map<string, Definition[]>();
  for (const definition of definitions) {
    if (definition.symbol.kind !== "type") append(byName, definition.symbol.name, definition);
  }
  return byName;
}
