import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range, Tokens } from "../../syntax/tokens.js";

/** For each item inside code, the block in which it is visible. It parses no body. Use through `file.shared`. */
export function blocksOf({ tokens, outline }: SourceFile): ReadonlyMap<Item, Range> {
  const blocks = new Map<Item, Range>();
  const known = new Map<number, Range>();
  for (const item of outline.items) {
    const { parent } = item;
    if (parent && (parent.kind === "fn" || parent.kind === "const" || parent.kind === "static"))
      blocks.set(item, enclosingBlock(tokens, item, known) ?? tokens.range(parent.first, parent.last));
  }
  return blocks;
}

/** `known` holds the blocks of earlier items by their last token, so that no stretch is walked twice. */
function enclosingBlock(tokens: Tokens, item: Item, known: Map<number, Range>): Range | undefined {
  let index = item.first;
  for (let wrapper = item.wrapper; wrapper; wrapper = wrapper.outer) index = wrapper.first;
  let block: Range | undefined;
  for (index--; !block && index >= (item.parent?.first ?? 0); index = Math.min(index, tokens.partner(index)) - 1) {
    block = tokens.isOpener(index) ? tokens.range(index, tokens.partner(index)) : known.get(index);
  }
  if (block && !item.wrapper) known.set(item.last, block);
  return block;
}
