/** Stretches of a file where code is not what it seems: ghost code, and what macros may rewrite. */
import type { PartialIndex } from "./partial-index.js";
import type { SourceFile } from "./source-file.js";
import { countLeading } from "./sorted.js";
import type { Range, Span } from "./tokens.js";
import type { MacroCall } from "./tree/base.js";

/** Tells whether a node lies in the region. */
export type Region = (node: Range) => boolean;

/** The region that these ranges cover. They may nest, and need not be in order. */
export function regionOf(ranges: readonly Range[]): Region {
  const outermost: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start))
    if (range.end > (outermost.at(-1)?.end ?? -1)) outermost.push(range);
  return (node) => (outermost[countLeading(outermost, ({ start }) => start <= node.start) - 1]?.end ?? -1) >= node.end;
}

/** The code that only Verus compiles. */
export function ghostRegionOf(file: SourceFile, nodes: PartialIndex): Region {
  const { items, ghosts } = file.outline;
  const inItems = items.flatMap((item): readonly Span[] => {
    const isGhost = item.mode !== "exec" || item.kind === "assume-specification" || item.kind === "global";
    return isGhost ? [item] : item.clauses;
  });
  const fields = nodes.ofKind("field-declaration").filter(({ mode }) => mode);
  return regionOf([...inItems, ...ghosts, ...fields].map((span) => file.rangeOf(span)));
}

/** Macros' definitions and arguments. Verus's wrappers are left out, and so are the calls that pass `takesCode`. */
export function macroRegionOf(file: SourceFile, nodes: PartialIndex, takesCode?: (call: MacroCall) => boolean): Region {
  const { wrappers } = file.tree.context;
  const calls = nodes.ofKind("macro-call").filter((call) => !wrappers.has(call.name) && !takesCode?.(call));
  return regionOf([...calls, ...nodes.ofKind("macro-rules")]);
}
