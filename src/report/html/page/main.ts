/** The entry of the page's script. */
import type { PageData } from "../model.js";
import { unpack } from "../packing.js";
import { choice, counted, element, numeral } from "./dom.js";
import { Explorer } from "./explorer.js";
import { graphOf } from "./graph.js";
import { axiomsSection, foldersSection, problemsSection, totalsSection } from "./overview.js";
import { sitesSection } from "./sites.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
const graph = graphOf(data);
const explorer = new Explorer(graph);

const theme = choice("Theme", { "": "System theme", light: "Light", dark: "Dark" }, () => {
  document.documentElement.style.colorScheme = theme.value;
});
const sites = graph.sites.filter(({ isListed, trusts }) => isListed && trusts);
const waived = sites.filter(({ waiver }) => waiver !== undefined);
const summary = `${counted(data.fileCount, "file")}, ${counted(sites.length, "site")} taken on trust, ${numeral(waived.length)} waived`;
const generator = document.querySelector<HTMLMetaElement>("meta[name=generator]")?.content ?? "";

document.title = `${data.title}: trust report`;
document.body.append(
  element(
    "header",
    {},
    element("div", {}, element("h1", {}, data.title), element("p", {}, `Trust report: ${summary}`)),
    theme,
  ),
  element(
    "main",
    {},
    problemsSection(unpack(data.problems)),
    totalsSection(graph, (status) => {
      explorer.list(status);
    }),
    element("div", { class: "pair" }, foldersSection(unpack(data.folders)), axiomsSection(unpack(data.axioms))),
    sitesSection(graph, explorer),
    explorer.root,
  ),
  element("footer", {}, `Made by ${generator} from the source alone. It does not say that Verus accepts the proofs.`),
);
