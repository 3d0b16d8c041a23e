/** The check on every round: it holds rules to their word, whatever they meant to do. */
import { erase } from "../../syntax/erasure.js";
import { SourceFile } from "../../syntax/source-file.js";
import type { Range } from "../../syntax/tokens.js";
import { loadGrammar, treeErrors } from "../../syntax/tree-sitter.js";
import type { Edit } from "../finding.js";
import { applyEdits } from "./draft.js";

/** What harm the edits would do, as a phrase such as "lose a comment". They are sorted and do not overlap. */
export async function damageOf(before: SourceFile, edits: readonly Edit[]): Promise<string | undefined> {
  const after = new SourceFile(before.path, applyEdits(before.text, edits), before.dialect);
  const discarded = edits.filter(({ discards }) => discards);
  const loses = (rangesOf: (file: SourceFile) => readonly Range[]): boolean =>
    !includesAll(wording(after, rangesOf(after)), wording(before, outside(rangesOf(before), discarded)));

  if (after.problems.length > before.problems.length) return "add a syntax error";
  if (loses(({ tokens }) => tokens.comments)) return "lose a comment";
  if (loses(ghostTokens)) return "lose ghost code";
  const errors = await countTreeErrors(after);
  return errors > 0 && errors > (await countTreeErrors(before)) ? "add a syntax error" : undefined;
}

async function countTreeErrors(file: SourceFile): Promise<number> {
  return (await loadGrammar()).withTree(file.shared(erase).text, (tree) => treeErrors(tree).length);
}

/** All that the tree does not show, and that a rule can therefore overwrite without knowing. */
function ghostTokens(file: SourceFile): Range[] {
  const { tokens } = file;
  const ranges: Range[] = [];
  for (const { start, end } of file.shared(erase).ranges) {
    for (let index = tokens.indexAt(start); tokens.start(index) < end; index++) ranges.push(tokens.range(index));
  }
  // An import is no ghost code, even in a proof.
  const imports = file.outline.items.filter(({ kind }) => kind === "use");
  return outside(
    ranges,
    imports.map(({ first, last }) => tokens.range(first, last)),
  );
}

/** Both lists are sorted. */
function outside(ranges: readonly Range[], holes: readonly Range[]): Range[] {
  let index = 0;
  return ranges.filter(({ start, end }) => {
    while ((holes[index]?.end ?? Infinity) <= start) index++;
    return (holes[index]?.start ?? Infinity) >= end;
  });
}

/** Text may move and be indented anew. */
function wording({ text }: SourceFile, ranges: readonly Range[]): string[] {
  return ranges.map(({ start, end }) => text.slice(start, end).trimEnd().replace(/\s+/g, " "));
}

function includesAll(present: readonly string[], wanted: readonly string[]): boolean {
  const counts = new Map<string, number>();
  for (const text of present) counts.set(text, (counts.get(text) ?? 0) + 1);
  return wanted.every((text) => {
    const left = counts.get(text) ?? 0;
    counts.set(text, left - 1);
    return left > 0;
  });
}
