/** The reading list of the theorems that the report was asked about. */
import { at } from "../../../features/trust/model.js";
import type { PageAssumption, PageDefinition, PageReading, PageTheorem } from "../model.js";
import { unpack } from "../packing.js";
import { address } from "./address.js";
import { choiceFilter, switcher } from "./controls.js";
import { code, element, link, note, numeral, place, remark, section, tag, type Child } from "./dom.js";
import { functionLink, showChains } from "./functions.js";
import type { PageGraph } from "./graph.js";
import { codeBlock, siteDetail } from "./site-detail.js";
import { ownerCell, siteText } from "./sites.js";
import { countColumn, table, type Column } from "./table.js";

function theoremsTable(graph: PageGraph, rows: readonly PageTheorem[]): HTMLElement {
  const name = (theorem: PageTheorem): Child[] => {
    const node = at(graph.nodes, theorem.node);
    return [functionLink(graph, node, node.fullName, { site: "" }), place(node), note(`It ${theorem.standing}.`)];
  };
  const columns: Column<PageTheorem>[] = [
    { title: "Theorem", cell: name },
    { title: "Statement", cell: ({ statement }) => [codeBlock(statement, "statement")] },
  ];
  return table({ noun: "theorem", columns, rows, pageSize: 3, holdsCode: true, whyEmpty: "No theorem was named." });
}

function assumptionsTable(
  graph: PageGraph,
  rows: readonly PageAssumption[],
  theorems: readonly PageTheorem[],
): HTMLElement {
  const siteOf = ({ site }: PageAssumption) => at(graph.sites, site);
  const about = (assumption: PageAssumption): Child[] => {
    const site = siteOf(assumption);
    const showChain = (): void => {
      const resting = graph.restingOn(site);
      const nodes = theorems.map(({ node }) => at(graph.nodes, node));
      const from = nodes.find((node) => resting(node) === "certain") ?? nodes.find(resting) ?? at(nodes, 0);
      const list = { resting: resting(from) === "possible" ? "possible" : "", functions: "", status: "", folder: "" };
      showChains(graph, from, { site: graph.siteKeys.of(site), chains: "", ...list });
    };
    const chain = link("Chain from the theorem", showChain, { class: "link unprinted" });
    return [...ownerCell(graph, site), note(assumption.traits), chain];
  };
  const columns: Column<PageAssumption>[] = [
    { title: "Assumption", cell: about },
    { title: "What it assumes", cell: (assumption) => siteDetail(graph, siteOf(assumption), false) },
  ];
  return table({
    noun: "assumption",
    columns,
    rows,
    pageSize: 10,
    holdsCode: true,
    whyEmpty: "No call from the theorems leads to a site in the code that was read.",
    search: { textOf: (row) => `${siteText(siteOf(row))} ${row.traits}`, nameOf: (row) => siteOf(row).item },
  });
}

function definitionsTable(rows: readonly PageDefinition[], marksTrust: boolean): HTMLElement {
  const about = (definition: PageDefinition): Child[] => [
    code(definition.label),
    place(definition),
    note(definition.traits),
    note("Named by ", code(definition.namedBy)),
  ];
  const columns: Column<PageDefinition>[] = [
    { title: "Definition", key: ({ label }) => label, cell: about },
    { title: "Source", cell: ({ source }) => [codeBlock(source, "definition")] },
  ];
  const options = { "": "In any file", yes: "In the trusted files", no: "Outside the trusted files" };
  const isKept = ({ trusted }: PageDefinition, value: string): boolean => trusted === (value === "yes");
  return table({
    noun: "definition",
    columns,
    rows,
    pageSize: 10,
    holdsCode: true,
    whyEmpty: "The statements name nothing that the code that was read defines.",
    search: { textOf: (row) => `${row.fullName} ${row.path} ${row.traits}`, nameOf: ({ fullName }) => fullName },
    filters: marksTrust ? [choiceFilter("trusted", "Trusted files", options, isKept)] : [],
  });
}

function filesTable({ files, marksTrust }: PageReading): HTMLElement {
  const rows = unpack(files);
  type File = (typeof rows)[number];
  const columns: Column<File>[] = [
    { title: "File", key: ({ path }) => path, cell: (file) => [place(file)] },
    ...(["assumptions", "definitions", "lines"] as const).map((key) => countColumn<File>(key, (file) => file[key])),
    ...(marksTrust ? [countColumn<File>("Not marked trusted", ({ untrustedLines = 0 }) => untrustedLines)] : []),
  ];
  return table({ noun: "file", columns, rows, sortedBy: "lines", pageSize: 15, whyEmpty: "There is nothing to read." });
}

export function readingSection(graph: PageGraph, reading: PageReading): HTMLElement {
  const theorems = unpack(reading.theorems);
  const parts = [
    ["", "Assumptions", reading.assumptions.count, assumptionsTable(graph, unpack(reading.assumptions), theorems)],
    [
      "definitions",
      "Definitions",
      reading.definitions.count,
      definitionsTable(unpack(reading.definitions), reading.marksTrust),
    ],
    ["files", "Files", reading.files.count, filesTable(reading)],
  ] as const;
  const options = Object.fromEntries(parts.map(([value, title, count]) => [value, `${title}: ${numeral(count)}`]));
  const panes = parts.map(([value, , , content]) => {
    const pane = element("div", { class: "pane" }, element("h3", {}, options[value]), content);
    address.watch(["reading"], () => {
      pane.hidden = !address.isPrinting && address.oneOf("reading", options) !== value;
    });
    return pane;
  });
  const crates = reading.outsideCrates.join(", ");
  return section(
    "reading",
    "Reading list",
    element("p", {}, reading.summary.join(" ")),
    ...unpack(reading.unread).map((each) =>
      element("p", { class: "legend" }, tag("holed", "Not read"), each.name, place(each)),
    ),
    remark(
      `Also trusted: Verus, its solver and the Rust compiler${crates && `, and these crates, which were not read: ${crates}`}.`,
    ),
    theoremsTable(graph, theorems),
    switcher("reading", "What to read", () => options),
    ...panes,
  );
}
