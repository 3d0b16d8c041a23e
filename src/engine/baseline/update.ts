/** Compares a run with a baseline, and works out what the baseline holds afterwards. */
import { quote } from "../../features/holes/site.js";
import type { Finding, Restatement } from "../finding.js";
import type { Sources } from "../sources.js";
import { entryOf, isStated, sortedEntries, type BaselineEntry } from "./entry.js";
import { matchEntries, siteOf, type Candidate, type CodeFacts } from "./matching.js";
import { restatementOf } from "./statements.js";

const MOST_CLAUSES_NAMED = 3;
const WORDS_OF_CONTEXT = 3;

export interface FoundCandidate extends Candidate {
  readonly finding: Finding;
}

/** Waived findings need no entry. */
export function candidatesOf(findings: readonly Finding[], sources: Sources): FoundCandidate[] {
  return findings
    .filter(({ suppressed }) => !suppressed)
    .map((finding) => ({
      finding,
      entry: entryOf(finding, sources),
      isClaim: finding.assumption?.isClaim ?? false,
      start: finding.start,
    }));
}

/** The findings of some files and rules. */
export interface Survey {
  readonly candidates: readonly FoundCandidate[];
  readonly covers: CodeFacts["covers"];
}

export interface UpdateRequest extends Omit<CodeFacts, "covers"> {
  readonly run: Survey;
  /** The rest of the project, where the run is partial and a site may have moved into it or out of it. */
  readonly rest?: Survey | undefined;
  /** Which of the new and restated findings to record. */
  readonly accepts: (finding: Finding) => boolean;
}

export interface Update {
  /** The run's candidates, with the known and the restated ones marked. */
  readonly findings: Finding[];
  /** The entries that are still needed, in their present places, and those that the run could not judge. */
  readonly kept: BaselineEntry[];
  /** Each with the number that is gone. */
  readonly fixed: BaselineEntry[];
  /** How many known sites are no longer where the baseline has them. */
  readonly moved: number;
  /** How many known sites the baseline has no statement for. */
  readonly unstated: number;
  readonly accepted: number;
}

export function updateOf(entries: readonly BaselineEntry[], { run, rest, accepts, ...code }: UpdateRequest): Update {
  const others = rest?.candidates ?? [];
  const covers: CodeFacts["covers"] = (entry) => run.covers(entry) || (rest?.covers(entry) ?? false);
  // The rest chooses first, so that of a moved site and a copy of it, the copy in the run is the new one.
  const { matches, unmatched } = matchEntries([...others, ...run.candidates], entries, { ...code, covers });
  const kept = unmatched.filter((entry) => !run.covers(entry));
  const counts = { moved: 0, unstated: 0, accepted: 0 };
  for (const other of others) {
    const match = matches.get(other);
    if (match) kept.push(!match.isRestated && run.covers(match.entry) ? other.entry : match.entry);
  }
  const findings = run.candidates.map((candidate): Finding => {
    const { finding, entry } = candidate;
    const match = matches.get(candidate);
    const isRecordable = run.covers(entry);
    if (match && !match.isRestated) {
      kept.push(isRecordable ? entry : match.entry);
      if (isStated(entry) && !isStated(match.entry)) counts.unstated += match.entry.count;
      else if (hasMoved(match.entry, entry)) counts.moved++;
    } else if (isRecordable && accepts(finding)) {
      kept.push(entry);
      counts.accepted++;
    } else {
      if (match) kept.push(match.entry);
      return match ? restated(finding, restatementOf(match.entry.statement ?? [], entry.statement ?? [])) : finding;
    }
    return { ...finding, suppressed: { by: "baseline", reason: "" } };
  });
  const fixed = sortedEntries(unmatched.filter(run.covers));
  return { findings, kept: kept.filter(({ count }) => count > 0), fixed, ...counts };
}

/**
 * Whether a partial run cannot be judged alone: one of its sites may have come from a file that it did not read, or one
 * that it misses may have gone to such a file. `mayHaveLeft` says which of the missing ones are worth the search.
 */
export function needsRest(
  entries: readonly BaselineEntry[],
  { run, hasItem, followsFiles }: Omit<UpdateRequest, "accepts">,
  mayHaveLeft: (entry: BaselineEntry) => boolean,
): boolean {
  const { matches, unmatched } = matchEntries(run.candidates, entries, { hasItem, followsFiles, covers: () => true });
  const hasArrived = ({ entry }: Candidate, old: BaselineEntry): boolean => isStated(old) && old.path !== entry.path;
  return (
    [...matches].some(([candidate, { entry }]) => hasArrived(candidate, entry)) ||
    unmatched.some((entry) => isStated(entry) && run.covers(entry) && mayHaveLeft(entry))
  );
}

function hasMoved(old: BaselineEntry, now: BaselineEntry): boolean {
  return old.path !== now.path || siteOf(old).path !== siteOf(now).path || siteOf(old).item !== siteOf(now).item;
}

/** Two clauses without most of the start that they share, so that a quote of each shows the difference. */
function differingWords(old: string, now: string): string[] {
  const [before, after] = [old.split(" "), now.split(" ")];
  const shared = before.findIndex((word, index) => word !== after[index]);
  const skipped = (shared < 0 ? before.length : shared) - WORDS_OF_CONTEXT;
  return skipped < WORDS_OF_CONTEXT
    ? [old, now]
    : [before, after].map((words) => `… ${words.slice(skipped).join(" ")}`);
}

function restated(finding: Finding, restatement: Restatement): Finding {
  const listed = (verb: string, clauses: readonly string[]): string[] => {
    const more = clauses.length > MOST_CLAUSES_NAMED ? ` and ${String(clauses.length - MOST_CLAUSES_NAMED)} more` : "";
    return clauses.length === 0 ? [] : [`${verb} ${clauses.slice(0, MOST_CLAUSES_NAMED).map(quote).join(", ")}${more}`];
  };
  const { added, removed } = restatement;
  const [old, now] = added.length === 1 && removed.length === 1 ? differingWords(removed.join(), added.join()) : [];
  const changes =
    old !== undefined && now !== undefined
      ? `has ${quote(now)} for ${quote(old)}`
      : [...listed("gains", added), ...listed("loses", removed)].join(" and ");
  const subject = finding.assumption?.restsOn ? `${finding.message}, which is restated` : "restated since the baseline";
  return {
    ...finding,
    message: changes === "" ? subject : `${subject}: it ${changes}`,
    help: "restore the statement, or review the new one and accept it",
    restated: restatement,
  };
}
