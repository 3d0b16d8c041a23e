import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "axiom",
  summary: "An `axiom fn`.",
  explanation: `Its postcondition is taken as true. One inconsistent axiom makes everything provable, and a \`broadcast\` one reaches proofs that never name it. \`proofsweep axioms\` sorts them by what they are about.`,
  help: "prove it as a `proof fn`, or review it as part of what the project trusts",
  example: {
    bad: inVerus(`
axiom fn zero_is_neutral(x: int)
    ensures x + 0 == x;`),
    good: inVerus(`
proof fn zero_is_neutral(x: int)
    ensures x + 0 == x,
{
}`),
  },
});
