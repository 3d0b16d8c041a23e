import { compareText } from "../common/problem.js";
import type { StatementPart } from "../features/holes/statement.js";
import type { Lines } from "../syntax/lines.js";
import type { Range } from "../syntax/tokens.js";

export const SEVERITIES = ["error", "warning", "note"] as const;
export type Severity = (typeof SEVERITIES)[number];

export function isAtLeast(severity: Severity, threshold: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(threshold);
}

/** Replaces a range of the decoded text. An empty range inserts. */
export interface Edit extends Range {
  readonly text: string;
  /** Only for an edit outside the finding's own file. */
  readonly path?: string;
  /** The comments and ghost code in the range are meant to go or change. Without this, losing any stops the fix. */
  readonly discards?: boolean;
}

/**
 * All of a fix's edits are applied, or none. A round takes fixes from one rule only, so those of one rule that do not
 * overlap must be right in any combination. An edit that several of them share is made once.
 */
export interface Fix {
  /** It cannot change what compiles or what it does, under any `cfg`, and loses no comment. */
  readonly safe: boolean;
  readonly edits: readonly Edit[];
}

export interface Region {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** One link of the chain that explains a finding. */
export interface Step extends Range {
  readonly path: string;
  readonly message: string;
}

export interface SitePlace {
  readonly path: string;
  readonly item: string;
  /** A site's kind, or else `unread` or `unverified`. */
  readonly kind: string;
}

/** What a finding says is taken on trust. The baseline knows the finding by this, wherever the code moves. */
export interface Assumption {
  readonly statement?: readonly StatementPart[] | undefined;
  /** Whether the statement is believed, as against naming code that is not checked. */
  readonly isClaim: boolean;
  /** The signature and contract of the function around a site whose statement does not hold them. */
  readonly enclosing?: readonly StatementPart[] | undefined;
  /** Where the site is, if the finding is about a function that rests on it. */
  readonly restsOn?: SitePlace | undefined;
}

/** How a site's statement differs from the one in the baseline. */
export interface Restatement {
  readonly before: string;
  readonly after: string;
  /** The clauses that only one of the two has. */
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

/** A cause that several findings of a rule share. They are shown as one, with this message and help. */
export interface Cause {
  readonly key: string;
  readonly message: string;
  readonly help: string;
}

export interface Finding extends Range, Region {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  /** What to do about it. */
  readonly help: string;
  readonly path: string;
  /** The enclosing item's path within the file; empty at file level. */
  readonly item: string;
  readonly fix?: Fix | undefined;
  readonly chain?: readonly (Step & Region)[] | undefined;
  readonly assumption?: Assumption | undefined;
  readonly restated?: Restatement | undefined;
  readonly cause?: Cause | undefined;
  /** The findings with the same cause that this one stands for, itself included. */
  readonly members?: readonly Finding[] | undefined;
  /** Set where a waiver or the baseline keeps the finding from counting. */
  readonly suppressed?: { readonly by: "waiver" | "baseline"; readonly reason: string } | undefined;
}

/** A rule's closing figures, such as a coverage percentage. */
export interface Summary {
  readonly rule: string;
  readonly lines: readonly string[];
  readonly figures: Readonly<Record<string, number | readonly string[]>>;
}

export function regionOf(lines: Lines, { start, end }: Range): Region {
  const { line, column } = lines.position(start);
  const last = lines.position(end);
  return { line, column, endLine: last.line, endColumn: last.column };
}

export function compareFindings(a: Finding, b: Finding): number {
  return (
    compareText(a.path, b.path) ||
    a.start - b.start ||
    compareText(a.rule, b.rule) ||
    a.end - b.end ||
    compareText(a.message, b.message)
  );
}
