/** Answers what a path means at a place in a file, and says "unknown" where it cannot be sure. */
import { qualify } from "../../syntax/outline/navigate.js";
import { countLeading } from "../../syntax/sorted.js";
import { ofNamesOnly, type Codebase, type CodebaseFile } from "../codebase.js";
import { genericNamed, type TypeRef } from "../symbols/symbol.js";
import type { ImportLeaf } from "../use-trees.js";
import { ByDefinition } from "./by-definition.js";
import { definitionsOf, type Definition, type Definitions } from "./definitions.js";
import { Lookup } from "./lookup.js";
import { MacroIndex } from "./macros.js";
import { moduleTreeOf, type ModuleTree } from "./module-tree.js";
import { NOT_FOUND, UNKNOWN, either, local, typeParameter, unsure, withRest, type Resolution } from "./resolution.js";
import type { Namespace, Scope } from "./scope.js";
import { MAX_VIEWS, Scopes } from "./scopes.js";

const MAX_ALIAS_CHAIN = 32;

export class Resolver {
  readonly definitions: Definitions;
  readonly tree: ModuleTree;
  readonly macros: MacroIndex;
  readonly scopes: Scopes;
  /** For questions about one scope, import or glob. */
  readonly lookup: Lookup;
  private readonly ownTypes: ByDefinition<Resolution>;
  private readonly prefixes: ByDefinition<string>;

  constructor(codebase: Codebase) {
    this.definitions = codebase.shared(definitionsOf);
    this.ownTypes = new ByDefinition(this.definitions);
    this.prefixes = new ByDefinition(this.definitions);
    this.tree = codebase.shared(moduleTreeOf);
    this.macros = new MacroIndex(this.definitions, this.tree);
    this.scopes = new Scopes(this.tree);
    this.lookup = new Lookup(this.definitions, this.tree, this.scopes, this.macros);
  }

  /** The innermost scope at an offset, once for each module that the file is. */
  scopesAt(file: CodebaseFile, offset: number): Scope[] {
    return this.scopes.at(file, this.definitions.at(file, offset), offset);
  }

  /** A path in code or in a type. It knows `Self` and type parameters, but not local variables. */
  resolve(file: CodebaseFile, offset: number, path: readonly string[], namespace: Namespace): Resolution {
    return this.resolveWithin(file, this.definitions.at(file, offset), offset, path, namespace);
  }

  /** The same, for a caller that knows the innermost definition at the offset. */
  resolveWithin(
    file: CodebaseFile,
    inner: Definition | undefined,
    offset: number,
    path: readonly string[],
    namespace: Namespace,
  ): Resolution {
    const special = this.selfOrGeneric(inner, path, namespace);
    if (special) return special;
    const only = this.scopes.onlyAt(file, inner, offset);
    if (only) return this.lookup.path(only, path, namespace);
    return this.inEveryView(file, this.scopes.at(file, inner, offset), (scope) =>
      this.lookup.path(scope, path, namespace),
    );
  }

  /** The path of a `use` leaf. Where the name is not in that namespace, the answer is `NOT_FOUND`. */
  resolveImport(file: CodebaseFile, { start, path }: ImportLeaf, namespace: Namespace): Resolution {
    return this.inEveryView(file, this.scopesAt(file, start), (scope) => {
      // Going through the import itself keeps `use a::a;` from finding its own result.
      const namesakes = scope.imported.get(path.at(-1) ?? "") ?? [];
      const entry = namesakes[countLeading(namesakes, ({ leaf }) => leaf.start < start)];
      return entry?.leaf.start === start
        ? this.lookup.members.import(entry, namespace)
        : this.lookup.path(scope, path, namespace, true);
    });
  }

  /** A type in a definition's signature, with aliases followed. */
  resolveType(owner: Definition, type: TypeRef, depth = 0): Resolution {
    if (type.path.length === 0) return NOT_FOUND;
    // What an alias stands for, and the type of an impl, are asked again and again.
    const isOwn = type === owner.symbol.type && depth <= 1;
    const known = isOwn ? this.ownTypes.get(owner) : undefined;
    if (known) return known;
    const found = this.followAliases(
      this.resolveWithin(owner.file, owner, owner.symbol.nameStart, type.path, "type"),
      depth,
    );
    return isOwn ? this.ownTypes.set(owner, found) : found;
  }

  /** Replaces each type alias among the definitions by what it stands for. */
  followAliases(resolution: Resolution, depth = 0): Resolution {
    const { definitions, rest } = resolution;
    if (!definitions.some(isAlias)) return resolution;
    if (depth > MAX_ALIAS_CHAIN) return UNKNOWN;
    const followed = definitions.map((definition) => {
      const { type } = definition.symbol;
      if (!isAlias(definition)) return local([definition], [], rest);
      return type ? withRest(this.resolveType(definition, type, depth + 1), rest) : UNKNOWN;
    });
    return resolution.status === "local"
      ? either(followed)
      : unsure(either([...followed, { ...resolution, definitions: [] }]));
  }

  /** Such as `my_crate::stack::Stack::push`. */
  fullName(definition: Definition): string {
    const { file, parent, symbol } = definition;
    if (symbol.name === "" && parent) return this.fullName(parent);
    return this.prefixWithin(file, parent) + qualify(symbol, "");
  }

  /** What stands before the names of an item's children, or of a file's items. */
  private prefixWithin(file: CodebaseFile, parent: Definition | undefined): string {
    if (!parent) {
      const module = this.tree.modulesOf(file)[0];
      return module ? `${module.fullName}::` : "";
    }
    const { name, kind } = parent.symbol;
    if (name === "" || kind === "macro-call") return this.prefixWithin(file, parent.parent);
    return this.prefixes.get(parent) ?? this.prefixes.set(parent, `${this.fullName(parent)}::`);
  }

  private inEveryView(file: CodebaseFile, scopes: readonly Scope[], find: (scope: Scope) => Resolution): Resolution {
    if (scopes.length === 1 && scopes[0]) return find(scopes[0]);
    const views = scopes.map(find);
    const merged = either(views);
    const agree = views.every((view) => view === NOT_FOUND || view.definitions.length === merged.definitions.length);
    const leavesFile = merged.definitions.some((definition) => definition.file !== file);
    return agree && !(leavesFile && this.tree.modulesOf(file).length > MAX_VIEWS) ? merged : unsure(merged);
  }

  private selfOrGeneric(
    inner: Definition | undefined,
    path: readonly string[],
    namespace: Namespace,
  ): Resolution | undefined {
    const first = path[0];
    if (first !== "Self" && path.length === 1 && namespace !== "type") return undefined;
    for (let owner = inner; owner && owner.symbol.kind !== "mod"; owner = owner.parent) {
      const { kind, generics, type } = owner.symbol;
      const parameter = genericNamed(generics, first);
      if (parameter) return typeParameter(parameter, owner, path.slice(1));
      if (first !== "Self" || kind === "fn" || kind === "const" || kind === "type") continue;
      if (kind !== "impl") return kind === "macro-rules" ? UNKNOWN : local([owner], [], path.slice(1));
      return type && type.path[0] !== "Self" ? withRest(this.resolveType(owner, type), path.slice(1)) : UNKNOWN;
    }
    return first === "Self" ? UNKNOWN : undefined;
  }
}

function isAlias({ symbol }: Definition): boolean {
  return symbol.kind === "type";
}

/** Use through `codebase.shared(resolverOf)`. */
export const resolverOf = ofNamesOnly((codebase) => new Resolver(codebase));
