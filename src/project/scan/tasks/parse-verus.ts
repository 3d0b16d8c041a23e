import { regionOf, type Region } from "../../../engine/finding.js";
import type { Range } from "../../../syntax/tokens.js";
import { visit } from "../../../syntax/tree/visit.js";
import { defineSourceTask } from "../source-task.js";

/** A node, in a list that has each node before its children. A list crosses threads at any depth, unlike a tree. */
export interface ListedNode extends Range {
  readonly kind: string;
  readonly depth: number;
  /** The source of a node that has no children. */
  text: string | undefined;
}

export interface ParsedVerus {
  readonly errors: (Region & { readonly message: string })[];
  readonly nodes: ListedNode[] | undefined;
}

export default defineSourceTask("parse-verus", ({ tree, lines, text }, listsNodes: boolean): ParsedVerus => {
  const errors = tree.allErrors().map((error) => ({ ...regionOf(lines, error), message: error.message }));
  if (!listsNodes) return { errors, nodes: undefined };
  const nodes: ListedNode[] = [];
  visit(tree.root, ({ kind, start, end }, { length: depth }) =>
    nodes.push({ kind, start, end, depth, text: undefined }),
  );
  nodes.forEach((node, index) => {
    if ((nodes[index + 1]?.depth ?? 0) <= node.depth) node.text = text.slice(node.start, node.end);
  });
  return { errors, nodes };
});
