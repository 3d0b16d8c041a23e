/** Pairs findings with a baseline's entries. Each pass takes what the closer ones before it left. */
import { append } from "../../common/append.js";
import { isStated, keyOf, type BaselineEntry, type Coverage } from "./entry.js";
import { hasSignature, isBare, isHeaderOnly, statementKey } from "./statements.js";

/** A finding, as it would be recorded. */
export interface Candidate {
  readonly entry: BaselineEntry;
  /** Whether the site makes its statement believed, so that the spelling of its marker does not matter. */
  readonly isClaim: boolean;
  /** Tells a theorem from its namesakes in the same file. */
  readonly start: number;
}

/** What is known of the code beyond its findings. */
export interface CodeFacts {
  readonly covers: Coverage;
  /** With an empty `item`, whether the file exists. */
  readonly hasItem: (path: string, item: string) => boolean;
  /** Whether the findings of ordinary rules follow a file that is moved. Format 1 did not let them. */
  readonly followsFiles: boolean;
}

export interface Match {
  /** Its count is how many findings the match took from the entry: 1, or 0 for a theorem's further sites. */
  readonly entry: BaselineEntry;
  readonly isRestated: boolean;
}

export interface Matching {
  readonly matches: ReadonlyMap<Candidate, Match>;
  /** Each with the count that no finding took. */
  readonly unmatched: readonly BaselineEntry[];
}

interface Pass {
  /** Only an entry and a finding with the same key are paired. Without a key, either sits the pass out. */
  readonly key: (entry: BaselineEntry, isRecorded: boolean) => string | undefined;
  readonly admits?: (old: BaselineEntry, now: Candidate, code: CodeFacts) => boolean;
  readonly isRestated?: true;
}

interface Slot {
  readonly entry: BaselineEntry;
  left: number;
}

/** Where the site is, which for a theorem's entry is not where the finding is. */
export function siteOf(entry: BaselineEntry): { readonly path: string; readonly item: string } {
  return entry.restsOn ?? entry;
}

/** A pass for sites and for theorems that rest on them. It keeps to one rule, one theorem and one kind of site. */
function sitePass(
  fields: (entry: BaselineEntry) => readonly string[] | undefined,
  admits: Pass["admits"] = () => true,
): Pass {
  return {
    key(entry) {
      const own = isStated(entry) ? fields(entry) : undefined;
      return own && [entry.rule, ...(entry.restsOn ? [entry.item, entry.restsOn.kind] : []), ...own].join("\0");
    },
    admits(old, now, code) {
      const hasLeftFile = (): boolean => code.covers(old) && !(old.restsOn && code.hasItem(old.path, old.item));
      return (old.path === now.entry.path || hasLeftFile()) && admits(old, now, code);
    },
  };
}

const placeOf = (entry: BaselineEntry): string[] => [siteOf(entry).path, siteOf(entry).item];
const meaningOf = ({ statement = [] }: BaselineEntry): string => statementKey(statement);

function isItemGone(old: BaselineEntry, _now: Candidate, code: CodeFacts): boolean {
  return !code.hasItem(siteOf(old).path, siteOf(old).item);
}

/** An axiom's marker is its own name. */
function hasSameMarker(old: BaselineEntry, { entry, isClaim }: Candidate): boolean {
  return isClaim || old.text === entry.text || `::${entry.item}`.endsWith(`::${entry.text}`);
}

const UNCHANGED: Pass = { key: keyOf };

const RECORDED_WITHOUT_STATEMENT: Pass = {
  key: (entry, isRecorded) =>
    isRecorded && isStated(entry) ? undefined : keyOf({ ...entry, statement: undefined, restsOn: undefined }),
};

const RESPELLED = sitePass((entry) => [...placeOf(entry), meaningOf(entry)], hasSameMarker);

/** An item that promised nothing, and still does, trusts no more under another signature. */
const RETYPED = sitePass(
  (entry) => (isHeaderOnly(entry.statement ?? []) ? [...placeOf(entry), entry.text] : undefined),
  (_old, { isClaim }) => !isClaim,
);

/** A bare condition means something only in its function, so the function must have moved with it. */
const MOVED = sitePass(
  (entry) => [siteOf(entry).item, meaningOf(entry)],
  (old, now, code) => hasSameMarker(old, now) && (hasSignature(old.statement ?? []) || isItemGone(old, now, code)),
);

const RENAMED = sitePass(
  (entry) => (entry.statement && !isBare(entry.statement) ? [meaningOf(entry), entry.context ?? ""] : undefined),
  (old, now, code) => hasSameMarker(old, now) && isItemGone(old, now, code),
);

const IN_MOVED_FILE: Pass = {
  key: (entry) => (isStated(entry) ? undefined : [entry.rule, entry.item, entry.text].join("\0")),
  admits: (old, _now, code) => code.followsFiles && !code.hasItem(old.path, ""),
};

const RESTATED = [
  sitePass((entry) => entry.statement && [...placeOf(entry), entry.text]),
  sitePass((entry) => entry.statement && placeOf(entry)),
  sitePass((entry) => (entry.statement && siteOf(entry).item ? [siteOf(entry).item] : undefined), isItemGone),
].map((pass): Pass => ({ ...pass, isRestated: true }));

const PASSES = [UNCHANGED, RECORDED_WITHOUT_STATEMENT, RESPELLED, RETYPED, MOVED, RENAMED, IN_MOVED_FILE, ...RESTATED];

/** Within a pass, earlier candidates choose first. */
export function matchEntries(
  candidates: readonly Candidate[],
  entries: readonly BaselineEntry[],
  code: CodeFacts,
): Matching {
  const matches = new Map<Candidate, Match>();
  let slots = entries.map((entry): Slot => ({ entry, left: entry.count }));
  let waiting = candidates;
  for (const { key: keyIn, admits, isRestated = false } of PASSES) {
    if (waiting.length === 0 || slots.length === 0) break;
    const byKey = new Map<string | undefined, Slot[]>();
    for (const slot of slots.toReversed()) append(byKey, keyIn(slot.entry, true), slot);
    byKey.delete(undefined);
    // Format 1 recorded a theorem once, whatever it rested on, so such an entry covers all of the theorem's sites.
    const wholeTheorems = new Map<string, BaselineEntry>();
    for (const candidate of byKey.size === 0 ? [] : waiting) {
      const key = keyIn(candidate.entry, false);
      const { path, item, restsOn } = candidate.entry;
      const theorem = restsOn && [path, item, candidate.start].join("\0");
      const whole = theorem && wholeTheorems.get(theorem);
      if (whole) {
        matches.set(candidate, { entry: { ...whole, count: 0 }, isRestated });
        continue;
      }
      const bucket = byKey.get(key) ?? [];
      const index = bucket.findLastIndex(({ entry }) => admits?.(entry, candidate, code) ?? true);
      const slot = bucket[index];
      if (!slot) continue;
      if (--slot.left === 0) bucket.splice(index, 1);
      if (theorem && !isStated(slot.entry)) wholeTheorems.set(theorem, slot.entry);
      matches.set(candidate, { entry: { ...slot.entry, count: 1 }, isRestated });
    }
    waiting = waiting.filter((candidate) => !matches.has(candidate));
    slots = slots.filter(({ left }) => left > 0);
  }
  return { matches, unmatched: slots.map(({ entry, left }) => ({ ...entry, count: left })) };
}

/** Bounds the work for a count that no real code has. What lies beyond it counts as added. */
const MOST_COPIES = 100_000;

/** What `after` permits and `before` did not. A move, a rename or a first statement for an old entry adds nothing. */
export function addedEntries(before: readonly BaselineEntry[], after: readonly BaselineEntry[]): BaselineEntry[] {
  const places = after.flatMap((entry) => [entry, siteOf(entry)]);
  const items = new Set(places.flatMap(({ path, item }) => [`${path}\0${item}`, `${path}\0`]));
  const code = { covers: () => true, hasItem: (path: string, item: string) => items.has(`${path}\0${item}`) };
  const copies = after.map((entry) =>
    Array.from({ length: Math.min(entry.count, MOST_COPIES) }, () => ({
      entry,
      isClaim: !isHeaderOnly(entry.statement ?? []),
      start: 0,
    })),
  );
  const { matches } = matchEntries(copies.flat(), before, { ...code, followsFiles: true });
  return after.flatMap((entry, index) => {
    const known = copies[index]?.filter((copy) => matches.get(copy)?.isRestated === false).length ?? 0;
    return known < entry.count ? [{ ...entry, count: entry.count - known }] : [];
  });
}
