/** The entry of the page's script. */
import type { PageData } from "../model.js";
import { unpack } from "../packing.js";
import { address } from "./address.js";
import { chainPanel } from "./chain-panel.js";
import { choice } from "./controls.js";
import { counted, element, goTo, link, numeral, section } from "./dom.js";
import { functionsSection } from "./functions.js";
import { PageGraph } from "./graph.js";
import { axiomsSection, foldersSection, problemsSection, totalsSection } from "./overview.js";
import { readingSection } from "./reading.js";
import { sitesSection } from "./sites.js";

const THEMES = { "": "System theme", light: "Light", dark: "Dark" };

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
const graph = new PageGraph(data);
const chart = document.querySelector<HTMLTemplateElement>("template#chart")?.content;

function header(): HTMLElement {
  const sites = graph.sites.filter(({ isListed, trusts }) => isListed && trusts);
  const waived = sites.filter(({ waiver }) => waiver !== undefined);
  const summary = `${counted(data.fileCount, "file")}, ${counted(sites.length, "site")} taken on trust, ${numeral(waived.length)} waived`;
  const shortcuts = [
    ...(data.reading ? [["reading", "Reading list"] as const] : []),
    ["sites", "Sites"] as const,
    ["functions", "Functions"] as const,
    ...(chart ? [["history", "History"] as const] : []),
  ].map(([id, title]) =>
    link(title, () => {
      goTo(id);
    }),
  );
  return element(
    "header",
    {},
    element("div", {}, element("h1", {}, data.title), element("p", {}, `Trust report: ${summary}`)),
    element("nav", { class: "controls" }, ...shortcuts, choice("theme", "Theme", THEMES)),
  );
}

address.watch(["theme"], () => {
  document.documentElement.dataset.theme = address.oneOf("theme", THEMES);
});
const generator = document.querySelector<HTMLMetaElement>("meta[name=generator]")?.content ?? "";
document.title = `${data.title}: trust report`;
document.body.append(
  header(),
  element(
    "main",
    {},
    problemsSection(unpack(data.problems)),
    data.reading && readingSection(graph, data.reading),
    totalsSection(graph),
    element("div", { class: "pair" }, foldersSection(unpack(data.folders)), axiomsSection(unpack(data.axioms))),
    sitesSection(graph),
    element("div", { class: "pair even" }, functionsSection(graph), chainPanel(graph)),
    chart && section("history", "History", element("div", { class: "chart", tabindex: "0" }, chart)),
  ),
  element("footer", {}, `Made by ${generator} from the source alone. It does not say that Verus accepts the proofs.`),
);

// A link opens at what it names. After a reload or Back, the browser restores the reader's own place.
const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
if (visit?.type === "navigate" && address.get("function") !== "") goTo("chains");
else if (visit?.type === "navigate" && address.get("site") !== "") goTo("functions");
