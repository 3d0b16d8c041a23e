/**
 * The functions that may run when some others do. A call whose receiver is not evident reaches only its candidates on
 * the types that reached code uses.
 */
import { append } from "../../common/append.js";
import { callGraphOf, type CallGraph } from "../calls/graph.js";
import { containerOf } from "../calls/members.js";
import type { Codebase } from "../codebase.js";
import { ByDefinition } from "../names/by-definition.js";
import { definitionsOf, type Definition } from "../names/definitions.js";
import { implsOf, type Impl, type Impls } from "../names/impls.js";
import { isInNamespace } from "../names/scope.js";
import { TRAIT_BITS, typeUsesFact, type TypeUses } from "./fact.js";

/** External traits whose every use is visible: as a call, an operator, or a macro that `typeUsesFact` knows. */
// prettier-ignore
const VISIBLY_USED = new Set([
  "Add", "AddAssign", "BitAnd", "BitAndAssign", "BitOr", "BitOrAssign", "BitXor", "BitXorAssign", "Clone", "Debug",
  "Default", "Display", "Div", "DivAssign", "Index", "Mul", "MulAssign", "Neg", "Not", "PartialEq", "Rem", "RemAssign",
  "Shl", "ShlAssign", "Shr", "ShrAssign", "Sub", "SubAssign",
]);

export class Reach {
  private readonly reached: ByDefinition<true>;
  private pending: Definition[] = [];
  private readonly seenCandidates = new Set<readonly Definition[]>();
  /** The values of these three are the `TRAIT_BITS` that each definition has been used with. */
  private readonly usedTypes: ByDefinition<number>;
  private readonly usedSignatures: ByDefinition<number>;
  private readonly usedBodies: ByDefinition<number>;
  private readonly typeNames: ReadonlySet<string>;
  /** By type, the candidates of calls that are reached once that type is used. */
  private readonly waiting = new Map<Definition, Definition[]>();
  private readonly graph: CallGraph;
  private readonly impls: Impls;

  constructor(private readonly codebase: Codebase) {
    this.graph = codebase.shared(callGraphOf);
    this.impls = codebase.shared(implsOf);
    const definitions = codebase.shared(definitionsOf);
    this.reached = new ByDefinition(definitions);
    this.usedTypes = new ByDefinition(definitions);
    this.usedSignatures = new ByDefinition(definitions);
    this.usedBodies = new ByDefinition(definitions);
    this.typeNames = typeNamesAmong(definitions.all);
  }

  has(definition: Definition): boolean {
    return this.reached.has(definition);
  }

  /** Adds the roots and all that they reach. */
  add(roots: readonly Definition[]): void {
    this.mark(roots);
    while (this.pending.length > 0) {
      // In file order, which keeps the call graph's per-file caches warm.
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
    const isInUse = (type: Definition): boolean => type.symbol.kind === "trait" || this.usedTypes.has(type);
    if (types.length === 0 || types.some(isInUse)) this.mark([candidate]);
    else for (const type of types) append(this.waiting, type, candidate);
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
    let traits = 0;
    for (const each of code) traits |= this.usesIn(each)?.traits ?? 0;
    for (const each of code) this.useTypesIn(each, traits);
  }

  /** A function uses the types that it names, and the owner and result of itself and of each function that it calls. */
  private useTypesIn(owner: Definition, traits: number): void {
    if (!recordUse(this.usedBodies, owner, traits)) return;
    this.useTypes(this.resolve(owner, owner.symbol.end - 1, this.usesIn(owner)?.named), traits);
    this.useSignature(owner, traits);
    for (const { certain } of this.graph.calleesOf(owner, "exec"))
      for (const callee of certain) this.useSignature(callee, traits);
  }

  private useSignature(callee: Definition, traits: number): void {
    if (!recordUse(this.usedSignatures, callee, traits)) return;
    this.useTypes([...(this.impls.of(containerOf(callee))?.type.definitions ?? []), ...this.yieldedBy(callee)], traits);
  }

  /** Using a type uses the types of its fields too. */
  private useTypes(pending: Definition[], traits: number): void {
    for (let type = pending.pop(); type; type = pending.pop()) {
      if (!this.usedTypes.has(type)) this.mark(this.waiting.get(type) ?? []);
      if (!recordUse(this.usedTypes, type, traits)) continue;
      // External code calls a type's `drop`, `hash`, `next` and the like, so those are reached once the type is used.
      for (const impl of this.impls.forType(type)) {
        const trait = outsideTraitOf(impl);
        if (trait === undefined) continue;
        if (traits & (TRAIT_BITS.get(trait) ?? 0) || !VISIBLY_USED.has(trait)) this.mark(impl.members);
      }
      for (const field of this.yieldedBy(type)) pending.push(field);
    }
  }

  private yieldedBy(definition: Definition): Definition[] {
    return this.resolve(definition, definition.symbol.nameStart, this.usesIn(definition)?.yielded);
  }

  /** Testing the name first spares resolving `T`, `Vec` and `Some` in every place. */
  private resolve(owner: Definition, offset: number, paths: readonly string[] = []): Definition[] {
    return paths
      .filter((path) => this.typeNames.has(path) || path.includes("::"))
      .flatMap((path) => this.graph.typesNamed(owner, offset, path));
  }

  private usesIn({ file, index }: Definition): TypeUses | undefined {
    return typeUsesFact.name in file.facts ? this.codebase.fact(typeUsesFact, file).get(index) : undefined;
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

/** Records a use with these traits. Returns whether it is the first, or adds a trait. */
function recordUse(uses: ByDefinition<number>, definition: Definition, traits: number): boolean {
  const known = uses.get(definition);
  return uses.set(definition, (known ?? 0) | traits) !== known;
}

export function outsideTraitOf(impl: Impl | undefined): string | undefined {
  return impl?.trait?.definitions.length === 0 ? impl.definition.symbol.target?.path.at(-1) : undefined;
}
