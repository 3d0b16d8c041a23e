/** Draws a tree of shortest chains: a row for each step, joined by lines that are dashed where a call is only possible. */
import type { Branch } from "../../../features/trust/assumptions.js";
import { at } from "../../../features/trust/model.js";
import { placeOfStep, verbOf } from "../../../features/trust/wording.js";
import type { PageSite } from "../model.js";
import { address } from "./address.js";
import { guidesOf, rowsOf, type Guides, type Row } from "./chain-rows.js";
import { breakable, button, counted, element, fill, link, note, numeral, place, type Child } from "./dom.js";
import { showChains } from "./functions.js";
import { shortName, type PageGraph } from "./graph.js";
import { siteDetail } from "./site-detail.js";

const FIRST_ROWS = 60;

export interface Chains {
  readonly graph: PageGraph;
  readonly tree: readonly Branch[];
  readonly sitesAt: (branch: Branch) => PageSite[];
  /** The sites whose statement and source are shown. */
  readonly openSites: Set<PageSite>;
}

export function drawChains(chains: Chains): HTMLElement {
  const root = element("div", { class: "chain" });
  let limit = address.isPrinting ? Infinity : FIRST_ROWS;
  let folds = !address.isPrinting;
  /** The control that asks for more rows is replaced by them, so the focus goes to the row `focused`. */
  const draw = (focused?: (rows: readonly Row[]) => number): void => {
    const rows = rowsOf(chains.tree, chains.sitesAt, folds);
    const position = focused?.(rows) ?? -1;
    limit = Math.max(limit, position + 1);
    const known = new Map<Row, Guides>();
    const list = element("ul");
    for (const row of rows.slice(0, limit)) {
      const guides = guidesOf(row, known);
      known.set(row, guides);
      list.append(drawRow(chains, row, guides, unfold));
    }
    fill(root, list, rows.length > limit && button(`Show more (${numeral(rows.length - limit)} left)`, showMore));
    const item = list.children[position];
    if (!(item instanceof HTMLElement)) return;
    item.tabIndex = -1;
    item.focus();
  };
  const showMore = (): void => {
    const first = limit;
    limit *= 3;
    draw(() => first);
  };
  const unfold = ({ parent }: Row): void => {
    const above = parent?.content.kind === "step" ? parent.content.branch : undefined;
    folds = false;
    draw((rows) => rows.findIndex(({ content }) => content.kind === "step" && content.branch === above) + 1);
  };
  draw();
  return root;
}

function drawRow(chains: Chains, row: Row, { levels, entry }: Guides, unfold: (row: Row) => void): HTMLElement {
  const { graph } = chains;
  const { content } = row;
  const lines = levels.map((goesOn, level) => {
    const turns = entry === "turn" && level === levels.length - 1;
    return element("i", { class: `${goesOn ? "through" : ""} ${turns ? "turn" : ""}` });
  });
  const tone = content.kind === "step" ? at(graph.nodes, content.branch.node).status : content.kind;
  const exit = row.children.every(({ isCertain }) => !isCertain) ? "parent doubtful" : "parent";
  const joint = `joint ${entry === "straight" ? entry : ""} ${row.children.length > 0 ? exit : ""}`;
  const text = element("div");
  const line = element("div", { class: "row" }, ...lines, element("i", { class: joint, "data-tone": tone }), text);
  const item = element("li", { class: row.isCertain ? "" : "possible", "aria-level": String(levels.length + 1) }, line);
  const above = entry === "none" ? row.parent?.content : undefined;
  // With no line to follow, the row names the step that it hangs from.
  const from = above?.kind === "step" && note(`${shortName(at(graph.nodes, above.branch.node))}:`);
  if (content.kind === "step") fill(text, from, ...stepContent(graph, content.branch));
  else if (content.kind === "site") fill(text, from, ...siteContent(chains, content.site, item));
  else {
    const open = (): void => {
      unfold(row);
    };
    fill(text, link(`${counted(content.steps, "more step")}…`, open));
  }
  return item;
}

function stepContent(graph: PageGraph, { node: id, edge }: Branch): Child[] {
  const node = at(graph.nodes, id);
  const attributes = { class: "step", "data-tone": node.status };
  const label = shortName(node);
  if (!edge) return [element("span", attributes, breakable(label))];
  const choose = (): void => {
    showChains(graph, node);
  };
  const box =
    node.kind === "function"
      ? link(breakable(label), choose, attributes)
      : element("span", attributes, breakable(label));
  return [note(verbOf(edge)), box, place(placeOfStep(graph, edge))];
}

/** The site's statement and source open at the end of `item`. */
function siteContent({ graph, openSites }: Chains, site: PageSite, item: HTMLElement): Child[] {
  const detail = element("div", { class: "detail stack" });
  const show = (): void => {
    const isOpen = openSites.has(site);
    box.ariaExpanded = String(isOpen);
    detail.hidden = !isOpen;
    fill(detail, ...(isOpen ? siteDetail(graph, site, true) : []));
  };
  const toggle = (): void => {
    if (!openSites.delete(site)) openSites.add(site);
    show();
    // A detail that is taller than the window is read from its start.
    item.scrollIntoView({ block: item.offsetHeight > innerHeight ? "start" : "nearest" });
  };
  const box = link(site.kind, toggle, { class: "step site" });
  item.append(detail);
  show();
  return [box, note(site.weight + (site.waiver === undefined ? "" : ", waived")), place(site)];
}
