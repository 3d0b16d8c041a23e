/** Which differences fail a run, and the names by which a user lets some of them pass. */
import { UsageError } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { SITE_KINDS, WEIGHTS } from "../holes/site.js";
import type { Assumption, Entry, TrustDiff } from "./model.js";

/** The ways in which trust can grow. */
// prettier-ignore
export const GROWTHS = [
  "added", "restated", "body-changed", "definitions", "unverified", "theorems", "waivers", "baseline", "config",
] as const;
export type Growth = (typeof GROWTHS)[number];

const ALLOWABLE: readonly string[] = [...GROWTHS, ...WEIGHTS.filter((weight) => weight !== "none"), ...SITE_KINDS];

export function checkAllowed(names: readonly string[]): void {
  const unknown = names.find((name) => !ALLOWABLE.includes(name));
  if (unknown === undefined) return;
  const hint = suggestion(unknown, ALLOWABLE) || `; it takes ${GROWTHS.join(", ")}, a weight or a kind of site`;
  throw new UsageError(`--allow does not know \`${unknown}\`${hint}`);
}

/** A weight or a kind of site allows any change to such sites, and to definitions that lie under no others. */
export function withAllowed(diff: TrustDiff, names: readonly string[]): TrustDiff {
  const coversSite = ({ kind, weight }: Assumption): boolean => names.includes(kind) || names.includes(weight);
  const marked = <Each extends Entry>(entries: readonly Each[], isAllowed: (entry: Each) => boolean): Each[] =>
    entries.map((entry) => ({ ...entry, allowed: entry.grows && isAllowed(entry) }));
  return {
    assumptions: marked(diff.assumptions, (entry) => names.includes(entry.change) || coversSite(entry)),
    definitions: marked(diff.definitions, ({ alters }) => names.includes("definitions") || alters.every(coversSite)),
    waivers: marked(diff.waivers, () => names.includes("waivers")),
    settings: marked(diff.settings, ({ kind }) => names.includes(kind)),
    unverified: marked(diff.unverified, () => names.includes("unverified")),
    theorems: marked(diff.theorems, () => names.includes("theorems")),
  };
}

export function fails({ grows, allowed }: Entry): boolean {
  return grows && allowed !== true;
}

export function entriesOf({ assumptions, definitions, waivers, settings, unverified, theorems }: TrustDiff): Entry[] {
  return [...assumptions, ...definitions, ...waivers, ...settings, ...unverified, ...theorems];
}
