import * as v from "valibot";
import {
  crateRule,
  exemptFilesOption,
  functionsAmong,
  implementsStandardTrait,
  implsByOwnType,
  listed,
  matchesGlobs,
  nameOf,
  traitNameOf,
} from "../../src/rule-api.js";
import { isProductCode } from "./shared/module-shape.js";

export default crateRule({
  id: "inherent-plus-trait-impl",
  group: "types",
  aliases: ["redundant-inherent-impls"],
  house: true,
  summary: "An inherent impl of a type that also implements a trait that is not standard.",
  explanation: `In a style where a trait is a type's whole interface, an inherent impl beside it splits that interface in two.

Traits of the standard library do not count, nor do impls without functions. Tests, benchmarks and examples are exempt.`,
  help: "move its public functions into the trait, and make the others free functions",
  example: {
    bad: "pub struct Stack;\npub trait Length {\n    fn len(&self) -> usize;\n}\n\nimpl Stack {\n    pub fn clear(&mut self) {}\n}\n\nimpl Length for Stack {\n    fn len(&self) -> usize { 0 }\n}",
    good: "pub struct Stack;\npub trait Length {\n    fn len(&self) -> usize;\n    fn clear(&mut self);\n}\n\nimpl Length for Stack {\n    fn len(&self) -> usize { 0 }\n    fn clear(&mut self) {}\n}",
  },
  options: {
    "exempt-files": exemptFilesOption,
    "exempt-traits": v.optional(
      v.pipe(v.array(v.string()), v.description("Names of further traits that count as standard.")),
      ["View", "DeepView"],
    ),
  },
  needs: [],
  check({ codebase, options, placeOf, report }) {
    for (const [type, all] of codebase.shared(implsByOwnType)) {
      const impls = all.filter(
        ({ definition, members }) => functionsAmong(members).length > 0 && isProductCode(placeOf(definition.file.path)),
      );
      const custom = impls.filter((impl) => impl.trait && !implementsStandardTrait(impl)).map(traitNameOf);
      const traits = [...new Set(custom)].filter((name) => !options["exempt-traits"].includes(name));
      if (traits.length === 0) continue;
      for (const { definition, trait } of impls) {
        if (trait || matchesGlobs(placeOf(definition.file.path).projectPath, options["exempt-files"])) continue;
        const message = `\`${type.symbol.name}\` has an inherent impl beside its impl of ${listed(traits)}`;
        report({ ...nameOf(definition), message });
      }
    }
  },
});
