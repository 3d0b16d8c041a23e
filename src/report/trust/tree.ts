/** One function's assumptions, drawn as a tree. */
import type { Assumptions, Branch } from "../../features/trust/assumptions.js";
import { at, type Status, type TrustAnalysis } from "../../features/trust/model.js";
import { labelOf, placeOfStep, verbOf } from "../../features/trust/wording.js";
import { statementLine } from "../holes/text.js";
import { counted, numeral, printable, type Style } from "../terminal.js";

/** Deeper branches are indented no further and show their depth, so that a long chain takes linear space. */
const MAX_INDENT = 24;

export function statusStyle(style: Style, status: Status): Style {
  const styles = { clean: style.green, holed: style.red, tainted: style.yellow, "possibly-tainted": style.cyan };
  return status === "unverified" ? style.dim : styles[status];
}

export function assumptionLines(
  analysis: TrustAnalysis,
  { root, certain, possible }: Assumptions,
  style: Style,
  showsStatements: boolean,
): string[] {
  const { fullName, path, line } = at(analysis.nodes, root);
  const status = at(analysis.statuses, root);
  const aside = at(analysis.isBroadcastOnly, root) ? ", by broadcast alone" : "";
  const heading = `${style.bold(printable(fullName))} is ${statusStyle(style, status)(status)}${aside}  ${style.dim(printable(`${path}:${line}`))}`;
  if (status === "unverified") return [heading, "Verus does not look at it, so nothing about it is proved."];
  if (status === "clean") return [heading, "It rests on no site that was read."];
  const section = (title: string, tree: readonly Branch[]): string[] => {
    const sites = tree.reduce((sum, { node, isGoal }) => sum + (isGoal ? at(analysis.nodes, node).sites.length : 0), 0);
    const subject =
      sites === 0
        ? "code that was not read"
        : counted(sites, tree === possible && certain.length > 0 ? "more site" : "site");
    return tree.length === 0
      ? []
      : ["", style.bold(`${title} ${subject}`), ...treeLines(analysis, tree, style, showsStatements)];
  };
  return [heading, ...section("It rests on", certain), ...section("It may rest on", possible)];
}

function treeLines(
  { nodes, sites }: TrustAnalysis,
  tree: readonly Branch[],
  style: Style,
  showsStatements: boolean,
): string[] {
  const lastChild = new Map(tree.map(({ parent }, position) => [parent, position]));
  const indents: { text: string; depth: number }[] = [];
  const lines: string[] = [];
  tree.forEach(({ node, edge, parent, isGoal }, position) => {
    const { text, depth } = indents[parent] ?? { text: "", depth: -1 };
    const isLast = lastChild.get(parent) === position;
    const inner = edge && depth < MAX_INDENT ? text + (isLast ? "   " : "│  ") : text;
    indents.push({ text: inner, depth: depth + 1 });
    if (edge) {
      const { path, line } = placeOfStep({ nodes }, edge);
      const place = `${path}:${line}`;
      const level = depth < MAX_INDENT ? "" : `[${numeral(depth + 1)}] `;
      lines.push(
        `${text}${isLast ? "└─" : "├─"} ${level}${verbOf(edge)} ${printable(labelOf(at(nodes, node)))}  ${style.dim(printable(place))}`,
      );
    }
    const own = isGoal ? at(nodes, node).sites : [];
    own.forEach((site, index) => {
      const { kind, message, waiver, path, line, column } = at(sites, site);
      const corner = index === own.length - 1 && !lastChild.has(position) ? "└─" : "├─";
      const description = printable(waiver === undefined ? message : `${message} (waived: ${waiver})`);
      lines.push(
        `${inner}${corner} ${style.red(kind)}: ${description}  ${style.dim(printable(`${path}:${line}:${column}`))}`,
      );
      if (showsStatements)
        lines.push(`${inner}${corner === "└─" ? "  " : "│ "} ${statementLine(at(sites, site), style)}`);
    });
  });
  return lines;
}
