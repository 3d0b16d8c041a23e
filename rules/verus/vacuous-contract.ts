import { fileRule, inVerus, qualifiedName, quote, tagSet, type Span, type Tokens } from "../../src/rule-api.js";
import { conditionsIn, falseCondition, hasClause, inheritsContract, isLiterallyTrue } from "./shared/contracts.js";

const LITERALS = tagSet("true", "false", "<number>");

export default fileRule({
  id: "vacuous-contract",
  group: "verus",
  default: "warning",
  summary: "A contract that verifies and says nothing.",
  explanation: `A function that requires \`false\` can never be called, so what it ensures is proved for no input. One whose only postcondition is \`true\` promises nothing. Both look verified.

\`requires false\` with no postcondition marks a function as unreachable, and is fine. So is \`ensures true\` beside a \`returns\` clause, or on a method of a trait impl, which also has its trait's postcondition.`,
  help: "write the contract that is meant, or remove the clause",
  example: {
    bad: inVerus("fn half(n: u8) -> (r: u8)\n    ensures true,\n{\n    n / 2\n}"),
    good: inVerus("fn half(n: u8) -> (r: u8)\n    ensures r <= n,\n{\n    n / 2\n}"),
  },
  check({ file: { tokens, outline }, report }) {
    for (const item of outline.items) {
      if (!item.clauses.some((clause) => mayHoldConstant(tokens, clause))) continue;
      if (!hasClause(item, "ensures", "returns")) continue;
      const promises = conditionsIn(tokens, item, "ensures");
      const promisesMore = hasClause(item, "returns", "default_ensures", "atomically");
      const impossible = falseCondition(tokens, item, "requires");
      const [first] = promises;
      if (impossible && (first ?? promisesMore)) {
        report({
          ...tokens.range(impossible.first, impossible.last),
          message: `${quote(qualifiedName(item))} requires ${quote(tokens.display(impossible))}, so what it ensures is proved for no call`,
        });
      } else if (first && !promisesMore && !inheritsContract(item)) {
        if (!promises.every((promise) => isLiterallyTrue(tokens, promise))) continue;
        report({
          ...tokens.range(first.first),
          message: `${quote(qualifiedName(item))} ensures only \`true\`, which promises nothing`,
        });
      }
    }
  },
});

/** Whether there is a `true`, a `false`, or what may be a comparison of two numbers. */
function mayHoldConstant(tokens: Tokens, { first, last }: Span): boolean {
  for (let at = tokens.find(LITERALS, first, last + 1); at <= last; at = tokens.find(LITERALS, at + 1, last + 1)) {
    if (tokens.tag(at) !== "<number>" || tokens.tag(at + 2) === "<number>") return true;
  }
  return false;
}
