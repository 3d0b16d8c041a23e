import query from "../../queries/no-extern-crate.scm";
import { fileRule, hasMeta, itemAt, rangeOf, type Edit, type Item, type SourceFile } from "../../src/rule-api.js";
import { addSpareBlankLines, removal } from "./shared/removal.js";
import { commentsOf, layoutOf } from "./shared/statements.js";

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
  query,
  wants: ({ outline }) => outline.items.some(({ kind }) => kind === "extern-crate"),
  check({ file, place, matches, report }) {
    if (place.cargo?.edition === 2015) return;
    const layout = file.shared(layoutOf);
    const removals: Edit[][] = [];
    for (const { declaration, name } of matches) {
      if (!declaration || !name || SYSROOT_CRATES.has(name.text) || name.text === "self") continue;
      const item = itemAt(file.outline, file.tokens.indexAt(declaration.startIndex));
      if (!item || hasMeta(item.attributes, "macro_use")) continue;
      const edits = editsFor(file, item);
      if (edits?.[0]?.text === "") removals.push(edits);
      const message = `\`extern crate ${name.text}\` is not needed in this edition`;
      report({ ...rangeOf(declaration), message, fix: edits && { safe: false, edits } });
    }
    addSpareBlankLines(layout, removals);
  },
});

function editsFor(file: SourceFile, item: Item): Edit[] | undefined {
  const { tokens } = file;
  const { inner, isDocumented } = commentsOf(file, item);
  if (inner.length > 0) return undefined;
  if (item.visibility !== "" || tokens.tag(item.nameToken + 1) === "as")
    return [{ ...tokens.range(item.keyword, item.keyword + 1), text: "use" }];
  if (isDocumented) return undefined;
  return [removal(file.shared(layoutOf), tokens.range(item.first, item.last))];
}
