/** Lays a tree of chains out as rows. Only a fork indents, so that a long chain fits a narrow screen. */
import type { Branch } from "../../../features/trust/assumptions.js";
import type { PageSite } from "../model.js";

/** A longer stretch with no fork and no site is folded. */
const LONGEST_RUN = 8;
/** Deeper forks are not indented further. */
const MOST_LEVELS = 9;

export type Content =
  | { readonly kind: "step"; readonly branch: Branch }
  | { readonly kind: "site"; readonly site: PageSite }
  | { readonly kind: "fold"; steps: number };

export interface Row {
  readonly content: Content;
  readonly parent: Row | undefined;
  isCertain: boolean;
  /** The rows that hang from this one. */
  readonly children: Row[];
}

export interface Guides {
  /** For each level to the left of a row, whether a line goes on below the row. */
  readonly levels: readonly boolean[];
  /** A `turn` leaves the last level's line, and `straight` comes from the row above. A row too deep to indent has `none`. */
  readonly entry: "turn" | "straight" | "none";
}

/** In the order in which they are drawn. */
export function rowsOf(tree: readonly Branch[], sitesAt: (branch: Branch) => PageSite[], folds: boolean): Row[] {
  const childCounts = new Map<number, number>();
  for (const { parent } of tree) childCounts.set(parent, (childCounts.get(parent) ?? 0) + 1);
  const rows: Row[] = [];
  const add = (parent: Row | undefined, isCertain: boolean, content: Content): Row => {
    const row = { content, parent, isCertain, children: [] };
    parent?.children.push(row);
    rows.push(row);
    return row;
  };
  const rowOfBranch: Row[] = [];
  let run = 0;
  tree.forEach((branch, position) => {
    const parent = rowOfBranch[branch.parent];
    const isCertain = branch.edge?.certain ?? true;
    run = childCounts.get(position) === 1 && !branch.isGoal ? run + 1 : 0;
    if (!folds || run <= LONGEST_RUN) {
      const row = add(parent, isCertain, { kind: "step", branch });
      rowOfBranch.push(row);
      for (const site of sitesAt(branch)) add(row, true, { kind: "site", site });
    } else if (parent?.content.kind === "fold") {
      parent.content.steps++;
      parent.isCertain &&= isCertain;
      rowOfBranch.push(parent);
    } else {
      rowOfBranch.push(add(parent, isCertain, { kind: "fold", steps: 1 }));
    }
  });
  return rows;
}

/** `known` has the guides of the rows above. */
export function guidesOf(row: Row, known: ReadonlyMap<Row, Guides>): Guides {
  const { parent } = row;
  const levels = (parent && known.get(parent)?.levels) ?? [];
  if (!parent) return { levels, entry: "none" };
  if (parent.children.length === 1) return { levels, entry: "straight" };
  if (levels.length === MOST_LEVELS) return { levels, entry: parent.children[0] === row ? "straight" : "none" };
  return { levels: [...levels, parent.children.at(-1) !== row], entry: "turn" };
}
