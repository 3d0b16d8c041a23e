import { crateRule, methodTwinsOf, nameOf, traitNameOf, type Definition } from "../../src/rule-api.js";

export default crateRule({
  id: "no-trait-method-duplication",
  group: "types",
  aliases: ["inherent-and-trait-impl"],
  summary: "An inherent method that hides a method which the type has from a trait.",
  explanation: `\`value.name()\` reaches the inherent method while generic code reaches the trait's, so the two can drift apart unnoticed.

The impls may be in different files. A default method of one of the project's traits counts too. Impls for a reference to the type, for arguments that cannot agree, or under unrelated \`cfg\`s are exempt.`,
  help: "keep only the trait's method, or rename the inherent one",
  example: {
    bad: "struct Stack;\ntrait Length {\n    fn len(&self) -> usize;\n}\n\nimpl Stack {\n    fn len(&self) -> usize { 0 }\n}\n\nimpl Length for Stack {\n    fn len(&self) -> usize { 0 }\n}",
    good: "struct Stack;\ntrait Length {\n    fn len(&self) -> usize;\n}\n\nimpl Length for Stack {\n    fn len(&self) -> usize { 0 }\n}",
  },
  needs: [],
  check({ codebase, report }) {
    const reported = new Set<Definition>();
    for (const { type, inherent, traitMethod, traitImpl } of codebase.shared(methodTwinsOf)) {
      if (reported.has(inherent)) continue;
      reported.add(inherent);
      const { name } = inherent.symbol;
      const hidden = `\`${traitNameOf(traitImpl)}::${name}\``;
      report({
        ...nameOf(inherent),
        message: `the inherent \`${type.symbol.name}::${name}\` hides ${hidden}`,
        chain: [{ ...nameOf(traitMethod), message: `${hidden} is defined here` }],
      });
    }
  },
});
