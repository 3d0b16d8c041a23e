import { hasErrors } from "../../common/problem.js";
import { countBy } from "../findings/report.js";
import { asLines, counted, omissionsNotice, numeral, printable, severityStyle, type Style } from "../terminal.js";
import { diffRows } from "./diff.js";
import { labelOf, type GuardReport, type ReportedChange } from "./report.js";

export function guardText(report: GuardReport, style: Style): string {
  const closing = [
    ...fileVerdicts(report, style),
    verdict(report, style),
    ...omissionsNotice({ problems: report.problems }, style),
  ];
  return [...report.changes.map((change) => changeBlock(change, style)), closing].map(asLines).join("\n");
}

function changeBlock(change: ReportedChange, style: Style): string[] {
  const { message, help, before, after, path, line, column, item } = change;
  const rows = diffRows(change);
  const width = Math.max(...rows.map((row) => String(row.line).length), 1);
  const indent = " ".repeat(width);
  const colours = { "-": style.red, "+": style.green, " ": (text: string) => text };
  const omitted = (before?.omitted ?? 0) + (after?.omitted ?? 0);
  return [
    severityStyle(style, "error")(`error[${labelOf(change)}]`) + style.bold(`: ${printable(message)}`),
    `${indent}${style.blue.bold("-->")} ${printable(`${path}:${line}:${column}${item === "" ? "" : ` in \`${item}\``}`)}`,
    ...(before && before.path !== path
      ? [`${indent}${style.blue.bold(":::")} ${printable(before.path)}:${before.lines[0]?.line ?? 1}`]
      : []),
    ...rows.map(({ sign, line: number, text }) => {
      const shown = `${sign} ${printable(text.replaceAll("\t", "    "))}`.trimEnd();
      return `${style.blue.bold(String(number).padStart(width))} ${colours[sign](shown)}`;
    }),
    ...(omitted > 0 ? [`${indent} … and ${counted(omitted, "more line")}`] : []),
    `${indent} ${style.blue.bold("=")} ${style.bold("help")}: ${printable(help)}`,
  ];
}

/** Files that are the same in both folders, and pass, are left out. */
function fileVerdicts({ files, areFolders }: GuardReport, style: Style): string[] {
  const listed = areFolders ? files.filter(({ isEdited, verdict }) => isEdited || verdict !== "pass") : [];
  return listed.map(
    ({ path, verdict }) => `${(verdict === "pass" ? style.green : style.red)(verdict.padEnd(5))} ${printable(path)}`,
  );
}

function verdict({ changes, allowed, files: compared, excluded, tasks, problems }: GuardReport, style: Style): string {
  const files = counted(compared.length, "file");
  const leftOut = excluded > 0 ? `, ${numeral(excluded)} excluded` : "";
  const aside = leftOut + (allowed > 0 ? `, ${counted(allowed, "change")} allowed` : "");
  if (changes.length > 0) {
    const kinds = countBy(changes, labelOf).map(([kind, count]) => `${numeral(count)} ${kind}`);
    return `${style.red.bold(tasks.length > 0 ? "Not a solution" : "More than proofs changed")}: ${kinds.join(", ")} (${files} compared${aside}).`;
  }
  if (hasErrors(problems)) return `Nothing to report in what could be read${aside}.`;
  const changed = allowed > 0 ? "proofs and what was allowed" : "proofs";
  const claim =
    tasks.length > 0
      ? `The ${tasks.length > 1 ? "tasks are" : "task is"} written, and the rest is kept`
      : `Only ${changed} changed`;
  return `${style.green.bold(claim)} (${files} compared${aside}).`;
}
