import type { SourceFile } from "../../../src/syntax/source-file.js";
import type { Span } from "../../../src/syntax/tokens.js";
import { paragraphsOf, type Statement, type Use } from "./statements.js";

export interface ScopedUse extends Use {
  /** The file, or the braces of the module or block that it imports into. `verus!` is no scope. */
  readonly scope: Span;
  readonly paragraph: readonly Statement[];
}

/** Use through `file.shared`. */
export function scopedUsesOf(file: SourceFile): ScopedUse[] {
  const { tokens } = file;
  const wrappers = new Set(file.outline.wrappers.map(({ opener }) => opener));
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
  return file.shared(paragraphsOf).flatMap((uses) => {
    const paragraph = uses.map(({ statement }) => statement);
    return uses.map(({ item, statement }) => ({ item, statement, paragraph, scope: scopeAt(item.first) }));
  });
}
