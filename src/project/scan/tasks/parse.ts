import { regionOf, type Region } from "../../../engine/finding.js";
import { erase } from "../../../syntax/erasure.js";
import { loadGrammar, treeErrors } from "../../../syntax/tree-sitter.js";
import { defineSourceTask } from "../source-task.js";

export interface Parsed {
  readonly errors: Region[];
  /** The tree as an S-expression, or the erased text. */
  readonly shown: string | undefined;
}

export default defineSourceTask("parse", async (file, show: "tree" | "erased" | "errors"): Promise<Parsed> => {
  const { text } = file.shared(erase);
  return (await loadGrammar()).withTree(text, (tree) => ({
    errors: treeErrors(tree).map((range) => regionOf(file.lines, range)),
    shown: show === "errors" ? undefined : show === "erased" ? text : tree.rootNode.toString(),
  }));
});
