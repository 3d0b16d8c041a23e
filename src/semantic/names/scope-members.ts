/** What a name means in one scope: its own items, its imports by name, and what its globs supply. */
import { boundName } from "../use-trees.js";
import { ByDefinition } from "./by-definition.js";
import type { Definition, Definitions } from "./definitions.js";
import { Globs, type GlobReach, type Opened } from "./glob-reach.js";
import type { MacroIndex } from "./macros.js";
import type { Crate, Module } from "./module-tree.js";
import { NOT_FOUND, UNKNOWN, either, isFound, local, unsure, type Resolution } from "./resolution.js";
import { isInNamespace, isVisible, type Import, type Namespace, type Scope } from "./scope.js";
import type { Scopes } from "./scopes.js";

const MAX_IMPORT_CHAIN = 200;
const NO_VIEWERS: readonly Module[] = [];

export class ScopeMembers {
  private readonly globTargets = new Map<Import, Resolution>();
  private readonly importedTypes = new Map<Import, Resolution>();
  private readonly settled = new Set<Scope>();
  /** The imports that are being followed, each through the one before. */
  private readonly following: { readonly entry: Import; readonly namespace: Namespace }[] = [];
  private readonly reaches = new Map<Scope, GlobReach>();
  private readonly globs: Globs;
  private readonly declarations: ByDefinition<Resolution>;
  private importsPassedOver = 0;
  /** While above zero some globs are only partly known, so answers are not remembered. */
  private unsettled = 0;

  constructor(
    definitions: Definitions,
    scopes: Scopes,
    private readonly macros: MacroIndex,
    private readonly followImport: (entry: Import, namespace: Namespace) => Resolution,
  ) {
    this.globs = new Globs(scopes, (glob) => this.targetOrUnknown(glob));
    this.declarations = new ByDefinition(definitions);
  }

  /** What a `use` leaf brings in. */
  import(entry: Import, namespace: Namespace): Resolution {
    const { following } = this;
    if (namespace !== "type" && (entry.leaf.form !== "name" || entry.item.symbol.kind === "extern-crate"))
      return NOT_FOUND;
    const isOutermost = following.length === 0 && this.unsettled === 0 && namespace === "type";
    const known = isOutermost ? this.importedTypes.get(entry) : undefined;
    if (known) return known;
    const isCircular = following.some(
      (outer) => outer.entry === entry || (outer.namespace === namespace && areRivals(outer.entry, entry)),
    );
    if (isCircular || following.length > MAX_IMPORT_CHAIN) {
      this.importsPassedOver++;
      return isCircular ? NOT_FOUND : UNKNOWN;
    }
    following.push({ entry, namespace });
    try {
      const found = this.followImport(entry, namespace);
      if (isOutermost) this.importedTypes.set(entry, found);
      return found;
    } finally {
      following.pop();
    }
  }

  /** The module or enum that a glob opens. */
  globTarget(glob: Import): Resolution {
    this.settleGlobs(glob.scope);
    return this.globTargets.get(glob) ?? NOT_FOUND;
  }

  /** A name in one scope, without what globs supply. */
  withoutGlobs(scope: Scope, name: string, namespace: Namespace): Resolution {
    return this.explicit(scope, name, namespace, NO_VIEWERS);
  }

  /** A name in one scope, as code inside that scope sees it. */
  named(scope: Scope, name: string, namespace: Namespace): Resolution {
    const known = scope.answers[namespace].get(name);
    if (known) return known;
    const passedBefore = this.importsPassedOver;
    const found = this.search(scope, name, namespace);
    // An answer given in the middle of an import may have passed over that very import.
    const isFinal = this.following.length === 0 || isFound(found) || this.importsPassedOver === passedBefore;
    if (this.unsettled === 0 && isFinal) scope.answers[namespace].set(name, found);
    return found;
  }

  private search(start: Scope, name: string, namespace: Namespace): Resolution {
    const own = this.explicit(start, name, namespace, NO_VIEWERS);
    if (own !== NOT_FOUND && this.shadowsGlobs(start, name, namespace, own)) return own;
    let reach = this.reachOf(start);
    let hits = this.hitsIn(reach, own, name, namespace);
    if (hits.some((hit) => hit !== hits[0] || !isFound(hit))) {
      reach = this.globs.reachUpTo(start, (opened) =>
        this.shadowsGlobs(opened.scope, name, namespace, this.throughGlob(start, opened, name, namespace)),
      );
      hits = this.hitsIn(reach, own, name, namespace);
    }
    // Two globs that gave different items of one name would be an error, so an outside glob casts no doubt on a hit.
    if (hits.some(isFound)) {
      const found = either(hits.filter(isFound));
      const mayBeShadowed = this.mayDeclare(start, name) && !start.declared.has(name) && !start.imported.has(name);
      return mayBeShadowed ? unsure(found) : found;
    }
    hits.push(
      this.globs.outside(
        reach,
        name,
        reach.isOpen || [start, ...reach.closures].some((part) => this.mayDeclare(part, name)),
      ),
    );
    return either(hits);
  }

  private mayDeclare({ macroCalls }: { readonly macroCalls: readonly Definition[] }, name: string): boolean {
    return macroCalls.length > 0 && this.macros.declaring(macroCalls, name).length > 0;
  }

  /** `own` is what the scope that the reach starts from has by itself. */
  private hitsIn(reach: GlobReach, own: Resolution, name: string, namespace: Namespace): Resolution[] {
    const hits = own === NOT_FOUND ? [] : [own];
    // A crate's root holds the exported macros without declaring them.
    const mayBeExported = namespace === "macro" && this.macros.named(name).length > 0;
    for (const opened of this.globs.holding(reach, name, mayBeExported)) {
      const found = this.throughGlob(reach.start, opened, name, namespace);
      if (found !== NOT_FOUND) hits.push(found);
    }
    if (namespace === "macro") return hits;
    for (const definition of reach.enums) {
      if (definition.symbol.variants?.includes(name)) hits.push(local([definition], [], [name]));
    }
    return hits;
  }

  private throughGlob(start: Scope, { scope, importer }: Opened, name: string, namespace: Namespace): Resolution {
    return this.explicit(scope, name, namespace, importer ? [start.module, importer] : [start.module]);
  }

  private reachOf(scope: Scope): GlobReach {
    const known = this.reaches.get(scope);
    if (known) return known;
    const reach = this.globs.reachOf(scope, this.unsettled === 0);
    if (this.unsettled === 0) this.reaches.set(scope, reach);
    return reach;
  }

  /** A glob that leads nowhere may supply anything, once it is settled that it does. */
  private targetOrUnknown(glob: Import): Resolution {
    const target = this.globTarget(glob);
    return target === NOT_FOUND && this.unsettled === 0 ? UNKNOWN : target;
  }

  /** Under a `cfg` an item may be absent, and then a glob shows through. */
  private shadowsGlobs(scope: Scope, name: string, namespace: Namespace, found: Resolution): boolean {
    if (scope.declared.get(name)?.some((item) => isPlain(item, namespace))) return true;
    return found !== NOT_FOUND && (scope.imported.get(name)?.some(({ item }) => isCertain(item)) ?? false);
  }

  /** What the scope itself declares or imports by name, as far as all the viewers may see it. */
  private explicit(scope: Scope, name: string, namespace: Namespace, viewers: readonly Module[]): Resolution {
    const { module } = scope;
    const items = scope.declared.get(name);
    const imports = scope.imported.get(name);
    const mayExport = namespace === "macro" && !module.parent && !scope.outer;
    if (!items && !imports && !mayExport) return NOT_FOUND;
    const only = items?.length === 1 && !mayExport ? items[0] : undefined;
    if (only && isPlain(only, namespace) && (viewers.length === 0 || only.symbol.visibility === "pub"))
      return this.declaration(only, module);
    const exported = mayExport ? this.exportedMacros(module.crate, name) : [];
    if (!items && !imports) return exported.length > 0 ? local(exported) : NOT_FOUND;
    const isSeen = ({ symbol }: Definition): boolean =>
      viewers.every((viewer) => isVisible(symbol.visibility, module, viewer));
    const declared = (items ?? []).filter((item) => isInNamespace(item.symbol, namespace) && isSeen(item));
    const found = [...declared, ...exported].map((item) => {
      const resolution = local([item], module.children.get(item));
      return item.symbol.inMacro ? unsure(resolution) : resolution;
    });
    // An outside import may fill another namespace; it cannot share this one with an unconditional item.
    if (declared.some(({ symbol }) => symbol.cfg === undefined)) return either(found);
    for (const entry of imports ?? []) {
      if (!isSeen(entry.item)) continue;
      const target = this.import(entry, namespace);
      found.push(entry.item.symbol.inMacro ? unsure(target) : target);
    }
    return either(found);
  }

  /** One object for an item, so that the globs that lead to it are seen to agree. */
  private declaration(item: Definition, module: Module): Resolution {
    if (item.symbol.kind === "mod") return local([item], module.children.get(item));
    return this.declarations.get(item) ?? this.declarations.set(item, local([item]));
  }

  private exportedMacros(crate: Crate, name: string): Definition[] {
    return this.macros.namedIn(crate, name).filter(({ symbol }) => symbol.attributes?.includes("macro_export"));
  }

  /** One glob's path may start with a name that another supplies, so they are retried until none gains anything. */
  private settleGlobs(scope: Scope): void {
    if (this.settled.has(scope)) return;
    this.settled.add(scope);
    this.unsettled++;
    for (let pending = scope.globs, before = Infinity; pending.length > 0 && pending.length < before;) {
      before = pending.length;
      pending = pending.filter((glob) => {
        this.globTargets.delete(glob);
        const target = this.import(glob, "type");
        this.globTargets.set(glob, target);
        return !isFound(target);
      });
    }
    this.unsettled--;
  }
}

/**
 * Two imports of one name in one scope are alternatives, of which at most one exists. Neither can be the way to the
 * other, and trying every order of them would take factorial time.
 */
function areRivals(one: Import, other: Import): boolean {
  const name = boundName(one.leaf);
  return one.scope === other.scope && name !== undefined && name === boundName(other.leaf);
}

function isCertain({ symbol }: Definition): boolean {
  return symbol.cfg === undefined && !symbol.inMacro;
}

function isPlain(item: Definition, namespace: Namespace): boolean {
  return isCertain(item) && isInNamespace(item.symbol, namespace);
}
