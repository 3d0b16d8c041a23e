import type { Change, Excerpt } from "../../features/guard/change.js";
import { hasErrors } from "../../common/problem.js";
import { countBy } from "../findings/report.js";
import { asLines, counted, omissionsNotice, numeral, printable, severityStyle, type Style } from "../terminal.js";
import { asFinding, type GuardReport } from "./report.js";

export function guardText(report: GuardReport, style: Style): string {
  const closing = [verdict(report, style), ...omissionsNotice({ problems: report.problems }, style)];
  return [...report.changes.map((change) => changeBlock(change, style)), closing].map(asLines).join("\n");
}

function changeBlock(change: Change, style: Style): string[] {
  const { kind, message, before, after } = change;
  const { path, line, column, item } = asFinding(change);
  const width = String(Math.max(before?.lines.at(-1)?.line ?? 0, after?.lines.at(-1)?.line ?? 0)).length;
  const indent = " ".repeat(width);
  const side = (label: string, excerpt: Excerpt | undefined, sign: string, colour: Style): string[] => {
    if (!excerpt) return [`${indent} ${style.bold(label)} nothing`];
    const rows = excerpt.lines.map((row) => {
      const text = printable(row.text.replaceAll("\t", "    "));
      return `${style.blue.bold(String(row.line).padStart(width))} ${colour(`${sign} ${text}`.trimEnd())}`;
    });
    const more = excerpt.omitted > 0 ? [`${indent} … and ${counted(excerpt.omitted, "more line")}`] : [];
    return [`${indent} ${style.bold(label)} ${printable(excerpt.path)}`, ...rows, ...more];
  };
  return [
    severityStyle(style, "error")(`error[${kind}]`) + style.bold(`: ${printable(message)}`),
    `${indent}${style.blue.bold("-->")} ${printable(`${path}:${line}:${column}${item === "" ? "" : ` in \`${item}\``}`)}`,
    ...side("before:", before, "-", style.red),
    ...side("after:", after, "+", style.green),
  ];
}

function verdict({ changes, allowed, fileCount, excluded, problems }: GuardReport, style: Style): string {
  const files = counted(fileCount, "file");
  const leftOut = excluded > 0 ? `, ${numeral(excluded)} excluded` : "";
  const aside = leftOut + (allowed > 0 ? `, ${counted(allowed, "change")} allowed` : "");
  if (changes.length > 0) {
    const kinds = countBy(changes, ({ kind }) => kind).map(([kind, count]) => `${numeral(count)} ${kind}`);
    return `${style.red.bold("More than proofs changed")}: ${kinds.join(", ")} (${files} compared${aside}).`;
  }
  if (hasErrors(problems)) return `Nothing to report in what could be read${aside}.`;
  const claim = allowed > 0 ? "Only proofs and what was allowed changed" : "Only proofs changed";
  return `${style.green.bold(claim)} (${files} compared${aside}).`;
}
