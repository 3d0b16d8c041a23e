import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "assume-specification",
  summary: "A contract that is assumed for outside code.",
  explanation: `Nothing checks that the real function meets the contract. A postcondition that is too strong, or a missing precondition for a panic, is then believed by every caller.`,
  help: "compare the contract with the function's documentation, panics and overflow included",
  example: {
    bad: inVerus(`
pub assume_specification[ u8::is_ascii ](byte: &u8) -> (r: bool)
    ensures r == (*byte < 128);`),
    good: inVerus(`
fn is_ascii(byte: u8) -> (r: bool)
    ensures r == (byte < 128),
{
    byte < 128
}`),
  },
});
