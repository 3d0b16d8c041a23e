/** Lines as the Verus papers count them, with the trusted ones taken out of their classes. */
import { classOfLetter } from "./classes.js";
import { CODE_CLASSES, type ClassifiedLines } from "./classify.js";

export interface PaperCounts {
  readonly trusted: number;
  /** These two are without the trusted lines. */
  readonly specAndProof: number;
  readonly exec: number;
}

/** The same lines in a file that is trusted as a whole. */
export function whollyTrusted(lines: ClassifiedLines): ClassifiedLines {
  const trustedLines = Array.from(lines.classes).flatMap((letter, index) =>
    CODE_CLASSES.has(classOfLetter(letter)) ? index + 1 : [],
  );
  return { ...lines, trustedLines, counts: { ...lines.counts, trusted: trustedLines.length } };
}

export function paperCountsOf({ counts, classes, trustedLines }: ClassifiedLines): PaperCounts {
  const rest = { ...counts };
  for (const line of trustedLines) rest[classOfLetter(classes.charAt(line - 1))]--;
  return { trusted: counts.trusted, specAndProof: rest.spec + rest.proof, exec: rest.exec };
}
