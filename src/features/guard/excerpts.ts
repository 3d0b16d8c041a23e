/** The lines that show a change. */
import { diffArrays } from "diff";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import type { Form } from "../comparison/normal-form.js";

export interface ExcerptLine {
  readonly line: number;
  readonly text: string;
  /** Whether the other version has it too. The kept lines of two excerpts correspond in order. */
  readonly isKept?: boolean;
}

/** Whole lines of one version, not always adjacent. */
export interface Excerpt {
  readonly path: string;
  readonly lines: readonly ExcerptLine[];
  /** How many more there are. */
  readonly omitted: number;
}

export interface Excerpts {
  readonly before: Excerpt | undefined;
  readonly after: Excerpt | undefined;
}

/** The tokens of one version whose lines to compare. */
export interface Stretch {
  readonly file: SourceFile;
  readonly tokens: readonly number[];
  /** Those that tell where the change is, such as a name or a clause's keyword. Their lines are shown if they are kept. */
  readonly landmarks: readonly number[];
}

const MOST_LINES = 12;
const LONGEST_LINE = 200;
/** Keeps the search for the smallest difference linear in the length of the text. */
const MOST_EDITS = 400;

export function tokensOf(...spans: readonly Span[]): number[] {
  return spans.flatMap(({ first, last }) => Array.from({ length: last - first + 1 }, (_, index) => first + index));
}

/** The lines on which the spans have tokens. */
export function excerptOf(file: SourceFile, ...spans: Span[]): Excerpt | undefined {
  return shortened(file, linesAt(file, tokensOf(...spans)));
}

/** For code that did not change, and is shown to explain a change. */
export function keptExcerptOf(file: SourceFile, ...spans: Span[]): Excerpt | undefined {
  return shortened(file, linesAt(file, tokensOf(...spans)).map(kept));
}

/** The lines that differ, with the kept lines that are next to them or hold a landmark. */
export function diffOf(old: Stretch, now: Stretch): Excerpts {
  const [olds, news] = [old, now].map(({ file, tokens, landmarks }) => linesAt(file, [...tokens, ...landmarks])) as [
    ExcerptLine[],
    ExcerptLine[],
  ];
  const comparator = (a: ExcerptLine, b: ExcerptLine): boolean => a.text.trim() === b.text.trim();
  const runs = diffArrays(olds, news, { comparator, maxEditLength: MOST_EDITS });
  if (!runs) return { before: shortened(old.file, olds), after: shortened(now.file, news) };
  const numbers = (file: SourceFile, tokens: readonly number[]): Set<number> =>
    new Set(linesAt(file, tokens).map(({ line }) => line));
  const [oldLines, newLines, landmarks] = [
    numbers(old.file, old.tokens),
    numbers(now.file, now.tokens),
    numbers(now.file, now.landmarks),
  ];
  const [before, after]: [ExcerptLine[], ExcerptLine[]] = [[], []];
  let [oldAt, newAt] = [0, 0];
  runs.forEach(({ added, removed, count }, run) => {
    for (let index = 0; index < count; index++) {
      const [was, is] = [added ? undefined : olds[oldAt++], removed ? undefined : news[newAt++]];
      const isBeside = (index === 0 && run > 0) || (index === count - 1 && run < runs.length - 1);
      if (was && is && !isBeside && !landmarks.has(is.line)) continue;
      // A landmark's line may differ in layout alone, which is not the change to show.
      if (!(was && is) && !(was ? oldLines.has(was.line) : is && newLines.has(is.line))) continue;
      if (was) before.push(is ? kept(was) : was);
      if (is) after.push(was ? kept(is) : is);
    }
  });
  return { before: shortened(old.file, before), after: shortened(now.file, after) };
}

/** The tokens of two forms from the first piece that differs to the last, with one more on each side. */
export function differingTokens(
  old: Form,
  now: Form,
): { before: number[]; after: number[]; first: number | undefined } {
  const shortest = Math.min(old.pieces.length, now.pieces.length);
  let [same, sameAtEnd] = [0, 0];
  while (same < shortest && old.pieces[same]?.text === now.pieces[same]?.text) same++;
  while (same + sameAtEnd < shortest && old.pieces.at(-1 - sameAtEnd)?.text === now.pieces.at(-1 - sameAtEnd)?.text)
    sameAtEnd++;
  const between = ({ pieces }: Form): number[] =>
    pieces.slice(Math.max(same - 1, 0), pieces.length - sameAtEnd + 1).map(({ token }) => token);
  return { before: between(old), after: between(now), first: (now.pieces[same] ?? now.pieces.at(-1))?.token };
}

function kept(line: ExcerptLine): ExcerptLine {
  return { ...line, isKept: true };
}

function linesAt({ tokens, lines }: SourceFile, indexes: readonly number[]): ExcerptLine[] {
  const found: ExcerptLine[] = [];
  for (const index of indexes.toSorted((a, b) => a - b)) {
    const line = lines.lineOf(tokens.start(index));
    if (line !== found.at(-1)?.line)
      found.push({ line, text: around(lines.text(line), tokens.start(index) - lines.start(line)) });
  }
  return found;
}

function shortened({ path }: SourceFile, lines: readonly ExcerptLine[]): Excerpt | undefined {
  if (lines.length === 0) return undefined;
  return { path, lines: lines.slice(0, MOST_LINES), omitted: Math.max(lines.length - MOST_LINES, 0) };
}

function around(text: string, column: number): string {
  if (text.length <= LONGEST_LINE) return text;
  const start = Math.max(0, column - LONGEST_LINE / 4);
  const end = start + LONGEST_LINE;
  return `${start > 0 ? "…" : ""}${text.slice(start, end)}${end < text.length ? "…" : ""}`;
}
