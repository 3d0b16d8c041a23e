import type { SourceFile } from "../../syntax/source-file.js";
import type { Range, Span } from "../../syntax/tokens.js";

export const CHANGE_KINDS = ["hole-added", "contract-changed", "spec-changed", "exec-changed", "item-removed"] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** Parts of a kind that can be allowed on their own. */
export const CHANGE_DETAILS = ["hole-used", "item-added"] as const;
export type ChangeDetail = (typeof CHANGE_DETAILS)[number];

/** Whole lines of one version, not always adjacent. */
export interface Excerpt {
  readonly path: string;
  readonly lines: readonly { readonly line: number; readonly text: string }[];
  /** How many more there are. */
  readonly omitted: number;
}

export interface Place extends Range {
  readonly file: SourceFile;
}

/** Something other than proof text that differs. */
export interface Change {
  readonly kind: ChangeKind;
  readonly detail?: ChangeDetail | undefined;
  readonly message: string;
  /** Its path within the file; empty at file level. */
  readonly item: string;
  /** In the new version, unless the whole file is gone. */
  readonly at: Place;
  readonly before?: Excerpt | undefined;
  readonly after?: Excerpt | undefined;
}

const MOST_LINES = 12;
const LONGEST_LINE = 200;

export function placeOf(file: SourceFile, first: number, last = first): Place {
  return { file, ...file.tokens.range(first, last) };
}

/** The lines on which the spans have tokens. */
export function excerptOf(file: SourceFile, ...spans: Span[]): Excerpt | undefined {
  const indexes: number[] = [];
  for (const { first, last } of spans) for (let index = first; index <= last; index++) indexes.push(index);
  return excerptAt(file, indexes);
}

export function excerptAt({ path, tokens, lines }: SourceFile, indexes: readonly number[]): Excerpt | undefined {
  const offsets = new Map<number, number>();
  for (const index of indexes.toSorted((a, b) => a - b)) {
    const line = lines.lineOf(tokens.start(index));
    if (!offsets.has(line)) offsets.set(line, tokens.start(index) - lines.start(line));
  }
  if (offsets.size === 0) return undefined;
  const shown = [...offsets].slice(0, MOST_LINES);
  return {
    path,
    lines: shown.map(([line, column]) => ({ line, text: around(lines.text(line), column) })),
    omitted: offsets.size - shown.length,
  };
}

function around(text: string, column: number): string {
  if (text.length <= LONGEST_LINE) return text;
  const start = Math.max(0, column - LONGEST_LINE / 4);
  const end = start + LONGEST_LINE;
  return `${start > 0 ? "…" : ""}${text.slice(start, end)}${end < text.length ? "…" : ""}`;
}
