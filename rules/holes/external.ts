import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "external",
  summary: "An item that the verifier skips.",
  explanation: `Verified code cannot refer to it, so by itself it adds no trust, but nothing in it is verified. On a trait impl it is a warning: an impl such as \`unsafe impl Send\` changes what verified code type-checks.`,
  help: "verify it if it matters to the result, and check that it meets the preconditions of the verified code it calls",
  helpFor: ({ isGrave }) => (isGrave ? "verify the impl, or check that it keeps what the trait promises" : undefined),
  example: {
    bad: inVerus(`
#[verifier::external]
fn zero() -> u8 {
    0
}`),
    good: inVerus(`
fn zero() -> u8 {
    0
}`),
  },
});
