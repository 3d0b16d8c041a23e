/** One function's verdict, or one site, as an editor shows it. */
import type { SiteRecord } from "../../features/holes/records.js";
import type { TrustEdge } from "../../features/trust/edges.js";
import { at, type Reach, type TrustGraph } from "../../features/trust/model.js";
import { chainsFrom, type ForwardChains } from "../../features/trust/search.js";
import type { Verdict } from "../../features/trust/verdict.js";
import { labelOf, verbOf } from "../../features/trust/wording.js";
import { statementLines } from "../audit/statement.js";
import { markdownBlock, markdownCode, markdownText } from "../tables.js";
import { counted } from "../terminal.js";

/** Editors cut off a longer hover. */
const MOST_CHAINS = 50;
const MOST_STEPS = 12;
const LONGEST_STATEMENT = 100;

/** Such as `tainted: rests on 2 sites, and may on 1 more`. */
export function verdictSummary(verdict: Verdict): string {
  return `${verdict.status}: ${groundsOf(verdict)}`;
}

function groundsOf({ status, certain, possible, unread, isHalfTyped }: Verdict): string {
  if (status === "unverified") return "Verus does not check it";
  if (status === "clean") return "rests on 0 sites";
  const doubt = isHalfTyped ? "this file has a syntax error" : "may reach unread code";
  const perhaps =
    certain.length > 0 ? `possibly ${possible.length} more` : `may rest on ${counted(possible.length, "site")}`;
  return [
    ...(certain.length > 0 ? [`rests on ${counted(certain.length, "site")}`] : []),
    ...(possible.length > 0 ? [perhaps] : []),
    ...(isHalfTyped || unread.length > 0 ? [doubt] : []),
  ].join(", ");
}

export function verdictMarkdown(graph: TrustGraph, verdict: Verdict, uriOf: (path: string) => string): string {
  const { nodes, sites, outsideCrates } = graph;
  const { node: root, status, certain, possible, unread } = verdict;
  const link = (text: string, { path, line }: { path: string; line: number }): string =>
    `[${markdownCode(text)}](${uriOf(path).replaceAll("(", "%28").replaceAll(")", "%29")}#L${line})`;
  const step = (edge: TrustEdge): string => {
    const target = at(nodes, edge.to);
    const label = labelOf(target);
    return `${verbOf(edge)} ${target.path === "" ? markdownCode(label) : link(label, target)}`;
  };
  const chainLine = (chains: ForwardChains, goal: number): string[] => {
    const edges = chains.chainTo(goal);
    const steps = [...edges.map(step), ...(edges.at(-1)?.to === goal ? [] : ["…"])];
    return goal === root ? [] : [steps.join(", which ")];
  };
  const sure = chainsFrom(graph, root, "certain", MOST_STEPS);
  const any = chainsFrom(graph, root, "any", MOST_STEPS);
  const goals = [...certain, ...possible];
  const entries = goals.slice(0, MOST_CHAINS).map((index) => {
    const site = at(sites, index);
    const isCertain = sure.has(site.node);
    const head = `${isCertain ? "" : "possibly "}**${site.kind}** at ${link(`${site.path}:${site.line}`, site)}`;
    const lines = [`${head}: ${markdownCode(shortened(site.statement.text))}`];
    return [...lines, ...chainLine(isCertain ? sure : any, site.node)];
  });
  for (const goal of unread.slice(0, MOST_CHAINS - entries.length)) entries.push(chainLine(any, goal));
  const name = markdownCode(at(nodes, root).fullName);
  const more = goals.length + unread.length - entries.length;
  const outside = status === "unverified" ? [] : outsideCrates.map(markdownCode);
  return [
    `${name} is **${status}**: ${groundsOf(verdict)}`,
    entries.map((lines) => `- ${lines.join("  \n  ")}`).join("\n"),
    more > 0 ? `And ${more} more, which \`proofsweep trust --of\` lists.` : "",
    outside.length > 0 ? `Not read: ${outside.join(", ")}` : "",
  ]
    .filter((paragraph) => paragraph !== "")
    .join("\n\n");
}

function shortened(text: string): string {
  const characters = Array.from(text);
  return characters.length > LONGEST_STATEMENT ? `${characters.slice(0, LONGEST_STATEMENT - 1).join("")}…` : text;
}

/** A use of a macro has no reach of its own: that belongs to the site in the macro's definition. */
export function siteMarkdown({ kind, weight, message, statement, waiver, trusts }: SiteRecord, reach?: Reach): string {
  return [
    `**${kind}** (${weight}): ${withCodeSpans(message)}`,
    markdownBlock("rust", statementLines(statement)).join("\n"),
    ...(reach && trusts ? [reachSentence(reach)] : []),
    ...(waiver === undefined ? [] : [`Waived: ${markdownText(waiver)}`]),
  ].join("\n\n");
}

function reachSentence({ certain, possible, isEstimate }: Reach): string {
  const sure = `${isEstimate ? "about " : ""}${counted(certain, "function")} in this crate ${certain === 1 ? "rests" : "rest"} on it`;
  return `Reach: ${sure}${possible > 0 ? `, and ${possible} more may` : ""}.`;
}

/** A message quotes code between backticks, and the rest of it must not be read as markup. */
function withCodeSpans(message: string): string {
  return message
    .split("`")
    .map((part, index) => (index % 2 === 0 || part === "" ? markdownText(part) : markdownCode(part)))
    .join("");
}
