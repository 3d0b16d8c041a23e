import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "assume-false",
  summary: "An assumption of `false`.",
  explanation: `From a false assumption the solver proves anything, so everything after it on that path verifies, true or not. \`assume((false))\`, \`assume(!true)\` and a false comparison of two numerals count too.

To show that a path cannot be taken, write \`assert(false)\` instead.`,
  help: "finish the proof, or write `assert(false)` if this path cannot be taken",
  example: {
    bad: inVerus(`
proof fn positive(x: int)
    ensures x * x >= 0,
{
    assume(false);
}`),
    good: inVerus(`
proof fn positive(x: int)
    ensures x * x >= 0,
{
    assert(x * x >= 0) by (nonlinear_arith);
}`),
  },
});
