/** An audit to commit. It has no date, version or line number, so that only a change to what must be read alters it. */
import type { Assumption, Chain, Theorem, UnreadCode } from "../../features/audit/model.js";
import { markdownBlock, markdownCode, markdownLines, markdownText } from "../tables.js";
import { asLines, counted, omissionsNotice, styleFor } from "../terminal.js";
import {
  STATUS_PHRASES,
  definitionsByFile,
  digestOf,
  fileTable,
  remarksOn,
  summaryOf,
  traitsOf,
  type FileDefinitions,
  type ReadingReport,
} from "./report.js";
import { statementLines } from "./statement.js";

/** The lines of a paragraph, list, table or block of code. */
type Block = readonly string[];

export function auditMarkdown(report: ReadingReport, showsSource = false): string {
  const { theorems, assumptions, unread, outsideCrates } = report;
  const section = (title: string, blocks: readonly Block[]): Block[] =>
    blocks.length === 0 ? [] : [[`## ${title}`], ...blocks];
  const { table, alignment } = fileTable(report);
  const crates = outsideCrates.map(markdownCode).join(", ");
  const blocks = [
    ["# The trusted base"],
    [...summaryOf(report), ...omissionsNotice(report, styleFor(false))],
    [
      `Also trusted: Verus, its solver and the Rust compiler${crates === "" ? "" : `, and these crates, which were not read: ${crates}`}.`,
    ],
    ...section(
      "Lines to read",
      report.files.length === 0 ? [] : [markdownLines(table, alignment), ["Blank lines and comments are not counted."]],
    ),
    ...section("Theorems", theorems.flatMap(theoremBlocks)),
    ...section("Assumptions", assumptions.flatMap(assumptionBlocks)),
    ...section("Not read", unread.length === 0 ? [] : [unread.map(unreadLine)]),
    ...section(
      "Definitions",
      definitionsByFile(report).flatMap((file) => definitionBlocks(file, showsSource)),
    ),
  ];
  return blocks.map(asLines).join("\n");
}

function theoremBlocks({ fullName, path, status, statement }: Theorem): Block[] {
  return [
    [`### ${markdownCode(fullName)}`],
    [`In ${markdownCode(path)}. It ${STATUS_PHRASES[status]}.`],
    markdownBlock("rust", statementLines(statement)),
  ];
}

function assumptionBlocks(assumption: Assumption, index: number): Block[] {
  const { fullName, site, chain } = assumption;
  return [
    [`### A${index + 1}. ${markdownCode(fullName)}`],
    markdownBlock("rust", statementLines(site.statement)),
    [
      `- In ${markdownCode(site.path)}: ${traitsOf(assumption).join(", ")}.`,
      ...(site.waiver === undefined ? [] : [`- Waived: ${markdownText(site.waiver)}`]),
      `- ${chainSentence(chain)}`,
    ],
  ];
}

function chainSentence(chain: Chain | undefined): string {
  if (!chain) return "No theorem rests on it.";
  const { from, omitted, steps } = chain;
  if (steps.length === 0) return `It is in ${shortName(from)} itself.`;
  const start = shortName(from) + (omitted > 0 ? ` leads in ${counted(omitted, "step")} to code that` : "");
  return `${start} ${steps.map(({ verb, name }) => `${verb} ${shortName(name)}`).join(", which ")}.`;
}

/** From the last module or the type on, since a sentence of full paths cannot be read. */
function shortName(path: string): string {
  return markdownCode(path.replace(/^(?:[a-z_]\w*::)+(?=[^:]+::)/, ""));
}

function unreadLine({ name, path, chain }: UnreadCode): string {
  return `- ${markdownCode(name)} in ${markdownCode(path)}. ${chainSentence(chain)}`;
}

function definitionBlocks({ path, definitions }: FileDefinitions, showsSource: boolean): Block[] {
  const isOutside = definitions.every(({ trusted }) => trusted === false);
  const entries = definitions.map((definition) => {
    const { kind, label, trusted } = definition;
    const remarks = [...remarksOn(definition), ...(trusted === false && !isOutside ? ["not marked trusted"] : [])];
    return `- ${kind} ${markdownCode(label)}${remarks.length > 0 ? ` (${remarks.join(", ")})` : ""}`;
  });
  const source = definitions.map((definition) => definition.source).join("\n\n");
  return [
    [`### ${markdownCode(path)}`],
    [`${isOutside ? "Outside the trusted files. " : ""}Digest of the definitions: \`${digestOf(definitions)}\`.`],
    entries,
    ...(showsSource ? [markdownBlock("rust", source.split("\n"))] : []),
  ];
}
