/** The list of functions, beside the chains of the one that is chosen. */
import { assumptionsOf } from "../../../features/trust/assumptions.js";
import { STATUSES, at, type Status } from "../../../features/trust/model.js";
import { adjacencyOf, search } from "../../../features/trust/search.js";
import { labelOf } from "../../../features/trust/wording.js";
import type { PageNode, PageSite } from "../model.js";
import { drawChains } from "./chains.js";
import { button, choice, element, matcher, note, place, searchBox, section, tag } from "./dom.js";
import { shortName, type PageGraph } from "./graph.js";
import { MEANINGS } from "./overview.js";
import { Table, type Column } from "./table.js";

/** What looks clean in the source and is not comes first. */
const ORDER: readonly Status[] = ["tainted", "possibly-tainted", "holed", "clean", "unverified"];

export class Explorer {
  readonly root: HTMLElement;
  private readonly table: Table<number>;
  private readonly panel = element("section", { id: "chains", tabindex: "-1", "aria-label": "Chains" });
  private readonly update = (): void => {
    this.filter();
  };
  private readonly search = searchBox("Filter functions", this.update);
  private readonly status = choice(
    "Status",
    { "": "Every status", ...Object.fromEntries(STATUSES.map((status) => [status, status])) },
    this.update,
  );
  private readonly siteChip = button(
    "",
    () => {
      this.list("");
    },
    { class: "chip", hidden: "" },
  );
  private restingOnSite: ReadonlySet<number> | undefined = undefined;
  private chosen = -1;

  constructor(private readonly graph: PageGraph) {
    const node = (id: number): PageNode => at(graph.nodes, id);
    const rank = (id: number): number => ORDER.indexOf(node(id).status);
    const functions = [...graph.nodes.keys()].filter((id) => node(id).isListed).sort((a, b) => rank(a) - rank(b));
    const columns: Column<number>[] = [
      { title: "Function", key: (id) => shortName(node(id)), cell: (id) => [this.link(id), place(node(id))] },
      { title: "Mode", key: (id) => node(id).mode, cell: (id) => [node(id).mode] },
      { title: "Status", key: rank, cell: (id) => [tag(node(id).status)] },
    ];
    this.chosen = functions[0] ?? -1;
    this.table = new Table("Functions", columns, functions, 10, "Status");
    const controls = element("div", { class: "controls" }, this.search, this.status, this.siteChip);
    this.root = element(
      "div",
      { class: "pair even" },
      section("functions", "Functions", controls, this.table.root),
      this.panel,
    );
    this.draw();
  }

  private link(id: number): HTMLElement {
    const attributes = { class: "link name", "data-node": String(id), "aria-current": String(id === this.chosen) };
    return button(
      shortName(at(this.graph.nodes, id)),
      () => {
        this.open(id);
      },
      attributes,
    );
  }

  private filter(): void {
    const matches = matcher(this.search);
    this.table.filter((id) => {
      const { fullName, path, status } = at(this.graph.nodes, id);
      const isWanted = ["", status].includes(this.status.value) && (this.restingOnSite?.has(id) ?? true);
      return isWanted && matches(`${fullName} ${path}`);
    });
  }

  list(status: Status | "", restingOnSite?: ReadonlySet<number>): void {
    this.restingOnSite = restingOnSite;
    this.siteChip.hidden = !restingOnSite;
    this.status.value = status;
    this.search.value = "";
    this.filter();
    this.search.focus({ preventScroll: true });
    this.root.scrollIntoView({ block: "nearest" });
  }

  listRestingOn({ node, kind, path, line }: PageSite): void {
    const { order } = search(adjacencyOf(this.graph, "backward", "any"), [node]);
    this.siteChip.textContent = `Resting on the ${kind} at ${path}:${line} ✕`;
    this.list("", new Set(order.filter((id) => at(this.graph.nodes, id).verified)));
  }

  open(id: number): void {
    this.chosen = id;
    for (const link of this.root.querySelectorAll<HTMLElement>("[data-node]"))
      link.ariaCurrent = String(link.dataset.node === String(id));
    this.draw();
    this.panel.focus({ preventScroll: true });
    this.panel.scrollIntoView({ block: "nearest" });
  }

  private draw(): void {
    const node = this.graph.nodes[this.chosen];
    if (!node) {
      this.panel.replaceChildren(note("There are no functions."));
      return;
    }
    const trees = node.status === "unverified" ? undefined : assumptionsOf(this.graph, this.chosen);
    const open = (id: number): void => {
      this.open(id);
    };
    this.panel.replaceChildren(
      element("h2", {}, element("code", {}, labelOf(node))),
      element("p", { class: "legend" }, tag(node.status), note(MEANINGS[node.status]), place(node)),
      ...(trees ? drawChains(this.graph, trees.certain, "Rests on", open) : []),
      ...(trees ? drawChains(this.graph, trees.possible, "May rest on", open) : []),
    );
  }
}
