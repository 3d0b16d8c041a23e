/** Edits that take text away and leave no stray spaces or blank lines. */
import type { Edit, Range } from "../../../src/rule-api.js";
import type { Layout } from "./layout.js";
import { stretches } from "./statements.js";

const deletion = ({ start, end }: Range): Edit => ({ start, end, text: "" });

/** Removes the range with its lines, or where it shares them with the spaces on one side. */
export function removal(layout: Layout, range: Range): Edit {
  const lines = layout.wholeLines(range);
  if (lines) return deletion(lines);
  const padded = layout.padded(range);
  const endsLine = layout.lineAfter(range.end) !== undefined;
  return deletion({ start: endsLine ? padded.start : range.start, end: padded.end });
}

/** The blank line that would be one too many once these whole lines are gone. */
function spareBlankLine(layout: Layout, { start, end }: Range): Edit[] {
  const { text } = layout;
  if ((start > 0 && text[start - 1] !== "\n") || text[end - 1] !== "\n") return [];
  const endAbove = Math.max(0, start - (text[start - 2] === "\r" ? 2 : 1));
  const blankAbove = start > 0 ? layout.wholeLines({ start: endAbove, end: endAbove }) : undefined;
  const blankBelow = end < text.length ? layout.wholeLines({ start: end, end }) : undefined;
  if (blankBelow) return blankAbove || start === 0 || text[endAbove - 1] === "{" ? [deletion(blankBelow)] : [];
  const isLast = end === text.length || text[layout.padded({ start: end, end }).end] === "}";
  return blankAbove && isLast ? [deletion(blankAbove)] : [];
}

/** Each list holds one `removal`, in source order. Neighbours are judged as a block, and all get its blank line. */
export function addSpareBlankLines(layout: Layout, removals: readonly Edit[][]): void {
  for (const block of stretches(removals, ([a], [b]) => a?.end === b?.start)) {
    const lines = { start: block[0]?.[0]?.start ?? 0, end: block.at(-1)?.[0]?.end ?? 0 };
    for (const blankLine of spareBlankLine(layout, lines)) for (const edits of block) edits.push(blankLine);
  }
}
