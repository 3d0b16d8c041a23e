/** The paths by which code outside a library can name its items. */
import { append } from "../../common/append.js";
import type { Codebase } from "../codebase.js";
import { scopeMembers, type Definition } from "./definitions.js";
import type { Crate, Module } from "./module-tree.js";
import { resolverOf, type Resolver } from "./resolver.js";
import { boundName } from "../use-trees.js";

export interface PublicPath {
  /** From the crate's root, without the crate's name. */
  readonly path: readonly string[];
  readonly definition: Definition;
}

export class PublicPaths {
  private readonly byCrate = new Map<Crate, Map<string, PublicPath[]>>();
  private readonly exported = new Map<Crate, Set<Definition>>();
  private readonly exportedMacros = new Map<Crate, Definition[]>();

  constructor(private readonly resolver: Resolver) {
    for (const definition of resolver.definitions.all) {
      if (!definition.symbol.attributes?.includes("macro_export")) continue;
      for (const { crate } of resolver.tree.modulesOf(definition.file)) append(this.exportedMacros, crate, definition);
    }
  }

  /** One for each item that is exported under this name, by its shortest path. */
  named(crate: Crate, name: string): readonly PublicPath[] {
    return this.pathsOf(crate).get(name) ?? [];
  }

  /** Whether the crate exports the item under any name. */
  exports(crate: Crate, item: Definition): boolean {
    const items =
      this.exported.get(crate) ?? new Set([...this.pathsOf(crate).values()].flat().map(({ definition }) => definition));
    this.exported.set(crate, items);
    return items.has(item);
  }

  /** Whether a glob import of one of these modules, from another crate, might bring in the name. */
  mayExport(modules: readonly Module[], name: string): boolean {
    const { scopes, macros, lookup } = this.resolver;
    const pending = new Set(modules);
    for (const module of pending) {
      const { declared, imported, globs, macroCalls } = scopes.of(module);
      const items = [...(declared.get(name) ?? []), ...(imported.get(name) ?? []).map(({ item }) => item)];
      if (!module.file?.complete || items.some(({ symbol }) => symbol.visibility === "pub")) return true;
      if (macroCalls.some((call) => macros.mayDeclare(call, name))) return true;
      for (const glob of globs.filter(({ item }) => item.symbol.visibility === "pub")) {
        const target = lookup.members.globTarget(glob);
        if (target.status !== "local" || target.definitions.some(({ symbol }) => symbol.variants?.includes(name)))
          return true;
        for (const next of target.modules) pending.add(next);
      }
    }
    return false;
  }

  private pathsOf(crate: Crate): Map<string, PublicPath[]> {
    const byName = this.byCrate.get(crate) ?? this.explore(crate);
    this.byCrate.set(crate, byName);
    return byName;
  }

  private explore(crate: Crate): Map<string, PublicPath[]> {
    const { resolver } = this;
    const byName = new Map<string, PublicPath[]>();
    const add = (path: readonly string[], definition: Definition): void => {
      const name = path.at(-1) ?? "";
      if (!byName.get(name)?.some((known) => known.definition === definition))
        append(byName, name, { path, definition });
    };
    for (const macro of this.exportedMacros.get(crate) ?? []) add([macro.symbol.name], macro);
    // A map's iterator also visits what is added on the way, which makes this a search by breadth.
    const prefixes = new Map<Module, readonly string[]>([[crate.root, []]]);
    const enter = (modules: readonly Module[], prefix: readonly string[]): void => {
      for (const module of modules) if (!prefixes.has(module)) prefixes.set(module, prefix);
    };
    for (const [module, prefix] of prefixes) {
      for (const item of scopeMembers(module.items)) {
        const { kind, name, visibility, leaves = [] } = item.symbol;
        if (visibility !== "pub") continue;
        if (kind !== "use") add([...prefix, name], item);
        enter(module.children.get(item) ?? [], [...prefix, name]);
        for (const leaf of leaves) {
          const alias = boundName(leaf);
          for (const namespace of ["type", "value"] as const) {
            const { definitions, modules } = resolver.resolveImport(item.file, leaf, namespace);
            if (leaf.form === "glob") enter(modules, prefix);
            if (alias === undefined) continue;
            enter(modules, [...prefix, alias]);
            for (const definition of definitions) add([...prefix, alias], definition);
          }
        }
      }
    }
    return byName;
  }
}

/** Use through `codebase.shared(publicPathsOf)`. */
export function publicPathsOf(codebase: Codebase): PublicPaths {
  return new PublicPaths(codebase.shared(resolverOf));
}
