/** The order in which rustfmt puts imports and the entries of their lists. */
import { compareText, withoutRawPrefix, type Range, type UseTree } from "../../../src/rule-api.js";
import { isLoneSelf } from "./tree.js";

export type Order = (a: UseTree, b: UseTree) => number;
type NameOrder = (a: string, b: string) => number;

const END_RANK = -1;
const NAME_RANK = 3;
const LIST_RANK = 5;
const RANKS = new Map([
  ["self", 0],
  ["super", 1],
  ["crate", 2],
  ["*", 4],
]);

const isSmallLetter = (character: string): boolean => character >= "a" && character <= "z";
const isLetter = (character: string): boolean => isSmallLetter(character) || (character >= "A" && character <= "Z");

function caseRank(name: string): number {
  if (isSmallLetter(name.charAt(0))) return 0;
  return 2 * Number(/^\p{Lu}/u.test(name)) + Number(/^[\p{Lu}\p{N}_]+$/u.test(name));
}

/** Before the 2024 style: `snake_case`, then `CamelCase`, then `UPPER_CASE`. */
function byCase(a: string, b: string): number {
  return caseRank(a) - caseRank(b) || compareText(a, b);
}

/** The 2024 style: `_` first, numbers by value, and capitals before small letters. */
function byVersion(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const differAtLetters = isLetter(a.charAt(same)) && isLetter(b.charAt(same));
  if (differAtLetters && !a.startsWith("r#") && !b.startsWith("r#")) return compareText(a, b);

  const chunksOf = (name: string): string[] => withoutRawPrefix(name).match(/_|\d+|[^_\d]+/g) ?? [];
  const [left, right] = [chunksOf(a), chunksOf(b)];
  let moreZeros = 0;
  for (const [index, x] of left.entries()) {
    const y = right[index];
    if (y === undefined) return 1;
    if (x === y) continue;
    if (x === "_" || y === "_") return x === "_" ? -1 : 1;
    if (!/^\d/.test(x) || !/^\d/.test(y)) return compareText(x, y);
    if (Number(x) !== Number(y)) return Number(x) - Number(y);
    moreZeros ||= y.length - x.length;
  }
  return left.length - right.length || moreZeros;
}

/** To rustfmt a leading `::` is part of the first name. */
function namesOf({ path }: UseTree): readonly string[] {
  return path[0] === "" ? [`::${path[1] ?? ""}`, ...path.slice(2)] : path;
}

/** What follows the names that two trees share: nothing, another name, or a list. */
function rankAt(names: readonly string[], depth: number, { list }: UseTree): number {
  if (depth < names.length) return RANKS.get(names[depth] as string) ?? NAME_RANK;
  return list ? LIST_RANK : END_RANK;
}

function compareLists(a: readonly UseTree[], b: readonly UseTree[], order: Order): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const difference = order(a[index] as UseTree, b[index] as UseTree);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

function orderBy(compareNames: NameOrder): Order {
  const order: Order = (a, b) => {
    const left = namesOf(a);
    const right = namesOf(b);
    let depth = 0;
    for (; depth < left.length && depth < right.length; depth++) {
      if (left[depth] === right[depth]) continue;
      const difference =
        rankAt(left, depth, a) - rankAt(right, depth, b) || compareNames(left[depth] as string, right[depth] as string);
      if (difference !== 0) return difference;
    }
    return rankAt(left, depth, a) - rankAt(right, depth, b) || compareLists(a.list ?? [], b.list ?? [], order);
  };
  return order;
}

const [OLD_STYLE, NEW_STYLE] = [orderBy(byCase), orderBy(byVersion)];

/** The edition's own order, then the other, which a `rustfmt.toml` may have chosen. Both take normalized trees. */
export function ordersFor(edition: number | undefined): readonly [Order, Order] {
  return edition !== undefined && edition >= 2024 ? [NEW_STYLE, OLD_STYLE] : [OLD_STYLE, NEW_STYLE];
}

export function isSorted<Entry>(entries: readonly Entry[], order: (a: Entry, b: Entry) => number): boolean {
  return entries.every((entry, index) => index === 0 || order(entries[index - 1] as Entry, entry) <= 0);
}

/** The order that the tree's own list follows, or else the edition's. */
export function orderOfList({ list = [] }: UseTree, edition: number | undefined): Order {
  const orders = ordersFor(edition);
  return orders.find((order) => isSorted(list, order)) ?? orders[0];
}

/** With sorted lists, and without braces around a single entry other than `self`, unless one of the comments is in them. */
export function normalized(tree: UseTree & Partial<Range>, order: Order, comments: readonly Range[] = []): UseTree {
  if (!tree.list) return tree;
  const list = tree.list.map((entry) => normalized(entry, order, comments)).sort(order);
  const only = list.length === 1 ? list[0] : undefined;
  const holdsComment = comments.some(({ start }) => start > (tree.start ?? Infinity) && start < (tree.end ?? 0));
  return only && !holdsComment && !isLoneSelf({ path: tree.path, list })
    ? { ...only, path: [...tree.path, ...only.path] }
    : { path: tree.path, list };
}
