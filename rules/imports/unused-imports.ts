import {
  OUTSIDE_CRATES,
  boundName,
  crateRule,
  meaningOf,
  resolverOf,
  type CodebaseFile,
  type CrateContext,
} from "../../src/rule-api.js";
import { audiencesOf, type Audience } from "./shared/audience.js";
import { importedItem, type ImportedItem } from "./shared/imported-item.js";
import { Layout } from "./shared/layout.js";
import { mentionsFact } from "./shared/mentions.js";
import { removeLeaves, type Unwanted } from "./shared/prune.js";
import { spell } from "./shared/tree.js";

export default crateRule({
  id: "unused-imports",
  group: "imports",
  fix: "safe",
  summary: "An import that no code uses, ghost code included.",
  explanation: `Verus projects switch off rustc's own lint, because it cannot see ghost code; this rule therefore takes no notice of \`#[allow(unused_imports)]\`. A name is used if it appears, under any \`cfg\`, in code, ghost code, an attribute, a format string, a doc link, one of the project's macros that expands here, or a module below that may reach it through a path or a glob.

Globs and re-exports are never reported. Nor is anything that may be a trait whose methods may be called, or any import that is visible to code that could not be read, such as a missing module or an \`include!\`.

The fix is safe when the item is known to be neither a trait nor a macro, and no macro from another crate that might need it is called. Comments around the import stay; one with a doc comment gets no fix.`,
  help: "remove the import",
  example: {
    bad: "use std::collections::{BTreeMap, BTreeSet};\n\npub type Names = BTreeSet<String>;",
    good: "use std::collections::BTreeSet;\n\npub type Names = BTreeSet<String>;",
  },
  needs: [mentionsFact],
  check(context) {
    for (const file of context.codebase.files) if (context.isTarget(file.path)) checkFile(context, file);
  },
});

interface Unused extends Unwanted {
  readonly safe: boolean;
}

function checkFile({ codebase, report }: CrateContext<unknown>, file: CodebaseFile): void {
  const audiences = codebase.shared(audiencesOf);
  const unmentioned = audiences.mentionsOf(file)?.unmentioned ?? [];
  const audience = unmentioned.length > 0 ? audiences.of(file) : undefined;
  if (!audience) return;

  const unused = unmentioned.flatMap(({ paragraph, statement, leaf }): Unused | [] => {
    const meaning = meaningOf(leaf);
    const name = boundName(meaning);
    if (name !== undefined && (audience.reached.has(name) || isUsedUnseen(name, meaning.path))) return [];
    const item = importedItem(codebase.shared(resolverOf), file, meaning);
    // Anything but a trait is imported as `_` for the sake of linking it, or of checking that it exists.
    if (mayBeCalled(item, audience) || (name === undefined && item.kind !== "trait")) return [];
    const safe = item.kind === "plain" && statement.hasPlainAttributes && !audience.hasUnknownMacros;
    return { paragraph, statement, leaf, safe };
  });
  if (unused.length === 0) return;

  const layout = new Layout(file.text);
  const edition = file.cargo?.edition;
  const safeOnes = unused.filter(({ safe }) => safe);
  const safeEdits = removeLeaves(layout, safeOnes, edition);
  const allEdits = safeOnes.length === unused.length ? safeEdits : removeLeaves(layout, unused, edition);
  for (const entry of unused) {
    const { leaf, safe } = entry;
    const edits = (safe ? safeEdits : allEdits).get(entry);
    const message = `\`${spell({ path: meaningOf(leaf).path, alias: leaf.alias })}\` is imported but never used`;
    report({ path: file.path, start: leaf.start, end: leaf.end, message, fix: edits && { safe, edits } });
  }
}

/** The entry point, and what the expansions of `verus!` and of derives refer to. */
function isUsedUnseen(name: string, [crate = "", module]: readonly string[]): boolean {
  const isVerusBuiltin = /^(?:verus_)?builtin$/.test(crate) || (crate === "vstd" && module === "prelude");
  return name === "main" || OUTSIDE_CRATES.has(name) || isVerusBuiltin;
}

function mayBeCalled(item: ImportedItem, { hasWord, callsMethods, hasUnknownMacros }: Audience): boolean {
  if (item.kind === "possible-trait") return callsMethods || hasUnknownMacros;
  // Verus turns operators and indexing into calls of `spec_add`, `spec_index` and the like.
  const isCalled = (method: string): boolean => hasWord(method) || method.startsWith("spec_");
  return item.kind === "trait" && (hasUnknownMacros || item.methods.some(isCalled));
}
