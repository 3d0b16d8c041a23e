/** Where a task states its goals as asserts, each must stay, under the same conditions and about the same variables. */
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Assert } from "../../syntax/tree/expressions.js";
import type { FilePair, ItemPair } from "../comparison/pairing.js";
import { unmatched, type Anchor } from "./anchors.js";
import { placeOf, type Change } from "./change.js";
import type { Edit } from "./edit.js";
import { excerptOf } from "./excerpts.js";
import { parentsIn, surroundingsIn } from "./surroundings.js";
import { describe, quoteAll } from "./wording.js";

export function assertsIn(file: SourceFile, item: Item): Assert[] {
  return [...parentsIn(file, item).keys()].filter((node) => node.kind === "assert");
}

export function lostAsserts(edit: Edit, { before, after }: FilePair, { old, now }: ItemPair): Change[] {
  const anchorsIn = (file: SourceFile, item: Item): (Anchor & { node: Assert })[] =>
    assertsIn(file, item).map((node) => {
      const sort = surroundingsIn(file, item)
        .statement(node)
        .map(({ key }) => key)
        .join();
      return { first: node.first, last: node.condition.last, sort, node, isInCode: true };
    });
  return unmatched(edit, [before, anchorsIn(before, old)], [after, anchorsIn(after, now)]).map(
    ({ anchor, relative }) => {
      const goal = `the assert of ${quoteAll(before, [anchor.node.condition])} in ${describe(after, now)}`;
      return {
        kind: "contract-changed",
        clause: "assert",
        message: `${goal} ${relative ? "now stands under other conditions, or speaks of other values" : "changed or is gone"}`,
        help: "restore the assert in its old place, and put its proof before it or in `by { … }`",
        item: qualifiedName(now),
        at: placeOf(after, relative?.first ?? now.nameToken),
        before: excerptOf(before, anchor),
        after: relative && excerptOf(after, relative),
      };
    },
  );
}
