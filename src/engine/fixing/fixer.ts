/** Applies fixes in memory, round after round, until none is left. */
import { append } from "../../common/append.js";
import type { Edit, Finding } from "../finding.js";
import type { Sources } from "../sources.js";
import { keepPassing } from "./bisect.js";
import { Draft, type Drafts } from "./draft.js";
import { candidateOf, changesText, compatible, editsByFile, isWellFormed, type Candidate } from "./round.js";

/** Real code settles in two or three. More means that fixes undo each other or never end. */
export const MAX_ROUNDS_PER_RULE = 30;

export interface Review {
  readonly findings: readonly Finding[];
  readonly sources: Sources;
}

/** The world as the fixer sees it. */
export interface FixHost<Result extends Review> {
  /** Rule ids, in the order in which they get their turn. */
  readonly rules: readonly string[];
  readonly includesUnsafe: boolean;
  readonly review: (drafts: Drafts) => Promise<Result>;
  /** Why a file must not be edited, as a clause such as "it is read-only". */
  readonly obstacle: (path: string, review: Result) => string | undefined;
  /** The harm that edits would do, by path; see `damageOf`. */
  readonly damage: (edits: ReadonlyMap<string, readonly Edit[]>, sources: Sources) => Promise<Map<string, string>>;
  /** An outside judge of each step. */
  readonly passes?: ((drafts: Drafts) => Promise<boolean>) | undefined;
}

export interface Refusal {
  readonly cause: "file" | "damage" | "verify" | "unsettled";
  readonly reason: string;
}

/** A finding that was fixed. `offset` is in the file as it was first read. */
export interface Applied {
  readonly finding: Finding;
  readonly offset: number;
}

export interface Withheld extends Refusal {
  readonly finding: Finding;
}

export interface Fixed<Result> {
  readonly drafts: Drafts;
  readonly applied: readonly Applied[];
  /** The findings of the last review whose fixes were wanted but not applied. */
  readonly withheld: readonly Withheld[];
  /** Of the drafts. */
  readonly review: Result;
}

/**
 * A round takes the fixes of one rule. Each fix was judged safe against the text as it stood, and another rule's edit,
 * even far away or in another file, can take away what it relied on.
 */
export async function fixAll<Result extends Review>(host: FixHost<Result>): Promise<Fixed<Result>> {
  const fixer = new Fixer(host, await host.review(new Map()));
  for (;;) {
    const { ready, withheld } = fixer.triage();
    const next = host.rules.map((rule) => ready.get(rule)).find((candidates) => candidates !== undefined);
    if (!next) return { drafts: fixer.drafts, applied: fixer.applied, withheld, review: fixer.review };
    await fixer.runRound(next);
  }
}

class Fixer<Result extends Review> {
  drafts: Drafts = new Map();
  readonly applied: Applied[] = [];
  private readonly rounds = new Map<string, number>();
  /** By rule and path. */
  private readonly harms = new Map<string, string>();
  private readonly rejected = new Set<string>();

  constructor(
    private readonly host: FixHost<Result>,
    public review: Result,
  ) {}

  triage(): { ready: Map<string, Candidate[]>; withheld: Withheld[] } {
    const ready = new Map<string, Candidate[]>();
    const withheld: Withheld[] = [];
    for (const finding of this.review.findings) {
      if (!finding.fix || !(finding.fix.safe || this.host.includesUnsafe)) continue;
      const candidate = candidateOf(finding);
      const refusal = this.refusalOf(candidate);
      if (refusal) withheld.push({ finding, ...refusal });
      else append(ready, finding.rule, candidate);
    }
    return { ready, withheld };
  }

  private refusalOf(candidate: Candidate): Refusal | undefined {
    const { finding } = candidate;
    const { sources } = this.review;
    for (const path of candidate.edits.keys()) {
      const obstacle = this.host.obstacle(path, this.review);
      if (obstacle !== undefined)
        return {
          cause: "file",
          reason: path === finding.path ? obstacle : `the fix also edits ${path}, and ${obstacle}`,
        };
      const harm = this.harms.get(`${finding.rule} ${path}`);
      if (harm !== undefined) return { cause: "damage", reason: `the fixes of \`${finding.rule}\` would ${harm}` };
    }
    if (!isWellFormed(candidate, sources) || !changesText(candidate, sources))
      return {
        cause: "damage",
        reason: `\`${finding.rule}\` gave edits that overlap, miss the file or change nothing`,
      };
    if (this.rejected.size > 0 && this.rejected.has(this.identityOf(finding)))
      return { cause: "verify", reason: "the --verify command fails with this fix" };
    if (this.rounds.get(finding.rule) === MAX_ROUNDS_PER_RULE)
      return { cause: "unsettled", reason: `\`${finding.rule}\` did not settle in ${MAX_ROUNDS_PER_RULE} rounds` };
    return undefined;
  }

  /** Either edits something or refuses something, so the rounds come to an end. */
  async runRound(candidates: readonly Candidate[]): Promise<void> {
    const rule = candidates[0]?.finding.rule ?? "";
    const chosen = compatible(candidates, this.review.sources);
    const harms = await this.host.damage(editsByFile(chosen), this.review.sources);
    for (const [path, harm] of harms) this.harms.set(`${rule} ${path}`, harm);
    if (harms.size > 0) return;

    const { passes } = this.host;
    const kept = new Set(passes ? await keepPassing(chosen, (some) => passes(this.draftsWith(some))) : chosen);
    for (const candidate of chosen) {
      const { finding } = candidate;
      if (kept.has(candidate)) this.applied.push({ finding, offset: this.originOf(finding).offset });
      else this.rejected.add(this.identityOf(finding));
    }
    if (kept.size === 0) return;
    this.rounds.set(rule, (this.rounds.get(rule) ?? 0) + 1);
    this.drafts = this.draftsWith([...kept]);
    this.review = await this.host.review(this.drafts);
  }

  private draftsWith(candidates: readonly Candidate[]): Drafts {
    const drafts = new Map(this.drafts);
    for (const [path, edits] of editsByFile(candidates))
      drafts.set(path, (drafts.get(path) ?? new Draft(this.review.sources.text(path))).edited(edits));
    return drafts;
  }

  private originOf({ path, start }: Finding): ReturnType<Draft["originOf"]> {
    return this.drafts.get(path)?.originOf(start) ?? { offset: start, beyond: 0 };
  }

  /** The same in every round, as long as the finding's own text stays. */
  private identityOf(finding: Finding): string {
    const { offset, beyond } = this.originOf(finding);
    return `${finding.rule} ${offset}+${beyond} ${finding.path} ${finding.message}`;
  }
}
