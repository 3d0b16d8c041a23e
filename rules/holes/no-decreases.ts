import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "no-decreases",
  summary: "Termination that is waived or assumed.",
  explanation: `Under \`exec_allows_no_decreases_clause\` or \`assume_termination\` a postcondition holds only if the code returns: a loop that never ends satisfies any contract. On a module or crate the waiver covers all that is inside.`,
  help: "add a `decreases` clause, unless the code is meant to run for ever",
  example: {
    bad: inVerus(`
#[verifier::exec_allows_no_decreases_clause]
fn count_down(mut n: u8) {
    while n > 0 {
        n -= 1;
    }
}`),
    good: inVerus(`
fn count_down(mut n: u8) {
    while n > 0
        decreases n,
    {
        n -= 1;
    }
}`),
  },
});
