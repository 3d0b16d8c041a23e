import type { Assumption, Chain, ReadingList, Theorem } from "../../features/audit/model.js";
import { textLines } from "../tables.js";
import { asLines, columns, counted, omissionsNotice, printable, type Style } from "../terminal.js";
import {
  STATUS_PHRASES,
  definitionsByFile,
  fileTable,
  remarksOn,
  summaryOf,
  traitsOf,
  type FileDefinitions,
  type ReadingReport,
} from "./report.js";
import { statementLines } from "./statement.js";

export function auditText(report: ReadingReport, style: Style, showsSource = false): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : [style.bold.underline(title), ...lines, ""];
  return asLines([
    ...section(
      "Theorems",
      report.theorems.flatMap((theorem) => theoremLines(theorem, style)),
    ),
    ...section(
      "Assumptions",
      report.assumptions.flatMap((assumption) => assumptionLines(assumption, style)),
    ),
    ...section("Not read", unreadLines(report, style)),
    ...section(
      "Definitions",
      definitionsByFile(report).flatMap((file) => definitionLines(file, style, showsSource)),
    ),
    ...section("Lines to read", report.files.length === 0 ? [] : ["", ...textLines(fileTable(report))]),
    ...summaryOf(report),
    ...(report.outsideCrates.length === 0
      ? []
      : [
          `Also trusted, and not read: ${printable(report.outsideCrates.join(", "))} (--with PATH adds a crate's source).`,
        ]),
    ...omissionsNotice(report, style),
  ]);
}

function indented(lines: readonly string[], margin = "    "): string[] {
  return lines.map((line) => (margin + printable(line.replaceAll("\t", "    "))).trimEnd());
}

function heading(name: string, { path, line }: { path: string; line: number }, style: Style): string {
  return `${style.bold(printable(name))}  ${style.dim(printable(`${path}:${line}`))}`;
}

function theoremLines(theorem: Theorem, style: Style): string[] {
  const { fullName, status, statement } = theorem;
  return [
    "",
    heading(fullName, theorem, style),
    `  It ${STATUS_PHRASES[status]}.`,
    ...indented(statementLines(statement)),
  ];
}

function assumptionLines(assumption: Assumption, style: Style): string[] {
  const { fullName, site, chain } = assumption;
  return [
    "",
    heading(fullName, site, style),
    `  ${traitsOf(assumption).join(", ")}`,
    ...(site.waiver === undefined ? [] : [`  waived: ${printable(site.waiver)}`]),
    ...indented(statementLines(site.statement)),
    ...chainLines(chain, style),
  ];
}

function chainLines(chain: Chain | undefined, style: Style): string[] {
  if (!chain) return [style.dim("  no theorem rests on it")];
  const { from, omitted, steps } = chain;
  return [
    `${steps.length === 0 ? "in" : "from"} ${from}`,
    ...(omitted > 0 ? [`  … ${counted(omitted, "step")}`] : []),
    ...steps.map(({ verb, name, path, line }) => `  ${verb} ${name}  ${path}:${line}`),
  ].map((line) => style.dim(`  ${printable(line)}`));
}

function unreadLines({ unread }: ReadingList, style: Style): string[] {
  return unread.flatMap((code) => ["", heading(code.name, code, style), ...chainLines(code.chain, style)]);
}

function definitionLines({ path, definitions }: FileDefinitions, style: Style, showsSource: boolean): string[] {
  const isOutside = definitions.every(({ trusted }) => trusted === false);
  const rows = definitions.map((definition) => {
    const { line, endLine, kind, label, trusted } = definition;
    const remarks = [...remarksOn(definition), ...(trusted === false && !isOutside ? ["not marked trusted"] : [])];
    return [
      line === endLine ? `${line}` : `${line}-${endLine}`,
      kind,
      label + (remarks.length > 0 ? `  (${remarks.join(", ")})` : ""),
    ];
  });
  return [
    "",
    style.bold(printable(path)) + (isOutside ? `  ${style.yellow("outside the trusted files")}` : ""),
    ...columns(rows, "rll").flatMap((row, index) => [
      `  ${row}`,
      ...(showsSource ? [...indented(definitions[index]?.source.split("\n") ?? [], "      "), ""] : []),
    ]),
  ];
}
