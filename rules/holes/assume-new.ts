import { inVerus, siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "assume-new",
  summary: "A ghost or tracked value made from nothing.",
  explanation: `\`Tracked::assume_new()\` and \`Ghost::assume_new()\`, and their \`_fallback\` forms, produce a value with no proof behind it. A tracked value is a permission, so one made this way can duplicate ownership.`,
  help: "pass the value in or derive it in a proof; if this wraps a trusted primitive, check that it is made only once",
  example: {
    bad: inVerus(`
#[verifier::external_body]
fn token() -> Tracked<Token> {
    Tracked::assume_new()
}`),
    good: inVerus(`
fn token(given: Tracked<Token>) -> Tracked<Token> {
    given
}`),
  },
});
