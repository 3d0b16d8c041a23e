import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "external-body",
  summary: "An item whose body the verifier does not look at.",
  explanation: `What is trusted depends on the item, and the message says which.

- On a proof fn it is an axiom in all but name, and a warning.
- On an exec fn or const, the body is trusted to meet the contract.
- On a type or spec fn nothing is trusted by itself. Trust enters with the axioms and contracts that mention it.`,
  help: "verify the body, or check by review and tests that it meets its contract",
  helpFor: ({ trusts, isGrave }) => {
    if (isGrave) return "prove it, or declare it as an `axiom fn` so that it reads as what it is";
    return trusts ? undefined : "review the axioms and assumed contracts that mention it";
  },
  example: {
    bad: inVerus(`
#[verifier::external_body]
fn larger(a: u8, b: u8) -> (r: u8)
    ensures r >= a, r >= b,
{
    a.max(b)
}`),
    good: inVerus(`
fn larger(a: u8, b: u8) -> (r: u8)
    ensures r >= a, r >= b,
{
    if a > b { a } else { b }
}`),
  },
});
