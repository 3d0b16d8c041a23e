/** The names that the comparison itself relies on. Once `verus!` or `proof!` is redefined, syntax no longer tells what is proof. */
import { boundName, importLeavesOf } from "../../semantic/use-trees.js";
import { PROOF_MACROS, QUOTING_MACROS, STATE_MACHINES } from "../../syntax/known-macros.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { FilePair } from "../comparison/pairing.js";
import { quote } from "../holes/site.js";
import { unmatched, type Anchor } from "./anchors.js";
import { placeOf, type Change } from "./change.js";
import type { Edit } from "./edit.js";
import { excerptOf } from "./excerpts.js";
import { isLibrary } from "./meaning.js";

const SYNTAX = ["assert", "Ghost", "Tracked", "verifier", "verus_spec", "verus_verify", "atomic_with_ghost"];
const LIBRARIES = /^(?:vstd|std|core|verifier|(?:verus_)?builtin\w*)$/;

/** The `sort` of each is the name. */
function redefinitions(file: SourceFile): Anchor[] {
  const reserved = new Set([
    ...file.tree.context.wrappers,
    ...STATE_MACHINES,
    ...PROOF_MACROS,
    ...QUOTING_MACROS,
    ...SYNTAX,
  ]);
  const anchor = (sort: string, content: string, first: number): Anchor[] => [{ sort, content, first, last: first }];
  return file.outline.items.flatMap((item) => {
    const { kind, name, nameToken } = item;
    if (kind === "macro-rules" ? reserved.has(name) : kind === "mod" && LIBRARIES.test(name))
      return anchor(name, kind, nameToken);
    if (kind !== "use" && kind !== "extern-crate") return [];
    return importLeavesOf(file, item).flatMap((leaf) => {
      const bound = boundName(leaf) ?? "";
      const isVerus = leaf.path.at(-1) === "verus" && bound.startsWith("verus");
      const isGenuine =
        leaf.alias === undefined ? kind === "extern-crate" || isLibrary({ leaf }) : isLibrary({ leaf }) && isVerus;
      const matters = (reserved.has(bound) || LIBRARIES.test(bound)) && !isGenuine;
      return matters ? anchor(bound, leaf.path.join("::"), file.tokens.indexAt(leaf.start)) : [];
    });
  });
}

export function newRedefinitions(edit: Edit, { before, after }: FilePair): Change[] {
  return unmatched(edit, [after, redefinitions(after)], [before, redefinitions(before)]).map(({ anchor, owner }) => ({
    kind: "spec-changed",
    message: `${quote(anchor.sort)} is redefined, which can change what any code means or keep it from being verified`,
    help: "give it another name",
    item: qualifiedName(owner),
    at: placeOf(after, anchor.first),
    after: excerptOf(after, anchor),
  }));
}
