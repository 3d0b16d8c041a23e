/** Quantifiers, and how each gets its trigger. */
import type { SourceFile } from "../syntax/source-file.js";
import { tagSet } from "../syntax/tags.js";
import type { Range } from "../syntax/tokens.js";
import type { AttributeNode } from "../syntax/tree/base.js";
import type { Expression } from "../syntax/tree/expressions.js";
import type { Parameter } from "../syntax/tree/items.js";
import type { Node } from "../syntax/tree/nodes.js";
import { lastNameOf } from "./expressions.js";

const KEYWORDS = tagSet("forall", "exists", "choose");

/** Its range is from the keyword to the bar that closes the variables. */
export interface Quantifier extends Range {
  readonly keyword: string;
  /** `unknown` where a macro's caller supplies part of the body. */
  trigger: "none" | "auto" | "all_triggers" | "written" | "unknown";
}

/** Quantifiers of one kind that follow each other directly. Verus merges them, so they share a trigger. */
interface Group extends Pick<Range, "end"> {
  readonly members: Quantifier[];
  readonly variables: Set<string>;
}

/** In source order, `assert forall` included. This parses every body. */
export function quantifiersIn(file: SourceFile): Quantifier[] {
  const found: Quantifier[] = [];
  const open: Group[] = [];

  function enter(keyword: string, first: number, parameters: readonly Parameter[], body: Node, end: number): void {
    const outer = open.at(-1);
    const previous = outer?.members.at(-1);
    const isMerged = previous?.keyword === keyword && previous.end === file.tokens.end(first - 1);
    const group: Group = outer && isMerged ? outer : { members: [], variables: new Set(), end };
    if (group !== outer) open.push(group);
    const quantifier: Quantifier = { keyword, ...file.tokens.range(first, body.first - 1), trigger: "none" };
    found.push(quantifier);
    group.members.push(quantifier);
    for (const { pattern } of parameters)
      if (pattern?.kind === "binding-pattern") group.variables.add(pattern.name.text);
  }

  let nextKeyword = -1;
  file.visit(file.tree.root, (node, ancestors) => {
    while ((open.at(-1)?.end ?? Infinity) <= node.start) open.pop();
    if (nextKeyword < node.first) nextKeyword = file.tokens.find(KEYWORDS, node.first);
    if (open.length === 0 && nextKeyword > node.last) return "skip";
    if (node.kind === "quantifier") {
      enter(node.keyword, node.first, node.parameters, node.body, node.end);
    } else if (node.kind === "assert" && node.parameters) {
      enter("forall", node.first + 1, node.parameters, node.premise ?? node.condition, node.condition.end);
    } else if (node.kind === "attribute") {
      const trigger = triggerOf(node);
      const marksTerm = trigger === "written" && !node.inner && open.length > 1;
      if (trigger) mark((marksTerm ? ownerOfTerm(file, ancestors.at(-1), open) : undefined) ?? open.at(-1), trigger);
    } else if (isMacroVariable(node) && node.start >= (found.at(-1)?.end ?? 0)) {
      mark(open.at(-1), "unknown");
    }
    return undefined;
  });
  return found;
}

function mark(group: Group | undefined, trigger: Quantifier["trigger"]): void {
  if (group?.members.at(-1)?.trigger === "none") for (const member of group.members) member.trigger = trigger;
}

function triggerOf({ metas }: AttributeNode): Quantifier["trigger"] | undefined {
  const word = metas.at(-1)?.name.replace("verifier::", "");
  if (word === "auto" || word === "auto_trigger") return "auto";
  if (word === "all_triggers") return word;
  return word === "trigger" ? "written" : undefined;
}

/** A marked term belongs to the innermost quantifier whose variables it mentions. */
function ownerOfTerm(file: SourceFile, marked: Node | undefined, open: readonly Group[]): Group | undefined {
  if (!marked || !("expression" in marked)) return undefined;
  // The attribute of a statement marks its leftmost operand.
  let term: Expression = marked.expression;
  while (term.kind === "binary") term = term.left;
  const names: string[] = [];
  file.visit(term, { path: (path) => void names.push(lastNameOf(path) ?? "") });
  return open.findLast(({ variables }) => names.some((name) => variables.has(name)));
}

/** A `$name` or `$( … )*` in a macro's definition. */
function isMacroVariable(node: Node): boolean {
  if (node.kind === "path-segment") return node.name.startsWith("$");
  return node.kind === "repetition" || (node.kind === "name" && node.text.startsWith("$"));
}
