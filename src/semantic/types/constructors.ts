/** Decides whether an expression that names a type must also have it. */
import { append } from "../../common/append.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import { implsOf, type Impls } from "../names/impls.js";
import { onlyDefinition, type Resolution } from "../names/resolution.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { SELF_RETURNING, standardTraitName } from "../std/traits.js";
import { standardType } from "../std/types.js";

/** How an expression names a type `T`. */
export type Construction =
  /** A literal or a cast. */
  | { readonly kind: "exact" }
  /** `x.name::<T>()` */
  | { readonly kind: "method"; readonly name: string }
  /** `T { … }` and `T(…)` */
  | { readonly kind: "struct" | "tuple" }
  /** `T::name`, called or not; `trait` is that of `<T as Trait>::name`. */
  | { readonly kind: "member"; readonly name: string; readonly trait?: readonly string[] | undefined };

/** Whether the expression has the type that it names. `likely` stands for a declaration that cannot be found. */
export type Certainty = "proved" | "likely" | "doubtful";

export class Constructors {
  private readonly resolver: Resolver;
  private readonly impls: Impls;
  private readonly membersByType = new Map<Definition, Map<string, Definition[]>>();
  /** Names of the codebase's generic methods that return something other than their first type parameter. */
  private readonly irregularMethods = new Set<string>();

  constructor(codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.impls = codebase.shared(implsOf);
    for (const { symbol } of this.resolver.definitions.all) {
      const parameter = symbol.receiver === undefined ? undefined : symbol.generics?.[0];
      if (parameter && parameter.name !== symbol.type?.text) this.irregularMethods.add(symbol.name);
    }
  }

  /** `path` is the type as the expression at `start` spells it. */
  givesType(file: CodebaseFile, start: number, path: readonly string[], construction: Construction): Certainty {
    const type = this.resolver.followAliases(this.resolver.resolve(file, start, path, "type"));
    switch (construction.kind) {
      case "exact":
      case "struct":
        return "proved";
      case "method":
        return this.irregularMethods.has(construction.name) ? "likely" : "proved";
      case "tuple": {
        // A function may have the name of a type.
        const value = onlyDefinition(this.resolver.resolve(file, start, path, "value"));
        if (!value) return "likely";
        return value === onlyDefinition(type) ? "proved" : "doubtful";
      }
      case "member":
        if (!construction.trait) return this.ofMember(type, construction.name);
        return this.ofTraitMember(file, start, construction.trait, construction.name, path.at(-1));
    }
  }

  /** Whether a value of this type may turn into one with other arguments, as `Box<[u8; 1]>` does into `Box<[u8]>`. */
  mayCoerce(type: Resolution): boolean {
    const own = onlyDefinition(type);
    if (!own) return standardType(type)?.kind !== "collection";
    return this.impls.forType(own).some(({ definition }) => definition.symbol.target?.path.at(-1) === "CoerceUnsized");
  }

  private ofMember(type: Resolution, name: string): Certainty {
    const own = onlyDefinition(type);
    if (!own) {
      const members = type.definitions.flatMap((candidate) => this.membersOf(candidate).get(name) ?? []);
      if (!members.every(givesSelf)) return "doubtful";
      return standardType(type)?.constructors.has(name) ? "proved" : "likely";
    }
    const { variants, derives, kind } = own.symbol;
    if (kind === "trait") return "doubtful";
    if (variants?.includes(name)) return "proved";
    const members = this.membersOf(own).get(name);
    if (members) return members.every(givesSelf) ? "proved" : "doubtful";
    return name === "default" && derives?.includes("Default") ? "proved" : "likely";
  }

  private ofTraitMember(
    file: CodebaseFile,
    offset: number,
    path: readonly string[],
    name: string,
    typeName: string | undefined,
  ): Certainty {
    const trait = this.resolver.resolve(file, offset, path, "type");
    if (standardTraitName(trait, { path }) && SELF_RETURNING.has(name)) {
      return trait.status === "external" ? "proved" : "likely";
    }
    const declared = onlyDefinition(trait)?.children.filter(({ symbol }) => symbol.name === name) ?? [];
    if (declared.length === 0) return "likely";
    if (declared.every(givesSelf)) return "proved";
    return declared.every(({ symbol }) => symbol.type?.path.at(-1) === typeName) ? "likely" : "doubtful";
  }

  /** Whatever `Type::name` could be: in its impls, or a default of a trait that it implements. */
  private membersOf(type: Definition): Map<string, Definition[]> {
    const known = this.membersByType.get(type);
    if (known) return known;
    const byName = new Map<string, Definition[]>();
    for (const { members, trait } of this.impls.forType(type)) {
      const declared = trait?.definitions.flatMap(({ children }) => children) ?? [];
      const defaults = declared.filter(({ symbol }) => symbol.hasBody);
      for (const member of [...members, ...defaults]) append(byName, member.symbol.name, member);
    }
    this.membersByType.set(type, byName);
    return byName;
  }
}

function givesSelf({ symbol, parent }: Definition): boolean {
  const result = symbol.type?.text;
  if (symbol.kind === "type" || symbol.modifiers?.includes("async") || result === undefined) return false;
  return result === "Self" || (parent?.symbol.kind === "impl" && result === parent.symbol.type?.text);
}
