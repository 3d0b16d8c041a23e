import { distance } from "fastest-levenshtein";

/** "; did you mean `x`?" for the nearest candidate, or nothing if none is near. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const lowered = word.toLowerCase().replaceAll("_", "-");
  const cost = (candidate: string): number => {
    const edits = distance(lowered, candidate.toLowerCase());
    return lowered.length > 3 && candidate.includes(lowered) ? Math.min(edits, 2) : edits;
  };
  const [nearest] = candidates.toSorted((a, b) => cost(a) - cost(b));
  return nearest !== undefined && cost(nearest) <= Math.max(2, word.length / 3) ? `; did you mean \`${nearest}\`?` : "";
}
