import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "admit",
  summary: "A call of `admit()`.",
  explanation: `\`admit()\` is \`assume(false)\` by another name: the rest of the path is accepted without proof, and so is every theorem that uses the function. It is found under any path or \`use … as\` alias.`,
  help: "finish the proof; if the claim is meant to be trusted, declare it as an `axiom fn`",
  example: {
    bad: inVerus(`
proof fn double(x: nat)
    ensures x + x >= x,
{
    admit();
}`),
    good: inVerus(`
proof fn double(x: nat)
    ensures x + x >= x,
{
}`),
  },
});
