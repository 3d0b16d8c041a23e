/** The paths with which a file's code names items. Imports and local variables are left out. */
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { Node } from "../syntax/tree/nodes.js";
import { variablesOf } from "./bindings.js";
import type { Fact } from "./codebase.js";
import type { Namespace } from "./names/scope.js";

export interface PathUse extends Range {
  readonly path: readonly string[];
  /** The namespaces to try, in order. */
  readonly namespaces: readonly Namespace[];
}

export const pathUsesFact: Fact<PathUse[]> = { name: "path-uses", collect: collectPaths };

function collectPaths(file: SourceFile): PathUse[] {
  const locals = new Set(file.shared(variablesOf).flatMap(({ uses }) => uses.map(({ node }) => node)));
  const uses: PathUse[] = [];
  file.visit(file.tree.root, {
    use: () => "skip",
    "binding-pattern"({ name: { start, end, text } }) {
      // A constant in a pattern looks like a variable.
      if (/^\p{Lu}/u.test(text)) uses.push({ start, end, path: [text], namespaces: ["value"] });
    },
    path(node, ancestors) {
      const [first, last] = [node.segments[0], node.segments.at(-1)];
      if (!first || !last || node.qualifier || first.name.startsWith("$") || locals.has(node)) return;
      if (first === last && (first.name === "self" || first.name === "Self")) return;
      const path = node.segments.map(({ name }) => name);
      uses.push({
        ...file.tokens.range(first.first, last.first),
        path,
        namespaces: namespacesOf(node, ancestors.at(-1)),
      });
    },
  });
  return uses;
}

function namespacesOf(path: Node, parent: Node | undefined): Namespace[] {
  if (parent?.kind === "macro-call" && parent.path === path) return ["macro"];
  return (parent?.kind === "call" && parent.callee === path) || parent?.kind === "tuple-pattern"
    ? ["value"]
    : ["value", "type"];
}
