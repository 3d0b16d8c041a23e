import type { Item, Outline } from "../syntax/outline/model.js";

/** Whether the item stands directly in its file or in a `mod`, and in no macro but a Verus wrapper. */
export function isModuleLevel(item: Item): boolean {
  return !item.inMacro && (item.parent === undefined || item.parent.kind === "mod");
}

/** The items of the file itself, then those of each inline module. */
export function itemsByModule({ roots, items }: Outline): (readonly Item[])[] {
  return [roots, ...items.filter(({ kind, inMacro }) => kind === "mod" && !inMacro).map(({ children }) => children)];
}
