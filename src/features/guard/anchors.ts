/** Finds which of the things in one version's items, such as its assumptions, have no equal in the other version. */
import { append } from "../../common/append.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { normalForm } from "../comparison/normal-form.js";
import { partsOf } from "../comparison/parts.js";
import type { Edit } from "./edit.js";
import { surroundingsIn } from "./surroundings.js";

export interface Anchor extends Span {
  /** Its kind and target. Two of one sort in one item may be the same one. */
  readonly sort: string;
  /** What it says apart from its code. */
  readonly content?: string | undefined;
  /** Set where the code around it counts. Without a `node`, it is the call or mention whose name is its first token. */
  readonly isInCode?: boolean;
  readonly node?: Node;
}

export interface Unmatched<Own extends Anchor> {
  readonly anchor: Own;
  readonly owner: Item | undefined;
  /** One of the same sort in the same item, which only the other version has. */
  readonly relative: Anchor | undefined;
}

export function unmatched<Own extends Anchor>(
  edit: Edit,
  [file, anchors]: readonly [SourceFile, readonly Own[]],
  [otherFile, otherAnchors]: readonly [SourceFile, readonly Anchor[]],
): Unmatched<Own>[] {
  const placed = <Each extends Anchor>(source: SourceFile, anchor: Each) => {
    const owner = itemAt(source.outline, anchor.first);
    return { anchor, owner, family: `${addressOf(source, owner)} ${anchor.sort}` };
  };
  const own = anchors.map((anchor) => placed(file, anchor));
  const families = new Set(own.map(({ family }) => family));
  const others = otherAnchors.map((anchor) => placed(otherFile, anchor)).filter(({ family }) => families.has(family));
  const shared = new Set(others.map(({ family }) => family));
  const waiting = new Map<string, typeof others>();
  for (const other of others)
    append(waiting, `${other.family} ${meaningOf(edit, otherFile, other.owner, other.anchor)}`, other);
  const fresh = own.filter(
    ({ anchor, owner, family }) =>
      !shared.has(family) || !waiting.get(`${family} ${meaningOf(edit, file, owner, anchor)}`)?.pop(),
  );
  const left = new Map<string, Anchor[]>();
  for (const { family, anchor } of [...waiting.values()].flat().reverse()) append(left, family, anchor);
  return fresh.map(({ anchor, owner, family }) => ({ anchor, owner, relative: left.get(family)?.pop() }));
}

function meaningOf(edit: Edit, file: SourceFile, owner: Item | undefined, anchor: Anchor): string {
  const { content = "" } = anchor;
  const extent = owner && anchor.isInCode ? edit.extentOf(owner) : "nothing";
  if (!owner || extent === "nothing") return content;
  const surroundings = surroundingsIn(file, owner);
  const node = anchor.node ?? surroundings.mentions.get(anchor.first);
  // Where the tree does not show it, any change to the item may change it.
  if (!node) return `${content} ${file.canonical(owner)}`;
  // Places in two different bodies cannot be compared.
  return `${content} ${extent === "code" ? "" : surroundings.position(node)} ${surroundings.describe(node)}`;
}

/** The same for an item in both versions. It tells apart those of different impls, or under different `cfg`s. */
export function addressOf(file: SourceFile, item: Item | undefined): string {
  if (!item) return "";
  const { node, name, parent } = item;
  const header = node?.kind === "impl" ? [node.trait, node.type].map((part) => part && normalForm(file, part).key) : [];
  return `${addressOf(file, parent)}/${name} ${header.join()} ${partsOf(file, item).presence.key}`;
}
