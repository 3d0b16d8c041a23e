/** Reports leaves that should import something else, with one edit for each statement. */
import {
  leavesOf,
  type CodebaseFile,
  type CrateReport,
  type Edit,
  type WrittenLeaf,
  type UseTree,
} from "../../../src/rule-api.js";
import { Layout } from "./layout.js";
import { orderOfList } from "./order.js";
import { replacement, tidied } from "./prune.js";
import { addSpareBlankLines, removal } from "./removal.js";
import { stretches, type Statement } from "./statements.js";
import { treeOf } from "./tree.js";

export interface Redirect {
  readonly statement: Statement;
  readonly leaf: WrittenLeaf;
  readonly message: string;
  /** What takes the leaf's place, by full paths; undefined where there is no fix. */
  readonly substitutes: readonly UseTree[] | undefined;
}

/** `redirects` are in source order. The fixes are unsafe, since they change what names may mean. */
export function redirectReports(file: CodebaseFile, redirects: readonly Redirect[]): CrateReport[] {
  if (redirects.length === 0) return [];
  const layout = new Layout(file.text);
  const removals: Edit[][] = [];
  const reports = stretches(redirects, (a, b) => a.statement === b.statement).flatMap((group) => {
    const { statement } = group[0] as Redirect;
    const substitutesAt = new Map(group.map(({ leaf, substitutes }) => [leaf.start, substitutes]));
    const leaves = leavesOf(statement.tree).flatMap((leaf) => substitutesAt.get(leaf.start) ?? leaf);
    const losesComment = statement.inner.length > 0 || (leaves.length === 0 && statement.isDocumented);
    const order = orderOfList(statement.tree, file.cargo?.edition);
    const edits = [
      leaves.length === 0 ? removal(layout, statement) : replacement(layout, statement, tidied(treeOf(leaves), order)),
    ];
    if (leaves.length === 0 && !losesComment) removals.push(edits);
    return group.map(({ leaf: { start, end }, message, substitutes }): CrateReport => {
      const fix = substitutes && !losesComment ? { safe: false, edits } : undefined;
      return { path: file.path, start, end, message, fix };
    });
  });
  addSpareBlankLines(layout, removals);
  return reports;
}
