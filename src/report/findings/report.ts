import type { Problem } from "../../common/problem.js";
import type { Finding, Summary } from "../../engine/finding.js";
import type { RuleInfo } from "../../engine/rule.js";
import type { Sources } from "../../engine/sources.js";

export type RuleDescription = Pick<RuleInfo, "id" | "summary" | "explanation" | "help" | "default"> & {
  readonly group: string;
  readonly example?: RuleInfo["example"];
};

/** A baseline entry that matches fewer findings than it counts. */
export interface FixedEntry {
  readonly rule: string;
  readonly path: string;
  readonly item: string;
  readonly count: number;
}

/** What `review`, `guard` and `compile` hand to a format. */
export interface FindingsReport {
  /** Sorted. Those with `suppressed` set are here only if the user asked to see them. */
  readonly findings: readonly Finding[];
  readonly problems: readonly Problem[];
  readonly sources: Sources;
  /** The rules that ran. */
  readonly rules: readonly RuleDescription[];
  readonly fileCount: number;
  /** How many files the user's exclusions left out. */
  readonly excluded?: number;
  /** What `fileCount` counts, where that is not files. */
  readonly unit?: string;
  /** Whether text output lists a rule's notes instead of counting them. The default is to list. */
  readonly listsNotesOf?: (rule: string) => boolean;
  readonly summaries?: readonly Summary[];
  readonly suppressed?: { readonly waiver: number; readonly baseline: number };
  readonly fixedEntries?: readonly FixedEntry[] | undefined;
  readonly writtenBaselines?: readonly string[];
  /** Sentences about the state of the baselines. */
  readonly notices?: readonly string[];
  /** Counts by rule in place of the findings. */
  readonly statistics?: boolean;
  /** With `-r`: each project and its files. */
  readonly projects?: ReadonlyMap<string, readonly string[]> | undefined;
}

/** What the formats for GitHub need from outside. */
export interface Surroundings {
  /** The repository's folder, as an absolute path. */
  readonly root: string;
  /** A path as seen from that folder. */
  readonly pathOf: (path: string) => string;
  /** Passes on something that the user should hear, such as that findings were left out. */
  readonly tell: (problem: Problem) => void;
}

export function countBy<Entry>(entries: readonly Entry[], keyOf: (entry: Entry) => string): [string, number][] {
  const counts = new Map<string, number>();
  for (const entry of entries) counts.set(keyOf(entry), (counts.get(keyOf(entry)) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
}
