import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "external-spec",
  summary: "A declaration that stands for an outside function, type or trait.",
  explanation: `\`external_fn_specification\`, \`external_type_specification\`, \`external_trait_specification\` and \`external_trait_extension\` let verified code use outside code. The contracts in them are not checked against that code.`,
  help: "compare the declaration with the outside item that it stands for",
  example: {
    bad: inVerus(`
#[verifier::external_type_specification]
pub struct ExOrdering(core::cmp::Ordering);`),
    good: inVerus(`
pub enum Order {
    Less,
    Equal,
    Greater,
}`),
  },
});
