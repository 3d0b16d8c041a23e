/** The graph for Graphviz: only what leads to a site, since the whole of it would be unreadable. */
import type { TrustEdge } from "../../features/trust/edges.js";
import { at, type Status, type TrustNode } from "../../features/trust/model.js";
import { adjacencyOf, search } from "../../features/trust/search.js";
import { labelOf } from "../../features/trust/wording.js";
import { asLines, printable } from "../terminal.js";
import type { TrustReport } from "./report.js";

const FILLS: Record<Status, string> = {
  clean: "#d3f0d3",
  holed: "#f4a9a8",
  tainted: "#fbd9a5",
  "possibly-tainted": "#fdf6cf",
  unverified: "#e4e4e4",
};

export function trustDot(report: TrustReport): string {
  const { nodes, sites, statuses } = report.analysis;
  const { shown, edges } = selection(report);
  const nodeLines = shown.map((id) => {
    const node = at(nodes, id);
    const kinds = node.sites
      .map((site) => at(sites, site))
      .map(({ kind, waiver }) => (waiver === undefined ? kind : `${kind} (waived)`));
    const label = [labelOf(node), ...new Set(kinds)].map(escaped).join("\\n");
    const tooltip = node.path === "" ? "" : `, tooltip="${escaped(`${node.path}:${node.line}`)}"`;
    return `  n${id} [label="${label}", shape=${shapeOf(node)}, fillcolor="${FILLS[at(statuses, id)]}"${tooltip}];`;
  });
  const edgeLines = edges.map(({ from, to, certain }) => `  n${from} -> n${to}${certain ? "" : " [style=dashed]"};`);
  return asLines([
    "digraph trust {",
    "  rankdir=LR;",
    '  node [style=filled, fontname="monospace"];',
    ...nodeLines,
    ...edgeLines,
    "}",
  ]);
}

function selection({ analysis, assumptions }: TrustReport): { shown: number[]; edges: TrustEdge[] } {
  if (assumptions) {
    const branches = [...assumptions.certain, ...assumptions.possible];
    const taken = branches.flatMap(({ edge }) => edge ?? []);
    return {
      shown: [...new Set([assumptions.root, ...branches.map(({ node }) => node)])],
      edges: [...new Map(taken.map((edge) => [`${edge.from} ${edge.to}`, edge])).values()],
    };
  }
  const { nodes, edges, nextEdges, functions } = analysis;
  const matters = (id: number): boolean =>
    at(nextEdges, id) >= 0 || at(nodes, id).sites.length > 0 || at(nodes, id).kind === "unread";
  const starts = functions.filter((id) => at(nodes, id).verified);
  const shown = new Set(search(adjacencyOf(analysis, "forward", "any"), starts).order.filter(matters));
  return { shown: [...shown], edges: edges.where((from, to) => shown.has(from) && shown.has(to)).map(edges.get) };
}

function shapeOf({ kind }: TrustNode): string {
  if (kind === "function") return "box";
  return kind === "choice" ? "diamond" : "ellipse";
}

/** Graphviz reads backslash escapes and character entities inside a quoted string. */
function escaped(text: string): string {
  return printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
}
