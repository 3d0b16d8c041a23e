/** What a glob import supplies, and whether a further one would get in the way. */
import type { Module } from "../names/module-tree.js";
import { isFound } from "../names/resolution.js";
import type { Resolver } from "../names/resolver.js";
import type { Scope } from "../names/scope.js";

/** The names that a module declares or re-exports one by one for others. */
export function exportsOf({ scopes }: Resolver, module: Module): string[] {
  const { declared, imported } = scopes.of(module);
  const items = [...declared].filter(([, all]) => all.some(({ symbol }) => symbol.visibility !== ""));
  const imports = [...imported].filter(([, all]) => all.some(({ item }) => item.symbol.visibility !== ""));
  return [...items, ...imports].map(([name]) => name);
}

/** The globs of one scope, as fixes add to them. */
export class PlannedGlobs {
  private readonly suppliers = new Map<string, Set<Module>>();
  private readonly unconditional = new Set<Module>();
  /** Names whose own imports have given way to a glob. */
  private readonly replaced = new Set<string>();

  constructor(
    private readonly resolver: Resolver,
    private readonly scope: Scope,
    /** The names that the file mentions. */
    private readonly words: ReadonlySet<string>,
  ) {
    for (const glob of scope.globs)
      for (const module of resolver.lookup.members.globTarget(glob).modules)
        this.open(module, glob.item.symbol.cfg === undefined);
  }

  has(module: Module): boolean {
    return this.unconditional.has(module);
  }

  open(module: Module, isUnconditional: boolean): void {
    if (this.has(module)) return;
    if (isUnconditional) this.unconditional.add(module);
    for (const name of exportsOf(this.resolver, module))
      this.suppliers.set(name, (this.suppliers.get(name) ?? new Set<Module>()).add(module));
  }

  replace(name: string): void {
    this.replaced.add(name);
  }

  /** Whether another glob supplies something else by this name. */
  hasRival(module: Module, name: string): boolean {
    const own = this.meaning(this.resolver.scopes.of(module), name);
    return [...(this.suppliers.get(name) ?? [])].some(
      (other) => this.meaning(this.resolver.scopes.of(other), name) !== own,
    );
  }

  /** Whether opening the module would make a name in use ambiguous, or hide what it means now. */
  wouldDisturb(module: Module): boolean {
    const { resolver, scope } = this;
    return exportsOf(resolver, module).some((name) => {
      const isBound = scope.declared.has(name) || (scope.imported.has(name) && !this.replaced.has(name));
      if (isBound || !this.words.has(name)) return false;
      const current = this.meaning(scope, name);
      return (
        this.hasRival(module, name) ||
        (current !== undefined && current !== this.meaning(resolver.scopes.of(module), name))
      );
    });
  }

  /** A value that is the same for the same item. */
  private meaning(scope: Scope, name: string): unknown {
    const found = (["type", "value"] as const)
      .map((space) => this.resolver.lookup.path(scope, [name], space))
      .find(isFound);
    return found?.definitions[0] ?? found?.modules[0] ?? found?.externalPaths[0]?.join("::");
  }
}
