/** The table of sites. */
import type { PageSite } from "../model.js";
import { button, choice, element, matcher, note, numeral, place, searchBox, section, tag, type Child } from "./dom.js";
import type { Explorer } from "./explorer.js";
import type { PageGraph } from "./graph.js";
import { Table, type Column } from "./table.js";

const VIEWS: Record<string, { label: string; keeps: (site: PageSite) => boolean }> = {
  trusting: { label: "Sites that trust something", keeps: ({ trusts }) => trusts },
  open: { label: "Not waived", keeps: ({ trusts, waiver }) => trusts && waiver === undefined },
  waived: { label: "Waived", keeps: ({ waiver }) => waiver !== undefined },
  harmless: { label: "Sites that trust nothing", keeps: ({ trusts }) => !trusts },
  all: { label: "All sites", keeps: () => true },
};

function columnsOf({ nodes }: PageGraph, explorer: Explorer): Column<PageSite>[] {
  const reach = (site: PageSite): Child[] => {
    if (!site.trusts) return [note("none")];
    const about = site.isEstimate ? "~" : "";
    const label = { class: "link reach", title: "List the functions that rest on this site" };
    return [
      button(
        about + numeral(site.certain),
        () => {
          explorer.listRestingOn(site);
        },
        label,
      ),
      site.possible > 0 && note(`+${about}${numeral(site.possible)} possibly`),
    ];
  };
  const owner = (site: PageSite): Child[] => [
    site.item !== "" && nodes[site.node]
      ? button(
          site.item,
          () => {
            explorer.open(site.node);
          },
          { class: "link name" },
        )
      : element("code", {}, site.item),
    place(site),
  ];
  return [
    { title: "Reach", isCount: true, key: (site) => (site.trusts ? site.certain : -1), cell: reach },
    {
      title: "Kind",
      key: ({ kind }) => kind,
      cell: ({ kind, trusts }) => [tag(trusts ? "holed" : "unverified", kind)],
    },
    { title: "Where", key: ({ path, line }) => `${path}:${line}`, cell: owner },
    { title: "Source", cell: ({ excerpt, message }) => [element("pre", { title: message }, excerpt.join("\n"))] },
    { title: "Waiver", key: ({ waiver }) => waiver ?? "", cell: ({ waiver }) => [waiver ?? note("none")] },
  ];
}

export function sitesSection(graph: PageGraph, explorer: Explorer): HTMLElement {
  const sites = graph.sites.filter(({ isListed }) => isListed);
  sites.sort((a, b) => Number(b.trusts) - Number(a.trusts) || b.certain - a.certain || b.possible - a.possible);
  const table = new Table("Sites", columnsOf(graph, explorer), sites, 10, "Reach");
  const update = (): void => {
    const matches = matcher(search);
    const textOf = ({ kind, item, path, line, waiver, excerpt }: PageSite): string =>
      `${kind} ${item} ${path}:${line} ${waiver ?? ""} ${excerpt.join(" ")}`;
    const isInView = VIEWS[view.value]?.keeps;
    table.filter((site) => Boolean(isInView?.(site)) && ["", site.kind].includes(kind.value) && matches(textOf(site)));
  };
  const kinds = [...new Set(sites.map((site) => site.kind))].sort().map((name) => [name, name] as const);
  const search = searchBox("Filter sites", update);
  const kind = choice("Kind", { "": "Every kind", ...Object.fromEntries(kinds) }, update);
  const labels = Object.entries(VIEWS).map(([name, { label }]) => [name, label] as const);
  const view = choice("Sites to show", Object.fromEntries(labels), update);
  update();
  const intro =
    "A site is a place where something is taken on trust. Its reach is the number of functions that rest on it.";
  const controls = element("div", { class: "controls" }, search, kind, view);
  return section("sites", "Sites", element("p", { class: "note" }, intro), controls, table.root);
}
