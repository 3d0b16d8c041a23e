/** Decides whether an initializer that names a type must also have it. */
import {
  SELF_RETURNING,
  append,
  implsOf,
  onlyDefinition,
  resolverOf,
  standardTraitName,
  standardType,
  type Codebase,
  type CodebaseFile,
  type Definition,
  type Impls,
  type Resolution,
  type Resolver,
} from "../../../src/rule-api.js";
import type { TypedLet } from "./typed-lets.js";

/** `needed`: the annotation may well decide the type, so it is not reported. */
export type Verdict = "proved" | "likely" | "needed";

export class InitializerTypes {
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

  judge(file: CodebaseFile, typed: TypedLet): Verdict {
    const written = this.resolver.resolve(file, typed.start, typed.path, "type");
    const type = this.resolver.followAliases(written);
    const verdict = this.judgeNaming(file, typed, type);
    if (verdict === "needed") return verdict;
    if (typed.arguments === "missing") {
      const cannotCoerce = onlyDefinition(type) !== undefined || standardType(type)?.kind === "collection";
      return verdict === "proved" && cannotCoerce ? "likely" : "needed";
    }
    if (typed.arguments === "bare" && typed.path.join("::") !== "Self") {
      if (written.definitions.some(({ symbol }) => symbol.generics?.length)) return "needed";
      const isOwn = written.status === "local" && written.rest.length === 0;
      if (!isOwn && standardType(written)?.kind !== "plain") return "likely";
    }
    return typed.isLoose ? "likely" : verdict;
  }

  private judgeNaming(file: CodebaseFile, { naming, path, start }: TypedLet, type: Resolution): Verdict {
    switch (naming.form) {
      case "exact":
      case "struct":
        return "proved";
      case "method":
        return this.irregularMethods.has(naming.name) ? "likely" : "proved";
      case "tuple": {
        // A function may have the name of a type.
        const value = onlyDefinition(this.resolver.resolve(file, start, path, "value"));
        if (!value) return "likely";
        return value === onlyDefinition(type) ? "proved" : "needed";
      }
      case "member":
        if (!naming.trait) return this.judgeMember(type, naming.name);
        return this.judgeTraitMember(file, start, naming.trait, naming.name, path.at(-1));
    }
  }

  private judgeMember(type: Resolution, name: string): Verdict {
    const own = onlyDefinition(type);
    if (!own) {
      const members = type.definitions.flatMap((candidate) => this.membersOf(candidate).get(name) ?? []);
      if (!members.every(givesSelf)) return "needed";
      return standardType(type)?.constructors.has(name) ? "proved" : "likely";
    }
    const { variants, derives, kind } = own.symbol;
    if (kind === "trait") return "needed";
    if (variants?.includes(name)) return "proved";
    const members = this.membersOf(own).get(name);
    if (members) return members.every(givesSelf) ? "proved" : "needed";
    return name === "default" && derives?.includes("Default") ? "proved" : "likely";
  }

  private judgeTraitMember(
    file: CodebaseFile,
    offset: number,
    path: readonly string[],
    name: string,
    typeName: string | undefined,
  ): Verdict {
    const trait = this.resolver.resolve(file, offset, path, "type");
    if (standardTraitName(trait, { path }) && SELF_RETURNING.has(name)) {
      return trait.status === "external" ? "proved" : "likely";
    }
    const declared = onlyDefinition(trait)?.children.filter(({ symbol }) => symbol.name === name) ?? [];
    if (declared.length === 0) return "likely";
    if (declared.every(givesSelf)) return "proved";
    return declared.every(({ symbol }) => symbol.type?.path.at(-1) === typeName) ? "likely" : "needed";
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
