/** `let r = e; r` is how a proof gets to speak of a result. It means `e`, unless a type or the order of drops can differ. */
import type { SourceFile } from "../../syntax/source-file.js";
import type { Expression, ExpressionStatement } from "../../syntax/tree/expressions.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { pathText } from "../../syntax/tree/text.js";

/** The methods by which std hands out a value whose destructor releases something. */
const GUARD_METHODS = new Set(["lock", "try_lock", "read", "write", "borrow", "borrow_mut", "drain"]);
const MAKES_VALUE = new Set<Node["kind"]>(["call", "method-call", "struct-literal", "macro-call"]);

/** Where a block's value goes. */
export interface Destination {
  /** The written result type of the enclosing function, in canonical layout. */
  readonly resultType: string | undefined;
  readonly isResult: boolean;
}

/** A block's statements, without proof text, with a final `let r = e; r` or `let r = e; return r` written out. */
export function withResultInlined(
  file: SourceFile,
  statements: readonly Node[],
  destination: Destination,
): readonly Node[] {
  const [binding, last] = statements.slice(-2);
  if (binding?.kind !== "let" || last?.kind !== "expression-statement") return statements;
  const { pattern, type, value } = binding;
  const isPlain = pattern.kind === "binding-pattern" && !pattern.isReference && !pattern.pattern;
  if (!isPlain || !value || binding.otherwise || binding.attributes.length + last.attributes.length > 0)
    return statements;
  const { expression } = last;
  const jump = expression.kind === "jump" && expression.keyword === "return" ? expression : undefined;
  const result = jump ? jump.value : last.hasSemicolon ? undefined : expression;
  if (result?.kind !== "path" || pathText(result) !== pattern.name.text) return statements;
  const isReturned = jump !== undefined || destination.isResult;
  if (type && !(isReturned && file.canonical(type) === destination.resultType)) return statements;
  const earlier = statements.slice(0, -2);
  // The temporaries of a block's last expression outlive its variables; those of a `let` do not.
  const hasOtherDrops = !destination.isResult || earlier.some(({ kind }) => kind === "let");
  if (!jump && hasOtherDrops && mayDropTemporary(file, value)) return statements;
  const inlined: ExpressionStatement = { ...last, expression: jump ? { ...jump, value } : value };
  return withResultInlined(file, [...earlier, inlined], destination);
}

function mayDropTemporary(file: SourceFile, value: Expression): boolean {
  const temporaries: Node[] = [];
  file.visit(value, (node) => {
    const borrowed = borrowedBy(node);
    if (borrowed && MAKES_VALUE.has(borrowed.kind)) temporaries.push(borrowed);
    return node.kind === "block" ? "skip" : undefined;
  });
  const isGuard = (node: Node): boolean => node.kind === "method-call" && GUARD_METHODS.has(node.name.text);
  return temporaries.some((node) => isGuard(node) || file.shared(declaresDestructor));
}

function borrowedBy(node: Node): Expression | undefined {
  if (node.kind === "method-call") return node.receiver;
  if (node.kind === "match") return node.subject;
  if (node.kind === "let-condition") return node.value;
  const isBorrow = node.kind === "unary" && node.operator !== "-" && node.operator !== "!";
  return isBorrow || node.kind === "field" || node.kind === "index" ? node.operand : undefined;
}

function declaresDestructor({ outline }: SourceFile): boolean {
  return outline.items.some(({ name, parent }) => name === "drop" && parent?.target !== undefined);
}
