import type { OutlineEntry } from "../features/outline/entries.js";
import type { Problem } from "../common/problem.js";
import { jsonDocument } from "./json.js";
import { asLines, counted, omissionsNotice, numeral, printable, type Style } from "./terminal.js";

export interface OutlineReport {
  readonly files: readonly { readonly path: string; readonly value: readonly OutlineEntry[] }[];
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

export function renderOutline(report: OutlineReport, format: string, style: Style): string {
  const { files, problems } = report;
  const entries = files.flatMap(({ path, value }) => value.map((entry) => ({ ...entry, path })));
  const functions = entries.filter(({ kind }) => kind === "fn");
  if (format === "json") {
    const body = {
      functions: functions.map(({ name, path, line, column, mode, item, verified, clauses }) => ({
        name,
        path,
        line,
        column,
        mode,
        item,
        verified,
        clauses,
      })),
      items: entries
        .filter(({ kind }) => kind !== "fn")
        .map(({ kind, name, path, line, column, item }) => ({ kind, name, path, line, column, item })),
    };
    return jsonDocument(body, problems);
  }
  if (format === "short") {
    return asLines(
      entries.map((entry) =>
        printable(`${entry.path}:${String(entry.line)}:${String(entry.column)}: ${label(entry, entry.item)}`),
      ),
    );
  }
  const listing = files.flatMap(({ path, value }) => [
    style.bold(printable(path)),
    ...value.map((entry) => entryLine(entry, style)),
  ]);
  const modes = ["spec", "proof", "exec"].map(
    (wanted) => `${numeral(functions.filter(({ mode }) => mode === wanted).length)} ${wanted}`,
  );
  const totals = `${counted(functions.length, "function")} (${modes.join(", ")}) in ${counted(files.length, "file")}.`;
  return asLines([...listing, "", totals, ...omissionsNotice(report, style)]);
}

function label({ kind, mode, trait }: OutlineEntry, name: string): string {
  return `${kind === "fn" ? `${mode} ` : ""}${kind} ${trait === undefined ? "" : `${trait} for `}${name}`;
}

function entryLine(entry: OutlineEntry, style: Style): string {
  const remarks = [...entry.clauses, ...(entry.kind === "fn" && !entry.verified ? ["unverified"] : [])];
  const text = `${String(entry.line).padStart(6)}  ${"  ".repeat(entry.depth)}${printable(label(entry, entry.name))}`;
  return remarks.length === 0 ? text : `${text}  ${style.dim(`(${remarks.join(", ")})`)}`;
}
