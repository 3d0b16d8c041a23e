/** The files that a change takes out of their crates, or brings into one. */
import type { CodebaseFile } from "../../semantic/codebase.js";
import { moduleTreeOf } from "../../semantic/names/module-tree.js";
import type { Matching } from "./matching.js";
import type { Side } from "./side.js";

/** For a file of the new version: whether a `mod` line or a target that led to it is gone. */
export function isDropped(matching: Matching, file: CodebaseFile): boolean {
  return isCutOff(file, matching.after, matching.before, (root) => matching.oldFileOf(root));
}

/** For a file of the old version: whether nothing led to it, and now something does. */
export function isAdopted(matching: Matching, file: CodebaseFile): boolean {
  return isCutOff(file, matching.before, matching.after, (root) => matching.newFileOf(root));
}

/** A file that nothing leads to counts as the root of a crate. It is cut off if the other version does lead to that root. */
function isCutOff(
  file: CodebaseFile,
  own: Side,
  other: Side,
  counterpartOf: (root: CodebaseFile) => CodebaseFile | undefined,
): boolean {
  const [tree, otherTree] = [own.codebase.shared(moduleTreeOf), other.codebase.shared(moduleTreeOf)];
  const isLedTo = (root: CodebaseFile | undefined): boolean =>
    root !== undefined &&
    otherTree
      .modulesOf(root)
      .some((module) => module.crate.kind !== "detached" || module.parent !== undefined || module.file !== root);
  return tree
    .modulesOf(file)
    .every(({ crate }) => crate.kind === "detached" && isLedTo(crate.root.file && counterpartOf(crate.root.file)));
}
