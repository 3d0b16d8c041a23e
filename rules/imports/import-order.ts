import * as v from "valibot";
import {
  STANDARD_CRATES,
  commentsWithin,
  fileRule,
  type Edit,
  type SourceFile,
  type UseTree,
} from "../../src/rule-api.js";
import type { Layout } from "./shared/layout.js";
import { normalized, ordersFor, type Order } from "./shared/order.js";
import { runsOf, type Run } from "./shared/runs.js";
import { endOf, layoutOf, stretches, type Statement } from "./shared/statements.js";
import { spell } from "./shared/tree.js";

const names = (description: string) => v.optional(v.pipe(v.array(v.string()), v.description(description)), []);

export default fileRule({
  id: "import-order",
  group: "imports",
  fix: "safe",
  summary: "Imports that are not grouped as standard, external and own, and sorted within each group.",
  explanation: `This is the layout of rustfmt's \`group_imports = "StdExternalCrate"\`, which needs a nightly toolchain and does not reach into \`verus!\`. First come \`std\`, \`core\` and \`alloc\`, then other crates, then \`self\`, \`super\` and \`crate\`, with one blank line between groups and none within. The sorting of either style edition is accepted.

Each run of imports is judged alone. A run ends at any other item, at the edge of \`verus!\`, and at an import with \`#[macro_use]\` or \`#[rustfmt::skip]\`. A comment that stands directly over two or more imports heads that block, which is a run of its own: it is sorted under the comment and not split into groups. A comment with a blank line below it also starts a new run.

The fix moves each import with its attributes and its own comments; a licence or \`//!\` comment stays on top. It is safe unless an attribute may be a macro.`,
  help: "put standard, external and own imports in three sorted groups",
  example: {
    bad: "use crate::shapes::Circle;\nuse std::fmt::Debug;",
    good: "use std::fmt::Debug;\n\nuse crate::shapes::Circle;",
  },
  options: {
    "own-crates": names("Crates that go in the last group, such as the library as its tests name it."),
    first: names("Paths, such as `types::prelude`, whose imports lead their group. They match at any depth."),
  },
  check({ file, place, options, report }) {
    const layout = file.shared(layoutOf);
    const [usual, other] = ordersFor(place.cargo?.edition);
    for (const run of runsOf(file)) {
      const entries = entriesOf(file, run, usual, options);
      const fault = firstFault(layout, entries, usual);
      if (!fault || !firstFault(layout, entriesOf(file, run, other, options), other)) continue;
      const { start, end } = fault.entry.statement.tree;
      const safe = run.statements.every(({ hasPlainAttributes }) => hasPlainAttributes);
      report({ start, end, message: fault.message, fix: { safe, edits: [sortingEdit(layout, entries, usual)] } });
    }
  },
});

const GROUPS = ["standard", "external", "internal"] as const;

interface Options {
  readonly "own-crates": readonly string[];
  readonly first: readonly string[];
}

interface Entry {
  readonly statement: Statement;
  readonly tree: UseTree;
  /** An index into `GROUPS`. */
  readonly group: number;
  readonly leadsGroup: boolean;
  /** With its comments. */
  readonly start: number;
  readonly end: number;
}

function groupOf({ path }: UseTree, options: Options): number {
  const root = path[0] ?? "";
  if (STANDARD_CRATES.has(root)) return 0;
  return ["self", "super", "crate"].includes(root) || options["own-crates"].includes(root) ? 2 : 1;
}

function entriesOf(file: SourceFile, { statements, start, isHeaded }: Run, order: Order, options: Options): Entry[] {
  return statements.map((statement, index) => {
    const previous = statements[index - 1];
    const comments = commentsWithin(file, { start: previous ? endOf(previous) : start, end: statement.start });
    const tree = normalized(statement.tree, order, statement.inner);
    return {
      statement,
      tree,
      group: isHeaded ? 0 : groupOf(tree, options),
      // eslint-disable-next-line no-restricted-syntax -- `first` is the option here, and no token index.
      leadsGroup: options.first.some((path) => `::${tree.path.join("::")}::`.includes(`::${path}::`)),
      start: comments[0]?.start ?? statement.start,
      end: endOf(statement),
    };
  });
}

function compare(a: Entry, b: Entry, order: Order): number {
  return a.group - b.group || Number(b.leadsGroup) - Number(a.leadsGroup) || order(a.tree, b.tree);
}

function shown({ tree }: Entry): string {
  return `\`${tree.list ? [...tree.path, "{…}"].join("::") : spell(tree)}\``;
}

/** A wrong order is told before a wrong blank line. */
function firstFault(layout: Layout, entries: readonly Entry[], order: Order) {
  let spacing: { entry: Entry; message: string } | undefined;
  for (let index = 1; index < entries.length; index++) {
    const previous = entries[index - 1] as Entry;
    const entry = entries[index] as Entry;
    const group = GROUPS[entry.group] ?? "";
    if (compare(previous, entry, order) > 0) {
      const kind = entry.group === previous.group ? "" : `the ${group} import `;
      return { entry, message: `${kind}${shown(entry)} belongs before ${shown(previous)}` };
    }
    const isApart = layout.lineBreaks(previous.end, entry.start) > 1;
    if (spacing || isApart === (entry.group !== previous.group)) continue;
    const message = isApart
      ? `a blank line parts ${shown(entry)} from the other ${group} imports`
      : `the ${group} imports need a blank line before ${shown(entry)}`;
    spacing = { entry, message };
  }
  return spacing;
}

function sortingEdit(layout: Layout, entries: readonly Entry[], order: Order): Edit {
  const [start, end] = [entries[0]?.start ?? 0, entries.at(-1)?.end ?? 0];
  const indent = layout.indentAt(start) ?? layout.indentAt(entries.at(-1)?.start ?? 0) ?? "";
  const lineBreak = layout.newline + indent;
  const sorted = entries.toSorted((a, b) => compare(a, b, order));
  const groups = stretches(sorted, (a, b) => a.group === b.group);
  const text = groups
    .map((group) => group.map((entry) => layout.slice(entry)).join(lineBreak))
    .join(layout.newline + lineBreak);
  // A comment that moves to the end must not swallow the code that follows on that line.
  const swallows = layout.lineAfter(end) === undefined && sorted.at(-1)?.statement.trailing.length !== 0;
  return { start, end, text: swallows ? text + lineBreak : text };
}
