/** Everything that running some functions may run. A call in doubt reaches its candidates on the types in use. */
import {
  ByDefinition,
  append,
  callGraphOf,
  containerOf,
  definitionsOf,
  implsOf,
  isInNamespace,
  type CallGraph,
  type Codebase,
  type Definition,
  type Impl,
  type Impls,
} from "../../../../src/rule-api.js";
import { TRAIT_BITS, implicitUsesFact, type ImplicitUses } from "./fact.js";

/** Outside traits whose uses are written as calls or operators, or in a macro that the fact knows. */
// prettier-ignore
const USED_IN_THE_OPEN = new Set([
  "Add", "AddAssign", "BitAnd", "BitAndAssign", "BitOr", "BitOrAssign", "BitXor", "BitXorAssign", "Clone", "Debug",
  "Default", "Display", "Div", "DivAssign", "Index", "Mul", "MulAssign", "Neg", "Not", "PartialEq", "Rem", "RemAssign",
  "Shl", "ShlAssign", "Shr", "ShrAssign", "Sub", "SubAssign",
]);

export class Reach {
  private readonly reached: ByDefinition<true>;
  private pending: Definition[] = [];
  private readonly seenCandidates = new Set<readonly Definition[]>();
  private readonly expandedMacros = new Set<Definition>();
  /** Each with the `TRAIT_BITS` that it has been used with. */
  private readonly handledTypes: ByDefinition<number>;
  private readonly handledSignatures: ByDefinition<number>;
  private readonly handledBodies: ByDefinition<number>;
  private readonly typeNames: ReadonlySet<string>;
  /** Candidates of calls, by the type that would have to be in use. */
  private readonly waiting = new Map<Definition, Definition[]>();
  private readonly pathsByText = new Map<string, readonly string[]>();
  private readonly graph: CallGraph;
  private readonly impls: Impls;

  constructor(private readonly codebase: Codebase) {
    this.graph = codebase.shared(callGraphOf);
    this.impls = codebase.shared(implsOf);
    const definitions = codebase.shared(definitionsOf);
    this.reached = new ByDefinition(definitions);
    this.handledTypes = new ByDefinition(definitions);
    this.handledSignatures = new ByDefinition(definitions);
    this.handledBodies = new ByDefinition(definitions);
    this.typeNames = typeNamesAmong(definitions.all);
  }

  has(definition: Definition): boolean {
    return this.reached.has(definition);
  }

  /** Adds these, and all that they lead to. */
  add(roots: readonly Definition[]): void {
    this.mark(roots);
    while (this.pending.length > 0) {
      // In the order of files, so that what is looked up for one function is still at hand for the next.
      const wave = this.pending.sort((a, b) => a.ordinal - b.ordinal);
      this.pending = [];
      for (const owner of wave) this.visit(owner);
    }
  }

  private mark(definitions: readonly Definition[]): void {
    for (const definition of definitions) {
      if (this.reached.has(definition)) continue;
      this.pending.push(definition);
      this.reached.set(definition, true);
    }
  }

  private markIfInUse(candidate: Definition): void {
    if (this.reached.has(candidate)) return;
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
    const code = [owner];
    for (const { certain, possible } of this.graph.calleesOf(owner, "exec")) {
      this.mark(certain);
      if (certain[0]?.symbol.kind === "macro-rules")
        for (const macro of certain) if (!code.includes(macro)) code.push(macro);
      for (const candidates of possible) {
        if (this.seenCandidates.has(candidates)) continue;
        this.seenCandidates.add(candidates);
        for (const candidate of candidates) this.markIfInUse(candidate);
      }
    }
    if (owner.symbol.inMacro) this.markMacroArguments(owner);
    let traits = 0;
    for (const each of code) traits |= this.usesIn(each)?.traits ?? 0;
    for (const each of code) this.handleTypesIn(each, traits);
  }

  /** Those that it names, and those that the functions that it calls belong to or return. */
  private handleTypesIn(owner: Definition, traits: number): void {
    if (!addsTo(this.handledBodies, owner, traits)) return;
    for (const path of this.usesIn(owner)?.names ?? []) {
      if (this.mayNameType(path)) this.handleAll(this.graph.typesNamed(owner, owner.symbol.end - 1, path), traits);
    }
    this.handleSignature(owner, traits);
    for (const { certain } of this.graph.calleesOf(owner, "exec"))
      for (const callee of certain) this.handleSignature(callee, traits);
  }

  private handleSignature(callee: Definition, traits: number): void {
    if (!addsTo(this.handledSignatures, callee, traits)) return;
    this.handleAll(this.impls.of(containerOf(callee))?.type.definitions ?? [], traits);
    const { type } = callee.symbol;
    if (type) this.handleAll(this.typesNamedIn(callee, type.text), traits);
  }

  /** A type's parts come with it. */
  private handleAll(types: readonly Definition[], traits: number): void {
    const only = types.length === 1 ? types[0] : undefined;
    if (types.length === 0 || (only && !isNews(this.handledTypes.get(only), traits))) return;
    const pending = types.slice();
    for (let type = pending.pop(); type; type = pending.pop()) {
      if (this.handle(type, traits)) for (const part of this.partsOf(type)) pending.push(part);
    }
  }

  /**
   * Code outside calls a type's `drop`, `hash`, `next` and the like, so those count once the type is in use.
   * Returns whether this use is a new one.
   */
  private handle(type: Definition, traits: number): boolean {
    if (!this.handledTypes.has(type)) this.mark(this.waiting.get(type) ?? []);
    if (!addsTo(this.handledTypes, type, traits)) return false;
    for (const impl of this.impls.forType(type)) {
      const trait = outsideTraitOf(impl);
      if (trait === undefined) continue;
      if (traits & (TRAIT_BITS.get(trait) ?? 0) || !USED_IN_THE_OPEN.has(trait)) this.mark(impl.members);
    }
    return true;
  }

  private partsOf(type: Definition): Definition[] {
    const { fields, variantFields = [] } = type.symbol;
    return (fields ?? variantFields).flatMap((field) => this.typesNamedIn(type, field.type.text));
  }

  private typesNamedIn(owner: Definition, text: string): Definition[] {
    let paths = this.pathsByText.get(text);
    if (!paths) {
      paths = text.match(/(?:\w+::)*\p{Lu}\w*/gu)?.filter((path) => this.mayNameType(path)) ?? [];
      this.pathsByText.set(text, paths);
    }
    const types: Definition[] = [];
    for (const path of paths)
      for (const type of this.graph.typesNamed(owner, owner.symbol.nameStart, path)) types.push(type);
    return types;
  }

  /** Spares resolving `T`, `Vec` and `Some` in every place. */
  private mayNameType(path: string): boolean {
    return this.typeNames.has(path) || path.includes("::");
  }

  private usesIn({ file, index }: Definition): ImplicitUses | undefined {
    return implicitUsesFact.name in file.facts ? this.codebase.fact(implicitUsesFact, file).get(index) : undefined;
  }
}

/** The words that can mean one of the codebase's types or traits, or a variant of one. */
function typeNamesAmong(definitions: readonly Definition[]): Set<string> {
  const names = new Set(["Self"]);
  for (const { symbol } of definitions) {
    if (symbol.leaves) for (const { alias } of symbol.leaves) names.add(alias ?? "");
    else if (symbol.kind !== "impl" && isInNamespace(symbol, "type")) names.add(symbol.name);
    if (symbol.variants) for (const variant of symbol.variants) names.add(variant);
  }
  return names;
}

function isNews(known: number | undefined, traits: number): boolean {
  return known === undefined || (known | traits) !== known;
}

/** Records that it is used with these traits, and says whether that is news. */
function addsTo(uses: ByDefinition<number>, definition: Definition, traits: number): boolean {
  const known = uses.get(definition);
  if (!isNews(known, traits)) return false;
  uses.set(definition, (known ?? 0) | traits);
  return true;
}

export function outsideTraitOf(impl: Impl | undefined): string | undefined {
  return impl?.trait?.definitions.length === 0 ? impl.definition.symbol.target?.path.at(-1) : undefined;
}

function definitionsByName(codebase: Codebase): Map<string, Definition[]> {
  const byName = new Map<string, Definition[]>();
  for (const definition of codebase.shared(definitionsOf).all) append(byName, definition.symbol.name, definition);
  return byName;
}
