/** `verus!` turns clauses into calls such as `requires([…]);` at the top of the body, and Verus takes any such call for one. */
import type { SourceFile } from "../../syntax/source-file.js";
import type { Node } from "../../syntax/tree/nodes.js";

/** By the name of each function or macro that states a contract, the clause that it stands for. */
export type ContractWords = ReadonlyMap<string, string>;

export const BUILTIN_CONTRACT_WORDS: ContractWords = new Map([
  ...["requires", "ensures", "default_ensures", "recommends", "returns", "no_unwind", "no_method_body"].map(
    (word) => [word, word] as const,
  ),
  ...["", "_none", "_any", "_except", "_set"].map(
    (suffix) => [`opens_invariants${suffix}`, "opens_invariants"] as const,
  ),
  ["opens_invariant_mask", "opens_invariants"],
  ["no_unwind_when", "no_unwind"],
  ["decreases_when", "when"],
  ["atomic_spec", "atomically"],
]);

export interface ContractCall {
  readonly clause: string;
  /** The call, or the outermost macro call around the word. */
  readonly call: Node;
}

/** A call in any other node, such as a loop, a closure or an `assert … by`, belongs to that node. */
const TRANSPARENT = new Set<Node["kind"]>(["block", "expression-statement", "attributed", "parenthesized"]);

/** The calls that Verus may read as the contract of the function or closure with this body. */
export function contractCalls(file: SourceFile, body: Node, words = BUILTIN_CONTRACT_WORDS): ContractCall[] {
  const calls: ContractCall[] = [];
  file.visit(body, (node) => {
    if (TRANSPARENT.has(node.kind)) return undefined;
    const named = node.kind === "call" ? node.callee : node.kind === "macro-call" ? node : undefined;
    const clause = named && clauseNamedIn(file, named, words);
    if (clause !== undefined) calls.push({ clause, call: node });
    return "skip";
  });
  return calls;
}

/** The clause that some path in a macro or callee stands for. A macro may call any name that it is given. */
export function clauseNamedIn(file: SourceFile, root: Node, words: ContractWords): string | undefined {
  let clause: string | undefined;
  file.visit(root, (node) => {
    if (node.kind === "path") clause ??= words.get(node.segments.at(-1)?.name ?? "");
    return node.kind === "assert" || node.kind === "fn" || node.kind === "closure" ? "skip" : undefined;
  });
  return clause;
}
