/** Builds the graph of what rests on what, from the call graph and the trust sites. */
import { append } from "../../common/append.js";
import { doubted, type Call, type Callees } from "../../semantic/calls/call.js";
import { unreadInclusion, unreadMacroUse } from "../../semantic/calls/families.js";
import { proceduralMacrosOn } from "../../semantic/calls/generated.js";
import { callGraphOf, type CallGraph } from "../../semantic/calls/graph.js";
import { Instances } from "../../semantic/calls/instances.js";
import { containerOf } from "../../semantic/calls/members.js";
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import type { Expansion } from "../../semantic/macros/expansion.js";
import { ByDefinition } from "../../semantic/names/by-definition.js";
import { definitionsOf, type Definition } from "../../semantic/names/definitions.js";
import { CheckedCode } from "./checked-code.js";
import type { EdgeKind, Place } from "./edges.js";
import { trustExpansionOf } from "./expansion.js";
import { sitesFact } from "./fact.js";
import { ManifestSites } from "./manifests.js";
import { at, type TrustGraph, type TrustSite } from "./model.js";
import { GraphBuilder, placeOfName } from "./nodes.js";
import { outsideCrates } from "./outside-crates.js";
import { placeSites } from "./placed-sites.js";
import { nodesWhere } from "./search.js";
import { StandIns } from "../../semantic/calls/stand-ins.js";
import { Surroundings, type Enclosure } from "./surroundings.js";
import { withoutIdleWaivers } from "./termination.js";

/** Use through `codebase.shared(trustGraphOf)`. Needs the texts, `symbolsFact`, `macrosFact`, `callsFact` and `sitesFact`. */
export function trustGraphOf(codebase: Codebase): TrustGraph {
  return new TrustGraphReader(codebase.shared(trustExpansionOf)).read();
}

/** The same nodes, but edges only for those that the given files lead to. Any other node's status would be wrong. */
export function trustGraphFrom(codebase: Codebase, isRoot: (path: string) => boolean): TrustGraph {
  return new TrustGraphReader(codebase.shared(trustExpansionOf)).read(isRoot);
}

/** By node, the functions with which the trust graph starts. `expanded` is the codebase of `trustExpansionOf`. */
export function functionsOf(expanded: Codebase): Definition[] {
  return expanded
    .shared(definitionsOf)
    .ofKind("fn")
    .filter(({ file }) => sitesFact.name in file.facts);
}

class TrustGraphReader {
  private readonly calls: CallGraph;
  private readonly instances: Instances;
  private readonly surroundings: Surroundings;
  private readonly standIns: StandIns;
  private readonly builder: GraphBuilder;
  private readonly manifests: ManifestSites;
  private readonly sites: TrustSite[] = [];
  private readonly traitCalls: ByDefinition<readonly Call[]>;
  private readonly trustingOuter = new Map<CodebaseFile, readonly Enclosure[]>();
  private readonly checked: CheckedCode;
  /** With the project's macros expanded. */
  private readonly codebase: Codebase;
  /** By node, what it gets from macros: the nodes of the sites that it has copies of, and of uses that failed to expand. */
  private readonly fromMacros = new Map<number, { node: number; place: Place }[]>();
  /** By node, the nodes of its calls of a wrapper for `assume`. */
  private readonly wrapperCalls = new Map<number, { node: number; place: Place }[]>();

  constructor(private readonly expansion: Expansion) {
    const codebase = (this.codebase = expansion.codebase);
    this.calls = codebase.shared(callGraphOf);
    this.traitCalls = new ByDefinition(this.calls.resolver.definitions);
    this.standIns = new StandIns(this.calls);
    this.surroundings = new Surroundings(this.calls);
    this.checked = new CheckedCode(codebase, this.surroundings);
    this.builder = new GraphBuilder(this.calls.resolver, this.checked.isVerified);
    this.instances = new Instances(this.calls, this.checked.partOf);
    this.manifests = new ManifestSites(codebase, this.calls, this.builder);
  }

  read(isRoot?: (path: string) => boolean): TrustGraph {
    const { builder, codebase } = this;
    const files = codebase.files.filter(({ facts }) => sitesFact.name in facts);
    for (const definition of functionsOf(codebase)) builder.ofDefinition(definition);
    this.addSites();
    this.manifests.addTo(this.sites);
    for (const file of files) this.addUnexpandedUses(file);
    // Linking one node makes others, which these loops then meet.
    if (isRoot) this.linkFrom(new Set(nodesWhere(builder, ({ path }) => isRoot(path))));
    else for (let node = 0; node < builder.nodes.length; node++) this.linkNode(node);
    builder.placeInWrittenText(this.expansion);
    const graph = {
      nodes: builder.nodes,
      edges: builder.edges,
      sites: this.sites,
      outsideCrates: outsideCrates(codebase, this.calls),
    };
    return withoutIdleWaivers(graph, builder);
  }

  private linkFrom(reached: Set<number>): void {
    const { edges } = this.builder;
    for (const node of reached) {
      const first = edges.length;
      this.linkNode(node);
      for (let edge = first; edge < edges.length; edge++) reached.add(edges.to(edge));
    }
  }

  private linkNode(node: number): void {
    const { builder } = this;
    const subject = at(builder.subjects, node);
    for (const call of this.wrapperCalls.get(node) ?? []) builder.link(node, call.node, "assume", true, call.place);
    for (const { node: source, place } of this.fromMacros.get(node) ?? [])
      builder.link(node, source, "macro", at(builder.nodes, source).kind !== "unread", place);
    if (at(builder.nodes, node).kind === "choice") this.linkCandidates(node, subject as Definition[]);
    else if ("symbol" in subject) this.linkDefinition(node, subject as Definition);
    else if ("contractOf" in subject) this.linkContract(node, subject.contractOf as Definition);
  }

  private addSites(): void {
    const { builder } = this;
    const nodeOf = (owner: Enclosure): number =>
      "symbol" in owner ? builder.ofDefinition(owner) : builder.ofFile(owner);
    const byNode = new Map<number, number[]>();
    for (const { site, path, owner, source, copies, places } of placeSites(this.expansion)) {
      let node = owner ? nodeOf(owner) : builder.ofSiteInMacro(path, site, source);
      // The hole is in the wrapper, so its caller is tainted and not holed.
      if (owner && site.kind === "assume-wrapper" && site.trusts) {
        const caller = node;
        node = builder.ofAssumption(caller, site);
        append(this.wrapperCalls, caller, { node, place: at(places, 0) });
      }
      for (const copy of copies) append(this.fromMacros, nodeOf(copy.owner), { node, place: copy });
      if (site.trusts) append(byNode, node, this.sites.length);
      this.sites.push({ ...site, path, node });
    }
    for (const [node, sites] of byNode) at(builder.nodes, node).sites = sites;
  }

  private addUnexpandedUses(file: CodebaseFile): void {
    const { builder } = this;
    for (const use of file.unexpanded ?? []) {
      const owner = this.calls.resolver.definitions.at(file, use.start);
      const unread = builder.ofUnread(unreadMacroUse(file, use));
      if (owner) append(this.fromMacros, builder.ofDefinition(owner), { node: unread, place: { ...use, line: 0 } });
    }
  }

  private linkCandidates(choice: number, candidates: readonly Definition[]): void {
    const { builder } = this;
    const isDispatch = this.calls.traits.dispatchLists.has(candidates);
    for (const candidate of candidates) {
      const node = builder.ofDefinition(candidate);
      // A proof about any `T` sees no body of `T`'s spec functions, so it does not rest on what those name.
      const isUnseen = isDispatch && candidate.symbol.mode === "spec" && at(builder.nodes, node).sites.length === 0;
      if (!isUnseen) builder.link(choice, node, "candidate", false);
    }
  }

  private linkDefinition(node: number, definition: Definition): void {
    const { builder, calls } = this;
    const { kind, hasBody } = definition.symbol;
    const name = placeOfName(definition);
    if (!definition.file.complete) this.linkUnread(node, definition.file, "within", name);
    if (kind === "state-machine" || kind === "transition") this.linkMachine(node, definition);
    if (kind === "fn" || kind === "const" || kind === "static") this.linkEnclosures(node, definition, name);
    if (kind === "macro-rules")
      for (const part of definition.children) builder.link(node, builder.ofDefinition(part), "macro", false, name);
    if (kind === "struct" || kind === "enum" || kind === "union") this.linkGeneratedCode(node, definition, name);
    const part = this.checked.partOf(definition);
    if (part === undefined) return;
    if (part === "all") this.linkIncludedCode(node, definition);
    for (const call of this.instances.takeCallsFrom(definition)) {
      if (call.usesOnlyContract) this.linkToContracts(node, call);
      else this.linkCall(node, definition, call, call.kind, call);
    }
    if (kind !== "fn" && kind !== "const" && kind !== "static" && kind !== "macro-rules") return;
    for (const declaration of calls.traits.declarationsOf(definition)) {
      for (const call of this.callsInTrait(declaration)) {
        if (call.inContract) this.linkInherited(node, definition, call, name);
      }
    }
    if (hasBody || containerOf(definition)?.symbol.kind !== "trait") {
      if (part === "all") this.linkBroadcasts(node, definition, name);
    } else {
      this.linkCallees(node, this.instances.dispatchFrom(definition), definition.symbol.name, "dispatch", name);
    }
  }

  /** A function in a trait that is itself a site, such as an axiom, holds for every type. */
  private linkToContracts(node: number, call: Call): void {
    const { builder } = this;
    for (const declaration of [...call.certain, ...call.possible.flat()]) {
      const whole = builder.ofDefinition(declaration);
      const isSite = !declaration.symbol.hasBody && at(builder.nodes, whole).sites.length > 0;
      builder.link(node, isSite ? whole : builder.ofContract(declaration), call.kind, call.certain.length > 0, call);
    }
  }

  private linkContract(node: number, declaration: Definition): void {
    if (!declaration.symbol.hasBody) this.linkEnclosures(node, declaration, placeOfName(declaration));
    for (const call of this.instances.callsFrom(declaration))
      if (call.inContract) this.linkCall(node, declaration, call, call.kind, call);
  }

  /** A call leads to a type where only a procedural macro can have made the function. */
  private linkGeneratedCode(node: number, type: Definition, place: Place): void {
    for (const name of proceduralMacrosOn(type, this.calls.targets.impls))
      this.builder.link(node, this.builder.ofUnread({ name, path: type.file.path, place }), "within", false, place);
  }

  /** Each implementation asks for these again. */
  private callsInTrait(declaration: Definition): readonly Call[] {
    return this.traitCalls.get(declaration) ?? this.traitCalls.set(declaration, this.calls.innerCallsFrom(declaration));
  }

  /** What was a call on `Self` in the trait may now be one of the implementing type's own functions. */
  private linkInherited(node: number, member: Definition, call: Call, place: Place): void {
    const { builder, calls } = this;
    this.linkCall(node, member, call, "contract", place);
    if (!call.possible.some((candidates) => calls.traits.dispatchLists.has(candidates))) return;
    for (const sibling of calls.siblingsOf(member, call.name)) {
      if (sibling.symbol.mode === "spec") builder.link(node, builder.ofDefinition(sibling), "contract", false, place);
    }
  }

  private linkCall(node: number, owner: Definition, call: Call, kind: EdgeKind, place: Place): void {
    const isGhostCall = call.context !== "exec" && call.kind !== "mention";
    const callees = isGhostCall ? this.standIns.apply(call) : call;
    // A use that was not expanded may lead to any rule of its macro.
    this.linkCallees(node, call.kind === "macro" ? doubted(callees) : callees, call.name, kind, place);
    if (call.isOpen) this.linkUnread(node, owner.file, kind, place, call);
  }

  private linkCallees(node: number, { certain, possible }: Callees, name: string, kind: EdgeKind, place: Place): void {
    const { builder } = this;
    for (const callee of certain) builder.link(node, builder.ofDefinition(callee), kind, true, place);
    for (const candidates of possible) {
      const only =
        candidates.length === 1 && !this.calls.traits.dispatchLists.has(candidates) ? candidates[0] : undefined;
      builder.link(node, only ? builder.ofDefinition(only) : builder.ofChoice(candidates, name), kind, false, place);
    }
  }

  private linkBroadcasts(node: number, definition: Definition, name: Place): void {
    const { builder, surroundings } = this;
    const { kind, mode, hasBody, hasTerminationProof } = definition.symbol;
    for (const child of definition.children) {
      if (child.symbol.kind !== "broadcast-use") continue;
      for (const call of this.calls.callsFrom(child)) this.linkCall(node, definition, call, "broadcast", call);
    }
    // A spec function has nothing to prove, unless it is that its recursion ends.
    const hasProof =
      kind === "fn" ? hasBody && (mode !== "spec" || hasTerminationProof) : kind !== "macro-rules" && hasBody;
    if (!hasProof) return;
    for (const source of surroundings.broadcastsFor(definition)) {
      builder.link(node, builder.ofDefinition(source), "broadcast", true, name);
    }
    // An unread part of the module may hold a `broadcast use`.
    const use = surroundings.unexpandedBroadcastFor(definition);
    if (use) builder.link(node, builder.ofUnread(use), "broadcast", false, name);
    for (const inclusion of surroundings.moduleOf(definition)?.inclusions ?? []) {
      if (!inclusion.file?.complete)
        builder.link(node, builder.ofUnread(unreadInclusion(inclusion)), "broadcast", false, name);
    }
  }

  /** What a state machine generates rests on all of its proofs. */
  private linkMachine(node: number, definition: Definition): void {
    const { parent, children } = definition;
    const parts = definition.symbol.kind === "transition" && parent ? [parent] : children;
    for (const part of parts)
      this.builder.link(node, this.builder.ofDefinition(part), "within", true, placeOfName(definition));
  }

  private linkEnclosures(node: number, definition: Definition, name: Place): void {
    const { builder } = this;
    this.manifests.link(node, definition);
    for (let around = definition.parent; around; around = around.parent) {
      const { kind } = around.symbol;
      if (kind === "macro-call") {
        builder.link(node, builder.ofDefinition(around), "within", around.symbol.name === "exec_spec_unverified", name);
      } else if (kind !== "fn") {
        this.linkScope(node, definition, around, name);
      }
    }
    for (const outer of this.trustingOuterOf(definition.file)) this.linkScope(node, definition, outer, name);
  }

  /** Few of the modules around a file have a site of their own. */
  private trustingOuterOf(file: CodebaseFile): readonly Enclosure[] {
    let outer = this.trustingOuter.get(file);
    if (!outer) {
      outer = this.surroundings.outerOf(file).filter((each) => this.builder.find(each) !== undefined);
      this.trustingOuter.set(file, outer);
    }
    return outer;
  }

  private linkScope(node: number, definition: Definition, enclosure: Enclosure, name: Place): void {
    const scope = this.builder.find(enclosure);
    if (scope !== undefined && this.appliesTo(scope, definition)) this.builder.link(node, scope, "within", true, name);
  }

  private appliesTo(scope: number, { symbol }: Definition): boolean {
    const holders = [scope, ...(this.fromMacros.get(scope) ?? []).map(({ node }) => node)];
    const sites = holders.flatMap((node) => at(this.builder.nodes, node).sites);
    const mayLoop = symbol.mode === "exec" && symbol.hasBody;
    return mayLoop ? sites.length > 0 : sites.some((site) => at(this.sites, site).kind !== "no-decreases");
  }

  private linkUnread(node: number, file: CodebaseFile, kind: EdgeKind, place: Place, call?: Call): void {
    const { unread } = this.calls.familyOf(file);
    const own = file.complete ? undefined : unread.find(({ name }) => name === file.path);
    const gap =
      own ??
      (call && unread.length > 0
        ? this.surroundings.unreadTargetOf(call, unread)
        : { name: file.path, path: file.path });
    if (gap) this.builder.link(node, this.builder.ofUnread(gap), kind, false, place);
  }

  /** The sites in an included expression are known, but its calls are not followed. */
  private linkIncludedCode(node: number, definition: Definition): void {
    const { builder } = this;
    for (const inclusion of this.surroundings.inclusionsInCodeOf(definition)) {
      const included = inclusion.file && builder.find(inclusion.file);
      if (included !== undefined) builder.link(node, included, "macro", true, inclusion.request);
      builder.link(node, builder.ofUnread(unreadInclusion(inclusion)), "macro", false, inclusion.request);
    }
  }
}
