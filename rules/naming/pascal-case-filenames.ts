import { FILE_START, fileRule, hasFixedName, stemOf, wordsOf } from "../../src/rule-api.js";

export default fileRule({
  id: "pascal-case-filenames",
  group: "naming",
  house: true,
  yieldsTo: "snake-case-filenames",
  summary: "A file whose name is not in Pascal case.",
  explanation: `For projects that name each file after its main type. The name must start with a capital, and hold only letters and digits.

\`lib.rs\`, \`main.rs\`, \`mod.rs\` and a package's \`build.rs\` are exempt.`,
  help: "rename the file and its `mod` declaration",
  example: { bad: "pub struct Tree;", good: "pub struct Tree;", path: "src/avl_tree.rs", goodPath: "src/AvlTree.rs" },
  check({ place, report }) {
    const stem = stemOf(place);
    if (hasFixedName(place) || /^\p{Lu}[\p{L}\p{M}\p{Nd}]*$/u.test(stem)) return;
    const renamed = wordsOf(stem)
      .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
      .join("");
    report({
      ...FILE_START,
      message: `the file name \`${stem}.rs\` is not in Pascal case`,
      help: /^\p{Lu}/u.test(renamed) ? `rename it to \`${renamed}.rs\`` : undefined,
    });
  },
});
