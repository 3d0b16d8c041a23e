/** Reshapes and prints use trees. */
import type { UseTree, WrittenTree } from "../../../src/rule-api.js";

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
