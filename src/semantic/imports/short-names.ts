/** What the last name of a path into the standard library means on its own, and what importing it would do. */
import { append } from "../../common/append.js";
import { Memo } from "../../common/memo.js";
import { selectionsIn } from "../../syntax/scan.js";
import type { Codebase, CodebaseFile, Fact } from "../codebase.js";
import type { Module } from "../names/module-tree.js";
import { NOT_FOUND, perhapsExternal, type Resolution } from "../names/resolution.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import type { Import, Scope } from "../names/scope.js";
import { MAX_VIEWS } from "../names/scopes.js";
import { STANDARD_CRATES } from "../std/crates.js";
import { mayBeMacro } from "../std/known-macros.js";
import { isStandardNonTrait } from "../std/known-names.js";
import { PRELUDE_PATHS, isInPrelude } from "../std/prelude.js";
import { STANDARD_TRAITS, standardTraitAt } from "../std/traits.js";
import { isResultAlias, isSameStandardItem, isStandard } from "../std/types.js";
import { isVerusCrate, withoutVstdGuesses } from "../std/vstd.js";
import { symbolsFact } from "../symbols/fact.js";
import { codeMacrosFact, hiddenItemsOf, type HiddenItems } from "../traits/hidden-items.js";
import { bindingsOf, globParts, type GlobPart } from "./glob-contents.js";

export interface StandardPath {
  readonly start: number;
  readonly path: readonly string[];
  /** Whether the file also uses the last name on its own. */
  readonly isNameInUse: boolean;
}

/** The name means the same item, nothing, or (perhaps) something else. */
export type Meaning = "same" | "free" | "taken";

const TRAIT_MEMBERS = new Set(STANDARD_TRAITS.flatMap(({ members }) => members ?? []));

/** The members of standard traits that a file may reach through whichever traits are in scope. */
const traitMembersFact: Fact<string[]> = {
  name: "trait-members",
  collect(file) {
    // `std::fmt` is a module, and `fmt::Debug::fmt` names its trait.
    const isIndependent = (owner: readonly string[]): boolean =>
      STANDARD_CRATES.has(owner.at(-1) ?? "") || standardTraitAt(["std", ...owner.slice(-2)]) !== undefined;
    return [
      ...new Set(selectionsIn(file, TRAIT_MEMBERS).flatMap(({ owner, name }) => (isIndependent(owner) ? [] : name))),
    ];
  },
};

export const SHORT_NAME_FACTS: readonly Fact[] = [traitMembersFact, codeMacrosFact];

export class ShortNames {
  private readonly resolver: Resolver;
  private readonly hidden: HiddenItems;
  private readonly exclusive = new Memo<Scope, string, boolean>();
  private readonly importable = new Memo<Module, string, boolean>();
  private importers: Map<Module, Scope[]> | undefined = undefined;

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.hidden = codebase.shared(hiddenItemsOf);
  }

  meaningOf(file: CodebaseFile, { start, path, isNameInUse }: StandardPath): Meaning {
    const { resolver } = this;
    const name = path.at(-1) ?? "";
    if (!isStandard(resolver.resolve(file, start, path, "type"))) return "taken";
    const meant = resolver.resolve(file, start, [name], "type");
    if (meant === NOT_FOUND) return "free";
    if (meant.generic || meant.definitions.length > 0) return "taken";
    const [scope] = resolver.scopesAt(file, start);
    const imports = scopesFrom(scope)
      .find(({ imported }) => imported.has(name))
      ?.imported.get(name);
    if (imports) return imports.every(isUnconditional) && isItem(meant, path) ? "same" : "taken";
    if (meant.status === "external" && !isItem(meant, path)) return "taken";
    const prelude = PRELUDE_PATHS.get(name);
    if (prelude && (!isSameStandardItem(prelude, path) || meant.externalPaths.some(isResultAlias))) return "taken";
    if (prelude) return scope && this.isInPreludeOf(scope.module, name) ? "same" : "free";
    // A glob from another crate may supply the name, but that matters only if it is used.
    return meant.status === "external" ? "same" : isNameInUse ? "taken" : "free";
  }

  /** Whether the name alone, after an import at the top of the module if it is free, certainly changes nothing. */
  canShorten(file: CodebaseFile, site: StandardPath, meaning: Meaning): boolean {
    const { start, path } = site;
    const [crate = "", name = ""] = [path[0], path.at(-1)];
    if (this.hidden.mayBindInCode(file, name) || this.resolver.tree.modulesOf(file).length > MAX_VIEWS) return false;
    return this.resolver.scopesAt(file, start).every((innermost) => {
      const scopes = scopesFrom(innermost);
      // An import of the crate's name would lose a use, and an `extern crate` in a block does not serve the module.
      const bindsCrate = ({ imported, outer }: Scope): boolean =>
        imported.get(crate)?.some(({ item }) => item.symbol.kind === "use" || outer !== undefined) ?? false;
      if (scopes.some(bindsCrate)) return false;
      for (const scope of scopes) {
        if (!this.bindsNothingElse(scope, path)) return false;
        if (this.certainlyImports(scope, name)) return true;
      }
      const { module } = innermost;
      if (meaning === "same") return this.isInPreludeOf(module, name);
      return module.file === file && this.importable.of(module, path.join(), () => this.canImport(module, site));
    });
  }

  private isInPreludeOf(module: Module, name: string): boolean {
    const { crate } = module;
    const hasStd = !this.attributesOf((crate.host ?? crate).root).includes("no_std");
    return this.hasPrelude(module) && isInPrelude(name, { edition: crate.cargo?.edition ?? 0, hasStd });
  }

  private hasPrelude(module: Module | undefined): boolean {
    return !module || (!this.attributesOf(module).includes("no_implicit_prelude") && this.hasPrelude(module.parent));
  }

  private attributesOf({ file, declaration }: Module): string[] {
    const inner = file && symbolsFact.name in file.facts ? this.codebase.fact(symbolsFact, file).attributes : [];
    return [...inner, ...(declaration?.symbol.attributes ?? [])];
  }

  /** By name, or through one glob; under every `cfg`. */
  private certainlyImports(scope: Scope, name: string): boolean {
    const { lookup, scopes } = this.resolver;
    const isThrough = (glob: Import): boolean => {
      const { status, modules } = lookup.members.globTarget(glob);
      const supplies = (module: Module): boolean =>
        bindingsOf(scopes.of(module), name, scope.module).some((each) => "leaf" in each && isUnconditional(each));
      return isUnconditional(glob) && status === "local" && modules.length > 0 && modules.every(supplies);
    };
    return (scope.imported.get(name)?.some(isUnconditional) ?? false) || scope.globs.some(isThrough);
  }

  /** Whether no item, import, glob or macro of the scope can give the path's last name another meaning. */
  private bindsNothingElse(scope: Scope, path: readonly string[]): boolean {
    const { resolver } = this;
    const name = path.at(-1) ?? "";
    const isOnlyItem = (each: Scope): boolean =>
      bindingsOf(each, name, scope.module).every(
        (binding) => "leaf" in binding && isItem(resolver.lookup.members.import(binding, "type"), path),
      );
    const isHarmless = (part: GlobPart): boolean => {
      if (part.kind === "unknown") return false;
      if (part.kind === "variants") return !part.names.includes(name);
      if (part.kind === "outside")
        return withoutVstdGuesses(perhapsExternal([[...part.path, name]], false)) === NOT_FOUND;
      return isOnlyItem(part.scope) && !part.scope.macroCalls.some((call) => this.hidden.mayBind(call, name));
    };
    return this.exclusive.of(scope, path.join(), () => {
      // An import by name hides globs, and would clash with what a macro declares.
      if (scope.imported.get(name)?.some(isUnconditional)) return isOnlyItem(scope);
      if (!scope.module.isComplete || !isHarmless({ kind: "scope", scope })) return false;
      for (const glob of scope.globs)
        for (const part of globParts(resolver, resolver.lookup.members.globTarget(glob), scope))
          if (!isHarmless(part)) return false;
      return true;
    });
  }

  private canImport(module: Module, { path, isNameInUse }: StandardPath): boolean {
    const [crate = "", name = ""] = [path[0], path.at(-1)];
    const scope = this.resolver.scopes.of(module);
    const members = isStandardNonTrait(path) && !mayBeMacro(path) ? [] : standardTraitAt(path)?.members;
    // `write!` calls `write_fmt`.
    if (!members || members.includes("write_fmt") || scope.imported.has(name) || module.inclusions.length > 0)
      return false;
    // An import finds the crate in the prelude; or in 2015 at the root, where only `std` is certain to be.
    if (!this.hasPrelude(module) || (module.crate.cargo?.edition === 2015 && crate !== "std")) return false;
    if (isNameInUse && members.length > 0 && this.mayLoadDerives(module)) return false;
    if (!isStandard(this.resolver.lookup.path(scope, path, "type", true)) || !isReadInFull(module)) return false;
    // A set's iterator also visits what is added on the way.
    const affected = new Set([scope]);
    for (const each of affected) {
      // A glob in a block would hide what the module around it has of that name.
      if (each.outer || !this.bindsNothingElse(each, path) || this.mayCall(each.module, members)) return false;
      for (const importer of this.importersOf(each.module))
        if (importer.module.isWithin(module) && !importer.imported.get(name)?.some(isUnconditional))
          affected.add(importer);
    }
    return true;
  }

  /** Importing `Debug` also imports its derive, which would hide one that `#[macro_use] extern crate` loads. */
  private mayLoadDerives({ crate }: Module): boolean {
    return (crate.host ?? crate).root.items.some(
      ({ symbol: { kind, name, attributes } }) =>
        kind === "extern-crate" &&
        attributes?.includes("macro_use") &&
        !STANDARD_CRATES.has(name) &&
        !isVerusCrate(name),
    );
  }

  private mayCall({ file, inclusions }: Module, members: readonly string[]): boolean {
    if (members.length === 0) return false;
    if (!file || inclusions.length > 0 || !(traitMembersFact.name in file.facts)) return true;
    const [written, inMacros] = [this.codebase.fact(traitMembersFact, file), this.hidden.wordsOfMacrosIn(file)];
    return members.some((member) => written.includes(member) || inMacros.has(member));
  }

  /** The scopes with a glob of the module. */
  private importersOf(module: Module): readonly Scope[] {
    const { definitions, lookup } = this.resolver;
    if (!this.importers) {
      const globs = definitions
        .ofKind("use")
        .filter(({ symbol }) => symbol.leaves?.some(({ form }) => form === "glob"));
      this.importers = new Map();
      for (const scope of new Set(globs.flatMap(({ file, symbol }) => this.resolver.scopesAt(file, symbol.nameStart))))
        for (const glob of scope.globs)
          for (const target of lookup.members.globTarget(glob).modules) append(this.importers, target, scope);
    }
    return this.importers.get(module) ?? [];
  }
}

/** The scope and the blocks and module around it. */
function scopesFrom(innermost: Scope | undefined): Scope[] {
  return innermost ? [innermost, ...scopesFrom(innermost.outer)] : [];
}

function isUnconditional({ item: { symbol } }: Import): boolean {
  return symbol.cfg === undefined && !symbol.inMacro;
}

function isItem(meant: Resolution, path: readonly string[]): boolean {
  return isStandard(meant) && meant.externalPaths.every((each) => isSameStandardItem(each, path));
}

/** With the modules inside it, which can see its private imports. */
function isReadInFull(module: Module): boolean {
  return module.isComplete && [...module.children.values()].flat().every(isReadInFull);
}
