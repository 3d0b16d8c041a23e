/** The classes of lines. docs/counting.md defines them. */

export const LINE_CLASSES = ["spec", "proof", "exec", "rust", "other", "comment", "blank"] as const;
export type LineClass = (typeof LINE_CLASSES)[number];

/** The seven classes add up to `total`; `trusted` overlaps them. */
export type LineCounts = Record<LineClass | "total" | "trusted", number>;

export function letterOf(lineClass: LineClass): string {
  return lineClass.charAt(0);
}

export function classOfLetter(letter: string): LineClass {
  return LINE_CLASSES.find((lineClass) => letterOf(lineClass) === letter) ?? "other";
}

/** A file's lines while they are being classified. Line 1 is at index 0. */
export interface LineTable {
  readonly classes: LineClass[];
  readonly trusted: boolean[];
}

export interface LineWarning {
  readonly line: number;
  readonly message: string;
}
