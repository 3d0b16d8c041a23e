/**
 * The items that pass, found by halving. `passes` is asked about those kept so far plus some more, so whatever it last
 * accepted is the answer. It is taken that the empty list passes.
 */
export async function keepPassing<Item>(
  items: readonly Item[],
  passes: (items: readonly Item[]) => Promise<boolean>,
): Promise<readonly Item[]> {
  let kept: readonly Item[] = [];
  /** Returns whether the whole part was kept. */
  const sift = async (part: readonly Item[], isKnownToFail: boolean): Promise<boolean> => {
    const attempt = [...kept, ...part];
    if (!isKnownToFail && (await passes(attempt))) {
      kept = attempt;
      return true;
    }
    if (part.length > 1) {
      const middle = Math.ceil(part.length / 2);
      const keptFirstHalf = await sift(part.slice(0, middle), false);
      await sift(part.slice(middle), keptFirstHalf);
    }
    return false;
  };
  await sift(items, false);
  return kept;
}
