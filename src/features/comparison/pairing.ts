/** Finds each item's counterpart in the other version, wherever it stands among its siblings. */
import { append } from "../../common/append.js";
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { contractKey } from "./contract.js";
import { normalForm } from "./normal-form.js";
import { isInherentImpl, isLemma, isMacro, partsOf } from "./parts.js";

export interface ItemPair {
  readonly old: Item;
  readonly now: Item;
}

/** One file in both versions. A version that lacks the file has an empty one. */
export interface FilePair {
  readonly before: SourceFile;
  readonly after: SourceFile;
  /** At any depth, except inside macros. */
  readonly pairs: ItemPair[];
  /** Only the outermost. What a lemma's body held is proof text, and is not listed as removed. */
  readonly removed: Item[];
  readonly added: Item[];
}

export function pairItems(before: SourceFile, after: SourceFile): FilePair {
  const file: FilePair = { before, after, pairs: [], removed: [], added: [] };
  pairScope(file, before.outline.roots, after.outline.roots);
  return file;
}

/** The items that are paired: an inherent impl stands for its members, and imports are judged by their effect. */
export function members(items: readonly Item[]): Item[] {
  return items
    .flatMap((item) => (isInherentImpl(item) ? item.children : [item]))
    .filter(({ kind }) => kind !== "use" && kind !== "broadcast-use");
}

/** Whether an item is written exactly as it was, which spares reading its body. */
export function isUntouched({ before, after }: Pick<FilePair, "before" | "after">, { old, now }: ItemPair): boolean {
  const textOf = (file: SourceFile, item: Item): string => {
    const { start, end } = file.rangeOf(item);
    return file.text.slice(start, end);
  };
  return old.inVerus === now.inVerus && textOf(before, old) === textOf(after, now);
}

function pairScope(file: FilePair, oldItems: readonly Item[], newItems: readonly Item[]): void {
  const namesakes = new Map<string, { olds: Item[]; news: Item[] }>();
  for (const [side, source, items] of [
    ["olds", file.before, oldItems],
    ["news", file.after, newItems],
  ] as const) {
    for (const item of members(items)) {
      const key = nameKey(source, item);
      const group = namesakes.get(key) ?? { olds: [], news: [] };
      namesakes.set(key, group);
      group[side].push(item);
    }
  }
  for (const { olds, news } of namesakes.values()) pairNamesakes(file, olds, news);
}

/** Several items can share a name, as under different `cfg`s. The most alike are paired first. */
function pairNamesakes(file: FilePair, oldItems: readonly Item[], newItems: readonly Item[]): void {
  let [olds, news] = [oldItems, newItems];
  for (const keyOf of olds.length > 1 || news.length > 1 ? LIKENESSES : LIKENESSES.slice(-1)) {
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

function nameKey(file: SourceFile, { kind, name, parent, node }: Item): string {
  const trait = node?.kind === "impl" && node.trait ? normalForm(file, node.trait).key : "";
  return `${isInherentImpl(parent) ? parent.name : ""} ${kind} ${name} ${trait}`;
}

function presenceKey(file: SourceFile, item: Item): string {
  return partsOf(file, item).presence.key;
}

function headerKey(file: SourceFile, item: Item): string {
  return `${presenceKey(file, item)} ${partsOf(file, item).signature.key}`;
}

/** Of two macros with one name the later wins, so those are paired in order. */
function exactKey(file: SourceFile, item: Item): string {
  const { contract, body } = partsOf(file, item);
  return `${headerKey(file, item)} ${item.kind === "macro-rules" ? "" : `${contractKey(contract)} ${body.key}`}`;
}

const LIKENESSES = [exactKey, headerKey, presenceKey, () => ""];
