/** The trees of `use`, `broadcast use` and broadcast groups as plain data, and the names that they import. */
import type { Item } from "../syntax/outline/model.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { Name, PathSegment } from "../syntax/tree/base.js";
import type { NodeOf } from "../syntax/tree/nodes.js";

/** A tree that a fix can reshape and print. */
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

/** One name or glob of a tree as it is written, with its path from the root. Its range is its own entry in the list. */
export interface WrittenLeaf extends Range {
  readonly path: readonly string[];
  readonly alias: string | undefined;
}

/** One imported name or glob as the resolver takes it. Its range is its own entry in the list. */
export interface ImportLeaf extends Range {
  /** From the root of the tree, without `r#` or a final `*` or `self`. A leading `::` is an empty first segment. */
  readonly path: readonly string[];
  /** `self` is `a::{self}`, which imports only the module or type. */
  readonly form: "name" | "self" | "glob";
  readonly alias: string | undefined;
}

export function writtenTree(file: Pick<SourceFile, "text">, node: NodeOf<"use-tree">): WrittenTree {
  const spelling = ({ start }: Name | PathSegment, name: string): string =>
    file.text.startsWith("r#", start) ? `r#${name}` : name;
  const path = node.path?.segments.map((segment) => spelling(segment, segment.name)) ?? [];
  if (node.path?.isGlobal) path.unshift("");
  if (node.isGlob) path.push("*");
  const alias = node.alias && spelling(node.alias, node.alias.text);
  return { start: node.start, end: node.end, path, alias, list: node.trees?.map((each) => writtenTree(file, each)) };
}

export function leavesOf(tree: WrittenTree, prefix: readonly string[] = [], leaves: WrittenLeaf[] = []): WrittenLeaf[] {
  const { start, end, alias, list } = tree;
  const path = prefix.length === 0 ? tree.path : prefix.concat(tree.path);
  if (list) for (const entry of list) leavesOf(entry, path, leaves);
  else if (tree.path.length > 0) leaves.push({ start, end, path, alias });
  return leaves;
}

export function withoutRawPrefix(word: string): string {
  return word.startsWith("r#") ? word.slice(2) : word;
}

export function meaningOf({ start, end, path, alias }: WrittenLeaf): ImportLeaf {
  const form = path.at(-1) === "*" ? "glob" : path.length > 1 && path.at(-1) === "self" ? "self" : "name";
  const names = (form === "name" ? path : path.slice(0, -1)).map(withoutRawPrefix);
  return { start, end, path: names, form, alias: alias && withoutRawPrefix(alias) };
}

/** What a `use`, `extern crate`, `broadcast use` or broadcast group lists. Empty for any other item. */
export function importLeavesOf(file: Pick<SourceFile, "text">, { node }: Pick<Item, "node">): ImportLeaf[] {
  if (node?.kind === "extern-crate") {
    const { start, end, text } = node.name;
    return [{ start, end, path: [text], form: "name", alias: node.alias?.text }];
  }
  const leaves: WrittenLeaf[] = [];
  if (node?.kind === "broadcast-group" && node.group) leavesOf(writtenTree(file, node.group), [], leaves);
  if (node?.kind === "use" || node?.kind === "broadcast-use")
    for (const tree of node.trees) leavesOf(writtenTree(file, tree), [], leaves);
  return leaves.map(meaningOf);
}

/** The name that a leaf brings into scope; none for a glob or `as _`. */
export function boundName(leaf: Pick<ImportLeaf, "path" | "form" | "alias">): string | undefined {
  return leaf.form === "glob" || leaf.alias === "_" ? undefined : (leaf.alias ?? leaf.path.at(-1));
}
