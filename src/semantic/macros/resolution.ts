/** Which of the project's macros a use means: by textual scope first, and then by path. */
import { append } from "../../common/append.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Crate } from "../names/module-tree.js";
import { DEFINING_CRATE_PREFIX } from "../names/other-crates.js";
import { NOT_FOUND, either, isFound, type Resolution } from "../names/resolution.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import type { Scope } from "../names/scope.js";
import { STANDARD_MACROS } from "../std/macros.js";
import { ExpansionFailure, MAX_VERSIONS } from "./limits.js";
import { TextualScope } from "./textual-scope.js";

/** Use through `codebase.shared(macroResolverOf)`. */
export function macroResolverOf(codebase: Codebase): MacroResolver {
  return new MacroResolver(codebase);
}

export class MacroResolver {
  readonly names: Resolver;
  readonly textual: TextualScope;
  /** The names under which a macro of the project may be used. */
  private readonly usableNames = new Set<string>();
  /** The `#[macro_use] extern crate` items of each file. */
  private readonly externCrates = new Map<CodebaseFile | undefined, Definition[]>();

  constructor(codebase: Codebase) {
    this.names = codebase.shared(resolverOf);
    this.textual = new TextualScope(codebase, this.names);
    const { definitions } = this.names;
    for (const { symbol } of definitions.ofKind("macro-rules")) this.usableNames.add(symbol.name);
    for (const item of definitions.ofKind("extern-crate"))
      if (item.symbol.attributes?.includes("macro_use")) append(this.externCrates, item.file, item);
    const renamings = new Map<string, string[]>();
    for (const { symbol } of definitions.ofKind("use")) {
      for (const { path, alias } of symbol.leaves ?? []) if (alias) append(renamings, path.at(-1) ?? "", alias);
    }
    // A set's iterator also visits what is added on the way.
    for (const name of this.usableNames) for (const alias of renamings.get(name) ?? []) this.usableNames.add(alias);
  }

  mayBeProjectMacro(name: string): boolean {
    return this.usableNames.has(name);
  }

  /**
   * None for an outside macro, and several where `cfg` chooses. `caller` is the macro whose expansion holds the use.
   * It throws where the use may mean one of the project's macros, and it is not known which.
   */
  resolve(file: CodebaseFile, offset: number, path: readonly string[], caller?: Definition): readonly Definition[] {
    const name = path.at(-1) ?? "";
    if (!this.mayBeProjectMacro(name)) return [];
    const found = path.length === 1 ? this.byName(file, offset, name, caller) : this.byPath(file, offset, path);
    if (found.length > MAX_VERSIONS) throw ambiguity(name);
    return found;
  }

  /** What `$crate` in a definition means in a file. */
  crateNameFor(definition: Definition, file: CodebaseFile): string {
    const home = this.crateOf(definition.file);
    const isShared = definition.file === file || this.names.tree.modulesOf(file).some(({ crate }) => crate === home);
    return isShared || home?.kind !== "lib" ? "crate" : DEFINING_CRATE_PREFIX + home.name;
  }

  private crateOf(file: CodebaseFile): Crate | undefined {
    return this.names.tree.modulesOf(file)[0]?.crate;
  }

  private externCratesOf(file: CodebaseFile): readonly Definition[] {
    const crate = this.crateOf(file);
    return this.externCrates.get((crate?.host ?? crate)?.root.file) ?? [];
  }

  private byPath(file: CodebaseFile, offset: number, path: readonly string[]): readonly Definition[] {
    return macrosIn(this.names.resolve(file, offset, path, "macro"));
  }

  private byName(file: CodebaseFile, offset: number, name: string, caller?: Definition): readonly Definition[] {
    const { definitions, isCertain } = this.textual.at(file, offset, name);
    if (isCertain) return definitions;
    const imported = either(this.names.scopesAt(file, offset).map((scope) => this.imported(scope, name)));
    const found = [...new Set([...definitions, ...macrosIn(imported)])];
    if (found.length === 0) return imported.status === "external" ? [] : this.withoutImport(file, name, caller);
    // Where `cfg` may choose an outside macro, an expansion could drop arguments that are in fact evaluated.
    const isImportedToo = imported.externalPaths.length > 0;
    const isAmongItems = this.names.definitions.at(file, offset)?.symbol.kind === "macro-call";
    if (isImportedToo && isAmongItems) throw ambiguity(name);
    const mayBeAmbient = STANDARD_MACROS.has(name) || (!isAmongItems && this.externCratesOf(file).length > 0);
    return isImportedToo || (mayBeAmbient && definitions.length === 1) ? [] : found;
  }

  private imported(start: Scope, name: string): Resolution {
    for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
      const found = this.names.lookup.members.named(scope, name, "macro");
      if (isFound(found)) return found;
    }
    return NOT_FOUND;
  }

  /** Through `local_inner_macros` or `#[macro_use] extern crate`, or in a file whose place in its crate is unknown. */
  private withoutImport(file: CodebaseFile, name: string, caller: Definition | undefined): readonly Definition[] {
    const { macros, tree } = this.names;
    const crate = this.crateOf(file);
    const callerCrate = caller && isExported(caller) ? this.crateOf(caller.file) : undefined;
    const siblings = callerCrate ? macros.namedIn(callerCrate, name).filter(isExported) : [];
    if (siblings.length > 0 || !crate) return siblings;
    for (const item of this.externCratesOf(file)) {
      const { leaves = [], nameStart } = item.symbol;
      const found = this.byPath(item.file, nameStart, [leaves[0]?.alias ?? item.symbol.name, name]);
      if (found.length > 0) return found;
    }
    if (!tree.isDetached(file) || STANDARD_MACROS.has(name)) return [];
    const namesakes = macros.namedIn(crate, name);
    if (namesakes.length > 1) throw ambiguity(name);
    return namesakes;
  }
}

function macrosIn({ definitions, status }: Resolution): readonly Definition[] {
  const macros = definitions.filter(({ symbol }) => symbol.kind === "macro-rules");
  if (macros.length > 1 && status !== "local") throw ambiguity(macros[0]?.symbol.name ?? "");
  return macros;
}

function ambiguity(name: string): ExpansionFailure {
  return new ExpansionFailure(`several macros are named \`${name}\`, and it is not known which is meant`);
}

function isExported({ symbol }: Definition): boolean {
  return symbol.attributes?.includes("macro_export") ?? false;
}
