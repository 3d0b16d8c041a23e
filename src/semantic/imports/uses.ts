/** What the code that can see a scope's private imports takes from it: the scope, the modules below it, and their macros. */
import { posix } from "node:path";
import { append } from "../../common/append.js";
import { countLeading } from "../../syntax/sorted.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Module } from "../names/module-tree.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { OUTSIDE_CRATES } from "../std/known-names.js";
import { boundName, type ImportLeaf } from "../use-trees.js";
import { mentionsOf, type ScopeMentions } from "./fact.js";
import { expansionsOf } from "./expansions.js";
import { wordsOf, type Mentions } from "./mentions.js";

/** A segment of an import's path that may be looked up in the scope. */
interface ImportedSegment {
  readonly leaf: ImportLeaf;
  readonly isInSameScope: boolean;
  readonly depth: number;
}

export class ScopeUses {
  /** The names that code may look up in the scope. */
  readonly names = new Set<string>();
  /** The methods and other members that are named where the scope's traits apply. */
  readonly members = new Set<string>();
  readonly segments = new Map<string, ImportedSegment[]>();
  /** Whether a macro is called whose expansion may hold any name. */
  hasUnknownMacros = false;

  /** Whether any code, or any other import, may take this name from the import `own`. */
  takes(name: string, own: ImportLeaf): boolean {
    // An import cannot lead through itself, and neither can one beside it that binds the same name or starts alike.
    const bypasses = ({ leaf, isInSameScope, depth }: ImportedSegment): boolean =>
      isInSameScope &&
      (leaf.start === own.start ||
        (own.form !== "glob" && depth === leaf.path.length - 1 && boundName(leaf) === name) ||
        (depth > 0 && leaf.path.slice(0, depth + 1).every((segment, index) => segment === own.path[index])));
    return this.names.has(name) || (this.segments.get(name)?.some((each) => !bypasses(each)) ?? false);
  }
}

/** A scope of a file. */
export interface FileScope {
  readonly file: CodebaseFile;
  readonly scope: ScopeMentions;
}

function addWords(set: Set<string>, list = ""): void {
  for (const word of wordsOf(list)) set.add(word);
}

class UseFinder {
  private readonly resolver: Resolver;
  private readonly detachedByFolder = new Map<string, CodebaseFile[]>();
  private readonly includingPackages = new Set<CodebaseFile["cargo"]>();
  /** The scopes of one file are asked about in a row, and there may be thousands. */
  private latest: { file: CodebaseFile; files: Set<CodebaseFile> | undefined } | undefined = undefined;

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    const { tree } = this.resolver;
    for (const file of codebase.files) {
      const calls = mentionsOf(codebase, file)?.scopes.map(({ macros }) => macros) ?? [];
      if (calls.some((list) => /\binclude\b/.test(list))) this.includingPackages.add(file.cargo);
      if (!tree.isDetached(file)) continue;
      for (let below = file.path; posix.dirname(below) !== below; below = posix.dirname(below))
        append(this.detachedByFolder, posix.dirname(below), file);
    }
  }

  /** Undefined where some of the code that can see the scope cannot be read. */
  in(owner: FileScope): ScopeUses | undefined {
    const { file, scope } = owner;
    const { tree } = this.resolver;
    // A file that is, or may be, pasted into another lends its imports to that one.
    if (tree.isIncluded(file) || (tree.isDetached(file) && this.includingPackages.has(file.cargo))) return undefined;
    // A path such as `core::Name` is taken to leave the crate, which is wrong if it may start at this module.
    if (
      this.resolver.scopesAt(file, scope.start).some(({ module }) => module.parent && OUTSIDE_CRATES.has(module.name))
    )
      return undefined;
    const files = scope.isModule ? this.filesFrom(file) : [file];
    if (!files) return undefined;
    const uses = new ScopeUses();
    for (const each of files) {
      const scopes = mentionsOf(this.codebase, each)?.scopes;
      const expansions = scopes && this.codebase.shared(expansionsOf).in(each);
      if (!expansions || expansions.includesCode) return undefined;
      const expanded = [...expansions.mentions];
      uses.hasUnknownMacros ||= expansions.hasUnknown;
      const mayExpandToGlob =
        (expansions.hasUnknown && each === file) ||
        expanded.some(({ hasUse, completesPaths }) => hasUse === true || completesPaths === true);
      const completesPaths = expanded.some((part) => part.completesPaths);
      const seeing = new Set<ScopeMentions | undefined>();
      for (const inner of each === file ? scopesWithin(scopes, scope) : scopes) {
        const viewer = { file: each, scope: inner };
        const seesNames =
          inner === scope ||
          (!inner.isModule && seeing.has(scopes[inner.parent])) ||
          (scope.isModule && (mayExpandToGlob || this.mayReachOut(viewer)));
        if (seesNames) seeing.add(inner);
        this.addCode(uses, owner, inner, seesNames);
        if (seesNames && (completesPaths || inner.completesPaths)) addWords(uses.members, inner.names);
        this.addImports(uses, owner, viewer, seesNames);
      }
      for (const part of expanded) this.addCode(uses, owner, part, seeing.size > 0);
    }
    return uses;
  }

  /** The file and those of the modules below it. Undefined if one is missing. */
  filesFrom(file: CodebaseFile): Set<CodebaseFile> | undefined {
    if (this.latest?.file !== file) this.latest = { file, files: this.findFilesFrom(file) };
    return this.latest.files;
  }

  private findFilesFrom(file: CodebaseFile): Set<CodebaseFile> | undefined {
    const files = new Set([file]);
    const modules = [...this.resolver.tree.modulesOf(file)];
    const ownsFolder =
      /(?:^|\/)(?:mod|lib|main)\.rs$/.test(file.path) ||
      modules.some(({ parent, crate }) => !parent && crate.kind !== "detached" && crate.kind !== "build");
    // A macro may declare modules, so the files that no `mod` reaches count where they lie.
    const folder = ownsFolder ? posix.dirname(file.path) : file.path.replace(/\.rs$/, "");
    for (const other of this.detachedByFolder.get(folder) ?? []) if (other.cargo === file.cargo) files.add(other);
    for (const module of modules) {
      if (!module.file) return undefined;
      files.add(module.file);
      for (const children of module.children.values()) for (const child of children) modules.push(child);
    }
    return files;
  }

  importsOf({ file, scope }: FileScope): Definition[] {
    const definitions = this.resolver.definitions.in(file);
    return scope.imports.flatMap((index) => definitions[index] ?? []);
  }

  /** Whether a plain name in the scope may come from a module above it. */
  private mayReachOut(viewer: FileScope): boolean {
    const isOwnGlob = ({ form, path }: ImportLeaf): boolean => form === "glob" && !OUTSIDE_CRATES.has(path[0] ?? "");
    const { hasUse, completesPaths } = viewer.scope;
    return hasUse || completesPaths || this.importsOf(viewer).some(({ symbol }) => symbol.leaves?.some(isOwnGlob));
  }

  private isRoot({ file, scope }: FileScope): boolean {
    return scope.parent < 0 && this.resolver.tree.modulesOf(file).some(({ parent }) => !parent);
  }

  private addCode(uses: ScopeUses, owner: FileScope, code: Partial<Mentions>, seesNames: boolean): void {
    if (seesNames) addWords(uses.names, code.names);
    if (seesNames) addWords(uses.members, code.members);
    if (owner.scope.isModule) addWords(uses.names, code.segments);
    if (code.rooted && this.isRoot(owner)) addWords(uses.names, code.rooted);
  }

  private addImports(uses: ScopeUses, owner: FileScope, viewer: FileScope, seesNames: boolean): void {
    const isInSameScope = viewer.scope === owner.scope;
    // In the 2015 edition an import's path starts at the crate's root.
    const startsHere = seesNames || ((viewer.file.cargo?.edition ?? 2015) === 2015 && this.isRoot(owner));
    for (const leaf of this.importsOf(viewer).flatMap(({ symbol }) => symbol.leaves ?? [])) {
      const { path } = leaf;
      for (const [depth, name] of path.entries()) {
        const isFirst = depth === (path[0] === "" ? 1 : 0);
        if (
          isFirst
            ? startsHere
            : depth > 0 && this.mayLeadTo(owner, viewer.file, { ...leaf, path: path.slice(0, depth) })
        )
          append(uses.segments, name, { leaf, isInSameScope, depth });
      }
    }
  }

  /** Whether the start of an import's path may be the owner's module, or one below it that passes names on by a glob. */
  private mayLeadTo(owner: FileScope, file: CodebaseFile, { start, path }: ImportLeaf): boolean {
    if (!owner.scope.isModule || OUTSIDE_CRATES.has(path[0] ?? "")) return false;
    const { resolver } = this;
    const isBelow = (module: Module | undefined): boolean =>
      module !== undefined && (module.file === owner.file || isBelow(module.parent));
    return resolver.scopesAt(file, start).some((scope) => {
      const { status, modules } = resolver.lookup.path(scope, path, "type", true);
      const passesOn = (module: Module): boolean => resolver.scopes.of(module).globs.length > 0 && isBelow(module);
      return status === "unknown" || modules.some((module) => module.file === owner.file || passesOn(module));
    });
  }
}

/** The scope and those inside it. */
function scopesWithin(
  scopes: readonly ScopeMentions[],
  { start, end, parent }: ScopeMentions,
): readonly ScopeMentions[] {
  const countBefore = (offset: number): number => countLeading(scopes, (each) => each.start < offset);
  return parent < 0 ? scopes : scopes.slice(countBefore(start), countBefore(end));
}

/** Use through `codebase.shared(useFinderOf)`. The codebase needs `IMPORT_FACTS`. */
export function useFinderOf(codebase: Codebase): UseFinder {
  return new UseFinder(codebase);
}
