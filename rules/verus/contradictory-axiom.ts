import {
  calledName,
  conditionsIn,
  fileRule,
  ghostModeOf,
  inVerus,
  inheritsContract,
  isAssumed,
  isFalse,
  isTrue,
  lastNameOf,
  qualifiedName,
  quote,
  slotsOf,
  tagSet,
  type Item,
  type Node,
  type SourceFile,
} from "../../src/rule-api.js";

const DIVERGING_CALLS = new Set(["panic", "exit", "abort"]);
const WAYS_OUT = tagSet("return", "?", "break");

export default fileRule({
  id: "contradictory-axiom",
  group: "verus",
  default: "error",
  summary: "An axiom or trusted contract that ensures `false` with no precondition.",
  explanation: `Whoever calls it can prove anything, and if it is broadcast, so can all code that uses it. The rule covers axioms, external-body functions and assumed specifications.

It leaves alone what can be true: a function that returns \`!\` or takes a value of an empty type; one with a tracked parameter, whose ownership is a precondition; a method of a trait impl, whose precondition is in the trait; and an exec body that ends in \`panic!\`, \`exit\`, \`abort\` or an endless \`loop\`.`,
  help: "state the precondition under which it holds, or remove it",
  example: {
    bad: inVerus("axiom fn bounded(n: nat)\n    ensures false;"),
    good: inVerus("axiom fn bounded(n: nat)\n    requires n < 0,\n    ensures false;"),
  },
  check({ file, report }) {
    for (const item of file.outline.items) {
      if (item.clauses.length === 0 || !isAssumed(item) || inheritsContract(item)) continue;
      const claim = conditionsIn(item, "ensures").find(isFalse);
      if (!claim || hasPrecondition(item) || neverReturns(file, item)) continue;
      report({
        ...file.rangeOf(claim),
        message: `${quote(qualifiedName(item))} is trusted to ensure ${quote(file.display(claim))}, from which anything follows`,
      });
    }
  },
});

function isEmptyType(type: Node | undefined): boolean {
  if (type?.kind === "reference-type") return isEmptyType(type.type);
  return type?.kind === "never-type" || lastNameOf(type) === "Infallible";
}

function hasPrecondition(item: Item): boolean {
  return (
    !conditionsIn(item, "requires").every(isTrue) ||
    slotsOf(item).some((parameter) => ghostModeOf(parameter) === "tracked" || isEmptyType(parameter.type))
  );
}

function neverReturns(file: SourceFile, { node, mode }: Item): boolean {
  if (node && "result" in node && isEmptyType(node.result?.type)) return true;
  if (mode !== "exec" || node?.kind !== "fn" || !node.body || file.has(WAYS_OUT, node.body)) return false;
  const statement = node.body.statements.nodes.at(-1);
  const end = statement?.kind === "expression-statement" ? statement.expression : undefined;
  return end?.kind === "loop" ? end.keyword === "loop" : DIVERGING_CALLS.has(calledName(end) ?? "");
}
