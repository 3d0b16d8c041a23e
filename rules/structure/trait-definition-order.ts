import { exemptFilesOption, fileRule, itemsByModule, matchesGlobs, type Item } from "../../src/rule-api.js";

export default fileRule({
  id: "trait-definition-order",
  group: "structure",
  house: true,
  summary: "A trait that is defined below the impls of the type before it.",
  explanation: `A module reads best as data, interface, implementation. After a struct, enum or union, traits come before any impl; the next such type starts the order again. Each module is judged by itself.`,
  help: "move the trait above the impls",
  example: {
    bad: "pub struct Stack;\n\nimpl Push for Stack {}\n\npub trait Push {}",
    good: "pub struct Stack;\n\npub trait Push {}\n\nimpl Push for Stack {}",
  },
  options: { "exempt-files": exemptFilesOption },
  check({ file, place, options, report }) {
    if (matchesGlobs(place.projectPath, options["exempt-files"])) return;
    for (const items of itemsByModule(file.outline)) {
      let type: Item | undefined;
      let followsImpl = false;
      for (const item of items) {
        if (item.kind === "struct" || item.kind === "enum" || item.kind === "union")
          [type, followsImpl] = [item, false];
        else if (item.kind === "impl") followsImpl = true;
        else if (item.kind === "trait" && type && followsImpl) {
          const message = `the trait \`${item.name}\` belongs between \`${type.name}\` and the impls that follow it`;
          report({ ...file.nameRangeOf(item), message });
        }
      }
    }
  },
});
