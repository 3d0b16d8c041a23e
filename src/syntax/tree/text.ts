import type { Path } from "./base.js";
import type { Node } from "./nodes.js";

/** Such as `a::b::c`, without a qualifier or generic arguments. After a qualifier, it starts with `::`. */
export function pathText({ qualifier, isGlobal, segments }: Path): string {
  let text = qualifier || isGlobal ? "" : undefined;
  for (const { name } of segments) text = text === undefined ? name : `${text}::${name}`;
  return text ?? "";
}

/** The names in a path, as the resolver takes them: a leading `::` is an empty first name. */
export function segmentNames({ isGlobal, segments }: Path): string[] {
  const names = segments.map(({ name }) => name);
  return isGlobal ? ["", ...names] : names;
}

/** The path that names a type or a bound, through references and pointers. Empty for tuples, slices and the like. */
export function typePathOf(node: Node | undefined): string[] {
  switch (node?.kind) {
    case "path":
      return node.qualifier ? [] : segmentNames(node);
    case "reference-type":
    case "pointer-type":
    case "parenthesized-type":
      return typePathOf(node.type);
    case "bounds-type":
      return typePathOf(node.bounds.find(({ kind }) => kind === "trait-bound"));
    case "trait-bound":
      return typePathOf(node.trait);
    case "function-type":
      return node.keyword === "fn" ? [] : [node.keyword];
    default:
      return [];
  }
}
