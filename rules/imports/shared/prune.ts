/** Takes names out of imports, and leaves what remains as rustfmt would. */
import { isOnlyModule, type Edit, type WrittenLeaf, type UseTree } from "../../../src/rule-api.js";
import type { Layout } from "./layout.js";
import { normalized, orderOfList, type Order } from "./order.js";
import { addSpareBlankLines, removal } from "./removal.js";
import { Paragraph, type Change } from "./rewrite.js";
import { leadOf, stretches, type Statement } from "./statements.js";
import { isLoneSelf, without } from "./tree.js";

export interface Unwanted {
  readonly paragraph: readonly Statement[];
  readonly statement: Statement;
  readonly leaf: WrittenLeaf;
}

export function tidied(tree: UseTree, order: Order): UseTree {
  const sorted = normalized(tree, order);
  return isLoneSelf(sorted) && isOnlyModule(sorted.path)
    ? { path: sorted.path, alias: sorted.list?.[0]?.alias }
    : sorted;
}

/** Puts another tree in the statement, whose own must hold no comment. */
export function replacement(layout: Layout, statement: Statement, tree: UseTree): Edit {
  const { start, end } = statement.tree;
  return { start, end, text: layout.print(tree, layout.indentAt(statement.start) ?? "", leadOf(statement)) };
}

/** Among comments, only the entry and its comma go. */
function entryRemoval(layout: Layout, { inner }: Statement, leaf: WrittenLeaf): Edit[] {
  const { end } = layout.padded(leaf);
  const comma = layout.text[end] === "," ? end + 1 : undefined;
  const isLast = /^\s*\}/.test(layout.text.slice(end, end + 200));
  const holdsComment = inner.some(({ start }) => leaf.start < start && start < leaf.end);
  if (holdsComment || (comma === undefined && !isLast)) return [];
  return [removal(layout, { start: leaf.start, end: comma ?? leaf.end })];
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
  const emptied = new Set<Edit[]>();
  for (const inParagraph of stretches(unwanted, (a, b) => a.paragraph === b.paragraph)) {
    const changes: Change[] = [];
    for (const entries of stretches(inParagraph, (a, b) => a.statement === b.statement)) {
      const { statement } = entries[0] as Entry;
      const rest = without(statement.tree, new Set(entries.map(({ leaf }) => leaf.start)));
      const tree = rest && tidied(rest, orderOfList(statement.tree, edition));
      const edit = tree ? replacement(layout, statement, tree) : removal(layout, statement);
      const text = `${layout.text.slice(statement.start, statement.tree.start)}${edit.text};`;
      changes.push({ statements: [statement], pieces: tree ? [{ tree, text }] : [] });
      if (tree && statement.inner.some(({ start }) => start > statement.tree.start)) {
        for (const entry of entries) result.set(entry, entryRemoval(layout, statement, entry.leaf));
      } else if (tree ?? (statement.inner.length === 0 && !statement.isDocumented)) {
        const edits = [edit];
        if (!tree) emptied.add(edits);
        for (const entry of entries) result.set(entry, edits);
      }
    }
    const sorting = new Paragraph(layout, inParagraph[0]?.paragraph ?? [], edition).sortingEdit(changes);
    if (!sorting) continue;
    for (const entry of inParagraph) {
      emptied.delete(result.get(entry) ?? []);
      result.set(entry, [sorting]);
    }
  }
  addSpareBlankLines(layout, [...emptied]);
  return new Map([...result].filter(([, edits]) => edits.length > 0));
}
