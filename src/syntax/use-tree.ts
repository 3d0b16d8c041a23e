import { readPath, splitAtCommas } from "./shapes.js";
import type { Span, Tokens } from "./tokens.js";

/** One name or glob that a `use`, a `broadcast use` or a broadcast group lists. Its span is its own entry in the list. */
export interface UseLeaf extends Span {
  /** From the root of the tree, without a final `*` or `self`. A leading `::` is an empty first segment. */
  readonly path: readonly string[];
  /** `self` is `a::{self}`, which imports only the module or type. */
  readonly form: "name" | "self" | "glob";
  readonly alias: string | undefined;
}

/** Flattens a comma-separated list of use trees. */
export function readUseTree(
  tokens: Tokens,
  list: Span,
  prefix: readonly string[] = [],
  leaves: UseLeaf[] = [],
): UseLeaf[] {
  for (const { first, last } of splitAtCommas(tokens, list, "types")) {
    let pathFirst = first;
    while (tokens.tag(pathFirst) === "#") pathFirst = tokens.next(pathFirst + 1);
    const { segments, end } = readPath(tokens, pathFirst, "expression");
    const path = prefix.concat(segments);
    if (tokens.tag(end) === "{") {
      readUseTree(tokens, tokens.inside(end), path, leaves);
    } else if (tokens.tag(end) === "*") {
      leaves.push({ first, last, path, form: "glob", alias: undefined });
    } else if (segments.length > 0) {
      const alias = tokens.tag(end) === "as" ? tokens.name(end + 1) : undefined;
      const isSelf = path.length > 1 && path.at(-1) === "self";
      leaves.push({ first, last, path: isSelf ? path.slice(0, -1) : path, form: isSelf ? "self" : "name", alias });
    }
  }
  return leaves;
}

/** The name that a leaf brings into scope; none for a glob or `as _`. */
export function boundName(leaf: Pick<UseLeaf, "path" | "form" | "alias">): string | undefined {
  return leaf.form === "glob" || leaf.alias === "_" ? undefined : (leaf.alias ?? leaf.path.at(-1));
}
