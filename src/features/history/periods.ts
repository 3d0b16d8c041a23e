/** Thins a history to one commit for each day or week. */

export const PERIODS = ["commit", "day", "week"] as const;
export type Period = (typeof PERIODS)[number];

export const DAY_MS = 86_400_000;
/** Time starts on a Thursday, and a week on a Monday. */
const DAYS_SINCE_MONDAY = 3;

/** The last commit of each period in UTC that has any. A commit that is dated after its successor is passed over. */
export function lastOfEach<Dated extends { readonly date: string }>(
  commits: readonly Dated[],
  period: Period,
): Dated[] {
  if (period === "commit") return [...commits];
  const kept: Dated[] = [];
  let earliest = Infinity;
  for (const commit of commits.toReversed()) {
    const day = Math.floor(Date.parse(commit.date) / DAY_MS);
    const number = period === "day" ? day : Math.floor((day + DAYS_SINCE_MONDAY) / 7);
    if (number < earliest) kept.push(commit);
    earliest = Math.min(earliest, number);
  }
  return kept.reverse();
}
