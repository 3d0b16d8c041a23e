/** The nodes and edges of the trust graph while it is being built. */
import type { ItemKind } from "../../syntax/outline/model.js";
import type { Unread } from "../../semantic/calls/families.js";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import type { CodebaseFile } from "../../semantic/codebase.js";
import type { Expansion } from "../../semantic/macros/expansion.js";
import { ByDefinition } from "../../semantic/names/by-definition.js";
import type { Definition } from "../../semantic/names/definitions.js";
import type { Resolver } from "../../semantic/names/resolver.js";
import type { SiteRecord } from "../holes/records.js";
import { Edges, type EdgeKind, type Place } from "./edges.js";
import { at, type NodeKind, type TrustNode } from "./model.js";

const NODE_KINDS: Partial<Record<ItemKind, NodeKind>> = {
  fn: "function",
  const: "constant",
  static: "constant",
  "macro-rules": "macro",
  "macro-call": "macro",
  "broadcast-use": "broadcast",
  "broadcast-group": "broadcast",
  "assume-specification": "specification",
};

const NOWHERE: Place = { start: 0, end: 0, line: 1 };
const NO_SITES: readonly number[] = [];
const USUAL_EDGES_PER_DEFINITION = 4;

export function placeOfName({ symbol: { nameStart, name, line, kind } }: Definition): Place {
  const isWritten = kind !== "impl" && kind !== "assume-specification";
  return { start: nameStart, end: nameStart + (isWritten ? name.length : 0), line };
}

export class GraphBuilder {
  readonly nodes: TrustNode[] = [];
  readonly edges: Edges;
  /** By node, what it was made for: a definition, a file, or a list of candidates. */
  readonly subjects: object[] = [];
  /** The nodes that call themselves, for which there is no edge. */
  readonly selfCallers = new Set<number>();
  private readonly ids = new Map<object, number>();
  /** The nodes whose places are in the written text from the start. */
  private readonly writtenNodes = new Set<number>();
  private readonly contractIds = new Map<Definition, number>();
  private readonly unreadIds = new Map<string, number>();
  private readonly definitionIds: ByDefinition<number>;
  /** By target, the latest edge and its source. All of a node's edges are added in a row, so this finds repeats. */
  private readonly latestEdges: number[] = [];
  private readonly latestSources: number[] = [];

  constructor(
    private readonly resolver: Resolver,
    private readonly isVerified: (definition: Definition) => boolean,
  ) {
    this.definitionIds = new ByDefinition(resolver.definitions);
    this.edges = new Edges(resolver.definitions.all.length * USUAL_EDGES_PER_DEFINITION);
  }

  find(subject: Definition | CodebaseFile): number | undefined {
    return "symbol" in subject ? this.definitionIds.get(subject) : this.ids.get(subject);
  }

  ofDefinition(definition: Definition): number {
    return this.definitionIds.get(definition) ?? this.definitionIds.set(definition, this.addDefinition(definition));
  }

  private addDefinition(definition: Definition): number {
    const { file, symbol } = definition;
    const { start, end, line } = placeOfName(definition);
    return this.add(definition, {
      kind: NODE_KINDS[symbol.kind] ?? "scope",
      name: symbol.name || symbol.kind.replace("-", " "),
      fullName: this.fullNameOf(definition),
      path: file.path,
      line,
      column: symbol.column,
      start,
      end,
      mode: symbol.mode,
      verified: this.isVerified(definition),
      sites: NO_SITES,
    });
  }

  /** A function of a trait without its impls, as generic code sees it. */
  ofContract(declaration: Definition): number {
    const whole = at(this.nodes, this.ofDefinition(declaration));
    const known = this.contractIds.get(declaration);
    const node = known ?? this.add({ contractOf: declaration }, { ...whole, kind: "specification", sites: NO_SITES });
    this.contractIds.set(declaration, node);
    return node;
  }

  private fullNameOf(definition: Definition): string {
    const { kind, name } = definition.symbol;
    if (kind === "assume-specification") return name;
    const fullName = this.resolver.fullName(definition);
    return name === "" ? fullName.replace(/::$/, "") : fullName;
  }

  ofFile(file: CodebaseFile): number {
    const name = this.resolver.tree.modulesOf(file)[0]?.path.join("::") ?? file.path;
    return this.ids.get(file) ?? this.addPlain(file, "scope", name, file.path);
  }

  /** A node for one site that uses of a macro copy. `source` is the item around it, in the written codebase. */
  ofSiteInMacro(path: string, site: Place, source: Definition | undefined): number {
    const name = `${source?.symbol.name ?? "macro"}${source?.symbol.kind === "fn" ? "" : "!"}`;
    const node = this.addPlain({}, "macro", name, path, source ? placeOfName(source) : site);
    this.writtenNodes.add(node);
    return node;
  }

  /** A node for one call of a wrapper for `assume`. */
  ofAssumption(caller: number, { start, end, line, column }: SiteRecord): number {
    const place = { start, end, line, column };
    const node = this.add(
      {},
      { ...at(this.nodes, caller), ...place, kind: "assumption", name: "assumption", sites: NO_SITES },
    );
    this.writtenNodes.add(node);
    return node;
  }

  ofManifestSite({ name, manifestPath }: CargoPackage, site: Place): number {
    return this.addPlain(site, "scope", `package ${name}`, manifestPath, site);
  }

  ofChoice(candidates: readonly Definition[], name: string): number {
    return this.ids.get(candidates) ?? this.addPlain(candidates, "choice", name, "");
  }

  ofUnread(unread: Unread): number {
    const { name, path, place = NOWHERE } = unread;
    const key = `${path}:${place.start}:${name}`;
    const node = this.unreadIds.get(key) ?? this.addPlain(unread, "unread", name, path, place);
    this.unreadIds.set(key, node);
    return node;
  }

  private addPlain(
    subject: object,
    kind: NodeKind,
    name: string,
    path: string,
    { start, end, line } = NOWHERE,
  ): number {
    this.ids.set(subject, this.nodes.length);
    return this.add(subject, {
      kind,
      name,
      fullName: name,
      path,
      line,
      column: 1,
      start,
      end,
      mode: "exec",
      verified: true,
      sites: NO_SITES,
    });
  }

  private add(subject: object, node: TrustNode): number {
    this.subjects.push(subject);
    this.latestEdges.push(-1);
    this.latestSources.push(-1);
    return this.nodes.push(node) - 1;
  }

  /** The last step: moves the nodes and edges that lie in expanded text to the text that they came from. */
  placeInWrittenText(expansion: Expansion): void {
    const { nodes, edges } = this;
    const moves = nodes.map(({ path }, id) => expansion.isAffected(path) && !this.writtenNodes.has(id));
    nodes.forEach((node, id) => {
      if (moves[id] && node.end > 0) nodes[id] = { ...node, ...expansion.placeOf(node.path, node) };
    });
    for (const index of edges.where((from) => at(moves, from))) {
      const { from, to, kind, certain, ...place } = edges.get(index);
      edges.set(index, from, to, kind, certain, expansion.placeOf(at(nodes, from).path, place));
    }
  }

  link(from: number, to: number, kind: EdgeKind, certain: boolean, place = NOWHERE): void {
    const { edges, latestEdges, latestSources } = this;
    const index = latestSources[to] === from ? (latestEdges[to] ?? 0) : edges.length;
    if (from === to) this.selfCallers.add(from);
    if (from === to || (index < edges.length && (!certain || edges.isCertain(index)))) return;
    edges.set(index, from, to, kind, certain, place);
    latestEdges[to] = index;
    latestSources[to] = from;
  }
}
