/** GitHub Actions annotations. A step shows only ten of each level, so the worst come first and totals follow. */
import type { Problem } from "../../common/problem.js";
import { SEVERITIES, type Finding, type Severity } from "../../engine/finding.js";
import { asLines, omissionsNotice, printable, styleFor } from "../terminal.js";
import type { FindingsReport, Surroundings } from "./report.js";
import { restatementLines, totals } from "./text.js";

function escapeMessage(text: string): string {
  return printable(text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A"));
}

function escapeProperty(text: string): string {
  return escapeMessage(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
}

function annotation(
  severity: Severity,
  properties: Record<string, string | number | undefined>,
  message: string,
): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escapeProperty(String(value))}`,
  );
  return `::${severity === "note" ? "notice" : severity} ${pairs.join(",")}::${escapeMessage(message)}`;
}

export function findingsGithub(report: FindingsReport, { pathOf }: Surroundings): string {
  const ofProblem = ({ severity, path, line, message }: Problem): string =>
    annotation(severity, { title: "proofsweep", file: (path && pathOf(path)) || undefined, line }, message);
  const ofFinding = (finding: Finding): string => {
    const { severity, rule, item, path, line, column, endLine, endColumn, message, help } = finding;
    const details = [...restatementLines(finding), ...(help === "" ? [] : [["help", help]])];
    const title = item === "" ? rule : `${rule} in ${item}`;
    const columns = line === endLine ? { col: column, endColumn } : {};
    return annotation(
      severity,
      { title, file: pathOf(path), line, endLine, ...columns },
      [message, ...details.map((detail) => detail.join(": "))].join("\n"),
    );
  };
  const annotations = SEVERITIES.flatMap((level) => [
    ...report.problems.filter(({ severity }) => severity === level).map(ofProblem),
    ...report.findings.filter(({ severity }) => severity === level).map(ofFinding),
  ]);
  const notices = (report.notices ?? []).map((notice) => annotation("note", { title: "proofsweep" }, notice));
  const plain = styleFor(false);
  return asLines([
    ...annotations,
    ...notices,
    totals(report, plain),
    ...omissionsNotice({ problems: report.problems }, plain),
  ]);
}
