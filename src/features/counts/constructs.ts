/** Counts of Rust constructs, in `verus!`, ghost code and other macros too. */
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Expression } from "../../syntax/tree/expressions.js";

const AS = tagSet("as");
const DECLARES_TYPE = tagSet("struct", "enum", "union", "type", "trait", "fn");

/** `<T as Trait>::item`. Those in the macros of plain Rust are counted apart, since Rust parses them only once expanded. */
export function countUfcsPaths(file: SourceFile): Record<"total" | "macros", number> {
  const counts = { total: 0, macros: 0 };
  if (!file.has(AS)) return counts;
  file.visit(file.tree.root, {
    qualifier({ trait, start }, ancestors) {
      if (!trait) return;
      const item = file.itemAt(start);
      const isInMacro = ancestors.some(({ kind }) => kind === "macro-call" || kind === "macro-rules");
      counts[isInMacro && !item?.inVerus && !item?.verified ? "macros" : "total"]++;
    },
  });
  return counts;
}

/** `Vec<…>`, and not `Vec::<…>`. It goes by tokens, since a type among a macro's arguments parses as a comparison. */
export function countVecTypes({ tokens }: SourceFile): number {
  return tokens.all("<").filter((angle) => tokens.is(angle - 1, "Vec") && !tokens.isIn(angle - 2, DECLARES_TYPE))
    .length;
}

export function countWhereClauses({ tokens }: SourceFile): number {
  return tokens.all("where").filter((keyword) => tokens.tag(keyword - 1) !== "$").length;
}

export function countForLoops(file: SourceFile): Record<"range" | "iterator" | "total", number> {
  const loops = file.outline.loops.length > 0 ? file.nodes("loop").filter(({ keyword }) => keyword === "for") : [];
  const range = loops.filter(({ subject }) => isRange(subject)).length;
  return { range, iterator: loops.length - range, total: loops.length };
}

/** `a..b` and `(a..b).rev()` are; `&v[a..b]` is not. */
function isRange(subject: Expression | undefined): boolean {
  let node = subject;
  while (node?.kind === "method-call" || node?.kind === "parenthesized") {
    node = node.kind === "method-call" ? node.receiver : node.expression;
  }
  return node?.kind === "range";
}
