/** The chains of the chosen function: to the chosen site if there is one, or else to every site under it. */
import { assumptionsOf, type Branch } from "../../../features/trust/assumptions.js";
import { at } from "../../../features/trust/model.js";
import type { PageNode, PageSite } from "../model.js";
import { address } from "./address.js";
import { drawChains } from "./chains.js";
import { switcher } from "./controls.js";
import { code, counted, element, empty, fill, hint, note, place, tag, type Child } from "./dom.js";
import type { PageGraph } from "./graph.js";
import { MEANINGS } from "./overview.js";

const SCOPES = { "": "To the chosen site", all: "To every site" };

export function chainPanel(graph: PageGraph): HTMLElement {
  const heading = element("div", { class: "stack" });
  const scope = switcher("chains", "Which chains", () => SCOPES);
  const body = element("div", { class: "stack" });
  const panel = element("section", { id: "chains", tabindex: "-1", "aria-label": "Chains" }, heading, scope, body);
  // Kept here, so that the sites that are open on the screen are open on paper too.
  const openSites = new Set<PageSite>();
  let drawnKey = "";
  address.resetWith("chains", ["site"]);
  address.watch(["function", "site", "chains"], () => {
    const key = address.get("function");
    const node = graph.functionKeys.find(key);
    const site = graph.siteKeys.find(address.get("site"));
    if (key !== drawnKey) openSites.clear();
    drawnKey = key;
    panel.classList.toggle("unprinted", !node);
    scope.hidden = !node || !site;
    if (node) {
      const status = element("p", { class: "legend" }, tag(node.status), note(MEANINGS[node.status]), place(node));
      fill(heading, element("h2", {}, code(node.fullName)), status);
      fill(body, ...chainsOf(graph, node, address.oneOf("chains", SCOPES) === "all" ? undefined : site, openSites));
    } else {
      const invitation = `Choose a function to see its shortest chain to ${site ? "the chosen site" : "each site that it rests on"}.`;
      const why = key === "" ? invitation : `The address names ${key}, which is no function of this report.`;
      fill(heading, element("h2", {}, "Chains"));
      fill(body, empty(why));
    }
  });
  return panel;
}

function chainsOf(graph: PageGraph, node: PageNode, only: PageSite | undefined, openSites: Set<PageSite>): Child[] {
  if (node.status === "unverified") return [empty("It has no chain, since Verus proves nothing about it.")];
  const { certain, possible } = assumptionsOf(graph, node.id, only && ((goal) => goal === only.node));
  const chosen = only && `the ${only.kind} at ${only.path}:${only.line}`;
  if (certain.length + possible.length === 0 || only?.trusts === false)
    return [
      empty(chosen ? `It does not rest on ${chosen}.` : "It has no chain, since no call from it leads to a site."),
    ];
  const sitesAt = ({ node: id, isGoal }: Branch): PageSite[] =>
    !isGoal ? [] : only ? [only] : at(graph.nodes, id).sites.map((site) => at(graph.sites, site));
  const draw = (verb: string, tree: readonly Branch[]): Child[] => {
    if (tree.length === 0) return [];
    const count = tree.reduce((sum, branch) => sum + sitesAt(branch).length, 0);
    const goals = chosen ?? (count === 0 ? "code that was not read" : counted(count, "site"));
    return [element("h3", {}, `${verb} ${goals}`), drawChains({ graph, tree, sitesAt, openSites })];
  };
  const usage = hint("Choose the site at the end of a chain to see what it assumes, and its source.");
  return [...draw("Rests on", certain), ...draw("May rest on", possible), usage];
}
