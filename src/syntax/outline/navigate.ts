/** Questions about an outline that many readers ask. */
import { countLeading } from "../sorted.js";
import type { Item, Outline } from "./model.js";

/** The innermost item that holds the token, its attributes included. */
export function itemAt({ items }: Outline, token: number): Item | undefined {
  let item = items[countLeading(items, ({ first }) => first <= token) - 1];
  while (item && item.last < token) item = item.parent;
  return item;
}

/** The tokens that open the bodies of `verus!` and its like. */
export function wrapperOpeners({ wrappers }: Outline): Set<number> {
  return new Set(wrappers.map(({ opener }) => opener));
}

/** The item's path within its file, such as `inner::Stack::push`; empty at file level. */
export function qualifiedName(item: Item | undefined): string {
  let path = "";
  for (let at = item; at; at = at.parent) path = qualify(at, path);
  return path;
}

/** Puts an enclosing item's name before a path. */
export function qualify({ kind, name }: Pick<Item, "kind" | "name">, path: string): string {
  if (name === "" || (kind === "macro-call" && path !== "")) return path;
  const shown = kind === "macro-rules" || kind === "macro-call" ? `${name}!` : name;
  return path === "" ? shown : `${shown}::${path}`;
}
