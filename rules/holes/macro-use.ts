import { siteRule } from "../../src/rule-api.js";

export default siteRule({
  id: "macro-use",
  summary: "A use of a macro that writes a trust site.",
  explanation: `A site in a \`macro_rules!\` definition is written once, but each use trusts something new. The use is expanded, so it counts only if the rule that it picks writes a site, itself or through further macros. It has the statements of those sites, and the weight and severity of the gravest.

The macros are those of the file's crate and its path dependencies. A use that cannot be expanded counts as a claim, with its own text as its statement.`,
  help: "review what this use trusts, as you would if it were written out",
  example: {
    bad: `macro_rules! lemma {
    ($name:ident, $claim:expr) => {
        verus! { proof fn $name() ensures $claim { admit(); } }
    };
}

lemma!(sums_commute, 1 + 2 == 2 + 1);`,
    good: `macro_rules! lemma {
    ($name:ident, $claim:expr) => {
        verus! { proof fn $name() ensures $claim {} }
    };
}

lemma!(sums_commute, 1 + 2 == 2 + 1);`,
  },
});
