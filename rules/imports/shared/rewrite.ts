/** Replaces some imports of a paragraph by others, and keeps the paragraph sorted if it was. */
import type { Edit, Fix, UseTree } from "../../../src/rule-api.js";
import type { Layout } from "./layout.js";
import { isSorted, normalized, ordersFor, type Order } from "./order.js";
import { removal } from "./removal.js";
import { endOf, type Statement } from "./statements.js";

/** A whole statement, with any comments. */
export interface Piece {
  readonly tree: UseTree;
  readonly text: string;
}

/** The pieces take the place of the first statement and its trailing comments, and the other statements go. */
export interface Change {
  readonly statements: readonly Statement[];
  readonly pieces: readonly Piece[];
}

/** Every finding carries the edit that sorts its paragraph, so a longer one is changed in place. */
const MAX_SORTED_PARAGRAPH = 200;

export class Paragraph {
  readonly order: Order;
  private readonly wasSorted: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly statements: readonly Statement[],
    edition: number | undefined,
  ) {
    const orders = ordersFor(edition);
    const followed = orders.find((order) =>
      isSorted(
        statements.map(({ tree, inner }) => normalized(tree, order, inner)),
        order,
      ),
    );
    this.order = followed ?? orders[0];
    this.wasSorted = followed !== undefined;
  }

  /** One fix for each change. */
  fixes(changes: readonly Change[]): Fix[] {
    const sorting = this.sortingEdit(changes);
    return changes.map((change) => ({
      safe: change.statements.every(({ hasPlainAttributes }) => hasPlainAttributes),
      edits: sorting ? [sorting] : this.editsInPlace(change),
    }));
  }

  private editsInPlace({ statements, pieces }: Change): Edit[] {
    return statements.map((statement, index) => {
      const range = { start: statement.start, end: endOf(statement) };
      return index === 0 ? { ...range, text: this.join(statement, pieces) } : removal(this.layout, range);
    });
  }

  private join({ start }: Statement, pieces: readonly Piece[]): string {
    const { layout } = this;
    const indent = layout.indentAt(start);
    const staysOnLine = indent === undefined && !pieces.some(({ text }) => text.includes("//"));
    return pieces.map(({ text }) => text).join(staysOnLine ? " " : layout.newline + (indent ?? ""));
  }

  /** All the changes as one edit, where they would otherwise leave the paragraph out of order. */
  sortingEdit(changes: readonly Change[]): Edit | undefined {
    const { layout, statements, order } = this;
    const [first, last] = [statements[0], statements.at(-1)];
    if (!first || !last || !this.wasSorted || statements.length > MAX_SORTED_PARAGRAPH) return undefined;
    const replaced = new Map<Statement, readonly Piece[]>();
    for (const change of changes)
      for (const [index, statement] of change.statements.entries())
        replaced.set(statement, index === 0 ? change.pieces : []);
    // A comment may be a waiver, and then its statement must not be changed along with the others.
    const isOrdinary = ({ leading, inner, trailing, hasPlainAttributes }: Statement): boolean =>
      hasPlainAttributes && leading.length + inner.length + trailing.length === 0;
    const range = { start: first.start, end: endOf(last) };
    if (![...replaced.keys()].every(isOrdinary) || !layout.wholeLines(range)) return undefined;

    const pieces = statements.flatMap(
      (each) =>
        replaced.get(each) ?? {
          tree: normalized(each.tree, order, each.inner),
          text: layout.text.slice(each.start, endOf(each)),
        },
    );
    const sorted = pieces.toSorted((a, b) => order(a.tree, b.tree));
    const leavesItsComment = first.leading.length > 0 && sorted[0] !== pieces[0];
    if (leavesItsComment || sorted.every((piece, index) => piece === pieces[index])) return undefined;
    return { ...range, text: this.join(first, sorted) };
  }
}
