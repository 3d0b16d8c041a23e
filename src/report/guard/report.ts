import { CHANGE_KINDS, type Change, type ChangeKind } from "../../features/guard/change.js";
import type { Problem } from "../../common/problem.js";
import { regionOf, type Finding } from "../../engine/finding.js";
import { Sources } from "../../engine/sources.js";
import type { FindingsReport } from "../findings/report.js";

export interface GuardReport {
  /** Sorted, without those that were allowed. */
  readonly changes: readonly Change[];
  readonly allowed: number;
  readonly fileCount: number;
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

const SUMMARIES: Record<ChangeKind, string> = {
  "hole-added": "The edit adds, moves or uses something that is taken on trust.",
  "contract-changed": "The edit changes a signature or a contract.",
  "spec-changed": "The edit changes what a specification means.",
  "exec-changed": "The edit changes executable code, a type or a constant.",
  "item-removed": "The edit removes an item, compiles it out or moves it out of verification.",
};

function helpFor({ kind, detail }: Pick<Change, "kind" | "detail">): string {
  return `undo it, or pass \`--allow ${detail ?? kind}\` if it is meant`;
}

export function asFinding(change: Change): Finding {
  const { kind, message, item, at } = change;
  const { file, start, end } = at;
  const region = regionOf(file.lines, at);
  return {
    rule: kind,
    severity: "error",
    message,
    help: helpFor(change),
    path: file.path,
    item,
    start,
    end,
    ...region,
  };
}

export function asFindings({ changes, problems, fileCount, excluded }: GuardReport): FindingsReport {
  const sources = new Sources();
  for (const { path, text } of new Set(changes.map(({ at }) => at.file))) sources.add(path, text);
  const rules = CHANGE_KINDS.map((kind) => ({
    id: kind,
    group: "guard",
    summary: SUMMARIES[kind],
    explanation: "An edit that is meant to change only proofs must leave what is claimed, assumed and run as it was.",
    help: helpFor({ kind }),
    default: "error" as const,
  }));
  return { findings: changes.map(asFinding), problems, sources, rules, fileCount, excluded };
}
