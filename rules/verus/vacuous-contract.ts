import {
  conditionsIn,
  fileRule,
  hasClause,
  inVerus,
  inheritsContract,
  isFalse,
  isTrue,
  qualifiedName,
  quote,
} from "../../src/rule-api.js";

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
  check({ file, report }) {
    for (const item of file.outline.items) {
      if (!hasClause(item, "ensures", "returns")) continue;
      const promises = conditionsIn(item, "ensures");
      const promisesMore = hasClause(item, "returns", "default_ensures", "atomically");
      const impossible = conditionsIn(item, "requires").find(isFalse);
      const [promise] = promises;
      if (impossible && (promise ?? promisesMore)) {
        report({
          ...file.rangeOf(impossible),
          message: `${quote(qualifiedName(item))} requires ${quote(file.display(impossible))}, so what it ensures is proved for no call`,
        });
      } else if (promise && !promisesMore && !inheritsContract(item) && promises.every(isTrue)) {
        report({
          ...file.rangeOf(promise),
          message: `${quote(qualifiedName(item))} ensures only \`true\`, which promises nothing`,
        });
      }
    }
  },
});
