/** What the new version's items rest on, according to the trust graph. */
import { append } from "../../common/append.js";
import { cyclesAmong } from "../../common/cycles.js";
import type { Callees } from "../../semantic/calls/call.js";
import { hasClause } from "../../semantic/contracts.js";
import type { Definition } from "../../semantic/names/definitions.js";
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Version } from "../comparison/version.js";
import { findSites } from "../holes/find.js";
import { Edges, type TrustEdge } from "../trust/edges.js";
import { trustGraphOf } from "../trust/graph.js";
import { at, type TrustGraph, type TrustSite } from "../trust/model.js";
import { adjacencyOf } from "../trust/search.js";
import type { Located } from "./change.js";
import { Roots } from "./roots.js";
import { parentsIn } from "./surroundings.js";

/** None if the version has no site that trusts anything, which spares building the graph. */
export function dependenceIn(version: Version): Dependence | undefined {
  return version.files.some((file) => file.shared(findSites).some(({ trusts }) => trusts))
    ? new Dependence(version)
    : undefined;
}

export function calleesOf({ certain, possible }: Callees): Definition[] {
  return [...certain, ...possible.flat()];
}

export class Dependence {
  readonly graph: TrustGraph;
  /** By path and offset of their names. */
  private readonly nodes = new Map<string, number[]>();
  readonly roots: Roots;
  private readonly holed = new Map<number, TrustSite>();
  private readonly rootsByScope = new Map<string, Roots>();
  private readonly mayDiverge = new Map<Item, boolean>();

  constructor(private readonly version: Version) {
    const graph = (this.graph = version.codebase.shared(trustGraphOf));
    for (const [node, { path, start, end }] of graph.nodes.entries()) {
      if (end > 0) append(this.nodes, `${path}:${start}`, node);
      const [site] = this.ownSites(node);
      // A `global` layout holds in the whole crate, whatever is called.
      if (site && this.locate(site)?.item.kind !== "global") this.holed.set(node, site);
    }
    this.roots = new Roots(graph, this.holed);
  }

  nodesOf(definition: Definition | undefined): readonly number[] {
    return (definition && this.nodes.get(`${definition.file.path}:${definition.symbol.nameStart}`)) ?? [];
  }

  /** Leaves out what others get from the broadcast facts that this node's own module has in scope too. */
  rootsBeyondScopeOf(user: number | undefined): Roots {
    const { graph } = this;
    const isAmbient = ({ kind, from, start }: TrustEdge): boolean =>
      kind === "broadcast" && start === at(graph.nodes, from).start;
    const factsOf = ({ to }: TrustEdge): number[] => this.edgesFrom(to).map((edge) => edge.to);
    const ambient = user === undefined ? [] : this.edgesFrom(user).filter(isAmbient).flatMap(factsOf);
    const shared = new Set(ambient.filter((fact) => this.roots.of(fact)));
    if (shared.size === 0) return this.roots;
    const key = [...shared].sort().join();
    let roots = this.rootsByScope.get(key);
    if (!roots) {
      const addsNothing = (edge: TrustEdge): boolean =>
        isAmbient(edge) && factsOf(edge).every((fact) => shared.has(fact) || !this.roots.of(fact));
      const edges = graph.edges
        .where(() => true)
        .map(graph.edges.get)
        .filter((edge) => !addsNothing(edge));
      this.rootsByScope.set(key, (roots = new Roots({ ...graph, edges: Edges.of(edges) }, this.holed)));
    }
    return roots;
  }

  /** The graph has no edges from a macro's definition, and no node for a group that no proof can see. */
  holedNodeBehind(start: Definition, roots: Roots): number | undefined {
    // A set's iterator also visits what is added on the way.
    const reached = new Set([start]);
    for (const definition of reached) {
      const node = this.nodesOf(definition).find((each) => roots.of(each));
      if (node !== undefined) return node;
      const { kind } = definition.symbol;
      const calls =
        kind === "macro-rules" || kind === "broadcast-group" ? this.version.calls.innerCallsFrom(definition) : [];
      for (const callee of calls.flatMap(calleesOf)) reached.add(callee);
    }
    return undefined;
  }

  edgesFrom(node: number): TrustEdge[] {
    const { offsets, edges } = adjacencyOf(this.graph, "forward", "any");
    return Array.from(edges.subarray(offsets[node], offsets[node + 1]), this.graph.edges.get);
  }

  /** The sites in an item's code and on the items around it, without the termination waivers that it does not need. */
  sitesCovering(node: number): TrustSite[] {
    const { nodes, sites } = this.graph;
    const scopes = this.edgesFrom(node).filter(({ kind, to }) => kind === "within" && at(nodes, to).kind === "scope");
    const covering = [node, ...scopes.map(({ to }) => to)]
      .flatMap((each) => at(nodes, each).sites)
      .map((site) => at(sites, site));
    return covering.filter(({ weight }) => weight !== "termination" || this.needsWaiver(this.locate(at(nodes, node))));
  }

  /** A scope's waiver of termination counts as a site of each function that needs it. */
  private ownSites(node: number): TrustSite[] {
    const { kind, sites } = at(this.graph.nodes, node);
    if (kind === "function") return this.sitesCovering(node);
    return sites
      .map((site) => at(this.graph.sites, site))
      .filter(({ weight }) => weight !== "termination" || kind === "macro");
  }

  sourceAt(path: string): SourceFile | undefined {
    const file = this.version.codebase.file(path);
    return file && this.version.sourceOf(file);
  }

  locate({ path, start }: { path: string; start: number }): Located | undefined {
    const file = this.sourceAt(path);
    const item = file?.itemAt(start);
    return file && item && { file, item };
  }

  /** Whether Verus would reject a function without its waiver. It checks each `decreases` that is written, even so. */
  needsWaiver(located: Located | undefined): boolean {
    if (located?.item.kind !== "fn") return true;
    const { file, item } = located;
    const needs =
      this.mayDiverge.get(item) ??
      (item.mode === "exec" && (this.hasOpenLoop(file, item) || this.recurses(file, item)));
    this.mayDiverge.set(item, needs);
    return needs;
  }

  private hasOpenLoop(file: SourceFile, item: Item): boolean {
    const calls = [...this.version.callsIn(file, item).values()].flat();
    // The project's own macro may write a loop, and its own iterator may not end.
    const isOwn = ({ kind, name, certain, possible }: (typeof calls)[number]): boolean =>
      (kind === "macro" || (kind === "operator" && name === "next")) && certain.length + possible.length > 0;
    const isEndless = [...parentsIn(file, item)].some(
      ([node, parent]) => node.kind === "range" && !node.to && parent?.kind !== "index",
    );
    const lacksMeasure = file.outline.loops.some(
      ({ owner, keyword, clauses }) =>
        owner === item &&
        (isEndless || file.tokens.tag(keyword) !== "for") &&
        !clauses.some((clause) => clause.keyword === "decreases"),
    );
    return lacksMeasure || calls.some(isOwn);
  }

  private recurses(file: SourceFile, item: Item): boolean {
    const own = this.version.definitionOf(file, item);
    if (!own || hasClause(item, "decreases")) return false;
    const successorsOf = (caller: Definition): Definition[] =>
      this.version.calls.calleesOf(caller, "exec").flatMap(calleesOf);
    return cyclesAmong([own], successorsOf).some((cycle) => cycle.includes(own));
  }
}
