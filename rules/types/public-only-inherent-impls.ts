import { exemptFilesOption, fileRule, listed, matchesGlobs } from "../../src/rule-api.js";
import { inherentImpls } from "./shared/module-shape.js";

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
    for (const { impl, header, publics, internals } of inherentImpls(file, file.outline.items)) {
      if (internals.length > 0) continue;
      const message = `the inherent impl of \`${impl.name}\` has only public functions: ${listed(publics)}`;
      report({ ...header, message });
    }
  },
});
