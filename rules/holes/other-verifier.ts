import { siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "other-verifier",
  summary: "A hole for Prusti, Creusot, RefinedRust or Kani.",
  explanation: `- Prusti and Creusot: \`#[trusted]\`, \`#[extern_spec]\`, \`extern_spec!\`, \`prusti_assume!\`, \`prusti_inhale!\`, \`#[builtin]\`
- RefinedRust: \`rr::trust_me\`, \`rr::only_spec\`, \`rr::skip\`
- Kani: \`kani::assume\`, \`kani::any_where\`, \`kani::stub\``,
  help: "verify it, or review it as part of what the project trusts",
  example: {
    bad: `#[trusted]
#[ensures(result > 0)]
fn one() -> u8 {
    1
}`,
    good: `#[ensures(result > 0)]
fn one() -> u8 {
    1
}`,
  },
});
