/** The paths that a file's code uses, and the variables that may hide them. */
import { boundVariables } from "./bindings.js";
import type { Fact } from "./codebase.js";
import type { Namespace } from "./names/scope.js";
import { visitCode } from "../syntax/code.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { Node } from "../syntax/tree/nodes.js";

export interface PathUse extends Range {
  readonly path: readonly string[];
  /** Those to try, in order. */
  readonly namespaces: readonly Namespace[];
}

export interface PathUses {
  /** Imports are left out. */
  readonly uses: PathUse[];
  /** The names that the file gives to variables. */
  readonly bindings: Range[];
}

export const pathUsesFact: Fact<PathUses> = { name: "path-uses", collect: collectPaths };

function collectPaths(file: SourceFile): PathUses {
  const { tokens, tree } = file;
  const uses: PathUse[] = [];
  visitCode(tree, tree.root, (node, ancestors) => {
    if (node.kind === "use") return "skip";
    // A constant in a pattern looks like a variable.
    if (node.kind === "binding-pattern" && /^\p{Lu}/u.test(node.name.text))
      uses.push({ start: node.name.start, end: node.name.end, path: [node.name.text], namespaces: ["value"] });
    const [first, last] = node.kind === "path" && !node.qualifier ? [node.segments[0], node.segments.at(-1)] : [];
    if (node.kind !== "path" || !first || !last || first.name.startsWith("$")) return undefined;
    const path = node.segments.map(({ name }) => name);
    if (path.length > 1 || (first.name !== "self" && first.name !== "Self"))
      uses.push({
        start: first.start,
        end: tokens.end(last.first),
        path,
        namespaces: namespacesOf(node, ancestors.at(-1)),
      });
    return undefined;
  });
  return { uses, bindings: file.shared(boundVariables).map(({ start, end }) => ({ start, end })) };
}

function namespacesOf(path: Node, parent: Node | undefined): Namespace[] {
  if (parent?.kind === "macro-call" && parent.path === path) return ["macro"];
  return (parent?.kind === "call" && parent.callee === path) || parent?.kind === "tuple-pattern"
    ? ["value"]
    : ["value", "type"];
}
