/** All that a scope's globs open, directly or through the globs of what they open. */
import { append } from "../../common/append.js";
import { Memo } from "../../common/memo.js";
import type { Definition } from "./definitions.js";
import type { Module } from "./module-tree.js";
import { perhapsExternal, type Resolution } from "./resolution.js";
import { isVisible, type Import, type Scope } from "./scope.js";
import type { Scopes } from "./scopes.js";

export interface Opened {
  readonly scope: Scope;
  /** The module whose glob opens it; none where that is the module that the search starts in. */
  readonly importer: Module | undefined;
}

/** What globs lead to, other than modules. */
interface Findings {
  readonly enums: Set<Definition>;
  readonly externalPaths: Map<string, readonly string[]>;
  /** Whether a glob leads to something unknown, or to a file that was not read in full. */
  isOpen: boolean;
}

/** All that a glob of one module opens. The importers of a prelude share one, which keeps memory linear. */
interface Closure extends Findings {
  /** With the position of each in the search. */
  readonly opened: Map<Scope, Opened & { readonly position: number }>;
  /** The crate roots among them, which hold the exported macros without declaring them. */
  readonly roots: Scope[];
  readonly macroCalls: Definition[];
  /** For each glob that is not `pub`, whether the importer could see it. They decide who else may share this. */
  readonly assumptions: Map<unknown, { readonly glob: Import; readonly isSeen: boolean }>;
}

export interface GlobReach extends Readonly<Findings> {
  readonly start: Scope;
  readonly closures: readonly Closure[];
  /** Equal for equal `externalPaths`. */
  readonly externalKey: string;
}

/**
 * A glob that leads nowhere may come through any outside glob, so the guesses would double with each such glob. Past
 * this many, it adds only one.
 */
const MOST_GUESSES = 32;

export class Globs {
  private readonly closures = new Map<Module, Closure[]>();
  private readonly indexed = new Set<Scope>();
  /** By name, the opened scopes that declare or import it. */
  private readonly holders = new Map<string, Scope[]>();
  private readonly outsideAnswers = new Memo<string, string, Resolution>();

  constructor(
    private readonly scopes: Scopes,
    private readonly targetOf: (glob: Import) => Resolution,
  ) {}

  /** `isFinal` says whether all globs are settled, so that the work may be kept. */
  reachOf(start: Scope, isFinal: boolean): GlobReach {
    return this.reach(start, (module) => {
      const fits = ({ assumptions }: Closure): boolean =>
        [...assumptions.values()].every(({ glob, isSeen }) => sees(start.module, glob) === isSeen);
      const known = this.closures.get(module)?.find(fits);
      const closure = known ?? this.closureOf(module, start.module, () => false);
      if (!known && isFinal) append(this.closures, module, closure);
      return closure;
    });
  }

  /** The same without the globs of the scopes for which `stopsAt` holds. */
  reachUpTo(start: Scope, stopsAt: (opened: Opened) => boolean): GlobReach {
    return this.reach(start, (module) =>
      this.closureOf(module, start.module, (opened) => opened.scope === start || stopsAt(opened)),
    );
  }

  private reach(start: Scope, closureOf: (module: Module) => Closure): GlobReach {
    const found: Findings = { enums: new Set(), externalPaths: new Map(), isOpen: !start.module.isComplete };
    const closures: Closure[] = [];
    // Only a closure with several scopes can hold a later glob's module.
    const wide: Closure[] = [];
    for (const module of start.globs.flatMap((glob) => this.follow(glob, found))) {
      const scope = this.scopes.of(module);
      if (scope === start || (scope.globs.length > 0 && wide.some(({ opened }) => opened.has(scope)))) continue;
      const closure = closureOf(module);
      closures.push(closure);
      if (closure.opened.size > 1) wide.push(closure);
      for (const each of closure.enums) found.enums.add(each);
      for (const [key, path] of closure.externalPaths) found.externalPaths.set(key, path);
      found.isOpen ||= closure.isOpen;
    }
    return { ...found, start, closures, externalKey: [...found.externalPaths.keys()].join() };
  }

  private closureOf(target: Module, viewer: Module, stopsAt: (opened: Opened) => boolean): Closure {
    const closure: Closure = {
      opened: new Map(),
      roots: [],
      macroCalls: [],
      assumptions: new Map(),
      enums: new Set(),
      externalPaths: new Map(),
      isOpen: false,
    };
    const { opened, assumptions } = closure;
    const open = (module: Module, importer: Module | undefined): void => {
      const scope = this.scopes.of(module);
      if (!opened.has(scope)) opened.set(scope, { scope, importer, position: opened.size });
    };
    open(target, undefined);
    // A map's iterator also visits what is added on the way.
    for (const each of opened.values()) {
      const { scope, importer } = each;
      this.index(scope);
      if (!scope.module.parent) closure.roots.push(scope);
      if (stopsAt(each)) continue;
      closure.isOpen ||= !scope.module.isComplete;
      for (const call of scope.macroCalls) closure.macroCalls.push(call);
      for (const glob of scope.globs) {
        if (importer && !sees(importer, glob)) continue;
        const { visibility } = glob.item.symbol;
        const isSeen = sees(viewer, glob);
        if (visibility !== "pub")
          assumptions.set(visibility === "pub(crate)" ? scope.module.crate : glob.item, { glob, isSeen });
        if (isSeen) for (const module of this.follow(glob, closure)) open(module, scope.module);
      }
    }
    return closure;
  }

  /** Returns the modules that a glob opens, and notes all else. */
  private follow(glob: Import, found: Findings): readonly Module[] {
    const target = this.targetOf(glob);
    for (const definition of target.definitions) if (definition.symbol.variants) found.enums.add(definition);
    for (const path of target.externalPaths) {
      found.externalPaths.set(path.join("::"), path);
      if (target.status === "unknown" && found.externalPaths.size >= MOST_GUESSES) break;
    }
    found.isOpen ||= target.isOpen;
    return target.modules;
  }

  private index(scope: Scope): void {
    if (this.indexed.has(scope)) return;
    this.indexed.add(scope);
    for (const name of new Set([...scope.declared.keys(), ...scope.imported.keys()])) append(this.holders, name, scope);
  }

  /** The opened scopes that declare or import the name, and with `withRoots` the crate roots. */
  holding({ start, closures }: GlobReach, name: string, withRoots: boolean): Opened[] {
    const holders = this.holders.get(name) ?? [];
    if (holders.length === 0 && !withRoots) return [];
    const holds = ({ declared, imported }: Scope): boolean => declared.has(name) || imported.has(name);
    return closures.flatMap(({ opened, roots }) => {
      const scopes = holders.length < opened.size ? holders : [...opened.keys()].filter(holds);
      return [...scopes, ...(withRoots ? roots.filter((root) => !holds(root)) : [])]
        .flatMap((scope) => (scope === start ? [] : (opened.get(scope) ?? [])))
        .sort((a, b) => a.position - b.position);
    });
  }

  /** What the globs of outside modules may supply. Scopes with the same globs share the answer. */
  outside({ externalPaths, externalKey }: GlobReach, name: string, isOpen: boolean): Resolution {
    return this.outsideAnswers.of(isOpen ? `${externalKey} open` : externalKey, name, () =>
      perhapsExternal(
        Array.from(externalPaths.values(), (path) => [...path, name]),
        isOpen,
      ),
    );
  }
}

function sees(viewer: Module, { item, scope }: Import): boolean {
  return isVisible(item.symbol.visibility, scope.module, viewer);
}
