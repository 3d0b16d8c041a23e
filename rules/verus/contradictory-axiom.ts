import {
  fileRule,
  ghostBindings,
  inVerus,
  qualifiedName,
  quote,
  readBindings,
  resultType,
  tagSet,
  typePath,
  type Item,
  type Span,
  type Tokens,
} from "../../src/rule-api.js";
import { conditionsIn, falseCondition, inheritsContract, isAssumed, isLiterallyTrue } from "./shared/contracts.js";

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
  check({ file: { tokens, outline }, report }) {
    for (const item of outline.items) {
      if (item.clauses.length === 0 || !isAssumed(item) || inheritsContract(item)) continue;
      const claim = falseCondition(tokens, item, "ensures");
      if (!claim || hasPrecondition(tokens, item) || neverReturns(tokens, item)) continue;
      report({
        ...tokens.range(claim.first, claim.last),
        message: `${quote(qualifiedName(item))} is trusted to ensure ${quote(tokens.display(claim))}, from which anything follows`,
      });
    }
  },
});

function isEmptyType(tokens: Tokens, type: Span | undefined): boolean {
  return type !== undefined && (tokens.tag(type.last) === "!" || typePath(tokens, type).at(-1) === "Infallible");
}

function hasPrecondition(tokens: Tokens, item: Item): boolean {
  return (
    conditionsIn(tokens, item, "requires").some((condition) => !isLiterallyTrue(tokens, condition)) ||
    ghostBindings(tokens, item).some(({ mode }) => mode === "tracked") ||
    readBindings(tokens, item.params).some(({ type }) => isEmptyType(tokens, type))
  );
}

function neverReturns(tokens: Tokens, item: Item): boolean {
  if (isEmptyType(tokens, resultType(tokens, item))) return true;
  if (item.mode !== "exec" || item.body < 0 || tokens.find(WAYS_OUT, item.body, item.last) < item.last) return false;
  const closer = tokens.tag(item.last - 1) === ";" ? item.last - 2 : item.last - 1;
  if (!tokens.isCloser(closer)) return false;
  const before = tokens.partner(closer) - 1;
  return (
    tokens.tag(before) === "loop" || DIVERGING_CALLS.has(tokens.text(tokens.tag(before) === "!" ? before - 1 : before))
  );
}
