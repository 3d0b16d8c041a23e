/** Finds functions by the names that people give them. */
import type { TrustGraph, TrustNode } from "./model.js";
import { nodesWhere } from "./search.js";

/**
 * A pattern is the end of a function's full name, in which `*` stands for any text; `crate::` ties it to a crate's
 * root. `path:line` names a function by its place.
 */
export function functionsNamed(graph: TrustGraph, pattern: string): number[] {
  const test = matcherFor(pattern);
  return nodesWhere(graph, (node) => node.kind === "function" && test(node));
}

export function matcherFor(pattern: string): (node: Pick<TrustNode, "fullName" | "path" | "line">) => boolean {
  const [, file, line] = /^(?:\.\/)?(.+\.rs):(\d+)$/.exec(pattern) ?? [];
  if (file !== undefined) return (node) => node.line === Number(line) && `/${node.path}`.endsWith(`/${file}`);
  const isRooted = pattern.startsWith("crate::");
  const pieces = (isRooted ? pattern.slice("crate".length) : `::${pattern}`).replaceAll("r#", "").split("*");
  return ({ fullName }) =>
    isRooted ? fits(fullName.slice(fullName.indexOf("::")), pieces) : fits(`::${fullName}`, ["", ...pieces]);
}

/** Whether the text is these pieces in order, with anything between them. */
function fits(text: string, pieces: readonly string[]): boolean {
  const [first = "", last = ""] = [pieces[0], pieces.at(-1)];
  if (pieces.length === 1) return text === first;
  if (!text.startsWith(first) || !text.endsWith(last)) return false;
  let from = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, from);
    if (found < 0) return false;
    from = found + piece.length;
  }
  return from <= text.length - last.length;
}
