import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "other-trust",
  summary: "A rarer way to have Verus take something on trust.",
  explanation: `- \`verifier::assume(externals_available_without_declaration)\`
- \`inline_air_stmt\`
- \`exec_spec_unverified!\`
- \`global layout\` and \`global size_of\`
- \`accept_recursive_types\` and its kin, on an external-body type
- \`external_derive\` and \`external_trait_private_bound\`
- a foreign function that the verifier is told to look at
- a hand-written \`#[automatically_derived]\` trait impl that Verus may skip`,
  help: "check the claim by review, since the verifier does not",
  example: {
    bad: inVerus(`
global size_of usize == 8;`),
    good: inVerus(`
spec fn fits(n: usize) -> bool {
    n <= usize::MAX
}`),
  },
});
