import { append } from "../../common/append.js";
import { COLUMNS, type Counts, type FileCount, type Subject } from "../../features/counts/subjects.js";
import { compareText, type Problem } from "../../common/problem.js";
import type { PaperCounts } from "../../features/counts/lines/trusted.js";
import type { FileGrouping } from "../groups.js";

export type Grouping = FileGrouping | "line";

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
  /** Whether the tables are those of the Verus papers. */
  readonly isPaper: boolean;
  /** The names of the groups, in the order of their rows. */
  readonly order: readonly string[];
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

export function rowsOf({ subject, files, order }: CountReport, key: "group" | "project"): Row[] {
  const groups = new Map<string, CountedFile[]>();
  for (const file of files) if (file[key] !== undefined) append(groups, file[key], file);
  const names = key === "group" ? order : [...groups.keys()].sort(compareText);
  return names.flatMap((name) => {
    const members = groups.get(name);
    return members ? { name, files: members, counts: sumOf(subject, members) } : [];
  });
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

export const RATIO_DEFINITIONS = {
  proofToExec: "proof lines over exec lines; spec lines are in neither, and trusted lines stay in",
  paper: "spec and proof lines over exec lines, all without the trusted lines",
};

/** To two places. There is none without exec lines. */
function perExecLine(lines: number, exec: number): number | undefined {
  return exec === 0 ? undefined : Math.round((100 * lines) / exec) / 100;
}

export function proofToExec({ proof = 0, exec = 0 }: Counts): number | undefined {
  return perExecLine(proof, exec);
}

export function paperFigures(files: readonly CountedFile[]): PaperCounts & { ratio: number | undefined } {
  const sum = (key: keyof PaperCounts): number => files.reduce((total, { paper }) => total + (paper?.[key] ?? 0), 0);
  const [specAndProof, exec] = [sum("specAndProof"), sum("exec")];
  return { trusted: sum("trusted"), specAndProof, exec, ratio: perExecLine(specAndProof, exec) };
}
