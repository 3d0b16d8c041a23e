/** What a glob import may bring in, through any re-exports. It errs towards too much, and takes no note of shadowing. */
import type { Definition } from "../names/definitions.js";
import type { Module } from "../names/module-tree.js";
import { NOT_FOUND, type Resolution } from "../names/resolution.js";
import type { Resolver } from "../names/resolver.js";
import { isVisible, type Import, type Scope } from "../names/scope.js";

export type GlobPart =
  | { readonly kind: "scope"; readonly scope: Scope }
  | { readonly kind: "variants"; readonly names: readonly string[] }
  /** A module or enum in a crate whose source is not at hand. */
  | { readonly kind: "outside"; readonly path: readonly string[] }
  | { readonly kind: "unknown" };

/** Where every module imports a prelude that re-exports them all, a search without a limit takes quadratic time. */
const MAX_MODULES = 300;

/** The parts come one by one, since most questions are settled by the first. `viewer` holds the glob. */
export function* globParts({ scopes, lookup }: Resolver, target: Resolution, viewer: Scope): Generator<GlobPart> {
  const seen = new Set([viewer]);
  const targets = [target];
  for (const each of targets) {
    if (each === NOT_FOUND || each.isOpen) yield { kind: "unknown" };
    for (const path of each.externalPaths) yield { kind: "outside", path };
    for (const { symbol } of each.definitions) {
      if (symbol.variants) yield { kind: "variants", names: symbol.variants };
      if (symbol.inMacro || (symbol.kind !== "mod" && symbol.kind !== "enum")) yield { kind: "unknown" };
    }
    for (const module of each.modules) {
      const scope = scopes.of(module);
      if (seen.has(scope)) continue;
      seen.add(scope);
      yield { kind: "scope", scope };
      const isTooWide = seen.size + scope.globs.length > MAX_MODULES;
      if (isTooWide || !module.isComplete) yield { kind: "unknown" };
      if (isTooWide) return;
      for (const glob of scope.globs)
        if (isVisible(glob.item.symbol.visibility, module, viewer.module))
          targets.push(lookup.members.globTarget(glob));
    }
  }
}

/** An item, or an import that passes one on. */
export type Binding = Definition | Import;

/** What a glob in `viewer` takes from the scope under this name. `_` stands for the imports without a name. */
export function bindingsOf(scope: Scope, name: string, viewer: Module): Binding[] {
  const all = name === "_" ? scope.unnamed : [...(scope.declared.get(name) ?? []), ...(scope.imported.get(name) ?? [])];
  return all.filter((each) => isVisible(("leaf" in each ? each.item : each).symbol.visibility, scope.module, viewer));
}

/** The names to ask `bindingsOf` for. */
export function boundNamesIn({ declared, imported }: Scope): string[] {
  return [...declared.keys(), ...imported.keys(), "_"];
}
