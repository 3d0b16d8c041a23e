/** Edits that take imports away, leaving neither stray blank lines nor braces around one name. */
import type { Edit } from "../../../src/engine/finding.js";
import type { Range } from "../../../src/syntax/tokens.js";
import type { Layout } from "./layout.js";
import { normalized, orderOfList } from "./order.js";
import { leadOf, stretches, type Statement } from "./statements.js";
import { without, type Leaf, type UseTree } from "./tree.js";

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
export function spareBlankLine(layout: Layout, { start, end }: Range): Edit[] {
  const { text } = layout;
  if ((start > 0 && text[start - 1] !== "\n") || text[end - 1] !== "\n") return [];
  const endAbove = Math.max(0, start - (text[start - 2] === "\r" ? 2 : 1));
  const blankAbove = start > 0 ? layout.wholeLines({ start: endAbove, end: endAbove }) : undefined;
  const blankBelow = end < text.length ? layout.wholeLines({ start: end, end }) : undefined;
  if (blankBelow) return blankAbove || start === 0 || text[endAbove - 1] === "{" ? [deletion(blankBelow)] : [];
  const isLast = end === text.length || text[layout.padded({ start: end, end }).end] === "}";
  return blankAbove && isLast ? [deletion(blankAbove)] : [];
}

/** Puts another tree in the statement, which must hold no comment. */
export function replacement(layout: Layout, statement: Statement, tree: UseTree, edition: number | undefined): Edit {
  const { start, end } = statement.tree;
  const tidy = normalized(tree, orderOfList(statement.tree, edition));
  return { start, end, text: layout.print(tidy, layout.indentAt(statement.start) ?? "", leadOf(statement)) };
}

/** Among comments, only the entry and its comma go. */
function entryRemoval(layout: Layout, { inner }: Statement, leaf: Leaf): Edit[] {
  const { end } = layout.padded(leaf);
  const comma = layout.text[end] === "," ? end + 1 : undefined;
  const isLast = /^\s*\}/.test(layout.text.slice(end, end + 200));
  const holdsComment = inner.some(({ start }) => leaf.start < start && start < leaf.end);
  if (holdsComment || (comma === undefined && !isLast)) return [];
  return [removal(layout, { start: leaf.start, end: comma ?? leaf.end })];
}

export interface Unwanted {
  readonly statement: Statement;
  readonly leaf: Leaf;
}

/**
 * The edits for each leaf, given in source order; none where a comment would be lost. The leaves of one statement share
 * their edits, so that it is printed once.
 */
export function removeLeaves<Entry extends Unwanted>(
  layout: Layout,
  unwanted: readonly Entry[],
  edition: number | undefined,
): Map<Entry, Edit[]> {
  const result = new Map<Entry, Edit[]>();
  const emptied: { readonly range: Range; readonly edits: Edit[] }[] = [];
  for (const entries of stretches(unwanted, (a, b) => a.statement === b.statement)) {
    const { statement } = entries[0] as Entry;
    const rest = without(statement.tree, new Set(entries.map(({ leaf }) => leaf.start)));
    const hasComments = statement.inner.some(({ start }) => start > statement.tree.start);
    if (rest && hasComments) {
      for (const entry of entries) result.set(entry, entryRemoval(layout, statement, entry.leaf));
    } else if (rest || (statement.inner.length === 0 && !statement.isDocumented)) {
      const edit = rest ? replacement(layout, statement, rest, edition) : removal(layout, statement);
      const edits = [edit];
      if (!rest) emptied.push({ range: edit, edits });
      for (const entry of entries) result.set(entry, edits);
    }
  }
  for (const block of stretches(emptied, (a, b) => a.range.end === b.range.start)) {
    const lines = { start: block[0]?.range.start ?? 0, end: block.at(-1)?.range.end ?? 0 };
    for (const edit of spareBlankLine(layout, lines)) for (const { edits } of block) edits.push(edit);
  }
  for (const [entry, edits] of result) if (edits.length === 0) result.delete(entry);
  return result;
}
