import {
  append,
  countLeading,
  fileRule,
  isOnlyModule,
  leavesOf,
  type WrittenLeaf,
  type UseTree,
} from "../../src/rule-api.js";
import type { Layout } from "./shared/layout.js";
import type { Order } from "./shared/order.js";
import { Paragraph, type Change } from "./shared/rewrite.js";
import { endOf, layoutOf, paragraphsOf, type Statement } from "./shared/statements.js";
import { hasEmptyList, isLoneSelf, spell } from "./shared/tree.js";

export default fileRule({
  id: "grouped-imports",
  group: "imports",
  yieldsTo: "merge-imports",
  fix: "safe",
  summary: "A `use` with a list in braces.",
  explanation: `With one name to a \`use\`, a search finds its whole path and two branches rarely change the same line. A lone \`a::{self}\` is exempt: it imports only the module, while \`a\` would also import a function or macro of that name. Imports in macros are left alone.

The fix gives every name the visibility and attributes of the original, and keeps each comment with its name. It is safe unless an attribute may be a macro or is an \`#[expect]\`. This rule undoes \`merge-imports\`.`,
  help: "write one `use` for each name",
  example: { bad: "use std::fmt::{Debug, Display};", good: "use std::fmt::Debug;\nuse std::fmt::Display;" },
  check({ file, place, report }) {
    const layout = file.shared(layoutOf);
    for (const uses of file.shared(paragraphsOf)) {
      const statements = uses.map(({ statement }) => statement);
      const grouped = statements.filter(({ tree }) => tree.list && !isLoneSelf(tree));
      if (grouped.length === 0) continue;
      const paragraph = new Paragraph(layout, statements, place.cargo?.edition);
      const splittable = grouped.filter(({ tree }) => !hasEmptyList(tree));
      const fixes = paragraph.fixes(splittable.map((statement) => split(layout, statement, paragraph.order)));
      const fixOf = new Map(splittable.map((statement, index) => [statement, fixes[index]]));
      for (const statement of grouped) {
        const { start, end, path } = statement.tree;
        const message = `\`${[...path, "{…}"].join("::")}\` groups its imports in braces`;
        report({ start, end, message, fix: fixOf.get(statement) });
      }
    }
  },
});

function standingAlone({ path, alias }: WrittenLeaf): UseTree {
  if (path.length === 1 || path.at(-1) !== "self") return { path, alias };
  const module = path.slice(0, -1);
  return isOnlyModule(module) ? { path: module, alias } : { path: module, list: [{ path: ["self"], alias }] };
}

/** A comment goes with the name before it on its line, or else above the next name. */
function placeComments(layout: Layout, statement: Statement, leaves: readonly WrittenLeaf[]) {
  const above = new Map<WrittenLeaf | undefined, string[]>();
  const beside = new Map<WrittenLeaf | undefined, string[]>();
  for (const comment of statement.inner.filter(({ start }) => start > statement.tree.start)) {
    const next = countLeading(leaves, ({ end }) => end <= comment.start);
    const previous = leaves[next - 1];
    const introducesNext = layout.padded(comment).end === leaves[next]?.start;
    if (previous && !introducesNext && layout.lineBreaks(previous.end, comment.start) === 0)
      append(beside, previous, layout.slice(comment));
    else append(above, leaves[next], layout.slice(comment));
  }
  return { above, beside };
}

function split(layout: Layout, statement: Statement, order: Order): Change {
  const leaves = leavesOf(statement.tree);
  const { above, beside } = placeComments(layout, statement, leaves);
  const header = layout.text.slice(statement.start, statement.tree.start).replace(/use$/, "use ");
  const lineBreak = layout.newline + (layout.indentAt(statement.start) ?? "");
  const pieces = leaves.map((leaf) => {
    const tree = standingAlone(leaf);
    const line = [`${header}${spell(tree)};`, ...(beside.get(leaf) ?? [])].join(" ");
    return { tree, text: [...(above.get(leaf) ?? []), line].join(lineBreak) };
  });
  if (statement.inner.length === 0) pieces.sort((a, b) => order(a.tree, b.tree));

  const last = pieces.at(-1);
  if (last) {
    for (const comment of above.get(undefined) ?? []) last.text += lineBreak + comment;
    const trailing = layout.text.slice(statement.end, endOf(statement));
    const mayEndInComment = above.has(undefined) || beside.has(leaves.at(-1));
    const isFollowed = trailing !== "" || layout.lineAfter(statement.end) === undefined;
    last.text += mayEndInComment && isFollowed ? lineBreak + trailing.trimStart() : trailing;
  }
  return { statements: [statement], pieces };
}
