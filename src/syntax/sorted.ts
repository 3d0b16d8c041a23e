/** How many entries at the start of a list pass a test that, once failed, fails for all the rest. A binary search. */
export function countLeading<T>(entries: readonly T[], passes: (entry: T) => boolean): number {
  let low = 0;
  let high = entries.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(entries[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}
