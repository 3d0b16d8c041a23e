import { fileRule, isProductModule } from "../../src/rule-api.js";

const ENCAPSULATED = new Set(["fn", "struct", "enum", "union", "type", "trait", "impl", "const", "static"]);

export default fileRule({
  id: "module-encapsulation",
  group: "structure",
  house: true,
  summary: "An item that stands outside any `mod` block.",
  explanation: `For projects that keep each file's contents in an inline module. Functions, types, traits, impls, constants and statics must be inside one. Imports and macros may stay outside.

Crate roots, binaries, tests, benchmarks and examples are exempt.`,
  help: "move it into the file's module",
  example: {
    path: "src/stack.rs",
    bad: "pub mod stack {\n    pub struct Stack;\n}\n\nconst LIMIT: usize = 8;",
    good: "pub mod stack {\n    pub struct Stack;\n\n    const LIMIT: usize = 8;\n}",
  },
  check({ file, place, report }) {
    if (!isProductModule(place)) return;
    for (const item of file.outline.roots) {
      const { kind, name } = item;
      if (!ENCAPSULATED.has(kind)) continue;
      const subject = kind === "impl" ? "this impl" : `\`${kind} ${name}\``;
      report({ ...file.nameRangeOf(item), message: `${subject} is outside any module` });
    }
  },
});
