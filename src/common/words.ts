/** The words of a name in any case style: `AVLTree2`, `avl_tree2` and `avl-tree2` each have two. */
export function wordsOf(name: string): string[] {
  return name
    .split(/[^\p{L}\p{M}\p{N}]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
    .filter((word) => word !== "");
}
