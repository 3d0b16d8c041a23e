/** Rust's rules for finding a path from a scope: imports, globs, visibility, editions and other crates. */
import type { Definition } from "./definitions.js";
import { GlobIndex } from "./glob-index.js";
import { globReach, type GlobReach } from "./glob-reach.js";
import type { MacroIndex } from "./macros.js";
import type { Crate, Module, ModuleTree } from "./module-tree.js";
import { AMBIENT_CRATES, PRELUDE_PATHS } from "./prelude.js";
import { NOT_FOUND, UNKNOWN, either, external, isFound, local, unsure, type Resolution } from "./resolution.js";
import { isInNamespace, isVisible, type Import, type Namespace, type Scope } from "./scope.js";
import type { Scopes } from "./scopes.js";

const MAX_IMPORT_CHAIN = 200;
const NO_VIEWERS: readonly Module[] = [];

export class Lookup {
  private readonly libraries: Crate[];
  private readonly globTargets = new Map<Import, Resolution>();
  private readonly settled = new Set<Scope>();
  private readonly following = new Set<Import>();
  private readonly reaches = new Map<Scope, GlobReach>();
  private readonly otherCrates = new Map<Crate, Map<string, Resolution | undefined>>();
  private readonly index = new GlobIndex();
  private readonly declarations = new Map<Definition, Resolution>();
  private readonly preludeAnswers = new Map<Resolution, Resolution>();
  private importsPassedOver = 0;
  /** While above zero some globs are only partly known, so answers are not remembered. */
  private unsettled = 0;

  constructor(
    tree: ModuleTree,
    private readonly scopes: Scopes,
    private readonly macros: MacroIndex,
  ) {
    this.libraries = tree.crates.filter(({ kind }) => kind === "lib");
  }

  path(scope: Scope, path: readonly string[], namespace: Namespace, isImport = false): Resolution {
    const first = path[0];
    const second = path[1];
    if (first === undefined || first.startsWith("$")) return UNKNOWN;
    const { module } = scope;
    const { crate } = module;
    const isOld = crate.cargo?.edition === 2015;
    if (first === "self") return this.fromModule(module, path, 1, namespace);
    if (first === "super") return this.fromModule(module.parent, path, 1, namespace);
    if (first === "crate") {
      const own = this.fromModule(crate.root, path, 1, namespace);
      return crate.host && second !== undefined && !this.hasMember(crate.root, second)
        ? this.fromModule(crate.host.root, path, 1, namespace)
        : own;
    }
    if (first === "" || (isOld && isImport)) {
      const [name = "", ...rest] = first === "" ? path.slice(1) : path;
      const inRoot = isOld ? this.fromModule(crate.root, [name, ...rest], 0, namespace) : NOT_FOUND;
      const other = isFound(inRoot) ? undefined : this.otherCrate(crate, name);
      if (other || !isOld) return this.walk(other ?? external([name]), rest, 0, namespace);
      // `use m;` of a `macro_rules!` macro is relative in every edition.
      if (isFound(inRoot) || namespace !== "macro") return inRoot;
    }
    return this.walk(
      this.lexical(scope, first, second === undefined ? namespace : "type", second !== undefined, isImport),
      path,
      1,
      namespace,
    );
  }

  private fromModule(
    start: Module | undefined,
    path: readonly string[],
    from: number,
    namespace: Namespace,
  ): Resolution {
    return start ? this.walk(local([], [start]), path, from, namespace) : UNKNOWN;
  }

  private hasMember(module: Module, name: string): boolean {
    const scope = this.scopes.of(module);
    return scope.imported.has(name) ? false : scope.declared.has(name);
  }

  /** What a `use` leaf brings in. */
  import(entry: Import, namespace: Namespace): Resolution {
    const { item, leaf, scope } = entry;
    if (namespace !== "type" && (leaf.form !== "name" || item.symbol.kind === "extern-crate")) return NOT_FOUND;
    if (item.symbol.kind === "extern-crate") {
      const { crate } = scope.module;
      return item.symbol.name === "self"
        ? local([], [crate.root])
        : (this.otherCrate(crate, item.symbol.name) ?? external(leaf.path));
    }
    if (this.following.has(entry) || this.following.size > MAX_IMPORT_CHAIN) {
      this.importsPassedOver++;
      return this.following.has(entry) ? NOT_FOUND : UNKNOWN;
    }
    this.following.add(entry);
    try {
      return this.path(scope, leaf.path, namespace, true);
    } finally {
      this.following.delete(entry);
    }
  }

  /** The module or enum that a glob opens. */
  globTarget(glob: Import): Resolution {
    this.settleGlobs(glob.scope);
    return this.globTargets.get(glob) ?? NOT_FOUND;
  }

  private walk(start: Resolution, path: readonly string[], from: number, namespace: Namespace): Resolution {
    let current = start;
    for (let position = from; position < path.length; position++) {
      const next = this.step(current, path[position] ?? "", position === path.length - 1 ? namespace : "type");
      current = current.status === "unknown" ? unsure(next) : next;
    }
    return current;
  }

  private step(current: Resolution, name: string, namespace: Namespace): Resolution {
    const found: Resolution[] = [];
    for (const module of current.modules) {
      if (name !== "super") found.push(this.member(this.scopes.of(module), name, namespace));
      else found.push(module.parent ? local([], [module.parent]) : UNKNOWN);
    }
    if (namespace !== "macro" && current.definitions.some(isNoModule))
      found.push(local(current.definitions.filter(isNoModule), [], current.rest.concat(name)));
    for (const path of current.externalPaths) found.push(external(path.concat(name)));
    if (current.isOpen) found.push(UNKNOWN);
    return either(found);
  }

  private lexical(start: Scope, name: string, namespace: Namespace, isPrefix: boolean, isImport: boolean): Resolution {
    const { crate } = start.module;
    const isCrateImport = isImport && namespace === "type" && this.otherCrate(crate, name) !== undefined;
    const doubts: Resolution[] = [];
    for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
      // In an import, a glob that supplied a crate's name would be an ambiguity error.
      const found = isCrateImport
        ? this.explicit(scope, name, namespace, NO_VIEWERS)
        : this.member(scope, name, namespace);
      if (isFound(found)) return doubts.length === 0 ? found : unsure(either([found, ...doubts]));
      if (found !== NOT_FOUND) doubts.push(found);
    }
    const otherCrate = namespace === "type" ? this.otherCrate(crate, name) : undefined;
    if (otherCrate) return otherCrate;
    if (namespace === "macro") return this.textualMacro(start, name);
    const prelude = PRELUDE_PATHS.get(name);
    if (prelude) return doubts.length === 0 ? external(prelude) : this.preludeUnless(prelude, either(doubts));
    // Without a manifest any crate may be linked.
    const mayBeCrate = !crate.cargo && namespace === "type" && (isPrefix || isImport) && /^\p{Ll}/u.test(name);
    return either(mayBeCrate ? [unsure(external([name])), ...doubts] : doubts);
  }

  /** A doubt is about one name, and most modules share it. */
  private preludeUnless(prelude: readonly string[], doubt: Resolution): Resolution {
    const known = this.preludeAnswers.get(doubt);
    if (known?.externalPaths[0] === prelude) return known;
    const answer = unsure(either([external(prelude), doubt]));
    this.preludeAnswers.set(doubt, answer);
    return answer;
  }

  /** `macro_rules!` reaches whatever follows it in the text, across modules, so only its name is followed. */
  private textualMacro({ module }: Scope, name: string): Resolution {
    const all = this.macros.named(name);
    const own = this.macros.namedIn(module.crate, name);
    if (own.length === 1 && own[0]?.file.cargo) return local(own);
    return all.length === 0 ? NOT_FOUND : unsure(local(own.length > 0 ? own : all));
  }

  private otherCrate(from: Crate, name: string): Resolution | undefined {
    let known = this.otherCrates.get(from);
    if (!known) this.otherCrates.set(from, (known = new Map<string, Resolution | undefined>()));
    if (!known.has(name)) known.set(name, this.findCrate(from, name));
    return known.get(name);
  }

  private findCrate(from: Crate, name: string): Resolution | undefined {
    const { cargo } = from;
    const dependency = cargo?.dependencies.find((each) => each.name === name);
    const isOwn = cargo?.crateName === name && from.kind !== "lib";
    const directory = isOwn ? cargo.directory : dependency?.directory;
    const isLinked =
      dependency !== undefined ||
      AMBIENT_CRATES.has(name) ||
      this.scopes.of(from.root).imported.get(name)?.[0]?.item.symbol.kind === "extern-crate";
    const library =
      this.libraries.find((each) => directory !== undefined && each.cargo?.directory === directory) ??
      this.libraries.find((each) => each.name === name && (isLinked || !cargo || from.kind === "detached"));
    if (library && (library !== from || AMBIENT_CRATES.has(name))) return local([], [library.root]);
    return isLinked ? external([name]) : undefined;
  }

  /** A name in one scope, as code inside that scope sees it. */
  private member(scope: Scope, name: string, namespace: Namespace): Resolution {
    const known = scope.answers[namespace].get(name);
    if (known) return known;
    const passedBefore = this.importsPassedOver;
    const found = this.search(scope, name, namespace);
    // An answer given in the middle of an import may have passed over that very import.
    const isFinal = this.following.size === 0 || isFound(found) || this.importsPassedOver === passedBefore;
    if (this.unsettled === 0 && isFinal) scope.answers[namespace].set(name, found);
    return found;
  }

  private search(start: Scope, name: string, namespace: Namespace): Resolution {
    const own = this.explicit(start, name, namespace, NO_VIEWERS);
    if (own !== NOT_FOUND && this.shadowsGlobs(start, name, namespace, own)) return own;
    let reach = this.reachOf(start);
    let hits = this.hitsIn(reach, own, name, namespace);
    if (hits.some((hit) => hit !== hits[0] || !isFound(hit))) {
      reach = globReach(start, this.scopes, this.targetOrUnknown, ({ scope, viewers }) =>
        this.shadowsGlobs(
          scope,
          name,
          namespace,
          scope === start ? own : this.explicit(scope, name, namespace, viewers),
        ),
      );
      this.index.add(reach);
      hits = this.hitsIn(reach, own, name, namespace);
    }
    const mayDeclare = (call: Definition): boolean => this.macros.mayDeclare(call, name);
    // Two globs that gave different items of one name would be an error, so an outside glob casts no doubt on a hit.
    if (hits.some(isFound)) {
      const found = either(hits.filter(isFound));
      const mayBeShadowed = start.macroCalls.some(mayDeclare) && !start.declared.has(name) && !start.imported.has(name);
      return mayBeShadowed ? unsure(found) : found;
    }
    hits.push(this.index.outside(reach, name, reach.isOpen || reach.macroCalls.some(mayDeclare)));
    return either(hits);
  }

  /** `own` is what the scope that the reach starts from has by itself. */
  private hitsIn(reach: GlobReach, own: Resolution, name: string, namespace: Namespace): Resolution[] {
    const hits = own === NOT_FOUND ? [] : [own];
    // A crate's root holds the exported macros without declaring them.
    const mayBeExported = namespace === "macro" && this.macros.named(name).length > 0;
    for (const { scope, viewers } of mayBeExported ? reach.opened : this.index.holding(reach, name)) {
      const found = viewers.length === 0 ? NOT_FOUND : this.explicit(scope, name, namespace, viewers);
      if (found !== NOT_FOUND) hits.push(found);
    }
    if (namespace === "macro") return hits;
    for (const definition of reach.enums) {
      if (definition.symbol.variants?.includes(name)) hits.push(local([definition], [], [name]));
    }
    return hits;
  }

  private reachOf(scope: Scope): GlobReach {
    const known = this.reaches.get(scope);
    if (known) return known;
    const reach = globReach(scope, this.scopes, this.targetOrUnknown);
    this.index.add(reach);
    if (this.unsettled === 0) this.reaches.set(scope, reach);
    return reach;
  }

  /** A glob that leads nowhere may supply anything, once it is settled that it does. */
  private readonly targetOrUnknown = (glob: Import): Resolution => {
    const target = this.globTarget(glob);
    return target === NOT_FOUND && this.unsettled === 0 ? UNKNOWN : target;
  };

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
    let resolution = this.declarations.get(item);
    if (!resolution) this.declarations.set(item, (resolution = local([item])));
    return resolution;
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

function isCertain({ symbol }: Definition): boolean {
  return symbol.cfg === undefined && !symbol.inMacro;
}

function isPlain(item: Definition, namespace: Namespace): boolean {
  return isCertain(item) && isInNamespace(item.symbol, namespace);
}

function isNoModule({ symbol }: Definition): boolean {
  return symbol.kind !== "mod";
}
