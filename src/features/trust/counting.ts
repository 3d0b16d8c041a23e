/** Which sites a run counts. The others stay in the graph, and nothing rests on them. */
import type { Codebase } from "../../semantic/codebase.js";
import { resolverOf } from "../../semantic/names/resolver.js";
import type { SiteKind, Weight } from "../holes/site.js";
import { at, type TrustGraph, type TrustSite } from "./model.js";

export interface Counting {
  /** Without a list, all count. */
  readonly weights?: readonly Weight[] | undefined;
  readonly kinds?: readonly SiteKind[] | undefined;
  /** Crates whose sites do not count, as source code names them. */
  readonly accepted?: readonly string[] | undefined;
}

/** The crates that compile a file. A package's name stands for all of its targets, and for its manifest. */
export function cratesOf(codebase: Codebase, path: string): string[] {
  const file = codebase.file(path);
  const cargo = file ? file.cargo : codebase.packages.find(({ manifestPath }) => manifestPath === path);
  if (!file) return cargo ? [cargo.crateName] : [];
  const crates = codebase
    .shared(resolverOf)
    .tree.modulesOf(file)
    .map(({ crate }) => crate.host ?? crate);
  return crates.map((crate) => crate.cargo?.crateName ?? crate.name);
}

export function withSitesCounted(
  codebase: Codebase,
  graph: TrustGraph,
  { weights, kinds, accepted = [] }: Counting,
): TrustGraph {
  if (!weights && !kinds && accepted.length === 0) return graph;
  const counts = ({ weight, kind, path }: TrustSite): boolean => {
    // A file that several crates compile is accepted only if all of them are.
    const crates = accepted.length > 0 ? cratesOf(codebase, path) : [];
    const isAccepted = crates.length > 0 && crates.every((name) => accepted.includes(name));
    return !isAccepted && (weights?.includes(weight) ?? true) && (kinds?.includes(kind) ?? true);
  };
  const isCounted = graph.sites.map(counts);
  return {
    ...graph,
    nodes: graph.nodes.map((node) =>
      node.sites.length === 0 ? node : { ...node, sites: node.sites.filter((site) => at(isCounted, site)) },
    ),
    sites: graph.sites.map((site, id) => (at(isCounted, id) ? site : { ...site, trusts: false })),
    outsideCrates: graph.outsideCrates.filter((name) => !accepted.includes(name)),
  };
}
