/** Everything that running some functions may run. A call in doubt reaches its candidates on the types in use. */
import { callGraphOf, type CallGraph } from "../../../src/analysis/calls/graph.js";
import { containerOf } from "../../../src/analysis/calls/members.js";
import type { Codebase } from "../../../src/analysis/codebase.js";
import { definitionsOf, type Definition } from "../../../src/analysis/names/definitions.js";
import { implsOf, type Impl, type Impls } from "../../../src/analysis/names/impls.js";
import { append } from "../../../src/analysis/names/scope.js";
import { implicitUsesFact, type ImplicitUses } from "./fact.js";

/** Outside traits whose uses are written as calls or operators, or in a macro that the fact knows. */
// prettier-ignore
const USED_IN_THE_OPEN = new Set([
  "Add", "AddAssign", "BitAnd", "BitAndAssign", "BitOr", "BitOrAssign", "BitXor", "BitXorAssign", "Clone", "Debug",
  "Default", "Display", "Div", "DivAssign", "Index", "Mul", "MulAssign", "Neg", "Not", "PartialEq", "Rem", "RemAssign",
  "Shl", "ShlAssign", "Shr", "ShrAssign", "Sub", "SubAssign",
]);

export class Reach {
  private readonly reached = new Set<Definition>();
  private readonly pending: Definition[] = [];
  private readonly seenCandidates = new Set<readonly Definition[]>();
  private readonly expandedMacros = new Set<Definition>();
  private readonly handledTypes = new Map<Definition, Set<string>>();
  /** Candidates of calls, by the type that would have to be in use. */
  private readonly waiting = new Map<Definition, Definition[]>();
  private readonly typesByScope = new Map<object, Map<string, readonly Definition[]>>();
  private readonly signatureTypes = new Map<Definition, readonly Definition[]>();
  private readonly graph: CallGraph;
  private readonly impls: Impls;

  constructor(private readonly codebase: Codebase) {
    this.graph = codebase.shared(callGraphOf);
    this.impls = codebase.shared(implsOf);
  }

  has(definition: Definition): boolean {
    return this.reached.has(definition);
  }

  /** Adds these, and all that they lead to. */
  add(roots: readonly Definition[]): void {
    this.mark(roots);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.visit(next);
  }

  private mark(definitions: readonly Definition[]): void {
    for (const definition of definitions) {
      if (!this.reached.has(definition)) this.pending.push(definition);
      this.reached.add(definition);
    }
  }

  private markIfInUse(candidate: Definition): void {
    const types = this.impls.of(containerOf(candidate))?.type.definitions ?? [];
    const isInUse = (type: Definition): boolean => type.symbol.kind === "trait" || this.handledTypes.has(type);
    if (types.length === 0 || types.some(isInUse)) this.mark([candidate]);
    else for (const type of types) append(this.waiting, type, candidate);
  }

  /** A function that a macro generates may call whatever that macro's callers name, as in `self.$name()`. */
  private markMacroArguments(generated: Definition): void {
    let macro = generated.parent;
    while (macro && macro.symbol.kind !== "macro-rules") macro = macro.parent;
    if (!macro || this.expandedMacros.has(macro)) return;
    this.expandedMacros.add(macro);
    const named = (name: string, kind: string): Definition[] =>
      (this.codebase.shared(definitionsByName).get(name) ?? []).filter(
        ({ file, symbol }) => symbol.kind === kind && file.cargo === generated.file.cargo,
      );
    const words = new Set(named(macro.symbol.name, "macro-call").flatMap(({ symbol }) => symbol.mentions ?? []));
    for (const word of words) for (const candidate of named(word, "fn")) this.markIfInUse(candidate);
  }

  private visit(owner: Definition): void {
    const calls = this.graph.callsFrom(owner).filter(({ context }) => context === "exec");
    for (const { certain, possible } of calls) {
      this.mark(certain);
      for (const candidates of possible) {
        if (!this.seenCandidates.has(candidates)) for (const candidate of candidates) this.markIfInUse(candidate);
        this.seenCandidates.add(candidates);
      }
    }
    if (owner.symbol.inMacro) this.markMacroArguments(owner);
    const macros = calls.flatMap(({ kind, certain }) => (kind === "macro" ? certain : []));
    const code = [owner, ...new Set(macros)];
    const traits = code.flatMap((each) => [...(this.usesIn(each)?.traits ?? [])]);
    const types = new Set(code.flatMap((each) => this.typesHandledBy(each)));
    for (const type of types) {
      // Its parts come with it. A set's iterator also visits what is added on the way.
      if (this.handle(type, traits)) for (const part of this.partsOf(type)) types.add(part);
    }
  }

  /**
   * Code outside calls a type's `drop`, `hash`, `next` and the like, so those count once the type is in use.
   * Returns whether this use is a new one.
   */
  private handle(type: Definition, traits: readonly string[]): boolean {
    const known = this.handledTypes.get(type);
    if (known && traits.every((trait) => known.has(trait))) return false;
    if (!known) this.mark(this.waiting.get(type) ?? []);
    const used = new Set([...(known ?? []), ...traits]);
    this.handledTypes.set(type, used);
    for (const impl of this.impls.forType(type)) {
      const trait = outsideTraitOf(impl);
      if (trait !== undefined && (used.has(trait) || !USED_IN_THE_OPEN.has(trait))) this.mark(impl.members);
    }
    return true;
  }

  private partsOf(type: Definition): Definition[] {
    const { fields, variantFields = [] } = type.symbol;
    return (fields ?? variantFields).flatMap((field) => this.typesNamedIn(type, field.type.text));
  }

  private typesNamedIn(owner: Definition, text: string): Definition[] {
    const paths = text.match(/(?:\w+::)*\p{Lu}\w*/gu) ?? [];
    return paths.flatMap(
      (path) => this.graph.resolver.resolveType(owner, { path: path.split("::"), text }).definitions,
    );
  }

  private usesIn({ file, index }: Definition): ImplicitUses | undefined {
    return implicitUsesFact.name in file.facts ? this.codebase.fact(implicitUsesFact, file).get(index) : undefined;
  }

  /** Those that it names, and those that the functions that it calls belong to or return. */
  private typesHandledBy(owner: Definition): Definition[] {
    const named = [...(this.usesIn(owner)?.names ?? [])].flatMap((path) => this.typesMeantBy(owner, path));
    const callees = new Set([owner]);
    for (const { certain } of this.graph.callsFrom(owner)) for (const callee of certain) callees.add(callee);
    return [...named, ...[...callees].flatMap((callee) => this.typesInSignature(callee))];
  }

  /** Functions that stand side by side and declare nothing see the same names, so they share the answers. */
  private typesMeantBy(owner: Definition, path: string): readonly Definition[] {
    if (owner.symbol.generics?.some(({ name }) => name === path)) return [];
    const scope = owner.children.length > 0 ? owner : (owner.parent ?? owner.file);
    const known = this.typesByScope.get(scope) ?? new Map<string, readonly Definition[]>();
    this.typesByScope.set(scope, known);
    let types = known.get(path);
    if (!types) {
      const { resolver } = this.graph;
      types = resolver.followAliases(
        resolver.resolve(owner.file, owner.symbol.end - 1, path.split("::"), "type"),
      ).definitions;
      known.set(path, types);
    }
    return types;
  }

  private typesInSignature(callee: Definition): readonly Definition[] {
    let types = this.signatureTypes.get(callee);
    if (!types) {
      types = [
        ...(this.impls.of(containerOf(callee))?.type.definitions ?? []),
        ...this.typesNamedIn(callee, callee.symbol.type?.text ?? ""),
      ];
      this.signatureTypes.set(callee, types);
    }
    return types;
  }
}

export function outsideTraitOf(impl: Impl | undefined): string | undefined {
  return impl?.trait?.definitions.length === 0 ? impl.definition.symbol.target?.path.at(-1) : undefined;
}

function definitionsByName(codebase: Codebase): Map<string, Definition[]> {
  const byName = new Map<string, Definition[]>();
  for (const definition of codebase.shared(definitionsOf).all) append(byName, definition.symbol.name, definition);
  return byName;
}
