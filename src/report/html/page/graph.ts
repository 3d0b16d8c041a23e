import type { TrustGraph } from "../../../analysis/trust/model.js";
import type { PageData, PageNode, PageSite } from "../model.js";
import { unpack } from "../packing.js";

export interface PageGraph extends TrustGraph {
  readonly nodes: readonly PageNode[];
  readonly sites: readonly PageSite[];
}

export function graphOf({ nodes, edges, sites, outsideCrates }: PageData): PageGraph {
  return { nodes: unpack(nodes), edges: unpack(edges), sites: unpack(sites), outsideCrates };
}
