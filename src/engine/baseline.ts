/** Known findings, which do not count again. Paths here are relative to the working directory, like all others. */
import { compareText } from "../common/problem.js";
import type { Finding } from "./finding.js";
import { normalizedText } from "./identity.js";
import type { Sources } from "./sources.js";

export interface BaselineEntry {
  readonly path: string;
  readonly rule: string;
  readonly item: string;
  readonly text: string;
  readonly count: number;
}

/** Whether this run looked for the entry's finding, so that its absence means something. */
export type Coverage = (entry: BaselineEntry) => boolean;

function keyOf({ path, rule, item, text }: BaselineEntry): string {
  return [path, item, rule, text].join("\0");
}

function entryOf(finding: Finding, sources: Sources): BaselineEntry {
  return {
    path: finding.path,
    rule: finding.rule,
    item: finding.item,
    text: normalizedText(finding, sources),
    count: 1,
  };
}

function merged(entries: readonly BaselineEntry[]): Map<string, BaselineEntry> {
  const byKey = new Map<string, BaselineEntry>();
  for (const entry of entries)
    byKey.set(keyOf(entry), { ...entry, count: entry.count + (byKey.get(keyOf(entry))?.count ?? 0) });
  return byKey;
}

export function sortedEntries(entries: readonly BaselineEntry[]): BaselineEntry[] {
  return [...merged(entries)].sort(([a], [b]) => compareText(a, b)).map(([, entry]) => entry);
}

export interface Comparison {
  /** All of them, the known ones marked. */
  readonly findings: Finding[];
  /** Each with the number that is gone. */
  readonly fixed: BaselineEntry[];
  /** The baseline without what is fixed. */
  readonly pruned: BaselineEntry[];
}

export function compareWithBaseline(
  findings: readonly Finding[],
  sources: Sources,
  entries: readonly BaselineEntry[],
  covers: Coverage,
): Comparison {
  const known = merged(entries);
  const matched = new Map<string, number>();
  const marked = findings.map((finding): Finding => {
    if (finding.suppressed) return finding;
    const key = keyOf(entryOf(finding, sources));
    const used = matched.get(key) ?? 0;
    if (used >= (known.get(key)?.count ?? 0)) return finding;
    matched.set(key, used + 1);
    return { ...finding, suppressed: { by: "baseline", reason: "" } };
  });
  const fixed: BaselineEntry[] = [];
  const pruned: BaselineEntry[] = [];
  for (const [key, entry] of known) {
    const left = covers(entry) ? (matched.get(key) ?? 0) : entry.count;
    if (left < entry.count) fixed.push({ ...entry, count: entry.count - left });
    if (left > 0) pruned.push({ ...entry, count: left });
  }
  return { findings: marked, fixed, pruned };
}

/** Replaces what the run covered with what it found, and keeps the rest. */
export function updatedBaseline(
  findings: readonly Finding[],
  sources: Sources,
  entries: readonly BaselineEntry[],
  covers: Coverage,
): BaselineEntry[] {
  const found = findings
    .filter(({ suppressed }) => suppressed?.by !== "waiver")
    .map((finding) => entryOf(finding, sources));
  return [...entries.filter((entry) => !covers(entry)), ...found.filter(covers)];
}
