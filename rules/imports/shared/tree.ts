/** A `use` tree as it is written, nesting included, as plain data that a fix can reshape and print. */
import {
  isPathSegment,
  splitAtCommas,
  type ImportLeaf,
  type Range,
  type Span,
  type Tokens,
} from "../../../src/rule-api.js";

export interface UseTree {
  /** As written, so with any `r#` and a final `self` or `*`. A leading `::` is an empty first segment. */
  readonly path: readonly string[];
  readonly alias?: string | undefined;
  /** The entries between braces. */
  readonly list?: readonly UseTree[] | undefined;
}

export interface WrittenTree extends UseTree, Range {
  readonly list?: readonly WrittenTree[] | undefined;
}

/** One imported name or glob, with its path from the root. Its range is its own entry in the list. */
export interface Leaf extends Range {
  readonly path: readonly string[];
  readonly alias: string | undefined;
}

/** Undefined for anything but a well-formed tree, such as one with a macro variable. */
export function readTree(tokens: Tokens, { first, last }: Span): WrittenTree | undefined {
  const start = tokens.start(first);
  const end = tokens.end(last);
  const path = tokens.tag(first) === "::" ? [""] : [];
  let index = first + path.length;
  for (; isPathSegment(tokens, index) && tokens.tag(index + 1) === "::"; index += 2) path.push(tokens.text(index));
  if (tokens.tag(index) === "{" && tokens.partner(index) === last) {
    const list = splitAtCommas(tokens, tokens.inside(index), "types").map((entry) => readTree(tokens, entry));
    return list.every((entry) => entry !== undefined) ? { start, end, path, alias: undefined, list } : undefined;
  }
  if (tokens.tag(index) !== "*" && !isPathSegment(tokens, index)) return undefined;
  path.push(tokens.text(index));
  const isRenamed = index + 2 === last && tokens.tag(index + 1) === "as" && tokens.isName(last);
  if (index !== last && !isRenamed) return undefined;
  return { start, end, path, alias: isRenamed ? tokens.text(last) : undefined, list: undefined };
}

export function leavesOf(tree: WrittenTree, prefix: readonly string[] = [], leaves: Leaf[] = []): Leaf[] {
  const { start, end, alias, list } = tree;
  const path = prefix.length === 0 ? tree.path : prefix.concat(tree.path);
  if (list) for (const entry of list) leavesOf(entry, path, leaves);
  else leaves.push({ start, end, path, alias });
  return leaves;
}

/** `use a::{};` imports nothing, but still links the crate `a`. */
export function hasEmptyList({ list }: UseTree): boolean {
  return list !== undefined && (list.length === 0 || list.some(hasEmptyList));
}

export function isGlob({ path }: UseTree): boolean {
  return path.at(-1) === "*";
}

/** `a::{self}`, which imports only the module or type `a`. */
export function isLoneSelf({ list }: UseTree): boolean {
  const only = list?.length === 1 ? list[0] : undefined;
  return only !== undefined && !only.list && only.path.join("::") === "self";
}

export function withoutRawPrefix(word: string): string {
  return word.startsWith("r#") ? word.slice(2) : word;
}

/** The leaf as the resolver takes it. */
export function meaningOf(leaf: Leaf): ImportLeaf {
  const isSelf = leaf.path.length > 1 && leaf.path.at(-1) === "self";
  const form = isGlob(leaf) ? "glob" : isSelf ? "self" : "name";
  const path = (form === "name" ? leaf.path : leaf.path.slice(0, -1)).map(withoutRawPrefix);
  return { start: leaf.start, end: leaf.end, path, form, alias: leaf.alias && withoutRawPrefix(leaf.alias) };
}

/** The tree without the leaves that start at these offsets; undefined if nothing is left. */
export function without(tree: WrittenTree, starts: ReadonlySet<number>): UseTree | undefined {
  if (!tree.list) return starts.has(tree.start) ? undefined : tree;
  const list = tree.list.flatMap((entry) => without(entry, starts) ?? []);
  return list.length === 0 && tree.list.length > 0 ? undefined : { path: tree.path, list };
}

/** One tree for all the leaves, with their common prefix outside the braces. */
export function treeOf(leaves: readonly UseTree[]): UseTree {
  const first = leaves[0]?.path ?? [];
  let shared = 0;
  while (
    shared < first.length &&
    leaves.every(({ path }) => shared < path.length - 1 && path[shared] === first[shared])
  )
    shared++;
  const list = leaves.map(({ path, alias }): UseTree => {
    const rest = path.slice(shared);
    const needsBraces = rest.length > 1 && rest.at(-1) === "self";
    return needsBraces ? { path: rest.slice(0, -1), list: [{ path: ["self"], alias }] } : { path: rest, alias };
  });
  return { path: first.slice(0, shared), list };
}

/** On one line. */
export function spell({ path, alias, list }: UseTree): string {
  const segments = list ? [...path, `{${list.map(spell).join(", ")}}`] : path;
  return alias === undefined ? segments.join("::") : `${segments.join("::")} as ${alias}`;
}
