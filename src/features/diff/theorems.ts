/** What changed about the listed theorems: their statements, the definitions under those, and what they rest on. */
import { dependenciesOf } from "../../semantic/dependencies.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { itemOf, sourceOf } from "../../semantic/sources.js";
import { statementOf, type Statement } from "../holes/statement.js";
import { functionsOf, trustGraphOf } from "../trust/graph.js";
import { at, type TrustGraph } from "../trust/model.js";
import { functionsNamed } from "../trust/naming.js";
import { UNREACHED, adjacencyOf, search } from "../trust/search.js";
import { alterationsOf } from "./definitions.js";
import { causeOfDeparture } from "./departures.js";
import { groupedBy } from "./leftovers.js";
import type { Matching } from "./matching.js";
import type { Reached, TheoremChange } from "./model.js";
import { claimsLess, clausesOf, isSame } from "./renames.js";
import type { Side, Site } from "./side.js";
import type { SitePairs } from "./site-pairs.js";
import { WordingReader } from "./wording.js";

const NOTHING_UNDER = { clauses: [], definitions: [], gained: [], lost: [], altered: [] };

/** Relates one version's trust graph, whose places are in the written text, to its definitions and sites. */
class GraphView {
  private readonly graph: TrustGraph;
  /** By node. */
  private readonly functions: readonly Definition[];
  private readonly nodes: Map<Definition, number>;
  private readonly sites: Map<string, Site[]>;

  constructor(private readonly side: Side) {
    this.graph = side.written.shared(trustGraphOf);
    this.functions = functionsOf(side.codebase);
    this.nodes = new Map(this.functions.map((definition, node) => [definition, node]));
    this.sites = groupedBy(side.sites, (site) => placeKey(side.describe(site)));
  }

  named(patterns: readonly string[]): Definition[] {
    return patterns
      .flatMap((pattern) => functionsNamed(this.graph, pattern))
      .flatMap((node) => this.functions[node] ?? [])
      .filter(({ file }) => this.side.isTarget(file.path));
  }

  /** For each site that the function rests on, whether that is certain. */
  sitesUnder(definition: Definition): Map<Site, boolean> {
    const { graph } = this;
    const node = this.nodes.get(definition);
    const starts = node === undefined ? [] : [node];
    const certain = search(adjacencyOf(graph, "forward", "certain"), starts).via;
    const reached = search(adjacencyOf(graph, "forward", "any"), starts).order.flatMap((each) =>
      at(graph.nodes, each)
        .sites.flatMap((site) => this.sites.get(placeKey(at(graph.sites, site))) ?? [])
        .map((site) => [site, certain[each] !== UNREACHED] as const),
    );
    return new Map(reached);
  }
}

function placeKey({ path, start, kind }: Pick<Reached, "path" | "start" | "kind">): string {
  return `${start} ${kind} ${path}`;
}

function statementAt(definition: Definition): Statement | undefined {
  const item = itemOf(definition);
  return item && statementOf(sourceOf(definition.file), { source: { kind: "contract", item }, token: item.first });
}

export interface TheoremChanges {
  readonly changes: TheoremChange[];
  /** The patterns that name no function in either version. */
  readonly unmatched: string[];
}

/** `grown` are the sites of the new version that stay, but may claim more. */
export function theoremChanges(
  matching: Matching,
  pairs: SitePairs,
  patterns: readonly string[],
  grown: ReadonlySet<Site>,
): TheoremChanges {
  if (patterns.length === 0) return { changes: [], unmatched: [] };
  const { before, after, renames } = matching;
  const [oldView, newView] = [new GraphView(before), new GraphView(after)];
  const oldTheorems = oldView.named(patterns);
  const theorems = new Set([...newView.named(patterns), ...oldTheorems.flatMap((old) => matching.newOf(old) ?? [])]);
  const entryOf = (side: Side, definition: Definition): Omit<TheoremChange, "change" | "grows"> => ({
    ...side.locationOf(definition),
    item: side.nameOf(definition),
    ...NOTHING_UNDER,
  });
  const changes: TheoremChange[] = [...new Set(oldTheorems)]
    .filter((old) => !matching.newOf(old))
    .map((old) => ({ ...entryOf(before, old), change: "removed", before: statementAt(old), grows: true }));
  const subjects = [...theorems].flatMap((now) => {
    const old = matching.oldOf(now);
    if (!old) {
      const gained = describeAll(after, [...newView.sitesUnder(now)]);
      changes.push({ ...entryOf(after, now), change: "added", after: statementAt(now), gained, grows: false });
      return [];
    }
    const [was, is] = [new WordingReader(before.codebase, old), new WordingReader(after.codebase, now)];
    const difference = renames.compare(was.meaning, is.meaning);
    const namedBefore = isSame(difference) ? [before.codebase.shared(dependenciesOf).of(old)] : undefined;
    return { old, owner: now, difference, named: [after.codebase.shared(dependenciesOf).of(now)], namedBefore };
  });
  const alterations = alterationsOf(matching, subjects);
  for (const subject of subjects) {
    const { old, owner: now, difference } = subject;
    const [olds, news] = [oldView.sitesUnder(old), newView.sitesUnder(now)];
    const isAmong = (site: Site, others: ReadonlyMap<Site, boolean>): boolean =>
      others.has(pairs.counterpartOf(site) ?? site);
    const under = {
      clauses: clausesOf(difference),
      definitions: alterations.filter((each) => each.subjects.has(subject)).map(({ definition }) => definition),
      gained: describeAll(
        after,
        [...news].filter(([site]) => !isAmong(site, olds)),
      ),
      lost: describeAll(
        before,
        [...olds].filter(([site]) => !isAmong(site, news)),
      ),
      altered: describeAll(
        after,
        [...news].filter(([site]) => grown.has(site) && isAmong(site, olds)),
      ),
    };
    const hasLeft = causeOfDeparture(matching, old, now) !== undefined;
    // A theorem is safe in the opposite direction to an assumption: when the new one implies the old.
    const isWeaker = !claimsLess({ lost: difference.gained, gained: difference.lost });
    const grows = hasLeft || isWeaker || under.definitions.length + under.gained.length + under.altered.length > 0;
    if (!grows && isSame(difference) && under.lost.length === 0) continue;
    const change = hasLeft ? "unverified" : isSame(difference) ? "changed" : "restated";
    const statements = { before: statementAt(old), after: statementAt(now) };
    changes.push({ ...entryOf(after, now), ...under, ...statements, ...(hasLeft ? { lost: [] } : {}), change, grows });
  }
  const matches = (pattern: string): boolean => [oldView, newView].some((view) => view.named([pattern]).length > 0);
  return { changes, unmatched: patterns.filter((pattern) => !matches(pattern)) };
}

function describeAll(side: Side, sites: readonly (readonly [Site, boolean])[]): Reached[] {
  return sites
    .map(([site, certain]) => ({ ...side.describe(site), certain }))
    .sort((a, b) => Number(b.certain) - Number(a.certain));
}
