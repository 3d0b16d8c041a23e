import { FILE_START, fileRule, isCrateRoot, stemOf, wordsOf } from "../../src/rule-api.js";

export default fileRule({
  id: "snake-case-filenames",
  group: "naming",
  summary: "A file whose name is not in snake case.",
  explanation: `A file's name is its module's name, and Rust writes modules in snake case. The name may hold lowercase letters, digits and \`_\`, and may not start with \`_\`.

The root of a binary, test, benchmark or example may also hold \`-\`, as is usual for cargo's targets.`,
  help: "rename the file and its `mod` declaration",
  example: { bad: "pub struct Tree;", good: "pub struct Tree;", path: "src/AvlTree.rs", goodPath: "src/avl_tree.rs" },
  check({ place, report }) {
    const stem = stemOf(place);
    const name = stem.includes("-") && isCrateRoot(place) ? stem.replaceAll("-", "_") : stem;
    if (/^(?!_)[\p{Ll}\p{Lo}\p{M}\p{Nd}_]+$/u.test(name)) return;
    const renamed = wordsOf(stem).join("_").toLowerCase();
    report({
      ...FILE_START,
      message: `the file name \`${stem}.rs\` is not in snake case`,
      help: renamed === "" ? undefined : `rename it to \`${renamed}.rs\``,
    });
  },
});
