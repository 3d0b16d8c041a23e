/** Gives each physical line of a file exactly one class. */
import { hasMeta } from "../../../syntax/attributes.js";
import type { SourceFile } from "../../../syntax/source-file.js";
import { letterOf, type LineClass, type LineCounts, type LineTable, type LineWarning } from "./classes.js";
import { applyMarkers } from "./markers.js";
import { MARKS, markTokens } from "./marks.js";

/** Plain data. */
export interface ClassifiedLines {
  readonly counts: LineCounts;
  /** One of `sperocb` for each line. */
  readonly classes: string;
  /** The numbers of the lines that are counted as trusted. */
  readonly trustedLines: number[];
  readonly warnings: LineWarning[];
}

export const TRUSTED_ATTRIBUTE = "verus::trusted";

export const CODE_CLASSES = new Set<LineClass | undefined>(["spec", "proof", "exec", "rust"]);

export function classifyLines(file: SourceFile): ClassifiedLines {
  const classes = classesOf(file);
  const table: LineTable = { classes, trusted: trustedOf(file, classes) };
  const warnings = applyMarkers(file, table);
  const trustedLines: number[] = [];
  const counts = { spec: 0, proof: 0, exec: 0, rust: 0, other: 0, comment: 0, blank: 0 };
  classes.forEach((lineClass, index) => {
    counts[lineClass]++;
    if (table.trusted[index]) trustedLines.push(index + 1);
  });
  return {
    counts: { ...counts, total: classes.length, trusted: trustedLines.length },
    classes: classes.map(letterOf).join(""),
    trustedLines,
    warnings,
  };
}

function classesOf(file: SourceFile): LineClass[] {
  const { tokens, lines } = file;
  const marks = markTokens(file);
  const classes: LineClass[] = [];
  const lineCount = lines.count;
  let token = 0;
  for (let line = 1; line <= lineCount; line++) {
    const end = lines.start(line + 1);
    // A string literal may run on from an earlier line.
    let strongest = token > 0 && tokens.end(token - 1) > lines.start(line) ? (marks[token - 1] ?? 0) : -1;
    for (; token < tokens.count && tokens.start(token) < end; token++) {
      strongest = Math.max(strongest, marks[token] ?? 0);
    }
    if (strongest >= 0) classes.push(MARKS[strongest]?.[1] ?? "other");
    else classes.push(lines.text(line).trim() === "" ? "blank" : "comment");
  }
  return classes;
}

function trustedOf({ tokens, lines, outline }: SourceFile, classes: readonly LineClass[]): boolean[] {
  const isUnder = new Uint8Array(classes.length).fill(Number(hasMeta(outline.attributes, TRUSTED_ATTRIBUTE)));
  for (const { attributes, first, last } of [...outline.wrappers, ...outline.items]) {
    if (!hasMeta(attributes, TRUSTED_ATTRIBUTE)) continue;
    isUnder.fill(1, lines.lineOf(tokens.start(first)) - 1, lines.lineOf(tokens.start(last)));
  }
  return classes.map((lineClass, index) => isUnder[index] === 1 && CODE_CLASSES.has(lineClass));
}
