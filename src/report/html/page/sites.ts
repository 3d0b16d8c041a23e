/** The table of sites. */
import { WEIGHTS } from "../../../features/holes/site.js";
import { at } from "../../../features/trust/model.js";
import type { PageSite } from "../model.js";
import { address } from "./address.js";
import { choiceFilter, folderFilter, optionsOf } from "./controls.js";
import { code, element, goTo, link, note, numeral, place, remark, section, tag, type Child } from "./dom.js";
import { functionLink } from "./functions.js";
import type { PageGraph } from "./graph.js";
import { WEIGHT_MEANINGS, siteDetail } from "./site-detail.js";
import { table, type Column } from "./table.js";

const WEIGHT_OPTIONS = {
  "": "Sites that trust something",
  claim: "Claims",
  unchecked: "Unchecked code",
  termination: "Termination",
  none: "Sites that trust nothing",
  all: "All sites",
};

function reachCell(graph: PageGraph, site: PageSite): Child[] {
  if (!site.trusts) return [note("none")];
  const about = site.isEstimate ? "~" : "";
  const list = (resting: string) => (): void => {
    // Any other filter would make the list shorter than the reach.
    address.set({
      site: graph.siteKeys.of(site),
      resting,
      chains: "",
      function: "",
      functions: "",
      status: "",
      folder: "",
    });
    goTo("functions");
  };
  const certain = about + numeral(site.certain);
  return [
    link(certain, list(""), { class: "link reach", "aria-label": `Reach ${certain}: list the functions` }),
    site.broadcastOnly > 0 && note(`(${about}${numeral(site.broadcastOnly)} by broadcast)`),
    site.possible > 0 &&
      link(`+${about}${numeral(site.possible)} possibly`, list("possible"), { class: "link possibly" }),
  ];
}

export function ownerCell(graph: PageGraph, site: PageSite): Child[] {
  const node = at(graph.nodes, site.node);
  const name = site.item === "" ? node.name : site.item;
  return [node.kind === "function" ? functionLink(graph, node, name, { site: "" }) : code(name), place(site)];
}

export function siteText({ kind, item, path, line, waiver = "", statement }: PageSite): string {
  return `${kind} ${item} ${path}:${line} ${waiver} ${statement}`;
}

export function sitesSection(graph: PageGraph): HTMLElement {
  const rows = graph.sites.filter(({ isListed }) => isListed);
  rows.sort((a, b) => b.certain - a.certain || b.possible - a.possible);
  const columns: Column<PageSite>[] = [
    {
      title: "Reach",
      isCount: true,
      key: (site) => (site.trusts ? site.certain : -1),
      cell: (site) => reachCell(graph, site),
    },
    { title: "Weight", key: ({ weight }) => WEIGHTS.indexOf(weight), cell: ({ weight }) => [tag(weight)] },
    { title: "Kind", key: ({ kind }) => kind, cell: ({ kind }) => [element("span", { class: "kind" }, kind)] },
    { title: "Where", key: ({ path, line }) => `${path}:${line}`, cell: (site) => ownerCell(graph, site) },
    { title: "What it assumes", cell: (site) => siteDetail(graph, site) },
  ];
  const kinds = optionsOf("Every kind", new Set(rows.map(({ kind }) => kind).sort()));
  const waivers = { "": "Waived or not", no: "Not waived", yes: "Waived" };
  const hasWeight = (site: PageSite, weight: string): boolean => (weight === "" ? site.trusts : site.weight === weight);
  const weights = WEIGHTS.filter((weight) => rows.some((site) => site.weight === weight));
  return section(
    "sites",
    "Sites",
    remark(
      "A site is a place where something is taken on trust. Its reach is the number of functions that rest on it.",
    ),
    element("p", { class: "legend" }, ...weights.map((each) => note(tag(each), `: ${WEIGHT_MEANINGS[each]}`))),
    table<PageSite>({
      noun: "site",
      columns,
      rows,
      sortedBy: "Weight",
      pageSize: 10,
      holdsCode: true,
      whyEmpty: "The code that was read has no assume, admit, axiom, external body or other site.",
      search: { textOf: siteText, nameOf: ({ item }) => item },
      filters: [
        choiceFilter("kind", "Kind", kinds, (site, kind) => site.kind === kind),
        choiceFilter("weight", "Weight", WEIGHT_OPTIONS, hasWeight, "all"),
        choiceFilter("waived", "Waiver", waivers, ({ waiver }, value) => (waiver !== undefined) === (value === "yes")),
        folderFilter(),
      ],
    }),
  );
}
