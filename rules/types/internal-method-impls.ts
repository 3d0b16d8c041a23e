import { exemptFilesOption, fileRule, listed, matchesGlobs, type Report } from "../../src/rule-api.js";
import { inherentImpls, type InherentImpl } from "./shared/module-shape.js";

export default fileRule({
  id: "internal-method-impls",
  group: "types",
  house: true,
  summary: "An inherent impl with functions, classed as internal, mixed or public.",
  explanation: `In a style with no inherent impls, public functions belong in a trait and internal ones are free functions of the module. The class says which of the two moves an impl needs. A function that is \`pub(crate)\` or narrower is internal. Impls in macros are exempt.

This reports all that \`public-only-inherent-impls\` does, so one of the two is enough.`,
  help: "move its public functions into a trait, and make the others free functions",
  example: {
    bad: "pub struct Stack(usize);\n\nimpl Stack {\n    fn is_full(&self) -> bool {\n        self.0 > 9\n    }\n}",
    good: "pub struct Stack(usize);\n\nfn is_full(stack: &Stack) -> bool {\n    stack.0 > 9\n}",
  },
  options: { "exempt-files": exemptFilesOption },
  check({ file, place, options, report }) {
    if (matchesGlobs(place.projectPath, options["exempt-files"])) return;
    for (const inherent of inherentImpls(file, file.outline.items)) {
      report({ ...inherent.header, ...describe(inherent) });
    }
  },
});

function describe({ impl, publics, internals }: InherentImpl): Pick<Report, "message" | "help"> {
  const subject = `the inherent impl of \`${impl.name}\``;
  if (publics.length === 0) {
    return { message: `${subject} is all internal: ${listed(internals)}`, help: "make them free functions" };
  }
  if (internals.length === 0) {
    return { message: `${subject} is all public: ${listed(publics)}`, help: "move them into a trait" };
  }
  return { message: `${subject} mixes public ${listed(publics)} with internal ${listed(internals)}` };
}
