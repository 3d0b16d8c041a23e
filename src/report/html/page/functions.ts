/** The table of functions. */
import { STATUSES, type Status } from "../../../features/trust/model.js";
import type { PageNode } from "../model.js";
import { address, type Changes } from "./address.js";
import { chip, choiceFilter, folderFilter, optionsOf, switcher, type Filter } from "./controls.js";
import { breakable, element, goTo, link, numeral, place, section, tag } from "./dom.js";
import { shortName, type PageGraph } from "./graph.js";
import { table, type Column } from "./table.js";

/** What looks clean in the source and is not comes first. */
const ORDER: readonly Status[] = ["tainted", "possibly-tainted", "holed", "clean", "unverified"];

export function showChains(graph: PageGraph, node: PageNode, changes: Changes = {}): void {
  address.set({ function: graph.functionKeys.of(node), ...changes });
  goTo("chains");
}

export function functionLink(graph: PageGraph, node: PageNode, label: string, changes: Changes = {}): HTMLElement {
  const choose = (): void => {
    showChains(graph, node, changes);
  };
  return link(breakable(label), choose, { class: "link name", "data-node": String(node.id) });
}

/** Keeps the functions that certainly rest on the chosen site, or else those that only may. */
function siteFilter(graph: PageGraph, functions: readonly PageNode[]): Filter<PageNode> {
  const describe = (key: string): string => {
    const site = graph.siteKeys.find(key);
    return site ? `the ${site.kind} at ${site.path}:${site.line}` : `${key}, which is no site of this report`;
  };
  const restingNow = (): ((node: PageNode) => string | undefined) => {
    const site = graph.siteKeys.find(address.get("site"));
    return site ? graph.restingOn(site) : () => undefined;
  };
  const labels = (): Record<string, string> => {
    const resting = functions.map(restingNow());
    const count = (wanted: string): string => numeral(resting.filter((each) => each === wanted).length);
    return { "": `Certainly: ${count("certain")}`, possible: `Only possibly: ${count("possible")}` };
  };
  const control = element(
    "div",
    { class: "resting" },
    chip("site", (key) => `Resting on ${describe(key)}`),
    switcher("resting", "How they rest on the site", labels, ["site"]),
  );
  address.resetWith("resting", ["site"]);
  address.watch(["site"], () => {
    control.hidden = address.get("site") === "";
  });
  return {
    off: { site: "", resting: "" },
    control,
    current() {
      if (address.get("site") === "") return undefined;
      const wanted = address.get("resting") === "possible" ? "possible" : "certain";
      const resting = restingNow();
      return {
        description: `${wanted === "certain" ? "Certainly" : "Only possibly"} resting on ${describe(address.get("site"))}`,
        keeps: (node) => resting(node) === wanted,
      };
    },
  };
}

export function functionsSection(graph: PageGraph): HTMLElement {
  const rows = graph.nodes.filter(({ isListed }) => isListed);
  const columns: Column<PageNode>[] = [
    { title: "Function", key: shortName, cell: (node) => [functionLink(graph, node, shortName(node)), place(node)] },
    { title: "Mode", key: ({ mode }) => mode, cell: ({ mode }) => [mode] },
    { title: "Status", key: ({ status }) => ORDER.indexOf(status), cell: ({ status }) => [tag(status)] },
  ];
  const root = section("functions", "Functions");
  const markChosen = (): void => {
    const chosen = String(graph.functionKeys.find(address.get("function"))?.id);
    for (const name of root.querySelectorAll<HTMLElement>("[data-node]"))
      name.ariaCurrent = String(name.dataset.node === chosen);
  };
  root.append(
    table<PageNode>({
      noun: "function",
      columns,
      rows,
      sortedBy: "Status",
      pageSize: 10,
      isLeftOffPaper: true,
      whyEmpty: "The code that was read has no function.",
      search: { textOf: ({ fullName, path, line }) => `${fullName} ${path}:${line}`, nameOf: (node) => node.fullName },
      filters: [
        choiceFilter("status", "Status", optionsOf("Every status", STATUSES), (node, status) => node.status === status),
        folderFilter(),
        siteFilter(graph, rows),
      ],
      onDraw: markChosen,
    }),
  );
  address.watch(["function"], markChosen);
  return root;
}
