/** Where variables are bound: in signatures, in exec and ghost code, and in macros. */
import { visitCode } from "../syntax/code.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Span } from "../syntax/tokens.js";
import { countLeading } from "../syntax/sorted.js";

/** The token of each name that a pattern binds, in order. Use through `file.shared(boundVariables)`. */
export function boundVariables({ tree }: SourceFile): number[] {
  const variables: number[] = [];
  visitCode(tree, tree.root, (node, ancestors) => {
    // The parameters of a function type bind nothing.
    if (node.kind !== "binding-pattern" || ancestors.at(-2)?.kind === "function-type") return;
    // In a pattern, a capital marks a constant or a variant.
    const { text, first, last } = node.name;
    if (first === last && text !== "self" && !/^\p{Lu}/u.test(text)) variables.push(first);
  });
  return variables.sort((a, b) => a - b);
}

export function variablesWithin(file: SourceFile, { first, last }: Span): number[] {
  const variables = file.shared(boundVariables);
  return variables.slice(
    countLeading(variables, (token) => token < first),
    countLeading(variables, (token) => token <= last),
  );
}
