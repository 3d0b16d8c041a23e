import { hasErrors } from "../../common/problem.js";
import { SEVERITIES, type Finding } from "../../engine/finding.js";
import { codeFrame, gutterWidth } from "../code-frame.js";
import {
  asLines,
  columns,
  counted,
  omissionsNotice,
  numeral,
  percent,
  printable,
  severityStyle,
  type Style,
} from "../terminal.js";
import { countBy, type FindingsReport } from "./report.js";
import { statisticsOf } from "./statistics.js";

const MAX_MESSAGE_SHAPES = 8;

export function findingsText(report: FindingsReport, style: Style): string {
  const { findings, listsNotesOf = () => true } = report;
  const isListed = ({ severity, rule }: Finding): boolean => severity !== "note" || listsNotesOf(rule);
  // The worst come last, where a terminal leaves them in view.
  const listed = SEVERITIES.toReversed().flatMap((severity) =>
    findings.filter((each) => each.severity === severity && isListed(each)),
  );
  const sections = [
    ...(report.statistics ? [statistics(findings)] : listed.map((finding) => findingBlock(finding, report, style))),
    report.statistics
      ? []
      : noteCounts(
          findings.filter((finding) => !isListed(finding)),
          style,
        ),
    ...(report.summaries ?? []).map(({ rule, lines }) => [
      style.bold(`${rule}:`),
      ...lines.map((line) => `  ${printable(line)}`),
    ]),
    fixedEntries(report, style),
    projectRows(report),
    [...(report.writtenBaselines ?? []).map((path) => `Wrote ${path}.`), ...(report.notices ?? [])].map(printable),
    [
      totals(report, style),
      ...fixHint(findings),
      ...acceptHint(report),
      ...omissionsNotice({ problems: report.problems }, style),
    ],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map(asLines)
    .join("\n");
}

function findingBlock(finding: Finding, { sources }: FindingsReport, style: Style): string[] {
  const { severity, rule, path, line, column, item, fix, suppressed } = finding;
  const mark = severityStyle(style, severity);
  const indent = " ".repeat(gutterWidth(finding));
  const footer = (label: string, text: string): string =>
    `${indent} ${style.blue.bold("=")} ${style.bold(label)}: ${printable(text)}`;
  const within = item === "" ? "" : ` in \`${item}\``;
  return [
    `${mark(`${severity}[${rule}]`)}${style.bold(`: ${printable(finding.message)}`)}`,
    `${indent}${style.blue.bold("-->")} ${printable(`${path}:${String(line)}:${String(column)}${within}`)}`,
    ...(sources.has(path) ? codeFrame(sources.lines(path), finding, style, mark) : []),
    ...(finding.chain ?? []).map((step) => footer("via", `${step.path}:${String(step.line)}: ${step.message}`)),
    ...restatementLines(finding).map(([label, text]) => footer(label, text)),
    ...(finding.help === "" ? [] : [footer("help", finding.help)]),
    ...(fix
      ? [footer("fix", fix.safe ? "`proofsweep fix` makes this change" : "`proofsweep fix --unsafe` makes this change")]
      : []),
    ...(suppressed ? [footer(suppressed.by, suppressed.reason || "this finding does not count")] : []),
  ];
}

/** Both statements, and then the clauses that differ, unless those are the whole statements. */
export function restatementLines({ restated }: Finding): [label: string, text: string][] {
  if (!restated) return [];
  const { before, after, removed, added } = restated;
  const clauses = (label: string, texts: readonly string[]): [string, string][] =>
    texts.filter((text) => text !== before && text !== after).map((text) => [label, text]);
  return [["was", before], ["now", after], ...clauses("loses", removed), ...clauses("gains", added)];
}

function noteCounts(notes: readonly Finding[], style: Style): string[] {
  if (notes.length === 0) return [];
  const rows = countBy(notes, ({ rule }) => rule).map(([rule, count]) => ["", numeral(count), rule]);
  return [
    `${severityStyle(style, "note")("Notes")} (to list them, name the rule or add --notes):`,
    ...columns(rows, "lrl"),
  ];
}

function statistics(findings: readonly Finding[]): string[] {
  const rows = statisticsOf(findings).flatMap(({ rule, count, cumulative, messages }) => [
    [numeral(count), percent(count, findings.length), percent(cumulative, findings.length), rule],
    ...(messages.length > 1 ? messages.slice(0, MAX_MESSAGE_SHAPES) : []).map((each) => [
      "",
      "",
      "",
      `  ${numeral(each.count)} × ${each.message}`,
    ]),
  ]);
  return rows.length === 0 ? [] : columns([["count", "share", "cumulative", "rule"], ...rows], "rrrl");
}

function fixedEntries({ fixedEntries: entries = [] }: FindingsReport, style: Style): string[] {
  if (entries.length === 0) return [];
  const rows = entries.map(({ count, rule, path, item }) => ["", numeral(count), rule, path, item]);
  return [
    `${style.green.bold("Fixed")} since the baseline (drop them with --prune-baseline):`,
    ...columns(rows, "lrlll"),
  ];
}

function projectRows({ projects, findings }: FindingsReport): string[] {
  if (!projects) return [];
  const counts = new Map(countBy(findings, ({ severity, path }) => `${severity} ${path}`));
  const rows = [...projects].map(([project, paths]) => [
    project,
    numeral(paths.length),
    ...SEVERITIES.map((severity) =>
      numeral(paths.reduce((sum, path) => sum + (counts.get(`${severity} ${path}`) ?? 0), 0)),
    ),
  ]);
  return columns([["project", "files", "errors", "warnings", "notes"], ...rows], "lrrrr");
}

export function totals(
  { findings, fileCount, excluded = 0, unit = "file", suppressed, problems }: FindingsReport,
  style: Style,
): string {
  const leftOut = excluded > 0 ? [`${counted(excluded, "file")} excluded`] : [];
  const bracketed = (notes: readonly string[]): string => (notes.length > 0 ? ` (${notes.join(", ")})` : "");
  if (fileCount === 0 && findings.length === 0 && !hasErrors(problems)) return `Nothing to check${bracketed(leftOut)}.`;
  const counts = SEVERITIES.flatMap((severity) => {
    const count = findings.filter((each) => each.severity === severity && !each.suppressed).length;
    return count === 0 ? [] : [severityStyle(style, severity)(counted(count, severity))];
  });
  const aside = [
    ...(suppressed?.waiver ? [`${numeral(suppressed.waiver)} waived`] : []),
    ...(suppressed?.baseline ? [`${numeral(suppressed.baseline)} in the baseline`] : []),
  ];
  const scope = counts.length === 0 && hasErrors(problems) ? "what could be read" : counted(fileCount, unit);
  const none = aside.length > 0 ? "No new findings" : "No findings";
  return `${counts.join(", ") || none} in ${scope}${bracketed([...aside, ...leftOut])}.`;
}

function acceptHint({ findings, fixedEntries: fixed }: FindingsReport): string[] {
  const hasNewTrust = findings.some(({ assumption, suppressed }) => assumption && !suppressed);
  return fixed && hasNewTrust
    ? ["To add one to the baseline: `proofsweep review --accept PATH:LINE`, or name its item."]
    : [];
}

function fixHint(findings: readonly Finding[]): string[] {
  const safe = findings.filter(({ fix }) => fix?.safe).length;
  const unsafe = findings.filter(({ fix }) => fix?.safe === false).length;
  if (safe + unsafe === 0) return [];
  return [
    `\`proofsweep fix\` can fix ${numeral(safe)} safely${unsafe > 0 ? `, and ${numeral(unsafe)} more with --unsafe` : ""}.`,
  ];
}
