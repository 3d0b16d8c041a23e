import {
  fileRule,
  hasMeta,
  rangeWithoutAttributes,
  type Edit,
  type Item,
  type NodeOf,
  type SourceFile,
} from "../../src/rule-api.js";
import { addSpareBlankLines, removal } from "./shared/removal.js";
import { commentsOf, layoutOf, leadOf } from "./shared/statements.js";

/** Cargo does not link these, so they still need the declaration. */
const SYSROOT_CRATES = new Set(["alloc", "std", "test", "proc_macro"]);

export default fileRule({
  id: "no-extern-crate",
  group: "imports",
  fix: "unsafe",
  summary: "An `extern crate` that the 2018 edition made unnecessary.",
  explanation: `Since the 2018 edition a dependency can be named without being declared. The crates \`alloc\`, \`std\`, \`test\` and \`proc_macro\`, declarations with \`#[macro_use]\`, and packages of edition 2015 are exempt.

The fix removes the declaration, or turns it into a \`use\` if it is public or renames the crate. It is unsafe: a crate that nothing else names is no longer linked, paths such as \`crate::serde\` stop working, and a new name reaches only its own module.`,
  help: "remove it, or write `use` if it renames the crate",
  example: { bad: "extern crate serde;\nuse serde::Serialize;", good: "use serde::Serialize;" },
  query: "(extern_crate_declaration name: (identifier) @name)",
  wants: ({ outline }) => outline.items.some(({ kind }) => kind === "extern-crate"),
  check({ file, place, matches, report }) {
    if (place.cargo?.edition === 2015) return;
    const removals: Edit[][] = [];
    for (const match of matches) {
      const item = match.name && file.itemAt(match.name.startIndex);
      if (item?.node?.kind !== "extern-crate") continue;
      const { node, name } = item;
      if (SYSROOT_CRATES.has(name) || name === "self" || hasMeta(item.attributes, "macro_use")) continue;
      const edits = editsFor(file, item, node);
      if (edits?.[0]?.text === "") removals.push(edits);
      const message = `\`extern crate ${name}\` is not needed in this edition`;
      report({ ...rangeWithoutAttributes(file, item), message, fix: edits && { safe: false, edits } });
    }
    if (removals.length > 0) addSpareBlankLines(file.shared(layoutOf), removals);
  },
});

function editsFor(file: SourceFile, item: Item, { name, alias }: NodeOf<"extern-crate">): Edit[] | undefined {
  const { inner, isDocumented } = commentsOf(file, item);
  if (inner.length > 0) return undefined;
  if (item.visibility !== "" || alias)
    return [{ start: rangeWithoutAttributes(file, item).start, end: name.start, text: leadOf(item) }];
  return isDocumented ? undefined : [removal(file.shared(layoutOf), file.rangeOf(item))];
}
