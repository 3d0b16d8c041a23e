/** What `count` can count. */
import type { SourceFile } from "../../syntax/source-file.js";
import { LINE_CLASSES, type LineWarning } from "./lines/classes.js";
import { classifyLines } from "./lines/classify.js";
import { paperCountsOf, whollyTrusted, type PaperCounts } from "./lines/trusted.js";
import { countForLoops, countUfcsPaths, countVecTypes, countWhereClauses } from "./constructs.js";
import { MODE_COLUMNS, countModes } from "./modes.js";

export const COLUMNS = {
  loc: [...LINE_CLASSES, "total", "trusted"],
  modes: MODE_COLUMNS,
  as: ["total", "macros"],
  vec: ["total"],
  where: ["total"],
  "for-loops": ["range", "iterator", "total"],
} as const;

export type Subject = keyof typeof COLUMNS;
export const SUBJECTS = Object.keys(COLUMNS) as Subject[];

/** A number for each of a subject's columns. */
export type Counts = Readonly<Record<string, number>>;

export interface Annotation {
  readonly text: string;
  /** One letter for each line. */
  readonly classes: string;
  readonly trustedLines: readonly number[];
}

export interface FileCount {
  readonly counts: Counts;
  readonly paper?: PaperCounts;
  readonly warnings?: readonly LineWarning[];
  readonly annotation?: Annotation | undefined;
}

export interface CountRequest {
  readonly subject: Subject;
  /** Whether to keep the class of each line. */
  readonly annotates: boolean;
  /** Whether the configuration lists the file as trusted. */
  readonly isTrusted?: boolean | undefined;
}

export function countFile(file: SourceFile, { subject, annotates, isTrusted }: CountRequest): FileCount {
  switch (subject) {
    case "loc": {
      const lines = isTrusted ? whollyTrusted(classifyLines(file)) : classifyLines(file);
      const { counts, warnings, classes, trustedLines } = lines;
      return {
        counts,
        paper: paperCountsOf(lines),
        warnings,
        annotation: annotates ? { text: file.text, classes, trustedLines } : undefined,
      };
    }
    case "modes":
      return { counts: countModes(file) };
    case "as":
      return { counts: countUfcsPaths(file) };
    case "vec":
      return { counts: { total: countVecTypes(file) } };
    case "where":
      return { counts: { total: countWhereClauses(file) } };
    case "for-loops":
      return { counts: countForLoops(file) };
  }
}
