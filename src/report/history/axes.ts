/** Where a chart's ticks go. */
import { DAY_MS } from "../../features/history/periods.js";
import { dayOf, type HistoryPoint } from "./report.js";

const MOST_TICKS = 7;
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120];

export interface TimeAxis {
  /** By point, from 0 to 1. A point's figures hold until the next place, and the last until 1. */
  readonly places: readonly number[];
  readonly ticks: readonly { readonly place: number; readonly label: string }[];
}

/** Round whole numbers from zero to at least the peak. */
export function valueTicks(peak: number): number[] {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(Math.max(peak, 1) / 5)));
  const step = ([1, 2, 5].find((factor) => factor * power * 5 >= peak) ?? 10) * power;
  return Array.from({ length: Math.max(1, Math.ceil(peak / step)) + 1 }, (_, index) => index * step);
}

/** A history of less than two days is spaced by commit. */
export function timeAxis(points: readonly HistoryPoint[]): TimeAxis {
  // A commit with a wrong clock stands with its successor.
  let end = Infinity;
  const times = points
    .toReversed()
    .map(({ date }) => (end = Math.min(end, Date.parse(date))))
    .reverse();
  const [first = 0, last = 0] = [times[0], times.at(-1)];
  if (last - first < 2 * DAY_MS) {
    const stride = Math.ceil(points.length / MOST_TICKS);
    const places = points.map((_, index) => index / points.length);
    const ticks = points.flatMap(({ commit }, index) =>
      index % stride === 0 ? { place: index / points.length, label: commit.slice(0, 8) } : [],
    );
    return { places, ticks };
  }
  // The margin makes the last commit's figures visible.
  const placeOf = (time: number): number => (time - first) / ((last - first) * 1.015);
  return {
    places: times.map(placeOf),
    ticks: timeTicks(first, last).map(({ time, label }) => ({ place: placeOf(time), label })),
  };
}

function timeTicks(first: number, last: number): { time: number; label: string }[] {
  const days = (last - first) / DAY_MS;
  if (days < 90) {
    const step = Math.ceil(days / MOST_TICKS) * DAY_MS;
    const start = Math.ceil(first / DAY_MS) * DAY_MS;
    const times = Array.from({ length: Math.floor((last - start) / step) + 1 }, (_, index) => start + index * step);
    return times.map((time) => ({ time, label: dayOf(time) }));
  }
  const step =
    MONTH_STEPS.find((months) => months * 31 * MOST_TICKS >= days) ?? Math.ceil(days / 365 / MOST_TICKS) * 12;
  const ticks = [];
  for (let month = 0, time = first; time <= last; month += step) {
    time = Date.UTC(new Date(first).getUTCFullYear(), month);
    if (time >= first && time <= last) ticks.push({ time, label: dayOf(time).slice(0, step < 12 ? 7 : 4) });
  }
  return ticks;
}
