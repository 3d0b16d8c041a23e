import { crateRule, qualifiersOf } from "../../src/rule-api.js";
import { UFCS_FACTS, shortening, sitesWhere } from "./shared/ufcs.js";

export default crateRule({
  id: "minimize-ufcs-call-sites",
  group: "paths",
  fix: "unsafe",
  summary: "A call `<T as Trait>::f(…)` outside impls and traits that may not need its trait.",
  explanation: `Callers should rarely have to name a trait. This rule reports the calls that \`simplifiable-ufcs\` can neither prove redundant nor show to be needed, mostly because the type or a trait in scope is another crate's.

A call is exempt inside an impl or trait, and where the long form is known to be needed: the trait is not in scope, an inherent member or another trait in scope has the same name, or the trait's arguments choose among impls.

The fix writes \`T::f\` and never adds an import. It is unsafe, since that may be ambiguous or, worse, may call an inherent function of the same name, which still compiles. Use it with \`--verify\` and your tests.`,
  help: "leave out the trait if the compiler agrees",
  example: {
    bad: "fn empty() -> Vec<u8> {\n    <Vec<u8> as Default>::default()\n}",
    good: "fn empty() -> Vec<u8> {\n    Vec::<u8>::default()\n}",
  },
  needs: UFCS_FACTS,
  check(context) {
    for (const { file, site } of sitesWhere("unknown", context)) {
      if (!site.isCall || context.codebase.shared(qualifiersOf).ownerAt(file, site.start)) continue;
      context.report({
        path: file.path,
        start: site.start,
        end: site.end,
        message: `\`${site.short}::${site.name}\` may do without \`as ${site.traitPath.join("::")}\``,
        fix: shortening(site, false),
      });
    }
  },
});
