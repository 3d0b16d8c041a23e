import { hasErrors, type Problem } from "../../common/problem.js";
import { regionOf, type Finding, type Region } from "../../engine/finding.js";
import { Sources } from "../../engine/sources.js";
import { CHANGE_KINDS, type Change, type ChangeKind } from "../../features/guard/change.js";
import type { Range } from "../../syntax/tokens.js";
import type { FindingsReport } from "../findings/report.js";

export type Verdict = "pass" | "fail" | "error";

export interface ReportedChange extends Omit<Change, "at" | "subject">, Region, Range {
  readonly path: string;
}

export interface FileVerdict {
  /** In the new version. */
  readonly path: string;
  readonly verdict: Verdict;
  readonly isEdited: boolean;
}

export interface GuardReport {
  /** Sorted, without those that were allowed. */
  readonly changes: readonly ReportedChange[];
  /** Every file that was to be compared, sorted. */
  readonly files: readonly FileVerdict[];
  /** By path, the files that changes point into. Empty unless they were asked for. */
  readonly texts: ReadonlyMap<string, string>;
  readonly allowed: number;
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly tasks: readonly string[];
  readonly areFolders: boolean;
  readonly problems: readonly Problem[];
}

export function verdictOf({ changes, problems }: GuardReport): Verdict {
  if (hasErrors(problems)) return "error";
  return changes.length > 0 ? "fail" : "pass";
}

/** A copy that keeps nothing of its file alive, as a slice of the text would. */
export function reported({ at, subject, ...change }: Change): ReportedChange {
  const { file, start, end } = at;
  return structuredClone({ ...change, path: file.path, start, end, ...regionOf(file.lines, at) });
}

const SUMMARIES: Record<ChangeKind, string> = {
  "hole-added": "The edit adds, moves or uses something that is taken on trust.",
  "contract-changed": "The edit changes a signature or a contract.",
  "spec-changed": "The edit changes what a specification means.",
  "exec-changed": "The edit changes executable code, a type or a constant.",
  "item-removed": "The edit removes an item, compiles it out or moves it out of verification.",
  unfinished: "A function that was to be written still rests on something that is taken on trust.",
};

/** A use of an old hole is no new hole, and is not called one. */
export function labelOf({ kind, detail }: ReportedChange): string {
  return kind === "hole-added" ? (detail ?? kind) : kind;
}

function asFinding(change: ReportedChange): Finding {
  const { kind, detail, clause, before, after, help, ...rest } = change;
  return {
    ...rest,
    rule: kind,
    severity: "error",
    help: `${help}, or pass \`--allow ${detail ?? kind}\` if it is meant`,
  };
}

export function asFindings({ changes, texts, problems, files, excluded }: GuardReport): FindingsReport {
  const sources = new Sources();
  for (const [path, text] of texts) sources.add(path, text);
  const rules = CHANGE_KINDS.map((kind) => ({
    id: kind,
    group: "guard",
    summary: SUMMARIES[kind],
    explanation: "An edit that is meant to change only proofs must leave what is claimed, assumed and run as it was.",
    help: `undo it, or pass \`--allow ${kind}\` if it is meant`,
    default: "error" as const,
  }));
  return { findings: changes.map(asFinding), problems, sources, rules, fileCount: files.length, excluded };
}
