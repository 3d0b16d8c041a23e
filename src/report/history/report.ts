import type { Problem } from "../../common/problem.js";
import type { Period } from "../../features/history/periods.js";
import type { Tally } from "../../features/history/tally.js";
import { HOLE_KINDS, type SiteKind } from "../../features/holes/site.js";

export interface HistoryPoint extends Tally {
  readonly commit: string;
  /** ISO 8601. */
  readonly date: string;
  readonly subject: string;
  readonly files: number;
  /** How many paths could not be read in full. With any, the figures may be too low. */
  readonly incomplete: number;
}

export interface HistoryReport {
  readonly every: Period;
  /** Oldest first, and at least one. */
  readonly points: readonly HistoryPoint[];
  /** How many files the user's exclusions left out of the last commit. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

export interface Series {
  readonly name: string;
  /** By point. */
  readonly values: readonly number[];
}

export function peakOf(values: readonly number[]): number {
  return values.reduce((peak, value) => Math.max(peak, value), 0);
}

/** In UTC, as `YYYY-MM-DD`. */
export function dayOf(time: number | string): string {
  return new Date(time).toISOString().slice(0, 10);
}

/** The kinds of hole that occur, the most frequent first. */
export function kindSeries(points: readonly HistoryPoint[]): Series[] {
  const seriesOf = (name: SiteKind): Series => ({ name, values: points.map(({ kinds }) => kinds[name] ?? 0) });
  const sum = ({ values }: Series): number => values.reduce((total, value) => total + value, 0);
  return HOLE_KINDS.map(seriesOf)
    .filter((series) => sum(series) > 0)
    .sort((a, b) => sum(b) - sum(a));
}

export function lineSeries(points: readonly HistoryPoint[]): Series[] {
  return (["spec", "proof", "exec"] as const).map((name) => ({ name, values: points.map(({ lines }) => lines[name]) }));
}
