import { inVerus, siteRule } from "../../src/rule-api.js";

const WRAPPER = `
proof fn accept(claim: bool)
    ensures claim,
{
    admit();
}`;

export default siteRule({
  id: "assume-wrapper",
  summary: "A call of the project's own word for `assume`.",
  explanation: `A lemma that has a hole and ensures one of its own \`bool\` parameters assumes whatever it is given, so each call is a new assumption, and its argument is its statement. A call with \`false\` is an error.

Such lemmas are found without configuration, in the file's crate and its path dependencies. List other functions and macros in \`assume-wrappers\`; all of their arguments are then the statement.`,
  help: "prove it with `assert`, move it to `requires`, or waive it with a reason: `// proofsweep: allow(assume-wrapper) -- why`",
  example: {
    bad: inVerus(`${WRAPPER}

fn next(n: u8) -> u8 {
    proof { accept(n < 255); }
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
