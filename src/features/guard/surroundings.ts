/**
 * What an assumption or an assert says depends on where it stands: `assume(x == 0)` says something else under another
 * condition, after another statement, or once `x` is bound anew. This sums up those surroundings, without the proofs in them.
 */
import { append } from "../../common/append.js";
import { variablesOf, type Variable } from "../../semantic/bindings.js";
import { lastNameOf } from "../../semantic/expressions.js";
import { codeChildrenOf } from "../../syntax/code.js";
import type { Item } from "../../syntax/outline/model.js";
import { countLeading } from "../../syntax/sorted.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { isAssignment, isWord, normalForm, type Form } from "../comparison/normal-form.js";
import { partsOf } from "../comparison/parts.js";
import { isProofText } from "../comparison/proof-text.js";

const surroundingsByItem = (): Map<Item, Surroundings> => new Map();

export function surroundingsIn(file: SourceFile, owner: Item): Surroundings {
  const known = file.shared(surroundingsByItem);
  const surroundings = known.get(owner) ?? new Surroundings(file, owner);
  known.set(owner, surroundings);
  return surroundings;
}

export function parentsIn(file: SourceFile, owner: Item): ReadonlyMap<Node, Node | undefined> {
  return surroundingsIn(file, owner).parents;
}

/** By the offset of each use. Use through `file.shared(variablesByUse)`. */
export function variablesByUse(file: SourceFile): Map<number, Variable[]> {
  const byUse = new Map<number, Variable[]>();
  for (const variable of file.shared(variablesOf))
    for (const { node } of variable.uses) append(byUse, node.start, variable);
  return byUse;
}

class Surroundings {
  /** Holds every node of the item, in source order. */
  readonly parents = new Map<Node, Node | undefined>();
  /** By the token of its name or keyword, each call, `assume` or other mention. */
  readonly mentions = new Map<number, Node>();
  private readonly lets = new Map<number, Node>();
  /** By the name at the root of the place. */
  private readonly assignments = new Map<string, Node[]>();
  private readonly returns: Node[] = [];
  private readonly execWords: number[];

  constructor(
    private readonly file: SourceFile,
    private readonly owner: Item,
  ) {
    const code = owner.mode === "exec" ? partsOf(file, owner).body.pieces : [];
    this.execWords = code.flatMap((piece) => (isWord(piece) ? piece.token : [])).sort((a, b) => a - b);
    file.visitItem(owner, (node, ancestors) => {
      const parent = ancestors.at(-1);
      this.parents.set(node, parent);
      this.note(node, parent);
    });
  }

  private note(node: Node, parent: Node | undefined): void {
    const isCallee =
      (parent?.kind === "call" && parent.callee === node) || (parent?.kind === "macro-call" && parent.path === node);
    if (node.kind === "path") this.mentions.set(node.segments.at(-1)?.first ?? node.first, isCallee ? parent : node);
    if (node.kind === "method-call") this.mentions.set(node.name.first, node);
    if (node.kind === "assume") this.mentions.set(node.first, node);
    if (node.kind === "let") this.lets.set(node.first, node);
    if (node.kind === "jump" && this.owner.mode !== "exec") this.returns.push(node);
    let place = isAssignment(node)
      ? node.left
      : node.kind === "unary" && node.operator === "&mut"
        ? node.operand
        : undefined;
    while (place && "operand" in place) place = place.operand;
    const root = lastNameOf(place);
    if (root !== undefined) append(this.assignments, root, node.kind === "unary" && parent ? parent : node);
  }

  /** How much exec code comes before the node. */
  position({ first }: Node): number {
    return countLeading(this.execWords, (word) => word < first);
  }

  /** What a statement says by itself. The proof of an assert is no part of that. */
  statement(node: Node): Form[] {
    if (node.kind !== "assert") return [normalForm(this.file, node)];
    return [...(node.parameters ?? []), ...(node.premise ? [node.premise] : []), node.condition].map((part) =>
      normalForm(this.file, part),
    );
  }

  /** The statement, the conditions under which it is reached, and all that gives its variables their values. */
  describe(site: Node): string {
    const exits = this.returns.filter(({ first }) => first < site.first);
    const groups = [[...this.heads(site), ...this.statement(site)], ...exits.map((exit) => this.heads(exit))];
    const order: boolean[] = [];
    const seen = new Set<Node>();
    // An array's iterator also visits what is added on the way.
    for (const forms of groups) {
      for (const source of forms.flatMap(({ nodes }) => nodes).flatMap((node) => this.sourcesOf(node))) {
        if (seen.has(source)) continue;
        seen.add(source);
        const isExec = this.owner.mode === "exec" && !isProofText(source, true);
        groups.push([...this.heads(source), normalForm(this.file, source, { isExec })]);
        order.push(source.first < site.first);
      }
    }
    return `${order.join()} ${groups.map((forms) => forms.map(({ key }) => key).join(" ")).join("\n")}`;
  }

  /** The `let` of the variable that a path names, and the assignments to it. */
  private sourcesOf(node: Node): Node[] {
    if (node.kind !== "path" || node.first !== node.last) return [];
    const variables = this.file.shared(variablesByUse).get(node.start) ?? [];
    const lets = variables.flatMap(({ declaration }) => this.lets.get(declaration.first) ?? []);
    return [...lets, ...(this.assignments.get(lastNameOf(node) ?? "") ?? [])];
  }

  /** What comes before the node in each construct around it, such as conditions and patterns, outermost first. */
  private heads(inner: Node): Form[] {
    const { file } = this;
    const heads: Form[][] = [];
    for (
      let node = inner, parent = this.parents.get(node);
      parent && !("header" in parent);
      node = parent, parent = this.parents.get(node)
    ) {
      if (parent.kind === "block" || parent.kind === "parenthesized") continue;
      const earlier = codeChildrenOf(file.tree, parent).filter(({ last }) => last < node.first);
      const parts = earlier.flatMap((part): Node[] => {
        if (part.kind === "match-arm") return part.guard ? [part.pattern, part.guard] : [part.pattern];
        const isProof = part.kind === "clause" || (parent.kind === "loop" && part === parent.iteratorName);
        return isProof || (parent.kind === "if" && part === parent.then) ? [] : [part];
      });
      const role =
        parent.kind === "if" && node === parent.otherwise
          ? "else"
          : parent.kind === "binary"
            ? parent.operator
            : parent.kind;
      const forms = parts.map((part) => normalForm(file, part)).filter(({ key }) => key !== "");
      if (forms.length > 0 || role === "closure" || role === "loop")
        heads.push([{ key: role, pieces: [], nodes: [] }, ...forms]);
    }
    return heads.reverse().flat();
  }
}
