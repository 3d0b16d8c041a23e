/** The trust graph as the page holds it, with the names by which the address refers to its functions and sites. */
import { append } from "../../../common/append.js";
import { Edges } from "../../../features/trust/edges.js";
import { at } from "../../../features/trust/model.js";
import { UNREACHED, adjacencyOf, search } from "../../../features/trust/search.js";
import { labelOf } from "../../../features/trust/wording.js";
import type { PageData, PageNode, PageSite } from "../model.js";
import { unpack } from "../packing.js";

/** Names that outlast most edits to the source, so that a link also works in a later report. */
class Keys<Entry> {
  private readonly entries = new Map<string, Entry>();
  private readonly keys = new Map<Entry, string>();

  /** Namesakes are told apart by their place, and by a number if they share that too. */
  constructor(entries: readonly Entry[], nameOf: (entry: Entry) => string, placeOf: (entry: Entry) => string) {
    const grouped = (all: readonly Entry[], keyOf: (entry: Entry) => string): Map<string, Entry[]> => {
      const groups = new Map<string, Entry[]>();
      for (const entry of all) append(groups, keyOf(entry), entry);
      return groups;
    };
    const byName = grouped(entries, nameOf);
    const isUnique = (entry: Entry): boolean => byName.get(nameOf(entry))?.length === 1;
    for (const [name, group] of grouped(entries, (entry) => (isUnique(entry) ? nameOf(entry) : placeOf(entry)))) {
      group.forEach((entry, index) => {
        const key = index === 0 ? name : `${name}*${index + 1}`;
        this.entries.set(key, entry);
        this.keys.set(entry, key);
      });
    }
  }

  of(entry: Entry): string {
    return this.keys.get(entry) ?? "";
  }

  find(key: string): Entry | undefined {
    return this.entries.get(key);
  }
}

export type Resting = "certain" | "possible" | undefined;

export class PageGraph {
  readonly nodes: readonly PageNode[];
  readonly edges: Edges;
  readonly sites: readonly PageSite[];
  readonly outsideCrates: readonly string[];
  readonly functionKeys: Keys<PageNode>;
  readonly siteKeys: Keys<PageSite>;
  private readonly sourceLines = new Map<string, string>();

  constructor(data: PageData) {
    this.nodes = unpack(data.nodes).map((node, id) => Object.assign(node, { id }));
    this.edges = Edges.of(unpack(data.edges));
    this.sites = unpack(data.sites);
    this.outsideCrates = data.outsideCrates;
    const placeOf = ({ path, line }: PageNode | PageSite): string => `${path}:${line}`;
    const functions = this.nodes.filter(({ kind }) => kind === "function");
    this.functionKeys = new Keys(functions, ({ fullName }) => fullName, placeOf);
    this.siteKeys = new Keys(this.sites, (site) => `${site.kind}:${labelOf(at(this.nodes, site.node))}`, placeOf);
    for (const { path, line, text } of unpack(data.sourceLines)) this.sourceLines.set(`${path}:${line}`, text);
  }

  sourceLine(path: string, line: number): string {
    return this.sourceLines.get(`${path}:${line}`) ?? "";
  }

  /** How each function rests on a site, by the rules that counted the site's reach. */
  restingOn(site: PageSite): (node: PageNode) => Resting {
    const starts = site.trusts ? [site.node] : [];
    const certain = search(adjacencyOf(this, "backward", "certain"), starts).via;
    const any = search(adjacencyOf(this, "backward", "any"), starts).via;
    return ({ id, verified }) => {
      if (!verified || any[id] === UNREACHED) return undefined;
      return certain[id] === UNREACHED ? "possible" : "certain";
    };
  }
}

/** Such as `Stack::push`. The file beside it tells namesakes apart. */
export function shortName(node: PageNode): string {
  const { fullName, name } = node;
  const isPath = labelOf(node) === fullName && fullName.endsWith(name);
  if (!isPath) return labelOf(node);
  const owner = fullName.slice(0, -name.length).split("::").at(-2) ?? "";
  return /^\p{Lu}/u.test(owner) ? `${owner}::${name}` : name;
}
