import { fileRule, inVerus, itemAt } from "../../src/rule-api.js";
import { QUANTIFIERS, findQuantifiers } from "./shared/quantifiers.js";

export default fileRule({
  id: "implicit-trigger",
  group: "verus",
  summary: "A quantifier whose trigger is left for Verus to choose.",
  explanation: `The choice can change when the formula or Verus does, and a proof that depended on it then fails or slows down. The rule reports \`forall\`, \`exists\` and \`choose\` with no \`#[trigger]\` or \`#![trigger …]\`, and those with \`#![auto]\` or \`#![all_triggers]\`. A trigger inside a nested quantifier counts for the innermost one whose variables it mentions.`,
  help: "mark the term that should trigger it with `#[trigger]`",
  example: {
    bad: inVerus("spec fn positive(s: Seq<int>) -> bool {\n    forall|i: int| 0 <= i < s.len() ==> s[i] > 0\n}"),
    good: inVerus(
      "spec fn positive(s: Seq<int>) -> bool {\n    forall|i: int| 0 <= i < s.len() ==> #[trigger] s[i] > 0\n}",
    ),
  },
  wants: ({ tokens }) => tokens.has(QUANTIFIERS),
  check({ file, report }) {
    const { tokens, outline } = file;
    for (const { keyword, bar, trigger } of findQuantifiers(file)) {
      if (trigger === "written" || trigger === "unknown" || !itemAt(outline, keyword)?.verified) continue;
      const fault = trigger === "none" ? "has no trigger" : `leaves its trigger to \`#![${trigger}]\``;
      report({ ...tokens.range(keyword, bar), message: `this \`${tokens.tag(keyword)}\` ${fault}` });
    }
  },
});
