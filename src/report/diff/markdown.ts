/** For a pull request's comment or a job summary. The user's text is only ever inside a code span or a fence. */
import type { Problem } from "../../common/problem.js";
import { markdownBlock, markdownCode } from "../tables.js";
import { counted, numeral, omissionsNotice, styleFor } from "../terminal.js";
import type { Listing, Note } from "./notes.js";
import { joinedProse, written, type Prose } from "./prose.js";
import type { DiffReport } from "./report.js";
import type { Row } from "./rows.js";
import { sectionsOf, verdictOf, type Section } from "./sections.js";

/** GitHub takes 65,536 characters in a comment. Counting bytes is safe however it counts them. */
export const MOST_BYTES = 65_000;

/** How much is shown before the rest is folded. */
const OPEN = { notes: 5, rows: 16, listed: 5 };
const LONGEST_SPAN = 200;
const LONGEST_ROW = 400;

/** How much is shown at all. */
interface Limits {
  readonly notes: number;
  /** The same, in a section that fails nothing. */
  readonly asides: number;
  readonly rows: number;
  readonly listed: number;
}

/** The first that fits is used. What fails nothing goes first, then detail, and the notes on growth last. */
function* shrinkingLimits(): Generator<Limits> {
  yield { notes: 1000, asides: 1000, rows: 200, listed: 100 };
  for (const rows of [60, 30, 16]) yield { notes: 1000, asides: 20, rows, listed: 20 };
  for (let notes = 200; notes >= 1; notes = Math.floor(notes * 0.7))
    yield { notes, asides: Math.min(notes, 10), rows: OPEN.rows, listed: OPEN.listed };
  yield { notes: 0, asides: 0, rows: 0, listed: 0 };
}

export function diffMarkdown(report: DiffReport): string {
  const sections = sectionsOf(report);
  const [answer, rest] = verdictOf(report, sections);
  let text = "";
  for (const limits of shrinkingLimits()) {
    const blocks = [
      `**${answer}**${rest}`,
      ...problemBlocks(report, limits),
      ...sections.flatMap((section) => sectionBlocks(section, limits)),
    ];
    text = `${blocks.join("\n\n")}\n`;
    if (Buffer.byteLength(text) <= MOST_BYTES) break;
  }
  return text;
}

function problemBlocks({ problems, excluded }: DiffReport, { asides }: Limits): string[] {
  const errors = problems.filter(({ severity }) => severity === "error");
  const line = ({ path, line, message }: Problem): string =>
    `- ${span(line === undefined ? path : `${path}:${line}`)}: ${span(message)}`;
  if (errors.length === 0) return [];
  return [...omissionsNotice({ problems, excluded }, styleFor(false)), errors.slice(0, asides).map(line).join("\n")];
}

function sectionBlocks({ standing, heading, notes }: Section, limits: Limits): string[] {
  const shown = notes.slice(0, standing === "fails" ? limits.notes : limits.asides);
  const rest = notes.length - shown.length;
  const omitted =
    rest > 0 ? [`And ${numeral(rest)} more, for which there is no room here. \`proofsweep diff\` lists all.`] : [];
  const blocksOf = (some: readonly Note[]): string[] => some.flatMap((note) => noteBlocks(note, limits));
  if (standing !== "fails") {
    const count = notes.reduce((sum, note) => sum + note.count, 0);
    return folded(`${heading}: ${numeral(count)}`, [...blocksOf(shown), ...omitted]);
  }
  const open = shown.length > OPEN.notes + 1 ? OPEN.notes : shown.length;
  const more = shown.length > open ? folded(`${numeral(shown.length - open)} more`, blocksOf(shown.slice(open))) : [];
  return [`### ${heading}`, ...blocksOf(shown.slice(0, open)), ...more, ...omitted];
}

function noteBlocks({ entry, title, rows, listings }: Note, limits: Limits): string[] {
  const code = rows.length > 0 ? [fenced(rows, limits.rows)] : [];
  const changed = rows.filter(({ sign }) => sign !== " ").length;
  return [
    `${markdown(title)} · ${span(`${entry.path}:${entry.line}`)}`,
    ...(Math.min(rows.length, limits.rows) > OPEN.rows ? folded(counted(changed, "changed line"), code) : code),
    ...listings.flatMap((listing) => listingBlocks(listing, limits)),
  ];
}

function listingBlocks({ label, entries }: Listing, { listed }: Limits): string[] {
  const more = entries.length > listed ? ` and ${numeral(entries.length - listed)} more` : "";
  const list = markdown(joinedProse(entries.slice(0, listed))) + more;
  if (Math.min(entries.length, listed) <= OPEN.listed) return [`${markdown(label)}: ${list}`];
  return folded(`${markdown(label)}: ${numeral(entries.length)}`, [list]);
}

/** The summary is HTML, so it must hold none of the user's text. */
function folded(summary: string, blocks: readonly string[]): string[] {
  return [`<details><summary>${summary}</summary>`, ...blocks, "</details>"];
}

function markdown(text: Prose): string {
  return written(text, span);
}

function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\uD800-\uDBFF]$/, "")}…` : text;
}

function span(code: string): string {
  return markdownCode(shortened(code, LONGEST_SPAN) || ".");
}

function fenced(rows: readonly Row[], most: number): string {
  const lines = rows.slice(0, most).map(({ sign, text }) => `${sign} ${shortened(text, LONGEST_ROW)}`);
  const rest = rows.length > most ? [`  … and ${counted(rows.length - most, "more line")}`] : [];
  return markdownBlock("diff", [...lines, ...rest]).join("\n");
}
