/** Rust's rules for finding a path from a scope: prefixes, enclosing blocks, editions and the prelude. */
import { Memo } from "../../common/memo.js";
import type { Definition, Definitions } from "./definitions.js";
import type { MacroIndex } from "./macros.js";
import type { Module, ModuleTree } from "./module-tree.js";
import { OtherCrates } from "./other-crates.js";
import { PRELUDE_PATHS } from "../std/prelude.js";
import {
  NOT_FOUND,
  UNKNOWN,
  either,
  external,
  isFound,
  local,
  outsideMember,
  unsure,
  type Resolution,
} from "./resolution.js";
import { ScopeMembers } from "./scope-members.js";
import type { Import, Namespace, Scope } from "./scope.js";
import type { Scopes } from "./scopes.js";

export class Lookup {
  /** For questions about one import or glob. */
  readonly members: ScopeMembers;
  private readonly crates: OtherCrates;
  private readonly preludeAnswers = new Map<Resolution, Resolution>();
  /** Most modules share their outside globs, and with them the guesses for `Seq` and then for `Seq::empty`. */
  private readonly outsideSteps = new Memo<Resolution, string, Resolution>();

  constructor(
    definitions: Definitions,
    tree: ModuleTree,
    private readonly scopes: Scopes,
    private readonly macros: MacroIndex,
  ) {
    this.members = new ScopeMembers(definitions, scopes, macros, (entry, namespace) =>
      this.followImport(entry, namespace),
    );
    this.crates = new OtherCrates(tree, scopes);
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
      const other = isFound(inRoot) ? undefined : this.crates.named(crate, name);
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

  private followImport({ item, leaf, scope }: Import, namespace: Namespace): Resolution {
    if (item.symbol.kind !== "extern-crate") return this.path(scope, leaf.path, namespace, true);
    const { crate } = scope.module;
    return item.symbol.name === "self"
      ? local([], [crate.root])
      : (this.crates.named(crate, item.symbol.name) ?? external(leaf.path));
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
    const { modules, definitions, externalPaths } = current;
    const only = modules.length === 1 && definitions.length <= 1 ? modules[0] : undefined;
    if (only && name !== "super" && externalPaths.length === 0 && !current.isOpen && !definitions.some(isNoModule))
      return this.members.named(this.scopes.of(only), name, namespace);
    if (modules.length > 0 || definitions.length > 0) return this.stepInEach(current, name, namespace);
    if (externalPaths.length <= 1) return outsideMember(current, name);
    return this.outsideSteps.of(current, name, () => outsideMember(current, name));
  }

  private stepInEach(current: Resolution, name: string, namespace: Namespace): Resolution {
    const found: Resolution[] = [];
    for (const module of current.modules) {
      if (name !== "super") found.push(this.members.named(this.scopes.of(module), name, namespace));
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
    const isCrateImport = isImport && namespace === "type" && this.crates.named(crate, name) !== undefined;
    const doubts: Resolution[] = [];
    for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
      // In an import, a glob that supplied a crate's name would be an ambiguity error.
      const found = isCrateImport
        ? this.members.withoutGlobs(scope, name, namespace)
        : this.members.named(scope, name, namespace);
      if (isFound(found)) return doubts.length === 0 ? found : unsure(either([found, ...doubts]));
      if (found !== NOT_FOUND) doubts.push(found);
    }
    const otherCrate = namespace === "type" ? this.crates.named(crate, name) : undefined;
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
}

function isNoModule({ symbol }: Definition): boolean {
  return symbol.kind !== "mod";
}
