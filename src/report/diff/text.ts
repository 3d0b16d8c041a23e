import { hasErrors } from "../../common/problem.js";
import { asLines, numeral, omissionsNotice, printable, type Style } from "../terminal.js";
import type { Listing, Note } from "./notes.js";
import { joinedProse, written } from "./prose.js";
import type { DiffReport } from "./report.js";
import { sectionsOf, verdictOf, type Section } from "./sections.js";

const MOST_LISTED = 6;

export function diffText(report: DiffReport, style: Style): string {
  const sections = sectionsOf(report);
  const [answer, rest] = verdictOf(report, sections);
  const colour = report.failed || hasErrors(report.problems) ? style.red : style.green;
  const closing = [colour.bold(answer) + rest, ...omissionsNotice(report, style)];
  return [...sections.map((section) => sectionLines(section, style)), closing].map(asLines).join("\n");
}

function sectionLines({ heading, standing, notes }: Section, style: Style): string[] {
  const title = (standing === "fails" ? style.red.bold : style.bold)(heading);
  return [title, ...notes.flatMap((note) => noteLines(note, style))];
}

function noteLines({ entry, title, rows, listings }: Note, style: Style): string[] {
  const colours = { "+": style.green, "-": style.red, " ": style };
  return [
    `  ${printable(written(title))}  ${style.blue(printable(`${entry.path}:${entry.line}`))}`,
    ...rows.map(({ sign, text }) => colours[sign](`    ${sign} ${printable(text.replaceAll("\t", "    "))}`.trimEnd())),
    ...listings.map((listing) => `    ${printable(listingText(listing))}`),
  ];
}

export function listingText({ label, entries }: Listing): string {
  const more = entries.length > MOST_LISTED ? ` and ${numeral(entries.length - MOST_LISTED)} more` : "";
  return `${written(label)}: ${written(joinedProse(entries.slice(0, MOST_LISTED)))}${more}`;
}
