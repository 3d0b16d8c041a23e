import {
  leavesOf,
  meaningOf,
  wrapperOpeners,
  type ImportLeaf,
  type WrittenLeaf,
  type SourceFile,
  type Span,
} from "../../../src/rule-api.js";
import { paragraphsOf, type Statement, type Use } from "./statements.js";

export interface ScopedUse extends Use {
  /** The file, or the braces of the module or block that it imports into. `verus!` is no scope. */
  readonly scope: Span;
  readonly paragraph: readonly Statement[];
  readonly entries: readonly { readonly leaf: WrittenLeaf; readonly meaning: ImportLeaf }[];
}

/** Use through `file.shared`. */
export function scopedUsesOf(file: SourceFile): ScopedUse[] {
  const { tokens } = file;
  const wrappers = wrapperOpeners(file.outline);
  const whole: Span = { first: -1, last: tokens.count };
  const open: Span[] = [];
  let index = 0;
  const scopeAt = (target: number): Span => {
    while ((open.at(-1)?.last ?? Infinity) < target) open.pop();
    while (index < target) {
      const last = tokens.partner(index);
      if (last > target && !wrappers.has(index)) open.push({ first: index, last });
      index = last > target ? index + 1 : tokens.next(index);
    }
    return open.at(-1) ?? whole;
  };
  const scoped: ScopedUse[] = [];
  for (const uses of file.shared(paragraphsOf)) {
    const paragraph = uses.map(({ statement }) => statement);
    for (const { item, statement } of uses) {
      const entries = leavesOf(statement.tree).map((leaf) => ({ leaf, meaning: meaningOf(leaf) }));
      scoped.push({ item, statement, paragraph, scope: scopeAt(item.first), entries });
    }
  }
  return scoped;
}
