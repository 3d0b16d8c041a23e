import query from "../../queries/no-extern-crate.scm";
import { fileRule } from "../../src/engine/rule.js";
import { hasMeta } from "../../src/syntax/attributes.js";
import { itemAt } from "../../src/syntax/outline/navigate.js";
import { rangeOf } from "../../src/syntax/tree.js";

/** Cargo does not link these, so they still need the declaration. */
const SYSROOT_CRATES = new Set(["alloc", "std", "test", "proc_macro"]);

export default fileRule({
  id: "no-extern-crate",
  group: "imports",
  summary: "An `extern crate` that the 2018 edition made unnecessary.",
  explanation: `Since the 2018 edition a dependency can be named without being declared. The crates \`alloc\`, \`std\`, \`test\` and \`proc_macro\`, declarations with \`#[macro_use]\`, and packages of edition 2015 are exempt.`,
  help: "remove it, or write `use` if it renames the crate",
  example: { bad: "extern crate serde;\nuse serde::Serialize;", good: "use serde::Serialize;" },
  query,
  wants: ({ outline }) => outline.items.some(({ kind }) => kind === "extern-crate"),
  check({ file, place, matches, report }) {
    if (place.cargo?.edition === 2015) return;
    for (const { declaration, name } of matches) {
      if (!declaration || !name || SYSROOT_CRATES.has(name.text) || name.text === "self") continue;
      const item = itemAt(file.outline, file.tokens.indexAt(declaration.startIndex));
      if (item && hasMeta(item.attributes, "macro_use")) continue;
      report({ ...rangeOf(declaration), message: `\`extern crate ${name.text}\` is not needed in this edition` });
    }
  },
});
