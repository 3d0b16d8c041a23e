/** Whether anything that a glob of the project's own brings in is used. */
import type { Item, ItemKind } from "../../syntax/outline/model.js";
import type { Codebase } from "../codebase.js";
import { singleUsesOf } from "../macros/single-uses.js";
import type { Definition } from "../names/definitions.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import type { Import, Scope } from "../names/scope.js";
import { DECLARING_ATTRIBUTES } from "../std/attributes.js";
import { isVerusPrelude, vstdModule } from "../std/vstd.js";
import { bindingsOf, boundNamesIn, globParts, type Binding, type GlobPart } from "./glob-contents.js";
import { importedItem, traitItem } from "./imported-item.js";
import { expansionsOf } from "./expansions.js";
import { mentionsOf } from "./fact.js";
import type { ScopeUses } from "./uses.js";
import { judgeUnnamed, worstOf, type Verdict } from "./verdict.js";

/** The items that `global layout` and `struct_with_invariants!` declare, which the outline does not show. */
const GENERATED_BY_VERUS = /^(?:_*VERUS_|InvariantPredicate_auto_|FieldType_)/;

const USED_ONLY_BY_NAME = new Set<ItemKind>(["fn", "struct", "enum", "union", "type", "const", "static", "mod"]);

export function judgeGlob(codebase: Codebase, glob: Import, uses: ScopeUses): Verdict {
  const resolver = codebase.shared(resolverOf);
  const target = resolver.lookup.members.globTarget(glob);
  const files = [...target.modules, ...target.definitions].map(({ file }) => file);
  if (target.status !== "local" || files.some((file) => file?.cargo !== glob.item.file.cargo)) return "used";
  const judge = new GlobJudge(codebase, resolver, glob, uses);
  const verdict = worstOf(globParts(resolver, target, glob.scope), (part) => judge.part(part));
  return verdict !== "used" && [...uses.names].some((name) => GENERATED_BY_VERUS.test(name)) ? "used" : verdict;
}

class GlobJudge {
  constructor(
    private readonly codebase: Codebase,
    private readonly resolver: Resolver,
    private readonly glob: Import,
    private readonly uses: ScopeUses,
  ) {}

  part(part: GlobPart): Verdict {
    switch (part.kind) {
      case "scope":
        return this.scope(part.scope);
      case "variants":
        return part.names.some((name) => this.isTaken(name)) ? "used" : "unused";
      case "outside":
        return this.outside(part.path);
      case "unknown":
        return "used";
    }
  }

  private isTaken(name: string): boolean {
    return name !== "_" && this.uses.takes(name, this.glob.leaf);
  }

  private scope(scope: Scope): Verdict {
    const viewer = this.glob.scope.module;
    const names = boundNamesIn(scope);
    if (names.some((name) => this.isTaken(name) && bindingsOf(scope, name, viewer).length > 0)) return "used";
    if (this.mayDeclareMore(scope) || (!scope.module.parent && this.takesExportedMacro())) return "used";
    const bindings = names.flatMap((name) => bindingsOf(scope, name, viewer));
    return worstOf(bindings, (binding) => this.unnamed(binding));
  }

  private unnamed(binding: Binding): Verdict {
    if ("leaf" in binding) return judgeUnnamed(importedItem(this.resolver, binding.item.file, binding.leaf), this.uses);
    return binding.symbol.kind === "trait" ? judgeUnnamed(traitItem([binding]), this.uses) : "unused";
  }

  /** Through a macro call among its items, a derive or attribute, or an `atomically` clause, which declares a type. */
  private mayDeclareMore({ module: { file, items }, macroCalls }: Scope): boolean {
    return (
      !file ||
      mentionsOf(this.codebase, file)?.hasAtomicClause !== false ||
      this.codebase.shared(expansionsOf).in(file).hasUnknown ||
      items.some(({ symbol }) => symbol.attributes?.some((name) => DECLARING_ATTRIBUTES.includes(name))) ||
      macroCalls.some((call) => this.mayExpandToUsedItem(call))
    );
  }

  private mayExpandToUsedItem({ file, symbol }: Definition): boolean {
    const items = this.codebase.shared(singleUsesOf).expansionOf(file, symbol.nameStart)?.outline.roots;
    const isUnused = ({ kind, name }: Item): boolean =>
      kind === "impl" || (USED_ONLY_BY_NAME.has(kind) && !this.isTaken(name));
    return !items?.every(isUnused);
  }

  /** A crate's root holds the exported macros without declaring them. */
  private takesExportedMacro(): boolean {
    return [...this.uses.names, ...this.uses.segments.keys()].some((name) =>
      this.resolver.macros.named(name).some(({ symbol }) => symbol.attributes?.includes("macro_export")),
    );
  }

  private outside(path: readonly string[]): Verdict {
    const module = vstdModule(path);
    if (!module?.listsAllNames || [...module.names].some((name) => this.isTaken(name))) return "used";
    const isCertain = isVerusPrelude(path);
    const members = [...module.traits.values()].flat();
    return judgeUnnamed({ kind: "trait", members, isCertain }, this.uses);
  }
}
