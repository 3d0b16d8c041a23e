/** The traits that a scope sees: by its own items and imports, and through globs. */
import type { Codebase } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Module } from "../names/module-tree.js";
import { NOT_FOUND, isFound, local, onlyDefinition, type Resolution } from "../names/resolution.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { isVisible, type Import, type Scope } from "../names/scope.js";
import { isStandard } from "../std/types.js";
import { isVstdNonTrait, vstdMembersOf, vstdModule } from "../std/vstd.js";
import { OutsideTypes } from "../types/outside-types.js";
import { boundName } from "../use-trees.js";
import { hiddenItemsOf, type HiddenItems } from "./hidden-items.js";

/** It errs towards too many, so a trait that is not listed is certainly not in scope. */
export interface VisibleTraits {
  readonly traits: Set<Definition>;
  /** The traits that the scope itself declares or imports, under every `cfg`. */
  readonly certain: Set<Definition>;
  /** The members of the traits that come from vstd. */
  readonly vstdMembers: Set<string>;
  /** Whether there may be more: from another crate than std and vstd, or from a macro. */
  hasUnknown: boolean;
}

export interface GlobbedTrait {
  readonly trait: Definition;
  /** The first of the scope's globs that brings it in. */
  readonly glob: Import;
}

/** A trait that a scope declares, or anything that it imports without a glob. */
interface Binding {
  /** The trait or the `use`. */
  readonly item: Definition;
  /** None for `use Trait as _`. */
  readonly name: string | undefined;
  readonly target: Resolution;
  readonly entry?: Import;
}

/** A scope that globs lead to, with a test for the items in it that they may import. */
interface Opened {
  readonly scope: Scope;
  readonly isSeen: (item: Definition) => boolean;
}

export class TraitScopes {
  private readonly known = new Map<Scope, VisibleTraits>();
  private readonly bindings = new Map<Scope, Binding[]>();
  private types: OutsideTypes | undefined = undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly hidden: HiddenItems,
  ) {}

  /** For the scope and each around it. An inner name does not hide an outer trait's members. */
  around(innermost: Scope): VisibleTraits[] {
    const chain: VisibleTraits[] = [];
    for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
      const visible = this.known.get(scope) ?? this.gather(scope);
      this.known.set(scope, visible);
      chain.push(visible);
    }
    return chain;
  }

  /** The codebase's traits that the scope's globs certainly bring in, through re-exports too. */
  globbedInto(importer: Scope): GlobbedTrait[] {
    const visited = new Set([importer]);
    const found = new Map<Definition, GlobbedTrait>();
    for (const glob of importer.globs) {
      for (const { scope, isSeen } of this.open(glob, visited, (via) => [importer.module, via.scope.module])) {
        for (const { item, name, target } of this.bindingsOf(scope)) {
          const trait = onlyDefinition(target);
          if (trait?.symbol.kind !== "trait" || found.has(trait) || !isSeen(item)) continue;
          const isShadowed = name !== undefined && (importer.declared.has(name) || importer.imported.has(name));
          if (!isShadowed) found.set(trait, { trait, glob });
        }
      }
    }
    return [...found.values()];
  }

  /** The scopes that a glob leads to and that are not yet visited. `viewers` are the modules that must see an item. */
  private *open(glob: Import, visited: Set<Scope>, viewers: (via: Import) => Module[]): Generator<Opened> {
    const pending = [glob];
    for (let via = pending.pop(); via; via = pending.pop()) {
      const modules = viewers(via);
      for (const module of this.resolver.lookup.members.globTarget(via).modules) {
        const scope = this.resolver.scopes.of(module);
        if (visited.has(scope)) continue;
        visited.add(scope);
        const isSeen = ({ symbol }: Definition): boolean =>
          modules.every((viewer) => isVisible(symbol.visibility, module, viewer));
        yield { scope, isSeen };
        for (const further of scope.globs) if (isSeen(further.item)) pending.push(further);
      }
    }
  }

  private gather(start: Scope): VisibleTraits {
    const visible: VisibleTraits = { traits: new Set(), certain: new Set(), vstdMembers: new Set(), hasUnknown: false };
    const visited = new Set([start]);
    const opened = start.globs.flatMap((glob) => [...this.open(glob, visited, () => [start.module])]);
    for (const { scope, isSeen } of [{ scope: start, isSeen: () => true }, ...opened]) {
      for (const { item, target, entry } of this.bindingsOf(scope)) {
        if (!isSeen(item)) continue;
        for (const definition of target.definitions) visible.traits.add(definition);
        const only = onlyDefinition(target);
        if (only && scope === start && !item.symbol.cfg && !item.symbol.inMacro) visible.certain.add(only);
        const members = vstdMembersOf(target);
        for (const member of members ?? []) visible.vstdMembers.add(member);
        visible.hasUnknown ||= !members && entry !== undefined && this.mayBeUnknownTrait(entry, target);
      }
      for (const glob of scope.globs)
        if (isSeen(glob.item)) addGlob(visible, this.resolver.lookup.members.globTarget(glob));
      visible.hasUnknown ||= !scope.module.file?.complete || scope.macroCalls.some((call) => this.hidden.mayBind(call));
    }
    return visible;
  }

  private bindingsOf(scope: Scope): Binding[] {
    const known = this.bindings.get(scope);
    if (known) return known;
    const traits = [...scope.declared.values()].flat().filter(({ symbol }) => symbol.kind === "trait");
    const imports = [...scope.imported.values(), scope.unnamed].flat().filter(({ item }) => item.symbol.kind === "use");
    const bindings = [
      ...traits.map((item) => ({ item, name: item.symbol.name, target: local([item]) })),
      ...imports.map((entry) => {
        const target = this.resolver.lookup.members.import(entry, "type");
        return { item: entry.item, name: boundName(entry.leaf), target, entry };
      }),
    ];
    this.bindings.set(scope, bindings);
    return bindings;
  }

  private mayBeUnknownTrait(entry: Import, target: Resolution): boolean {
    if (isKnown(target)) return false;
    const isType = (path: readonly string[]): boolean =>
      isVstdNonTrait(path) || (this.types ??= new OutsideTypes(this.resolver)).has(path);
    if (target.status === "external" && target.externalPaths.every(isType)) return false;
    const isValueOrMacro = (["value", "macro"] as const).some(
      (namespace) => target === NOT_FOUND && isFound(this.resolver.lookup.members.import(entry, namespace)),
    );
    const names = [entry.leaf.path, ...target.externalPaths].map((path) => path.at(-1) ?? "");
    return !isValueOrMacro && names.some((name) => /^_*\p{Lu}/u.test(name));
  }
}

function isKnown(target: Resolution): boolean {
  return target.status === "local" || isStandard(target);
}

/** What a glob adds from outside the codebase. */
function addGlob(visible: VisibleTraits, target: Resolution): void {
  if (isKnown(target)) return;
  visible.hasUnknown ||= target.status !== "external";
  for (const path of target.externalPaths) {
    const module = vstdModule(path);
    visible.hasUnknown ||= !module?.listsAllTraits;
    for (const members of module?.traits.values() ?? []) for (const member of members) visible.vstdMembers.add(member);
  }
}

/** Use through `codebase.shared(traitScopesOf)`. */
export function traitScopesOf(codebase: Codebase): TraitScopes {
  return new TraitScopes(codebase.shared(resolverOf), codebase.shared(hiddenItemsOf));
}
