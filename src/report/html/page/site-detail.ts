/** What a site assumes, and its source. */
import type { Weight } from "../../../features/holes/site.js";
import type { PageSite } from "../model.js";
import { address } from "./address.js";
import { element, prose, remark, type Child } from "./dom.js";
import type { PageGraph } from "./graph.js";

export const WEIGHT_MEANINGS: Record<Weight, string> = {
  claim: "a statement is believed",
  unchecked: "code is not checked, but promises nothing",
  termination: "code is believed to end",
  none: "nothing is taken on trust",
};

/** A line that wraps keeps its indentation, so that the shape of the code shows on a narrow screen. */
function codeLine(text: string, attributes: Record<string, string> = {}): HTMLElement {
  const indent = text.length - text.trimStart().length;
  const line = element("span", attributes, element("span", {}, text.slice(0, indent)), `${text.slice(indent)}\n`);
  line.style.setProperty("--spaces", String(indent));
  return line;
}

export function codeBlock(text: string, className: string): HTMLElement {
  const block = element("pre", { class: className });
  for (const line of text.split("\n")) block.append(codeLine(line));
  return block;
}

function sourceBlock(graph: PageGraph, site: PageSite): HTMLElement {
  const lines = site.shownLines.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, index) => ({
      line: first + index,
      text: graph.sourceLine(site.path, first + index),
    })),
  );
  const indent = lines.reduce(
    (least, { text }) => (text === "" ? least : Math.min(least, text.search(/\S/))),
    Infinity,
  );
  const block = element("pre", { class: "source" });
  lines.forEach(({ line, text }, index) => {
    if (line > (lines[index - 1]?.line ?? line) + 1) block.append(codeLine("…"));
    block.append(
      codeLine(text.slice(indent), { "data-line": String(line), class: line === site.line ? "marked" : "" }),
    );
  });
  return block;
}

export function siteDetail(graph: PageGraph, site: PageSite, showsSource = address.isPrinting): Child[] {
  const source = element("details", {}, element("summary", {}, "Source"));
  const drawSource = (): void => {
    if (source.children.length === 1) source.append(sourceBlock(graph, site));
  };
  source.addEventListener("toggle", drawSource);
  return [
    remark(...prose(site.message)),
    codeBlock(site.statement, "statement"),
    site.waiver !== undefined && element("p", { class: "waiver" }, element("b", {}, "Waived: "), site.waiver),
    site.shownLines.length > 0 && (showsSource ? sourceBlock(graph, site) : source),
  ];
}
