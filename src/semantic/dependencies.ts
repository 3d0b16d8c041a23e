/**
 * The definitions that give a statement its meaning: spec functions, constants, types, traits and inherited contracts.
 * What only a proof or an exec body uses is left out. Needs the texts, `symbolsFact`, `callsFact` and `dialectFact`.
 */
import { append } from "../common/append.js";
import type { Item } from "../syntax/outline/model.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { Path } from "../syntax/tree/base.js";
import { isInTypePosition, type Node } from "../syntax/tree/nodes.js";
import { segmentNames } from "../syntax/tree/text.js";
import type { Call } from "./calls/call.js";
import { callGraphOf, type CallGraph } from "./calls/graph.js";
import { containerOf } from "./calls/members.js";
import { StandIns } from "./calls/stand-ins.js";
import type { Codebase } from "./codebase.js";
import type { Definition } from "./names/definitions.js";
import { implsOf, type Impls } from "./names/impls.js";
import { itemOf, sourceOf } from "./sources.js";

/**
 * Surest first. `instance`: a generic statement means this definition for one of the types that it covers.
 * `possible`: it is one of several that a name may mean.
 */
export const CERTAINTIES = ["certain", "instance", "possible"] as const;
export type Certainty = (typeof CERTAINTIES)[number];

/** In the order in which they are met. */
export type DependencySet = ReadonlyMap<Definition, Certainty>;

/** What one piece of code names directly. */
export interface Named extends DependencySet {
  /** The names of the fields that the code reads or sets. */
  readonly fieldsUsed: ReadonlySet<string>;
  /** For a struct, the definitions that only its named fields lead to, and those fields. */
  readonly viaFields: ReadonlyMap<Definition, readonly string[]>;
}

/** These clauses guide a proof. A `when` after `decreases` limits the definition, and is kept. */
const PROOF_CLAUSES = new Set(["decreases", "via", "by", "recommends"]);
const TYPE_KINDS = new Set(["struct", "enum", "union", "type", "trait"]);

export function lessSure(a: Certainty, b: Certainty): Certainty {
  return CERTAINTIES.indexOf(a) > CERTAINTIES.indexOf(b) ? a : b;
}

class Found extends Map<Definition, Certainty> implements Named {
  readonly fieldsUsed = new Set<string>();
  readonly viaFields = new Map<Definition, string[]>();

  /** Returns whether the definition is new, or now surer than it was. */
  add(definition: Definition, certainty: Certainty): boolean {
    const known = this.get(definition);
    if (known !== undefined && lessSure(known, certainty) === certainty) return false;
    this.set(definition, certainty);
    return true;
  }

  addAll(definitions: readonly Definition[], certainty: Certainty): void {
    for (const definition of definitions) this.add(definition, certainty);
  }
}

export class Dependencies {
  private readonly calls: CallGraph;
  private readonly impls: Impls;
  private readonly standIns: StandIns;
  private readonly known = new Map<Definition, Named>();

  constructor(codebase: Codebase) {
    this.calls = codebase.shared(callGraphOf);
    this.impls = codebase.shared(implsOf);
    this.standIns = new StandIns(this.calls);
  }

  /** What an item's header and contract name directly, and its body if it is a spec function, constant or type. */
  of(definition: Definition): Named {
    let found = this.known.get(definition);
    if (!found) this.known.set(definition, (found = this.read(definition)));
    return found;
  }

  /** What a stretch of ghost code in an item names directly, such as the condition of an `assume`. */
  ofCode(owner: Definition, range: Range): Named {
    const found = new Found();
    const item = itemOf(owner);
    if (!item) return found;
    const source = sourceOf(owner.file);
    source.visitItem(item, (node, ancestors) => {
      if (node.end <= range.start || node.start >= range.end) return "skip";
      if (node.start >= range.start) this.addNamed(found, owner, node, ancestors);
      return undefined;
    });
    for (const call of callsWithin(source, this.calls.callsFrom(owner), range)) this.addCallees(found, call);
    return found;
  }

  /** The same for the claim of the innermost `assert … by` whose proof holds the range. */
  ofAssertionAround(owner: Definition, range: Range): Named {
    const item = itemOf(owner);
    const claims: Range[] = [];
    if (item)
      sourceOf(owner.file).visitItem(item, (node) => {
        if (node.kind === "assert" && node.proof && covers(node.proof, range))
          claims.push({ start: node.start, end: node.condition.end });
        return covers(node, range) ? undefined : "skip";
      });
    const claim = claims.at(-1);
    return claim ? this.ofCode(owner, claim) : new Found();
  }

  /** The given definitions and all that they depend on in turn, as far as that is at least as sure as `least`. */
  closureOf(starts: Iterable<DependencySet>, least: Certainty = "possible"): DependencySet {
    const found = new Found();
    const pending: [Definition, Certainty][] = [];
    const reach = (next: DependencySet, limit: Certainty): void => {
      for (const [definition, own] of next) {
        const certainty = lessSure(own, limit);
        if (lessSure(certainty, least) === least && found.add(definition, certainty))
          pending.push([definition, certainty]);
      }
    };
    for (const start of starts) reach(start, "certain");
    // An array's iterator also visits what is added on the way.
    for (const [definition, certainty] of pending) reach(this.of(definition), certainty);
    return found;
  }

  private read(definition: Definition): Named {
    const found = new Found();
    const container = containerOf(definition);
    if (container) this.addStated(found, container);
    this.addStated(found, definition);
    found.addAll(this.calls.traits.declarationsOf(definition), "certain");
    for (const declaration of this.calls.traits.declarationsOf(definition))
      this.addOwnVersions(found, definition, declaration);
    // Every value of a type is taken to meet the type's invariant.
    for (const { members } of this.impls.forType(definition)) found.addAll(members.filter(isTypeInvariant), "certain");
    found.delete(definition);
    return found;
  }

  private addStated(found: Found, owner: Definition): void {
    const item = itemOf(owner);
    if (!item?.node) return;
    const root = item.node;
    const body = root.kind === "fn" && item.mode !== "spec" ? root.body : undefined;
    const skipped: Range[] = [];
    sourceOf(owner.file).visitItem(item, (node, ancestors) => {
      const parent = ancestors.at(-1);
      if (node === body || isProofText(node, parent)) {
        skipped.push(node);
        return "skip";
      }
      this.addNamed(found, owner, node, ancestors);
      return undefined;
    });
    for (const call of this.calls.innerCallsFrom(owner, hasStatedBody(item) ? "all" : "contract")) {
      if (!skipped.some((range) => covers(range, call)) || isRepeatedAfter(sourceOf(owner.file), item, call, skipped))
        this.addCallees(found, call);
    }
  }

  /** In an inherited contract, a call on `Self` means the implementing type's own function. */
  private addOwnVersions(found: Found, member: Definition, declaration: Definition): void {
    for (const { name, possible } of this.calls.innerCallsFrom(declaration, "contract")) {
      if (!possible.some((candidates) => this.calls.traits.dispatchLists.has(candidates))) continue;
      const own = this.calls.siblingsOf(member, name).filter(({ symbol }) => symbol.mode === "spec");
      found.addAll(own, "certain");
    }
  }

  private addCallees(found: Found, call: Call): void {
    const { certain, possible } = this.standIns.apply(call);
    const isStated = ({ symbol }: Definition): boolean => symbol.mode !== "proof";
    found.addAll(certain.filter(isStated), "certain");
    for (const candidates of possible)
      found.addAll(
        candidates.filter(isStated),
        this.calls.traits.dispatchLists.has(candidates) ? "instance" : "possible",
      );
  }

  private addNamed(found: Found, owner: Definition, node: Node, ancestors: readonly Node[]): void {
    if (node.kind === "field") found.fieldsUsed.add(node.name.text);
    // The shorthand `{ x }` has no name apart from its variable.
    if (node.kind === "field-value" || node.kind === "field-pattern")
      found.fieldsUsed.add(node.name?.text ?? sourceOf(owner.file).tokens.name(node.last));
    if (node.kind !== "path") return;
    const field =
      owner.symbol.kind === "struct" ? ancestors.find((each) => each.kind === "field-declaration") : undefined;
    const named = field?.name ? new Found() : found;
    this.addTypes(named, owner, node, ancestors.at(-1));
    if (!field?.name) return;
    for (const [type, certainty] of named) {
      if (!found.has(type) || found.viaFields.has(type)) append(found.viaFields, type, field.name.text);
      found.add(type, certainty);
    }
  }

  /** In a value's place, a path may name a constructor, a variant, or a member of a type. */
  private addTypes(found: Found, owner: Definition, path: Path, parent: Node | undefined): void {
    if (path.qualifier || !parent || parent.kind === "macro-call") return;
    const segments = segmentNames(path);
    const isType = isInTypePosition(path, parent);
    const { resolver } = this.calls;
    const resolution = resolver.resolveWithin(owner.file, owner, path.start, segments, isType ? "type" : "value");
    const types = resolution.definitions.filter(({ symbol }) => TYPE_KINDS.has(symbol.kind));
    const certainty = resolution.status === "local" ? "certain" : "possible";
    found.addAll(types, certainty);
    const [member] = resolution.rest;
    if (!isType || member === undefined) return;
    const associated = types.flatMap((type) => this.impls.forType(type)).flatMap(({ members }) => members);
    const named = associated.filter(({ symbol }) => symbol.kind === "type" && symbol.name === member);
    found.addAll(named, named.length === 1 ? certainty : "possible");
  }
}

/** Use through `codebase.shared(dependenciesOf)`. */
export function dependenciesOf(codebase: Codebase): Dependencies {
  return new Dependencies(codebase);
}

function isTypeInvariant({ symbol }: Definition): boolean {
  return symbol.attributes?.includes("verifier::type_invariant") ?? false;
}

function hasStatedBody({ kind, mode }: Item): boolean {
  return kind === "fn" ? mode === "spec" : kind !== "assume-specification";
}

function isProofText(node: Node, parent: Node | undefined): boolean {
  if (node.kind === "block") return node.modifier === "proof";
  if (node.kind === "clause") return node.keyword !== "decreases" && PROOF_CLAUSES.has(node.keyword);
  return parent?.kind === "clause" && parent.keyword === "decreases";
}

function covers(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The tokens in a range that are spelt as the call is. Of equal calls in ghost code, the call graph lists only the first. */
function repeatsOf({ tokens, text }: SourceFile, call: Call, range: Range): Range[] {
  const spelling = text.slice(call.start, call.end);
  const repeats: Range[] = [];
  for (let token = tokens.indexAt(Math.max(range.start, call.end)); token < tokens.count; token++) {
    if (tokens.start(token) >= range.end) break;
    if (tokens.text(token) === spelling) repeats.push(tokens.range(token));
  }
  return repeats;
}

function isRepeatedAfter(source: SourceFile, item: Item, call: Call, skipped: readonly Range[]): boolean {
  const end = call.inContract && item.body >= 0 ? source.tokens.start(item.body) : source.rangeOf(item).end;
  const repeats = repeatsOf(source, call, { start: call.end, end });
  return repeats.some((repeat) => !skipped.some((range) => covers(range, repeat)));
}

function callsWithin(source: SourceFile, calls: readonly Call[], range: Range): Call[] {
  const listed = new Set(calls.map(({ start }) => start));
  const standsForRepeat = (call: Call): boolean =>
    call.context !== "exec" &&
    !call.inContract &&
    repeatsOf(source, call, range).some(({ start }) => !listed.has(start));
  return calls.filter((call) => covers(range, call) || standsForRepeat(call));
}
