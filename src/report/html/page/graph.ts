import { Edges } from "../../../features/trust/edges.js";
import type { TrustGraph } from "../../../features/trust/model.js";
import { labelOf } from "../../../features/trust/wording.js";
import type { PageData, PageNode, PageSite } from "../model.js";
import { unpack } from "../packing.js";

export interface PageGraph extends TrustGraph {
  readonly nodes: readonly PageNode[];
  readonly sites: readonly PageSite[];
}

/** Such as `Stack::push`. The file beside it tells namesakes apart. */
export function shortName(node: PageNode): string {
  const { fullName, name } = node;
  const isPath = labelOf(node) === fullName && fullName.endsWith(name);
  if (!isPath) return labelOf(node);
  const owner = fullName.slice(0, -name.length).split("::").at(-2) ?? "";
  return /^\p{Lu}/u.test(owner) ? `${owner}::${name}` : name;
}

export function graphOf({ nodes, edges, sites, outsideCrates }: PageData): PageGraph {
  return { nodes: unpack(nodes), edges: Edges.of(unpack(edges)), sites: unpack(sites), outsideCrates };
}
