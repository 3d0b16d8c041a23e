import { matchesGlobs } from "../../src/analysis/globs.js";
import { fileRule } from "../../src/engine/rule.js";
import { exemptFilesOption } from "../support/file-roles.js";
import { inherentImpls } from "../support/types/module-shape.js";
import { headerOf, listed } from "../support/types/wording.js";

export default fileRule({
  id: "public-only-inherent-impls",
  group: "types",
  house: true,
  summary: "An inherent impl whose functions are all public.",
  explanation: `Such an impl is pure interface, and in a style where traits state interfaces it can become a trait impl as it stands. A function that is \`pub(crate)\` or narrower is not public. Impls in macros are exempt.`,
  help: "declare the functions in a trait and implement that",
  example: {
    bad: "pub struct Stack;\n\nimpl Stack {\n    pub fn clear(&mut self) {}\n}",
    good: "pub struct Stack;\npub trait Clear {\n    fn clear(&mut self);\n}\n\nimpl Clear for Stack {\n    fn clear(&mut self) {}\n}",
  },
  options: { "exempt-files": exemptFilesOption },
  check({ file, place, options, report }) {
    if (matchesGlobs(place.projectPath, options["exempt-files"])) return;
    for (const { impl, publics, internals } of inherentImpls(file.outline.items)) {
      if (internals.length > 0) continue;
      const message = `the inherent impl of \`${impl.name}\` has only public functions: ${listed(publics)}`;
      report({ ...headerOf(file.tokens, impl), message });
    }
  },
});
