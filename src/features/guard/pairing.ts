/** Finds each item's counterpart in the other version, wherever it stands among its siblings. */
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { append } from "../../common/append.js";
import { fixedText, joined } from "./fixed-text.js";
import { isInherentImpl, isLemma, isMacro, partsOf } from "./parts.js";

export interface ItemPair {
  readonly old: Item;
  readonly now: Item;
}

/** One file in both versions. A version that lacks the file has an empty one. */
export interface FilePair {
  readonly before: SourceFile;
  readonly after: SourceFile;
  readonly pairs: ItemPair[];
  /** Only the outermost. */
  readonly removed: Item[];
  readonly added: Item[];
}

export function pairItems(before: SourceFile, after: SourceFile): FilePair {
  const file: FilePair = { before, after, pairs: [], removed: [], added: [] };
  pairScope(file, before.outline.roots, after.outline.roots);
  return file;
}

/** Imports are judged by what they do to names, and `broadcast use` by what it brings in. */
export function members(items: readonly Item[]): Item[] {
  return items
    .flatMap((item) => (isInherentImpl(item) ? item.children : [item]))
    .filter(({ kind }) => kind !== "use" && kind !== "broadcast-use");
}

function pairScope(file: FilePair, oldItems: readonly Item[], newItems: readonly Item[]): void {
  let [olds, news] = [members(oldItems), members(newItems)];
  for (const keyOf of KEYS) {
    const waiting = new Map<string, Item[]>();
    for (const old of olds.toReversed()) append(waiting, keyOf(file.before, old), old);
    const paired = new Set<Item>();
    news = news.filter((now) => {
      const old = waiting.get(keyOf(file.after, now))?.pop();
      if (!old) return true;
      paired.add(old);
      file.pairs.push({ old, now });
      if (!isMacro(now)) pairScope(file, old.children, now.children);
      return false;
    });
    olds = olds.filter((old) => !paired.has(old));
  }
  for (const old of olds) if (!isInLemma(old)) file.removed.push(old);
  for (const now of news) file.added.push(now);
}

function isInLemma({ parent }: Item): boolean {
  return parent !== undefined && (isLemma(parent) || isInLemma(parent));
}

function nameKey(_file: SourceFile, { kind, name, parent }: Item): string {
  return `${isInherentImpl(parent) ? parent.name : ""} ${kind} ${name}`;
}

function looseKey(file: SourceFile, item: Item): string {
  return `${nameKey(file, item)} ${joined(fixedText(file, item.kind === "impl" ? item.target : undefined))}`;
}

function headerKey(file: SourceFile, item: Item): string {
  const { presence, signature } = partsOf(file, item);
  return `${nameKey(file, item)} ${joined(presence)} ${joined(signature)}`;
}

/** Of two macros with one name the later wins, so those are paired in order. */
function exactKey(file: SourceFile, item: Item): string {
  const { contract, body } = partsOf(file, item);
  const rest = item.kind === "macro-rules" ? "" : `${joined(contract)} ${joined(body)}`;
  return `${headerKey(file, item)} ${rest}`;
}

function presenceKey(file: SourceFile, item: Item): string {
  return `${looseKey(file, item)} ${joined(partsOf(file, item).presence)}`;
}

/** Several items can share a name, as under different `cfg`s. The most alike are paired first. */
const KEYS = [exactKey, headerKey, presenceKey, looseKey];
