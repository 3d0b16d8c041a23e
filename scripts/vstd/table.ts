/** Lists what each public module of vstd and of Verus's own crates exports. */
import { bindingsOf, boundNamesIn, globParts, type Binding } from "../../src/semantic/imports/glob-contents.js";
import type { Definition } from "../../src/semantic/names/definitions.js";
import type { Module } from "../../src/semantic/names/module-tree.js";
import { local } from "../../src/semantic/names/resolution.js";
import { resolverOf, type Resolver } from "../../src/semantic/names/resolver.js";
import type { Scope } from "../../src/semantic/names/scope.js";
import { DECLARING_ATTRIBUTES } from "../../src/semantic/std/attributes.js";
import type { ModuleRecord, VstdTable } from "../../src/semantic/std/vstd.js";
import { PROCEDURAL_CRATES, macroNeedsOf, proceduralMacrosOf, sortedList } from "./macros.js";
import { USER_CRATE, codebaseOf, sourcesIn, versionIn } from "./sources.js";

export function vstdTableOf(checkout: string): VstdTable {
  const version = versionIn(checkout);
  const sources = sourcesIn(checkout);
  const codebase = codebaseOf(sources);
  const resolver = codebase.shared(resolverOf);
  const rootOf = (name: string): Module => {
    const crate = resolver.tree.libraries.named(name);
    if (!crate) throw new Error(`${checkout} has no root file for the crate ${name}`);
    return crate.root;
  };
  const user = resolver.scopes.of(rootOf(USER_CRATE));
  const modules: Record<string, ModuleRecord> = {};
  // A map's iterator also visits what is added on the way.
  const pending = new Map(["vstd", "verus_builtin"].map((name) => [name, rootOf(name)]));
  for (const [path, module] of pending) {
    const exports = new Exports(resolver, module, user);
    modules[path] = exports.record;
    for (const [name, child] of exports.modules) if (!module.isWithin(child)) pending.set(`${path}::${name}`, child);
  }
  for (const crate of PROCEDURAL_CRATES) modules[crate] = { macros: sortedList(proceduralMacrosOf(codebase, crate)) };
  const sorted = Object.fromEntries(Object.entries(modules).sort(([a], [b]) => (a < b ? -1 : 1)));
  return { version, modules: sorted, macros: macroNeedsOf(codebase, sources, modules) };
}

class Exports {
  readonly modules = new Map<string, Module>();
  private readonly items: string[] = [];
  private readonly macros: string[] = [];
  private readonly traits = new Map<string, string[]>();
  /** The kinds of the items that macros declare, and that cannot be listed. */
  private readonly generated = new Set<string>();

  constructor(
    private readonly resolver: Resolver,
    module: Module,
    user: Scope,
  ) {
    for (const part of globParts(resolver, local([], [module]), user)) {
      if (part.kind === "variants") this.items.push(...part.names);
      // The prelude has a second glob of `verus_builtin`, for the build in which that is a module of `core`.
      else if (part.kind !== "scope") continue;
      else this.addScope(part.scope, user);
    }
  }

  get record(): ModuleRecord {
    const traits = [...this.traits].sort(([a], [b]) => (a < b ? -1 : 1));
    const kinds = [...this.generated].filter((kind) => kind !== "impl" && kind !== "assume-specification");
    return {
      items: sortedList(this.items) || undefined,
      traits: traits.length > 0 ? Object.fromEntries(traits.map(([name, all]) => [name, sortedList(all)])) : undefined,
      macros: sortedList(this.macros) || undefined,
      unlisted: kinds.includes("trait") || kinds.includes("use") ? "traits" : kinds.length > 0 ? "items" : undefined,
    };
  }

  private addScope(scope: Scope, user: Scope): void {
    const { definitions, tree } = this.resolver;
    for (const name of boundNamesIn(scope))
      for (const binding of bindingsOf(scope, name, user.module)) this.addBinding(name, binding, scope);
    for (const { symbol } of scope.module.items)
      if (symbol.attributes?.some((name) => DECLARING_ATTRIBUTES.includes(name))) this.generated.add("trait");
    this.addGenerated(scope.macroCalls);
    if (scope.module.parent) return;
    for (const { file, symbol } of definitions.ofKind("macro-rules"))
      if (symbol.attributes?.includes("macro_export") && tree.modulesOf(file)[0]?.crate === scope.module.crate)
        this.macros.push(symbol.name);
  }

  private addGenerated(calls: readonly Definition[]): void {
    const names = new Set(calls.map(({ symbol }) => symbol.name));
    for (const name of names) {
      const { macros } = this.resolver;
      if (macros.named(name).length === 0) this.generated.add("trait");
      for (const { children, symbol } of macros.named(name)) {
        for (const child of children) this.generated.add(child.symbol.kind);
        for (const word of symbol.mentions ?? []) if (macros.named(word).length > 0) names.add(word);
      }
    }
  }

  private addBinding(name: string, binding: Binding, scope: Scope): void {
    if (!("leaf" in binding)) {
      this.addItem(name, binding);
      for (const module of scope.module.children.get(binding) ?? []) this.modules.set(name, module);
      return;
    }
    if (PROCEDURAL_CRATES.includes(binding.leaf.path[0] ?? "")) {
      this.macros.push(name);
      return;
    }
    const found = (["type", "value", "macro"] as const).map((space) =>
      this.resolver.lookup.members.import(binding, space),
    );
    for (const { definitions, modules } of found) {
      for (const definition of definitions) this.addItem(name, definition);
      for (const module of modules) this.modules.set(name, module);
    }
    if (found.some(({ definitions }) => definitions.length > 0)) return;
    // What comes from std or out of a macro may be a trait with any members.
    if (/^\p{Lu}/u.test(name)) this.generated.add("trait");
    else this.items.push(name);
  }

  private addItem(name: string, { symbol, children }: Definition): void {
    if (symbol.kind === "macro-rules") this.macros.push(name);
    else if (symbol.kind !== "trait") this.items.push(name);
    else if (children.some((child) => child.symbol.kind === "macro-call")) this.generated.add("trait");
    else this.traits.set(name, [...(this.traits.get(name) ?? []), ...children.map((child) => child.symbol.name)]);
  }
}
