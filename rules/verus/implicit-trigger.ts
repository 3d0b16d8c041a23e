import { fileRule, inVerus, quantifiersIn, tagSet } from "../../src/rule-api.js";

const QUANTIFIERS = tagSet("forall", "exists", "choose");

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
  wants: (file) => file.has(QUANTIFIERS),
  check({ file, report }) {
    for (const { keyword, start, end, trigger } of quantifiersIn(file)) {
      if (trigger === "written" || trigger === "unknown" || !file.itemAt(start)?.verified) continue;
      const fault = trigger === "none" ? "has no trigger" : `leaves its trigger to \`#![${trigger}]\``;
      report({ start, end, message: `this \`${keyword}\` ${fault}` });
    }
  },
});
