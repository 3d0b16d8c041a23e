/** Draws a tree of shortest chains: a row for each step, joined by arrows that are dashed where a call is only possible. */
import type { Branch } from "../../../features/trust/assumptions.js";
import { at } from "../../../features/trust/model.js";
import { labelOf, verbOf } from "../../../features/trust/wording.js";
import { button, counted, element, note, numeral, place, type Child } from "./dom.js";
import { shortName, type PageGraph } from "./graph.js";

const ROW_HEIGHT = 34;
const INDENT = 30;
const FIRST_ROWS = 60;
/** A longer stretch with no fork and no site is folded. */
const LONGEST_RUN = 8;

interface Row {
  /** The position of the row that its arrow comes from, or -1. */
  readonly parent: number;
  readonly depth: number;
  readonly isCertain: boolean;
  readonly content: () => Child[];
}

export function drawChains(
  graph: PageGraph,
  tree: readonly Branch[],
  verb: string,
  open: (node: number) => void,
): HTMLElement[] {
  if (tree.length === 0) return [];
  const sites = tree.reduce((sum, { node, isGoal }) => sum + (isGoal ? at(graph.nodes, node).sites.length : 0), 0);
  const canvas = element("div", { class: "chain scroller", tabindex: "-1" });
  let [limit, folds] = [FIRST_ROWS, true];
  const redraw = (): void => {
    const rows = rowsOf(graph, tree, open, folds ? unfold : undefined);
    canvas.replaceChildren(drawRows(rows.slice(0, limit)));
    more.hidden = rows.length <= limit;
    more.textContent = `Show more (${numeral(rows.length - limit)} left)`;
  };
  const unfold = (): void => {
    folds = false;
    redraw();
    canvas.focus({ preventScroll: true });
  };
  const more = button("", () => {
    limit *= 3;
    redraw();
    if (more.hidden) canvas.focus({ preventScroll: true });
  });
  redraw();
  return [
    element("h3", {}, `${verb} ${sites === 0 ? "code that was not read" : counted(sites, "site")}`),
    canvas,
    more,
  ];
}

function rowsOf(
  graph: PageGraph,
  tree: readonly Branch[],
  open: (node: number) => void,
  unfold: (() => void) | undefined,
): Row[] {
  const childCounts = new Map<number, number>();
  for (const { parent } of tree) childCounts.set(parent, (childCounts.get(parent) ?? 0) + 1);
  const isPlain = (position: number): boolean => childCounts.get(position) === 1 && !at(tree, position).isGoal;
  const rows: Row[] = [];
  const add = (parent: number, isCertain: boolean, content: Row["content"]): number =>
    rows.push({ parent, depth: (rows[parent]?.depth ?? -1) + 1, isCertain, content }) - 1;
  const rowOfBranch: number[] = [];
  let run = 0;
  let folded: Branch[] = [];
  tree.forEach((branch, position) => {
    let parent = rowOfBranch[branch.parent] ?? -1;
    run = isPlain(position) ? run + 1 : 0;
    if (unfold && run > LONGEST_RUN) {
      folded.push(branch);
      rowOfBranch.push(parent);
      return;
    }
    if (unfold && folded.length > 0) {
      const label = `${counted(folded.length, "more step")}…`;
      parent = add(
        parent,
        folded.every(({ edge }) => edge?.certain),
        () => [button(label, unfold, { class: "link" })],
      );
      folded = [];
    }
    const row = add(parent, branch.edge?.certain ?? true, () => stepContent(graph, branch, open));
    rowOfBranch.push(row);
    for (const site of branch.isGoal ? at(graph.nodes, branch.node).sites : [])
      add(row, true, () => siteContent(graph, site));
  });
  return rows;
}

function stepContent({ nodes }: PageGraph, { node: id, edge }: Branch, open: (node: number) => void): Child[] {
  const node = at(nodes, id);
  const attributes = { class: "step", "data-tone": node.status, title: labelOf(node) };
  const label = shortName(node);
  const box =
    edge && node.kind === "function"
      ? button(
          label,
          () => {
            open(id);
          },
          attributes,
        )
      : element("span", attributes, label);
  if (!edge) return [box];
  const where = edge.kind === "candidate" ? node : { path: at(nodes, edge.from).path, line: edge.line };
  return [note(verbOf(edge)), box, place(where)];
}

function siteContent({ sites }: PageGraph, id: number): Child[] {
  const site = at(sites, id);
  const box = element("span", { class: "step site", title: [site.message, ...site.excerpt].join("\n") }, site.kind);
  return [
    box,
    place(site),
    site.waiver !== undefined && element("span", { class: "note", title: site.waiver }, "(waived)"),
  ];
}

function svg(name: string, attributes: Record<string, string>): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  return made;
}

function drawRows(rows: readonly Row[]): HTMLElement {
  const arrows = svg("svg", { "aria-hidden": "true" });
  const list = element("ul");
  rows.forEach(({ parent, depth, isCertain, content }, position) => {
    const item = element("li", { "aria-level": String(depth + 1) }, ...content());
    item.style.height = `${ROW_HEIGHT}px`;
    item.style.paddingLeft = `${depth * INDENT}px`;
    list.append(item);
    if (parent < 0) return;
    const [left, tip] = [(depth - 1) * INDENT + 10, depth * INDENT - 4];
    const [top, middle] = [(parent + 1) * ROW_HEIGHT - 4, (position + 0.5) * ROW_HEIGHT];
    arrows.append(
      svg("path", { d: `M${left} ${top}V${middle - 6}q0 6 6 6H${tip}`, class: isCertain ? "" : "possible" }),
      svg("path", { d: `M${tip - 4} ${middle - 4}l4 4l-4 4` }),
    );
  });
  return element("div", {}, arrows, list);
}
