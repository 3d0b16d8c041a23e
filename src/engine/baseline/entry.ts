/** Known findings, which do not count again. Paths here are relative to the working directory, like all others. */
import { compareText } from "../../common/problem.js";
import type { StatementPart } from "../../features/holes/statement.js";
import type { Finding, SitePlace } from "../finding.js";
import { normalizedText } from "../identity.js";
import type { Sources } from "../sources.js";
import { statementDigest } from "./statements.js";

export interface BaselineEntry {
  readonly path: string;
  readonly rule: string;
  readonly item: string;
  readonly text: string;
  readonly count: number;
  /** For a theorem, the site that it rests on. The statement is then that site's. */
  readonly restsOn?: SitePlace | undefined;
  /** Only for trust sites, and never in format 1. */
  readonly statement?: readonly StatementPart[] | undefined;
  /** A digest of the enclosing function's signature and contract, where the statement does not hold them. */
  readonly context?: string | undefined;
}

export interface Baseline {
  /** The format that it was read in. */
  readonly version: number;
  /** The rules that were on when findings were recorded. */
  readonly rules: readonly string[];
  readonly entries: readonly BaselineEntry[];
}

/** Whether a run looked for the entry's finding, so that its absence means something. */
export type Coverage = (entry: BaselineEntry) => boolean;

export function entryOf(finding: Finding, sources: Sources): BaselineEntry {
  const { path, rule, item, assumption } = finding;
  return {
    path,
    rule,
    item,
    text: normalizedText(finding, sources),
    count: 1,
    restsOn: assumption?.restsOn,
    statement: assumption?.statement,
    context: assumption?.enclosing && statementDigest(assumption.enclosing),
  };
}

/** False for the entries of ordinary rules, and for all that format 1 recorded. */
export function isStated({ statement, restsOn }: BaselineEntry): boolean {
  return statement !== undefined || restsOn !== undefined;
}

/** Equal for entries that differ only in their count or context. It also gives the order of the file. */
export function keyOf({ path, rule, item, text, restsOn, statement = [] }: BaselineEntry): string {
  const site = restsOn ? [restsOn.path, restsOn.item, restsOn.kind] : [];
  return [path, item, rule, text, ...site, ...statement.map((part) => `${part.role} ${part.text}`)].join("\0");
}

/** Equal entries become one. By default their counts add up. */
export function sortedEntries(
  entries: readonly BaselineEntry[],
  combine = (a: number, b: number): number => a + b,
): BaselineEntry[] {
  const byKey = new Map<string, BaselineEntry>();
  for (const entry of entries) {
    const key = keyOf(entry);
    byKey.set(key, { ...entry, count: combine(entry.count, byKey.get(key)?.count ?? 0) });
  }
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, entry]) => entry);
}
