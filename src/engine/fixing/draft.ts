import { countLeading } from "../../syntax/sorted.js";
import type { Edit } from "../finding.js";

/** A stretch of the original that no edit has touched. */
export interface Kept {
  /** Where it starts in the original. */
  readonly from: number;
  /** Where it starts now. */
  readonly to: number;
  readonly length: number;
}

/** `edits` are sorted and do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces: string[] = [];
  let done = 0;
  for (const edit of edits) {
    pieces.push(text.slice(done, edit.start), edit.text);
    done = edit.end;
  }
  pieces.push(text.slice(done));
  return pieces.join("");
}

/** A file's text after some rounds of edits, which still knows what it has in common with the original. */
export class Draft {
  constructor(
    readonly original: string,
    readonly text = original,
    readonly kept: readonly Kept[] = [{ from: 0, to: 0, length: original.length }],
  ) {}

  /** `edits` are sorted and do not overlap. */
  edited(edits: readonly Edit[]): Draft {
    const kept: Kept[] = [];
    let [index, done, shift] = [0, 0, 0];
    const keepUntil = (end: number): void => {
      for (let old = this.kept[index]; old && old.to < end; old = this.kept[++index]) {
        const start = Math.max(old.to, done);
        const length = Math.min(old.to + old.length, end) - start;
        if (length > 0) kept.push({ from: old.from + start - old.to, to: start + shift, length });
        if (old.to + old.length > end) return;
      }
    };
    for (const { start, end, text } of edits) {
      keepUntil(start);
      done = end;
      shift += text.length - (end - start);
    }
    keepUntil(this.text.length);
    return new Draft(this.original, applyEdits(this.text, edits), kept);
  }

  /** The edits that turn the original into the text. */
  edits(): Edit[] {
    const { original, text } = this;
    let [start, written] = [0, 0];
    return [...this.kept, { from: original.length, to: text.length, length: 0 }].flatMap(({ from, to, length }) => {
      const edit = { start, end: from, text: text.slice(written, to) };
      [start, written] = [from + length, to + length];
      return edit.text === original.slice(edit.start, edit.end) ? [] : edit;
    });
  }

  /** Where an offset was in the original. Within new text: where that was put, and how far `beyond` it the offset lies. */
  originOf(offset: number): { offset: number; beyond: number } {
    const earlier = countLeading(this.kept, ({ to }) => to <= offset);
    const { from, to, length } = this.kept[earlier - 1] ?? { from: 0, to: 0, length: 0 };
    const within = Math.min(offset - to, length);
    return { offset: from + within, beyond: offset - to - within };
  }
}

/** By path. A file that no fix has touched has none. */
export type Drafts = ReadonlyMap<string, Draft>;

/** What turns the files from one set of drafts into a later one. */
export function changesBetween(earlier: Drafts, later: Drafts): { path: string; before: string; after: string }[] {
  return [...later]
    .map(([path, { original, text }]) => ({ path, before: earlier.get(path)?.text ?? original, after: text }))
    .filter(({ before, after }) => before !== after);
}
