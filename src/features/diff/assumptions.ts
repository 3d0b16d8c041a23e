/** What became of each site. */
import type { Definition } from "../../semantic/names/definitions.js";
import { codeChange } from "./code.js";
import { coverageOf, type Coverage } from "./coverage.js";
import { textOf, type Matching } from "./matching.js";
import type { AssumptionChange } from "./model.js";
import { isAdopted, isDropped } from "./mounting.js";
import { claimsLess, clausesOf, isSame } from "./renames.js";
import type { Site } from "./side.js";
import type { SitePairs } from "./site-pairs.js";
import { WordingReader, joined, type Wording } from "./wording.js";

const BY_WIDTH: readonly (Coverage | undefined)[] = ["branch", "rest", "whole"];

/** By the site in the new version, or in the old one for a closed site. A site that stays as it was has no entry. */
export function assumptionChanges(matching: Matching, pairs: SitePairs): Map<Site, AssumptionChange[]> {
  const { before, after } = matching;
  const changes = new Map<Site, AssumptionChange[]>();
  for (const now of after.sites) {
    const old = pairs.counterpartOf(now);
    const found: AssumptionChange[] = old
      ? changesOfPair(matching, pairs, old, now)
      : [{ change: "added", ...after.describe(now), after: now.record.statement, grows: true }];
    if (found.length > 0) changes.set(now, found);
  }
  for (const old of before.sites.filter((site) => !pairs.counterpartOf(site)))
    changes.set(old, [{ change: "closed", ...before.describe(old), before: old.record.statement, grows: false }]);
  return changes;
}

function changesOfPair(matching: Matching, pairs: SitePairs, old: Site, now: Site): AssumptionChange[] {
  const { before, after } = matching;
  const [was, is] = [before.describe(old), after.describe(now)];
  const statements = { before: old.record.statement, after: now.record.statement };
  if (isRevived(matching, old, now))
    return [{ change: "added", ...is, after: statements.after, note: "it was not compiled before", grows: true }];

  const hasMoved = before.mount(was.path) !== is.path || was.item !== is.item || was.kind !== is.kind;
  const common = { ...is, ...statements, from: hasMoved ? was : undefined };
  const difference = pairs.differenceOf(old, now);
  const isEdited = old.owner !== undefined && now.owner !== undefined && textOf(old.owner) !== textOf(now.owner);
  const [oldCoverage, coverage] = isEdited ? [coverageOf(old), coverageOf(now)] : [];
  const isWider = coverage !== undefined && BY_WIDTH.indexOf(coverage) > BY_WIDTH.indexOf(oldCoverage);
  const isOtherClaim = was.kind !== is.kind && (!oldCoverage || !coverage);
  const changes: AssumptionChange[] = [];
  if (!isSame(difference) || isWider || isOtherClaim) {
    const grows = isWider || isOtherClaim || !claimsLess(difference);
    const note = isWider ? "more of the function is unchecked" : grows ? undefined : "it claims less";
    changes.push({ change: "restated", ...common, clauses: clausesOf(difference), note, grows });
  }
  const trustsBody = coverage === "whole" || coverage === "rest";
  if (trustsBody && old.owner && now.owner && isRewritten(matching, old.owner, now.owner))
    changes.push({ change: "body-changed", ...common, code: codeChange(old.owner, now.owner), grows: true });
  return changes.length === 0 && hasMoved ? [{ change: "moved", ...common, grows: false }] : changes;
}

/** Whether the verifier could not see the old site, and may see the new one. */
function isRevived(matching: Matching, old: Site, now: Site): boolean {
  const { before, after } = matching;
  const wasHidden = (old.owner && before.isCompiledOut(old.owner)) || (old.file && isAdopted(matching, old.file));
  if (!wasHidden) return false;
  return !(now.owner && after.isCompiledOut(now.owner)) && !(now.file && isDropped(matching, now.file));
}

function isRewritten({ before, after, renames }: Matching, old: Definition, now: Definition): boolean {
  const codeOf = (side: typeof before, definition: Definition): Wording => {
    const reader = new WordingReader(side.codebase, definition);
    const members = definition.children.map((child) => codeOf(side, child));
    const { phrases, locals } = reader.body;
    // With its name, a method's body cannot pass to another method unseen.
    const named = phrases.map(({ role, words }) => ({
      role,
      words: definition === old || definition === now ? words : [definition.symbol.name, ...words],
    }));
    return joined({ phrases: named, locals: [...reader.header.locals, ...locals] }, ...members);
  };
  return now.symbol.mode === "exec" && !isSame(renames.compare(codeOf(before, old), codeOf(after, now)));
}
