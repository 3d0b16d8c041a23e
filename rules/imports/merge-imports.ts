import * as v from "valibot";
import { append, fileRule, type SourceFile, type UseTree } from "../../src/rule-api.js";
import { Layout, RUSTFMT_WIDTH } from "./shared/layout.js";
import { normalized, type Order } from "./shared/order.js";
import { Paragraph, type Change } from "./shared/rewrite.js";
import { endOf, leadOf, paragraphsOf, stretches, type Statement, type Use } from "./shared/statements.js";
import { isGlob, spell } from "./shared/tree.js";

export default fileRule({
  id: "merge-imports",
  group: "imports",
  fix: "safe",
  summary: "Imports from one module that could be a single `use`.",
  explanation: `One \`use\` for each module keeps the head of a file short. Imports merge when no blank line, comment line or edge of \`verus!\` stands between them and they have the same visibility and attributes. Globs, nested lists, imports with doc comments or comments inside, and imports in macros are left alone.

The fix keeps aliases and trailing comments, and sorts and wraps the list as rustfmt does. It is safe unless an attribute may be a macro. This rule undoes \`grouped-imports\`.`,
  help: "merge them into one list",
  example: { bad: "use std::fmt::Debug;\nuse std::fmt::Display;", good: "use std::fmt::{Debug, Display};" },
  options: {
    "max-width": v.optional(
      v.pipe(v.number(), v.integer(), v.minValue(1), v.description("The column at which a merged list wraps.")),
      RUSTFMT_WIDTH,
    ),
  },
  check({ file, place, options, report }) {
    const layout = new Layout(file.text, options["max-width"]);
    for (const uses of file.shared(paragraphsOf)) {
      const groups = mergeableGroups(file, uses);
      if (groups.length === 0) continue;
      const statements = uses.map(({ statement }) => statement);
      const paragraph = new Paragraph(layout, statements, place.cargo?.edition);
      const fixes = paragraph.fixes(groups.map((group) => merge(layout, group, paragraph.order)));
      for (const [index, group] of groups.entries()) {
        const { tree } = group[0];
        const message = `${group.length} imports from \`${moduleOf(tree).join("::")}\` could be one`;
        report({ start: tree.start, end: tree.end, message, fix: fixes[index] });
      }
    }
  },
});

type Group = readonly [Statement, ...Statement[]];

function moduleOf({ path, list }: UseTree): readonly string[] {
  return list ? path : path.slice(0, -1);
}

function entriesOf({ path, alias, list }: UseTree): readonly UseTree[] {
  return list ?? [{ path: path.slice(-1), alias }];
}

function isMergeable({ item, statement }: Use): boolean {
  const { tree, inner, isDocumented } = statement;
  if (isGlob(tree) || isDocumented || inner.length > 0) return false;
  const entries = entriesOf(tree);
  const isFlat = entries.length > 0 && entries.every((each) => each.path.length === 1 && !each.list && !isGlob(each));
  const isKeptAsIs = item.attributes.some(({ metas }) => metas.some(({ name }) => name === "rustfmt::skip"));
  // In `use super::super;` and `use a::self;` the last word is no name that a list could hold.
  const endsInKeyword = !tree.list && ["self", "super", "crate"].includes(tree.path.at(-1) ?? "");
  const hasModule = moduleOf(tree).some((segment) => segment !== "");
  return isFlat && hasModule && !endsInKeyword && !isKeptAsIs;
}

function mergeableGroups(file: SourceFile, uses: readonly Use[]): Group[] {
  const mergeable = uses.length < 2 ? [] : uses.filter(isMergeable);
  if (mergeable.length < 2) return [];
  const groups = new Map<string, Statement[]>();
  for (const { item, statement } of mergeable) {
    const header = [...item.attributes.map((attribute) => file.canonical(attribute)), item.visibility].join("");
    append(groups, `${header} ${moduleOf(statement.tree).join("::")}`, statement);
  }
  return [...groups.values()].filter((group): group is [Statement, ...Statement[]] => group.length > 1);
}

interface Entry {
  readonly tree: UseTree;
  readonly comment: string;
}

function merge(layout: Layout, statements: Group, order: Order): Change {
  const [first] = statements;
  const byText = new Map<string, Entry>();
  for (const statement of statements) {
    const trailing = layout.text.slice(statement.end, endOf(statement)).trim();
    for (const [index, tree] of entriesOf(statement.tree).entries()) {
      const comments = [byText.get(spell(tree))?.comment ?? "", index === 0 ? trailing : ""];
      byText.set(spell(tree), { tree, comment: comments.filter((text) => text !== "").join("\n") });
    }
  }
  const entries = [...byText.values()].sort((a, b) => order(a.tree, b.tree));
  const path = moduleOf(first.tree);
  const tree = normalized({ path, list: entries.map((entry) => entry.tree) }, order);
  const indent = layout.indentAt(first.start) ?? "";
  const printed = entries.some(({ comment }) => comment !== "")
    ? layout.block(path, commentedLines(entries), indent)
    : layout.print(tree, indent, leadOf(first));
  return { statements, pieces: [{ tree, text: `${layout.text.slice(first.start, first.tree.start)}${printed};` }] };
}

/** One entry a line, with the comments of neighbouring lines aligned. */
function commentedLines(entries: readonly Entry[]): string[] {
  return stretches(entries, (a, b) => a.comment !== "" && b.comment !== "").flatMap((neighbours) => {
    const width = neighbours.reduce((widest, { tree }) => Math.max(widest, spell(tree).length), 0);
    return neighbours.flatMap(({ tree, comment }) =>
      `${`${spell(tree)},`.padEnd(width + 1)} ${comment}`.trimEnd().split(/\r?\n/),
    );
  });
}
