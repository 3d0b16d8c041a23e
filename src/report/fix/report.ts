import { compareText, sortProblems, type Problem } from "../../common/problem.js";
import type { Finding } from "../../engine/finding.js";
import type { Draft } from "../../engine/fixing/draft.js";
import type { Fixed, Refusal, Review } from "../../engine/fixing/fixer.js";
import { Sources } from "../../engine/sources.js";

/** A finding, at its place in the file as that was before the run, or for a withheld fix as the file now is. */
export type FixEntry = Pick<Finding, "rule" | "severity" | "message" | "path" | "line" | "column" | "item"> & {
  readonly safe: boolean;
};

export interface PatchedFile {
  /** As the patch names it. */
  readonly name: string;
  /** What the file holds before its text. */
  readonly prefix: string;
  readonly draft: Draft;
}

export interface FixReport {
  readonly applied: readonly FixEntry[];
  readonly withheld: readonly (FixEntry & Refusal)[];
  readonly changed: readonly string[];
  /** Only where nothing was written. */
  readonly patch: readonly PatchedFile[] | undefined;
  /** Findings that are left, and whose fixes `--unsafe` would add. */
  readonly unsafeCount: number;
  /** Findings that are left and have no fix. */
  readonly unfixableCount: number;
  readonly fileCount: number;
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

interface Run extends Pick<FixReport, "changed" | "problems" | "fileCount" | "excluded"> {
  readonly patched: ReadonlyMap<string, Omit<PatchedFile, "draft">> | undefined;
}

export function fixReport(fixed: Fixed<Review>, { changed, patched, problems, fileCount, excluded }: Run): FixReport {
  const { drafts, review } = fixed;
  const originals = new Sources();
  for (const [path, { original }] of drafts) originals.add(path, original);
  const entry = (finding: Finding, originalOffset?: number): FixEntry => {
    const { rule, severity, message, path, item, fix } = finding;
    const { line, column } =
      originalOffset !== undefined && originals.has(path) ? originals.lines(path).position(originalOffset) : finding;
    return { rule, severity, message, path, line, column, item, safe: fix?.safe ?? false };
  };
  const withheld = fixed.withheld.map(({ finding, cause, reason }) => {
    const originalOffset = patched && drafts.get(finding.path)?.originOf(finding.start).offset;
    return { ...entry(finding, originalOffset), cause, reason };
  });
  const wanted = new Set(fixed.withheld.map(({ finding }) => finding));
  const left = review.findings.filter((finding) => !finding.suppressed && !wanted.has(finding));
  const unsafeCount = left.filter(({ fix }) => fix).length;
  return {
    applied: fixed.applied.map(({ finding, offset }) => entry(finding, offset)).sort(compareEntries),
    withheld,
    changed,
    patch:
      patched &&
      changed.flatMap((path) => {
        const [target, draft] = [patched.get(path), drafts.get(path)];
        return target && draft ? [{ ...target, draft }] : [];
      }),
    unsafeCount,
    unfixableCount: left.length - unsafeCount,
    fileCount,
    excluded,
    problems: sortProblems([...problems, ...refusalProblems(withheld)]),
  };
}

function compareEntries(a: FixEntry, b: FixEntry): number {
  return compareText(a.path, b.path) || a.line - b.line || a.column - b.column || compareText(a.rule, b.rule);
}

/** One for each file and reason. That the user's own command turns a fix down is no problem, but an answer. */
function refusalProblems(withheld: FixReport["withheld"]): Problem[] {
  const problems = new Map<string, Problem>();
  for (const { path, cause, reason } of withheld) {
    if (cause === "verify") continue;
    const severity = cause === "unsettled" ? "error" : "warning";
    problems.set(`${path} ${reason}`, { path, severity, message: `not fixed: ${reason}` });
  }
  return [...problems.values()];
}
