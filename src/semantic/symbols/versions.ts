/** Compares the symbols of two versions of a file. They are plain data, so one walk serves all their fields. */

/** The name of the fact. */
export const SYMBOLS = "symbols";

/** The fields that an edit inside a body can change, and on which no name's meaning depends. */
const MOVABLE = new Set(["start", "end", "nameStart", "line", "column", "hasTerminationProof", "hasLoop"]);

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function declareTheSame(a: unknown, b: unknown): boolean {
  if (a === b || !isRecord(a) || !isRecord(b)) return a === b;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => MOVABLE.has(key) || declareTheSame(a[key], b[key]))
  );
}

/** Changes `old` in place, since definitions and scopes refer to its records. The two must declare the same. */
export function copyPositions(old: unknown, next: unknown): void {
  if (old === next || !isRecord(old) || !isRecord(next)) return;
  for (const key of Object.keys(old)) {
    if (MOVABLE.has(key)) old[key] = next[key];
    else copyPositions(old[key], next[key]);
  }
}
