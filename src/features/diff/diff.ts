/** Answers whether a new version of the source trusts more than an old one. */
import { compareText } from "../../common/problem.js";
import type { Named } from "../../semantic/dependencies.js";
import { namedBySite } from "../trust/site-dependencies.js";
import { assumptionChanges } from "./assumptions.js";
import { alterationsOf, type Subject } from "./definitions.js";
import { departures } from "./departures.js";
import { Matching, textOf } from "./matching.js";
import type { DefinitionChange, Location, TrustDiff } from "./model.js";
import { isSame, type Renames } from "./renames.js";
import { Side, type Site, type VersionInput } from "./side.js";
import { SitePairs } from "./site-pairs.js";
import { theoremChanges } from "./theorems.js";
import { newWaivers } from "./waivers.js";

export interface DiffInputs {
  readonly before: VersionInput;
  readonly after: VersionInput;
  /** Patterns of functions, as `functionsNamed` takes them. */
  readonly theorems: readonly string[];
  /** Whether a rule, alias or group of this name covers a rule about trust. */
  readonly guardsTrust: (name: string) => boolean;
}

export interface SourceDiff extends Omit<TrustDiff, "settings"> {
  readonly renames: Renames;
  /** The theorems' patterns that name no function in either version. */
  readonly unmatched: readonly string[];
}

export function diffSources(inputs: DiffInputs): SourceDiff {
  const [before, after] = [new Side(inputs.before), new Side(inputs.after)];
  const matching = new Matching(before, after);
  const pairs = new SitePairs(matching);
  const changes = assumptionChanges(matching, pairs);
  const grown = new Set([...changes].filter(([, each]) => each.some(({ grows }) => grows)).map(([site]) => site));

  const definitions: DefinitionChange[] = [];
  for (const { definition, subjects } of alterationsOf(matching, keptClaims(matching, pairs))) {
    for (const { site } of subjects.keys()) grown.add(site);
    const alters = [...subjects].map(([{ site }, certain]) => ({ ...after.describe(site), certain }));
    definitions.push({
      ...definition,
      alters: alters.sort((a, b) => Number(b.certain) - Number(a.certain)),
      grows: true,
    });
  }
  const theorems = theoremChanges(matching, pairs, inputs.theorems, grown);
  const assumptions = [...changes.values()].flat();
  return {
    assumptions: inOrder(
      assumptions.filter(({ change, path }) => (change === "closed" ? before : after).isTarget(path)),
    ),
    definitions: inOrder(definitions),
    waivers: inOrder(newWaivers(matching, inputs.guardsTrust)),
    unverified: inOrder(departures(matching)),
    theorems: inOrder(theorems.changes),
    renames: matching.renames,
    unmatched: theorems.unmatched,
  };
}

/** A new assumption is reported as a whole, whatever became of the definitions under it. */
function keptClaims(
  { before, after, mayAlterMeanings }: Matching,
  pairs: SitePairs,
): (Subject & { readonly site: Site })[] {
  const namedIn = ({ codebase }: Side, { record, owner }: Site): Named[] =>
    owner ? namedBySite(codebase, record, owner) : [];
  return after.sites.flatMap((site) => {
    const old = pairs.counterpartOf(site);
    if (!old || !site.owner || !after.isTarget(site.path) || site.record.weight !== "claim") return [];
    if (!mayAlterMeanings && old.owner && textOf(old.owner) === textOf(site.owner)) return [];
    const isAsItWas = old.record.weight === "claim" && isSame(pairs.differenceOf(old, site));
    return {
      site,
      owner: site.owner,
      named: namedIn(after, site),
      namedBefore: isAsItWas ? namedIn(before, old) : undefined,
    };
  });
}

function inOrder<Entry extends Location>(entries: readonly Entry[]): Entry[] {
  return entries.toSorted((a, b) => compareText(a.path, b.path) || a.start - b.start);
}
