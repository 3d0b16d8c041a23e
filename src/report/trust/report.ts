import type { Problem } from "../../common/problem.js";
import { WEIGHTS } from "../../features/holes/site.js";
import type { Assumptions } from "../../features/trust/assumptions.js";
import type { Counting } from "../../features/trust/counting.js";
import { at, type Status, type TrustAnalysis } from "../../features/trust/model.js";
import type { Groups } from "../groups.js";

export interface TrustReport {
  readonly analysis: TrustAnalysis;
  readonly counting: Counting;
  /** With `--of`. */
  readonly assumptions: Assumptions | undefined;
  readonly isTarget: (path: string) => boolean;
  /** With `-r`: each project and its files. */
  readonly projects: ReadonlyMap<string, readonly string[]> | undefined;
  readonly groups?: Groups | undefined;
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

export type StatusTotals = Record<Status, number>;

export function totalsOf({ statuses }: TrustAnalysis, functions: readonly number[]): StatusTotals {
  const totals = { clean: 0, holed: 0, tainted: 0, "possibly-tainted": 0, unverified: 0 };
  for (const node of functions) totals[at(statuses, node)]++;
  return totals;
}

const MODES = ["spec", "proof", "exec"] as const;

/** Few spec functions can rest on anything, so they flatter the share that is clean. */
export function totalsByMode(analysis: TrustAnalysis, functions: readonly number[]): [string, StatusTotals][] {
  return MODES.map((mode) => [
    mode,
    totalsOf(
      analysis,
      functions.filter((node) => at(analysis.nodes, node).mode === mode),
    ),
  ]);
}

export function countBroadcastOnly({ isBroadcastOnly }: TrustAnalysis, functions: readonly number[]): number {
  return functions.filter((node) => at(isBroadcastOnly, node)).length;
}

export function projectTotals({ analysis, projects }: TrustReport): [string, StatusTotals][] | undefined {
  if (!projects) return undefined;
  const byPath = new Map<string, number[]>();
  const groups = [...projects].map(([project, paths]) => {
    const functions: number[] = [];
    for (const path of paths) byPath.set(path, functions);
    return { project, functions };
  });
  for (const node of analysis.functions) byPath.get(at(analysis.nodes, node).path)?.push(node);
  return groups.map(({ project, functions }) => [project, totalsOf(analysis, functions)]);
}

/** The sites that trust something, in the files asked about or under their functions: claims first, then by reach. */
export function rankedSites({ analysis: { sites, reach }, isTarget }: TrustReport): number[] {
  const isListed = (site: number): boolean => {
    const { certain, possible } = at(reach, site);
    return at(sites, site).trusts && (certain + possible > 0 || isTarget(at(sites, site).path));
  };
  const rank = (site: number): number => WEIGHTS.indexOf(at(sites, site).weight);
  return [...sites.keys()]
    .filter(isListed)
    .sort(
      (a, b) =>
        rank(a) - rank(b) ||
        at(reach, b).certain - at(reach, a).certain ||
        at(reach, b).possible - at(reach, a).possible,
    );
}
