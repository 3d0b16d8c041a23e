import { regionOf, type Finding } from "../../engine/finding.js";
import type { Sources } from "../../engine/sources.js";
import { JsonList, jsonPieces } from "../json.js";
import type { FindingsReport } from "./report.js";
import { statisticsOf } from "./statistics.js";

export function findingJson(finding: Finding, sources: Sources) {
  const { rule, severity, message, help, path, line, column, endLine, endColumn, item, fix, suppressed } = finding;
  const edits = fix?.edits.map((edit) => {
    const target = edit.path ?? path;
    return { path: target, ...regionOf(sources.lines(target), edit), text: edit.text };
  });
  const chain = finding.chain?.map((step) => ({
    path: step.path,
    line: step.line,
    column: step.column,
    message: step.message,
  }));
  return {
    rule,
    severity,
    message,
    help,
    path,
    line,
    column,
    endLine,
    endColumn,
    item,
    fix: fix && { safe: fix.safe, edits },
    chain,
    restsOn: finding.assumption?.restsOn,
    restated: finding.restated,
    suppressed,
  };
}

export function findingsJson(report: FindingsReport): Iterable<string> {
  return jsonPieces(findingsBody(report), report.problems);
}

export function findingsBody(report: FindingsReport) {
  const { findings, sources, summaries = [], fixedEntries } = report;
  const statistics = report.statistics
    ? statisticsOf(findings).map(({ cumulative, ...counts }) => ({
        ...counts,
        cumulativePercent: (100 * cumulative) / findings.length,
      }))
    : undefined;
  return {
    findings: JsonList.of(findings, (finding) => findingJson(finding, sources)),
    summaries: summaries.map(({ rule, figures }) => ({ rule, ...figures })),
    statistics,
    fixed: fixedEntries?.map(({ rule, path, item, count }) => ({ rule, path, item, count })),
    notices: report.notices?.length ? report.notices : undefined,
    totals: {
      files: report.fileCount,
      excluded: report.excluded ?? 0,
      waived: report.suppressed?.waiver ?? 0,
      baselined: report.suppressed?.baseline ?? 0,
    },
  };
}
