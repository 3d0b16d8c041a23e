import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "unsafe-impl",
  summary: "An `unsafe impl` of `Send`, `Sync` or `Structural` that Verus does not look at.",
  explanation: `Verus refuses \`unsafe impl Send\` and \`Sync\` inside \`verus!\`, and checks an impl of \`Structural\` there. Outside, it checks none of them, yet verified code type-checks because of them. A wrong one shares a permission between threads, or makes \`==\` prove unequal values equal.

It is reported only in a crate that has Verus code or depends on vstd. With \`#[verifier::external]\` on it, it is an \`external\` site instead.`,
  help: "build the type from fields that have the trait, or check by review that it keeps what the trait promises",
  example: {
    bad: `${inVerus(`
pub struct Slot {
    at: *mut u8,
}`)}
unsafe impl Sync for Slot {}`,
    good: inVerus(`
pub struct Slot {
    at: PPtr<u8>,
}`),
  },
});
