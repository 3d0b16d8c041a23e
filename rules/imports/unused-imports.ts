import {
  IMPORT_FACTS,
  crateRule,
  leavesOf,
  meaningOf,
  unusedImportsOf,
  type CodebaseFile,
  type CrateContext,
} from "../../src/rule-api.js";
import { Layout } from "./shared/layout.js";
import { removeLeaves, type Unwanted } from "./shared/prune.js";
import { paragraphsFact } from "./shared/statements.js";
import { isGlob, spell } from "./shared/tree.js";

export default crateRule({
  id: "unused-imports",
  group: "imports",
  fix: "safe",
  summary: "An import that no code uses, ghost code included.",
  explanation: `Verus projects switch off rustc's own lint, because it cannot see ghost code. Here a name is used if it appears, under any \`cfg\`, in code, ghost code, an attribute, a format string, a doc link, the expansion of a macro, or a module below that may reach it through a path or a glob. A trait is used if one of its members is named there, or is called by Verus's sugar such as \`s[i]\` and \`@\`. A glob is reported only if it opens the package's own code and nothing that it supplies is used.

These are never reported:

- A re-export, or an import that keeps a name out of a re-exported glob or hides a glob's trait.
- Anything that may be a trait with unknown methods, where any method is called.
- An import that is visible to code that could not be read, such as a missing module, or that is in a file which \`include!\` pastes.
- An import under \`allow\` or \`expect\` of \`unused_imports\`, \`unused\` or \`warnings\`, at any level. In a crate with Verus code an \`allow\` for a whole module does not count, since it is there for the ghost code.

The fix is safe when the item is known, and so is every macro that is called where the import is visible. A macro is known by what its path resolves to: the project's own, those of std and vstd, and a few of common crates such as serde and log. Removing a trait of vstd is safe only where \`--with\` gives [its source](../fixing.md#what-is-known-of-vstd). Comments around the import stay; one with a doc comment gets no fix.`,
  help: "remove the import",
  example: {
    bad: "use std::collections::{BTreeMap, BTreeSet};\n\npub type Names = BTreeSet<String>;",
    good: "use std::collections::BTreeSet;\n\npub type Names = BTreeSet<String>;",
  },
  needs: [paragraphsFact, ...IMPORT_FACTS],
  check(context) {
    for (const file of context.codebase.files) if (context.isTarget(file.path)) checkFile(context, file);
  },
});

interface Unused extends Unwanted {
  readonly safe: boolean;
}

function checkFile({ codebase, report }: CrateContext<unknown>, file: CodebaseFile): void {
  const found = codebase.shared(unusedImportsOf).in(file);
  if (found.length === 0) return;
  const certainty = new Map(found.map(({ leaf, isCertain }) => [leaf.start, isCertain]));
  const unused = codebase.fact(paragraphsFact, file).flatMap((paragraph) =>
    paragraph.flatMap((statement) =>
      leavesOf(statement.tree).flatMap((leaf): Unused | [] => {
        const isCertain = certainty.get(leaf.start);
        return isCertain === undefined
          ? []
          : { paragraph, statement, leaf, safe: isCertain && statement.hasPlainAttributes };
      }),
    ),
  );

  const layout = new Layout(file.text);
  const edition = file.cargo?.edition;
  const safeOnes = unused.filter(({ safe }) => safe);
  const safeEdits = removeLeaves(layout, safeOnes, edition);
  const allEdits = safeOnes.length === unused.length ? safeEdits : removeLeaves(layout, unused, edition);
  for (const entry of unused) {
    const { leaf, safe } = entry;
    const edits = (safe ? safeEdits : allEdits).get(entry);
    const message = isGlob(leaf)
      ? `nothing that \`${spell(leaf)}\` imports is used`
      : `\`${spell({ path: meaningOf(leaf).path, alias: leaf.alias })}\` is imported but never used`;
    report({ path: file.path, start: leaf.start, end: leaf.end, message, fix: edits && { safe, edits } });
  }
}
