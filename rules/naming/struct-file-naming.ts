import { posix } from "node:path";
import * as v from "valibot";
import { fileRule, isModuleLevel, isProductModule, stemOf, wordsOf, type Item } from "../../src/rule-api.js";

const TYPE_KINDS = new Set(["struct", "enum", "union", "type"]);

export default fileRule({
  id: "struct-file-naming",
  group: "naming",
  house: true,
  summary: "A file with public structs, none of which is named after it.",
  explanation: `A reader who knows a type's name should know its file. Case and \`_\` are ignored, so \`HashMap\` belongs in \`hash_map.rs\` or \`HashMap.rs\`, and a \`mod.rs\` goes by its folder.

One public struct, enum or alias with the file's name is enough, so iterators and nodes may stay beside it. Crate roots, tests, benchmarks and examples are exempt.`,
  help: "rename the struct or the file",
  example: { bad: "pub struct Queue;", good: "pub struct Stack;", path: "src/stack.rs" },
  options: {
    suffixes: v.optional(
      v.pipe(v.array(v.string()), v.description("Endings that either name may have without the other.")),
      [],
    ),
  },
  check({ file, place, options, report }) {
    if (!isProductModule(place)) return;
    const types = file.outline.items.filter(isPublicType);
    const struct = types.find(({ kind }) => kind === "struct");
    if (!struct) return;
    const stem = stemOf(place) === "mod" ? posix.basename(posix.dirname(file.path)) : stemOf(place);
    const spellings = (name: string): string[] =>
      ["", ...options.suffixes].map((suffix) => wordsOf(`${name}${suffix}`).join("").toLowerCase());
    const expected = spellings(stem);
    if (types.some(({ name }) => spellings(name).some((spelling) => expected.includes(spelling)))) return;
    report({
      ...file.nameRangeOf(struct),
      message: `neither \`${struct.name}\` nor any other public type here is named after \`${stem}\``,
    });
  },
});

function isPublicType(item: Item): boolean {
  return item.visibility === "pub" && TYPE_KINDS.has(item.kind) && isModuleLevel(item);
}
