import { diffArrays } from "diff";
import type { Piece } from "./fixed-text.js";

/** The pieces to show from each version. */
export interface Difference {
  readonly before: readonly Piece[];
  readonly after: readonly Piece[];
}

/** Keeps the search for the smallest difference linear in the length of the text. */
const MOST_EDITS = 400;

export function differenceOf(before: readonly Piece[], after: readonly Piece[]): Difference | undefined {
  const mismatch = firstMismatch(before, after);
  if (!mismatch) return undefined;
  const [old, now] = [before.slice(mismatch[0]), after.slice(mismatch[1])];
  const comparator = (a: Piece, b: Piece): boolean => a.text === b.text;
  const parts = diffArrays(old, now, { comparator, maxEditLength: MOST_EDITS });
  if (!parts) return { before: old, after: now };
  const removed = parts.flatMap((part) => (part.removed ? part.value : []));
  const added = parts.flatMap((part) => (part.added ? part.value : []));
  const nearest = (pieces: readonly Piece[], at: number): Piece[] =>
    pieces.slice(Math.min(at, pieces.length - 1), at + 1);
  return {
    before: removed.length > 0 ? removed : nearest(before, mismatch[0]),
    after: added.length > 0 ? added : nearest(after, mismatch[1]),
  };
}

function firstMismatch(before: readonly Piece[], after: readonly Piece[]): [number, number] | undefined {
  const [oldClosers, newClosers] = [new Set<number | undefined>(), new Set<number | undefined>()];
  let [oldAt, newAt] = [0, 0];
  for (;;) {
    const [old, now] = [before[oldAt], after[newAt]];
    if (!old && !now) return undefined;
    if (old?.text === "}" && oldClosers.has(old.token)) {
      oldAt++;
    } else if (now?.text === "}" && newClosers.has(now.token)) {
      newAt++;
    } else if (old?.text === now?.text) {
      oldAt++;
      newAt++;
    } else if (now?.missable === "old" || now?.missable === "either") {
      newClosers.add(now.closer);
      newAt++;
    } else if (old?.missable === "new" || old?.missable === "either") {
      oldClosers.add(old.closer);
      oldAt++;
    } else {
      return [oldAt, newAt];
    }
  }
}
