import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "assume",
  summary: "An assumption other than `false`.",
  explanation: `The verifier takes the condition as true from here on. If it is wrong, so is what was proved from it. \`assume_\` and \`vstd::pervasive::assume\` count too; methods, \`core::intrinsics::assume\` and a plain Rust file's own \`fn assume\` do not.`,
  help: "prove it with `assert`, move it to `requires`, or waive it with a reason: `// proofsweep: allow(assume) -- why`",
  example: {
    bad: inVerus(`
fn next(n: u8) -> u8 {
    assume(n < 255);
    n + 1
}`),
    good: inVerus(`
fn next(n: u8) -> u8
    requires n < 255,
{
    n + 1
}`),
  },
});
