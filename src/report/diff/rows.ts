/** Statements and code as the lines of a diff. */
import { diffArrays } from "diff";
import type { CodeChange } from "../../features/diff/model.js";
import type { Statement } from "../../features/holes/statement.js";
import { statementLines } from "../audit/statement.js";
import { wrapped } from "./wrap.js";

export interface Row {
  readonly sign: "-" | "+" | " ";
  readonly text: string;
}

const CONTEXT_LINES = 2;
/** Past this many edits, finding the shortest diff takes long and helps no reader. */
const MOST_EDITS = 2000;
const DECLARATION = /^[\w() ]*\b(?:fn|struct|enum|union|type|const|static|trait|impl)\b/;
const CLAUSE_KEYWORD = /^\s*(?:requires|ensures|returns)$/;

/** A line for each part, so that a changed condition stands alone. */
export function statementRows(before: Statement | undefined, after: Statement | undefined): Row[] {
  const linesOf = (statement: Statement | undefined): string[] =>
    (statement ? statementLines(statement) : []).flatMap((line) => wrapped(line));
  const rows = rowsOf(linesOf(before), linesOf(after));
  return before && after ? abridged(rows, after.parts[0]?.role === "owner" ? 1 : 0) : rows;
}

export function codeRows({ before, after }: CodeChange): Row[] {
  const linesOf = (code: string): string[] => code.split("\n").filter((line) => line.trim() !== "");
  const rows = rowsOf(linesOf(before), linesOf(after));
  return abridged(
    rows,
    rows.findIndex(({ text }) => DECLARATION.test(text)),
  );
}

function rowsOf(olds: string[], news: string[]): Row[] {
  const signed = (sign: Row["sign"], lines: readonly string[]): Row[] => lines.map((text) => ({ sign, text }));
  const parts = diffArrays(olds, news, { comparator: (a, b) => a.trim() === b.trim(), maxEditLength: MOST_EDITS });
  if (!parts) return [...signed("-", olds), ...signed("+", news)];
  return parts.flatMap(({ added, removed, value }) => signed(added ? "+" : removed ? "-" : " ", value));
}

/** Keeps the changed rows, those near them, the row at `heading`, and the keywords that tell which clause a row is in. */
function abridged(rows: readonly Row[], heading: number): Row[] {
  const lastChange = rows.findLastIndex(({ sign }) => sign !== " ");
  const isNear = (index: number): boolean =>
    index === heading ||
    (index < lastChange && CLAUSE_KEYWORD.test(rows[index]?.text ?? "")) ||
    rows.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1).some(({ sign }) => sign !== " ");
  const isKept = rows.map((_, index) => isNear(index) || (index > heading && isNear(index - 1) && isNear(index + 1)));
  return rows.flatMap((row, index): Row[] => {
    if (isKept[index]) return [row];
    return isKept[index - 1] ? [{ sign: " ", text: "    …" }] : [];
  });
}
