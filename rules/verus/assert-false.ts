import {
  calledName,
  conditionsIn,
  fileRule,
  hasCheckedBody,
  inVerus,
  isFalse,
  qualifiedName,
  quote,
  tagSet,
  type Item,
  type Node,
  type SourceFile,
} from "../../src/rule-api.js";

const ASSERT = tagSet("assert");
const BREAK = tagSet("break");
const DIVERGING_CALLS = new Set(["panic", "unreachable", "todo", "unimplemented", "exit", "abort"]);

export default fileRule({
  id: "assert-false",
  group: "verus",
  summary: "An `assert(false)` that is reached on every path through its function.",
  explanation: `Either the function does not verify, or what it requires and assumes is contradictory, and then it proves nothing. Such an assertion is usually left over from a search for that contradiction.

Under a condition, \`assert(false)\` shows that a case cannot arise, and is fine: in an \`if\`, a \`match\`, a loop, a closure or an \`assert forall\`, or after a \`return\`, \`?\` or \`panic!\` that may leave first. So is one in a function that says it is contradictory, with \`requires false\` or \`ensures false\`. A \`return\` that a macro of the project hides is not seen.`,
  help: "remove it, or put it under the condition that cannot hold",
  example: {
    bad: inVerus("proof fn positive(n: nat)\n    ensures n >= 0,\n{\n    assert(false);\n}"),
    good: inVerus(
      "proof fn positive(n: nat)\n    ensures n >= 0,\n{\n    if n < 0 {\n        assert(false);\n    }\n}",
    ),
  },
  wants: (file) => file.has(ASSERT),
  check({ file, report }) {
    for (const item of file.outline.items) {
      if (!hasCheckedBody(item) || !file.has(ASSERT, item)) continue;
      if (conditionsIn(item, "requires", "ensures").some(isFalse)) continue;
      for (const assertion of unavoidableFalsehoods(file, item)) {
        const message = `every path through ${quote(qualifiedName(item))} reaches this \`assert(false)\``;
        report({ ...file.rangeOf(assertion), message });
      }
    }
  },
});

function unavoidableFalsehoods(file: SourceFile, item: Item): Node[] {
  const found: Node[] = [];
  let mayHaveLeft = false;
  // Nodes come in source order, so all that precedes an assertion has been seen by then.
  file.visitItem(item, (node, ancestors) => {
    if (node.kind === "closure" || node.kind === "clause") return "skip";
    mayHaveLeft ||= leaves(file, node);
    const isFalsehood = node.kind === "assert" && !node.parameters && isFalse(node.condition);
    if (isFalsehood && !mayHaveLeft && [...ancestors, node].every(alwaysRunsItsCode)) found.push(node);
    return undefined;
  });
  return found;
}

/** Whether the code after the node may never run. An unlabelled `break` or `continue` stays within its loop. */
function leaves(file: SourceFile, node: Node): boolean {
  if (node.kind === "jump")
    return node.label !== undefined || (node.keyword !== "break" && node.keyword !== "continue");
  if (node.kind === "postfix") return node.operator === "?";
  if (node.kind === "loop") return node.keyword === "loop" && !file.has(BREAK, node);
  return DIVERGING_CALLS.has(calledName(node) ?? "");
}

function alwaysRunsItsCode(node: Node, at: number, path: readonly Node[]): boolean {
  switch (node.kind) {
    case "fn":
    case "expression-statement":
    case "attributed":
    case "parenthesized":
      return true;
    case "block":
      return node.modifier !== "async";
    case "let":
      return path[at + 1] !== node.otherwise;
    case "assert":
      return !node.parameters && node.clauses.length === 0;
    case "macro-call":
      return node.name === "proof" || node.name === "proof_decl";
    default:
      return false;
  }
}
