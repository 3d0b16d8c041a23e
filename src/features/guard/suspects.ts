/** Narrows down which names can have changed their meaning, since resolving all of them twice is slow. */
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { boundName, importLeavesOf, type ImportLeaf } from "../../semantic/use-trees.js";
import { vstdModule } from "../../semantic/std/vstd.js";
import { append } from "../../common/append.js";
import type { Comparison } from "../comparison/comparison.js";
import { isLibrary } from "./meaning.js";
import type { FilePair } from "../comparison/pairing.js";
import { partsOf } from "../comparison/parts.js";

/** Stands for every name: a glob can supply any. */
export const ANY_NAME = "*";

export function importsOf(file: SourceFile): { item: Item; leaf: ImportLeaf }[] {
  return file.outline.items.flatMap((item) =>
    item.kind === "use" ? importLeavesOf(file, item).map((leaf) => ({ item, leaf })) : [],
  );
}

function suppliedBy(leaf: ImportLeaf): string {
  return leaf.form === "glob" ? ANY_NAME : (boundName(leaf) ?? "_");
}

function isInCode({ parent }: Item): boolean {
  return parent !== undefined && (["fn", "const", "static"].includes(parent.kind) || isInCode(parent));
}

/** An item or import inside code may have moved to another block, so it always counts. */
function editedNames({ before, after, added, removed }: FilePair): string[] {
  const withInner = (item: Item): Item[] => [item, ...item.children.flatMap(withInner)];
  const nested = [...before.outline.items, ...after.outline.items].filter(isInCode);
  const declared = [...added.flatMap(withInner), ...removed.flatMap(withInner), ...nested];
  const keyed = (file: SourceFile): Map<string, { item: Item; leaf: ImportLeaf }> =>
    new Map(
      file.shared(importsOf).map(({ item, leaf }) => {
        const scope = `${qualifiedName(item)} ${item.visibility} ${partsOf(file, item).presence.key}`;
        return [`${scope} ${leaf.path.join("::")} ${suppliedBy(leaf)}`, { item, leaf }];
      }),
    );
  const [old, now] = [keyed(before), keyed(after)];
  const imports = [...old, ...now].filter(([key, { item }]) => old.has(key) !== now.has(key) || isInCode(item));
  return [
    ...declared.flatMap(({ kind, name }) => (kind === "extern-crate" ? ANY_NAME : name || [])),
    ...imports.flatMap(([, { item, leaf }]) => {
      if (leaf.form !== "glob" || !isLibrary({ leaf })) return suppliedBy(leaf);
      // A library's glob can hide a name only from inside a body, and only vstd's contents are known.
      return isInCode(item) ? [...(vstdModule(leaf.path.filter((segment) => segment !== ""))?.names ?? [])] : [];
    }),
  ];
}

/** By realm: the names that the edit declares or imports anew or no longer, and those imported through them. */
export function suspectNames({ edited, after }: Comparison): Map<string, Set<string>> {
  const seeds = new Map<string, string[][]>();
  for (const file of edited) if (file.after.tokens.count > 0) append(seeds, after.realm(file.after), editedNames(file));
  const supplies = new Map<string, string[]>();
  for (const file of after.files) {
    const realm = after.realm(file);
    if (!seeds.has(realm)) continue;
    for (const { leaf } of file.shared(importsOf))
      for (const segment of leaf.path) append(supplies, `${realm} ${segment}`, suppliedBy(leaf));
  }
  const suspects = new Map<string, Set<string>>();
  for (const [realm, lists] of seeds) {
    const names = new Set(lists.flat());
    // A set's iterator also visits what is added on the way.
    for (const name of names) for (const other of supplies.get(`${realm} ${name}`) ?? []) names.add(other);
    if (names.size > 0) suspects.set(realm, names);
  }
  return suspects;
}
