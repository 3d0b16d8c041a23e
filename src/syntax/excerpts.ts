import type { Item, ItemKind } from "./outline/model.js";
import { itemAt } from "./outline/navigate.js";
import type { SourceFile } from "./source-file.js";
import type { Range } from "./tokens.js";

const CONTAINERS = new Set<ItemKind>(["mod", "impl", "trait", "extern-block"]);
/** tree-sitter searches its list of ranges from the start again and again. */
const MOST_EXCERPTS = 200;

/**
 * The stretches of a file that hold these tokens and parse by themselves: whole items, or a container's header with its
 * braces. Sorted. None where only the whole file will do.
 */
export function excerptsAround({ tokens, outline }: SourceFile, focus: readonly number[]): Range[] | undefined {
  const units = new Set<Item>();
  for (const token of focus) {
    let unit = itemAt(outline, token);
    if (!unit || (CONTAINERS.has(unit.kind) && unit.body >= 0 && token > unit.body)) return undefined;
    for (let outer = unit.parent; outer; outer = outer.parent) if (!CONTAINERS.has(outer.kind)) unit = outer;
    if (units.add(unit).size > MOST_EXCERPTS) return undefined;
  }
  const excerpts = [...units].flatMap(({ kind, first, body, last }) =>
    CONTAINERS.has(kind) && body >= 0 ? [tokens.range(first, body), tokens.range(last)] : [tokens.range(first, last)],
  );
  return excerpts.sort((a, b) => a.start - b.start);
}
