/** Where variables are bound: in signatures, in exec and ghost code, and in macros. */
import { visitCode } from "../syntax/code.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Span } from "../syntax/tokens.js";
import type { Name } from "../syntax/tree/base.js";
import { countLeading } from "../syntax/sorted.js";

/** Each name that a pattern binds, in order. Use through `file.shared(boundVariables)`. */
export function boundVariables({ tree }: SourceFile): Name[] {
  const variables: Name[] = [];
  visitCode(tree, tree.root, (node, ancestors) => {
    // The parameters of a function type bind nothing.
    if (node.kind !== "binding-pattern" || ancestors.at(-2)?.kind === "function-type") return;
    // In a pattern, a capital marks a constant or a variant.
    const { text, first, last } = node.name;
    if (first === last && text !== "self" && !/^\p{Lu}/u.test(text)) variables.push(node.name);
  });
  return variables.sort((a, b) => a.start - b.start);
}

export function variablesWithin(file: SourceFile, { first, last }: Span): number[] {
  const variables = file.shared(boundVariables);
  return variables
    .slice(
      countLeading(variables, (name) => name.first < first),
      countLeading(variables, (name) => name.first <= last),
    )
    .map((name) => name.first);
}
