/** A file's local variables and the paths that use them: in signatures, in exec and ghost code, and in macros. */
import { hasMeta } from "../syntax/attributes.js";
import type { Item } from "../syntax/outline/model.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Range } from "../syntax/tokens.js";
import type { Name, Path } from "../syntax/tree/base.js";
import type { Node, NodeKind } from "../syntax/tree/nodes.js";

export interface Variable {
  readonly name: Name;
  /** The `let`, parameter, match arm or the like whose pattern binds it. */
  readonly declaration: Node;
  readonly owner: Item | undefined;
  readonly scope: Range;
  /** In source order. */
  readonly uses: VariableUse[];
}

export interface VariableUse {
  readonly node: Path | Name;
  /** Whether it is the whole left side of a `=`. */
  readonly isAssigned: boolean;
}

const kinds = (...list: NodeKind[]): ReadonlySet<NodeKind> => new Set(list);
const TAKE_PARAMETERS = kinds("fn", "assume-specification", "closure", "quantifier", "assert", "atomic-call", "loop");
const BLOCKS = kinds("block", "macro-rules");
const TAKE_CONDITIONS = kinds("if", "loop", "match-arm", "clause", "block");
const SCOPE_LIMITS = kinds(...TAKE_PARAMETERS, ...BLOCKS, ...TAKE_CONDITIONS);
/** A use is credited to at most this many variables of one name, which keeps the work linear. */
const MOST_ALTERNATIVES = 32;

/** In source order. This parses every body. Use through `file.shared(variablesOf)`. */
export function variablesOf(file: SourceFile): Variable[] {
  return variablesIn(file, file.tree.root);
}

/** Those of one item, and of the items nested in it. */
export function variablesIn(file: SourceFile, root: Node): Variable[] {
  const variables: Variable[] = [];
  const uses: VariableUse[] = [];
  // A chain of operators can make `ancestors` of any length, so the nodes that limit a scope are kept apart.
  const limits: Node[] = [];
  file.visit(root, (node, ancestors) => {
    while ((limits.at(-1)?.end ?? Infinity) <= node.start) limits.pop();
    if (SCOPE_LIMITS.has(node.kind)) limits.push(node);
    const parent = ancestors.at(-1);
    if (node.kind === "path" && node.first === node.last && parent?.kind !== "use-tree") {
      if (parent?.kind === "macro-call" && parent.path === node) return;
      uses.push({ node, isAssigned: parent?.kind === "binary" && parent.operator === "=" && parent.left === node });
    }
    // The parameters of a function type bind nothing.
    if (node.kind !== "binding-pattern" || ancestors.at(-2)?.kind === "function-type") return;
    const { name } = node;
    // In a pattern, a capital marks a constant or a variant.
    if (name.first !== name.last || name.text === "self" || /^\p{Lu}/u.test(name.text)) return;
    const declaration = ancestors.findLast(({ kind }) => !kind.endsWith("-pattern")) ?? node;
    if (isGhostOutput(declaration, ancestors)) uses.push({ node: name, isAssigned: false });
    else
      variables.push({
        name,
        declaration,
        owner: file.itemAt(name.start),
        scope: scopeOf(declaration, limits),
        uses: [],
      });
  });
  assignUses(file, variables, uses);
  return variables.sort((a, b) => a.name.start - b.name.start);
}

/** In a call's `#[verus_spec(with … => Tracked(x))]`, the pattern names a variable that was declared before. */
function isGhostOutput(declaration: Node, ancestors: readonly Node[]): boolean {
  if (declaration.kind !== "parameter" || declaration.type) return false;
  const clause = ancestors[ancestors.lastIndexOf(declaration) - 1];
  return clause?.kind === "clause" && clause.keyword === "with";
}

function scopeOf(declaration: Node, limits: readonly Node[]): Range {
  const nearest = (wanted: ReadonlySet<NodeKind>): Node =>
    limits.findLast(({ kind }) => wanted.has(kind)) ?? declaration;
  switch (declaration.kind) {
    case "let":
      // A macro's braces make no scope: what `proof_decl!` declares outlives it.
      return { start: declaration.end, end: nearest(BLOCKS).end };
    case "let-condition":
    case "matches": {
      const around = nearest(TAKE_CONDITIONS);
      const isInCondition = around.kind === "if" && declaration.end <= around.then.start;
      return { start: declaration.end, end: isInCondition ? around.then.end : around.end };
    }
    case "loop":
      return { start: declaration.subject?.end ?? declaration.start, end: declaration.end };
    case "parameter":
    case "result":
      return nearest(TAKE_PARAMETERS);
    default:
      return declaration;
  }
}

/** One sweep through the file, with a stack of the variables in scope for each name. */
function assignUses(file: SourceFile, variables: readonly Variable[], uses: VariableUse[]): void {
  const waiting = variables.toSorted((a, b) => a.scope.start - b.scope.start).reverse();
  const inScope = new Map<string, Variable[]>(variables.map(({ name }) => [name.text, []]));
  for (const use of uses.sort((a, b) => a.node.start - b.node.start)) {
    const { start } = use.node;
    for (let next = waiting.at(-1); next && next.scope.start <= start; next = waiting.at(-1)) {
      inScope.get(next.name.text)?.push(next);
      waiting.pop();
    }
    const stack = inScope.get(file.tokens.name(use.node.first)) ?? [];
    while ((stack.at(-1)?.scope.end ?? Infinity) <= start) stack.pop();
    if (stack.length === 0) continue;
    // A nested function cannot see the variables around it, but a nested macro can.
    const owner = file.itemAt(start);
    for (let at = stack.length - 1, variable = stack[at]; variable; variable = stack[--at]) {
      if (variable.owner !== owner && owner?.kind === "fn") break;
      if (variable.scope.end > start) variable.uses.push(use);
      if (hides(variable, stack[at - 1]) || stack.length - at === MOST_ALTERNATIVES) break;
    }
  }
}

/** A `let` under a `cfg` may not exist, and the alternatives of one pattern bind the same variable. */
function hides({ declaration }: Variable, earlier: Variable | undefined): boolean {
  return (
    declaration !== earlier?.declaration && !(declaration.kind === "let" && hasMeta(declaration.attributes, "cfg"))
  );
}
