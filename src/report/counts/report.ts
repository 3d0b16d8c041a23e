import { append } from "../../common/append.js";
import { COLUMNS, type Counts, type FileCount, type Subject } from "../../features/counts/subjects.js";
import { compareText, type Problem } from "../../common/problem.js";

export type Grouping = "file" | "dir" | "crate" | "project" | "line";

export const SECTION_NAMES = ["src", "tests", "benches", "other"] as const;
export type Section = (typeof SECTION_NAMES)[number];

export interface CountedFile extends FileCount {
  readonly path: string;
  readonly complete: boolean;
  /** The name of its row under the report's grouping. */
  readonly group: string;
  /** Set with `-r`. */
  readonly project: string | undefined;
  /** Set where sources, tests and benches are to be shown apart. */
  readonly section: Section | undefined;
}

export interface CountReport {
  readonly subject: Subject;
  readonly by: Grouping;
  readonly files: readonly CountedFile[];
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

export interface Row {
  readonly name: string;
  readonly files: readonly CountedFile[];
  readonly counts: Counts;
}

export function sumOf(subject: Subject, files: readonly CountedFile[]): Counts {
  const sum = (column: string): number => files.reduce((total, { counts }) => total + (counts[column] ?? 0), 0);
  return Object.fromEntries(COLUMNS[subject].map((column) => [column, sum(column)]));
}

/** Sorted by name. */
export function rowsOf({ subject, files }: CountReport, key: "group" | "project"): Row[] {
  const groups = new Map<string, CountedFile[]>();
  for (const file of files) if (file[key] !== undefined) append(groups, file[key], file);
  return [...groups]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, members]) => ({ name, files: members, counts: sumOf(subject, members) }));
}

/** A row for each section that holds any of the files. */
export function sectionRows(subject: Subject, files: readonly CountedFile[]): Row[] {
  return SECTION_NAMES.flatMap((name) => {
    const members = files.filter(({ section }) => section === name);
    return members.length === 0 ? [] : [{ name, files: members, counts: sumOf(subject, members) }];
  });
}

export function hasSections({ files }: CountReport): boolean {
  return files[0]?.section !== undefined;
}

/** Proof lines for each exec line, to two places. There is none without exec lines. */
export function proofToExec({ proof = 0, exec = 0 }: Counts): number | undefined {
  return exec === 0 ? undefined : Math.round((100 * proof) / exec) / 100;
}
