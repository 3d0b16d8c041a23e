/** Names in unchanged contracts and code that a new item or import has taken over. */
import type { Item } from "../../syntax/outline/model.js";
import { itemAt, qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Definition } from "../names/definitions.js";
import { append, type Import } from "../names/scope.js";
import { quote } from "../sites/site.js";
import { excerptAt, placeOf, type Change } from "./change.js";
import type { Comparison } from "./comparison.js";
import { Dispatch } from "./dispatch.js";
import { describe } from "./items.js";
import { captureOf, meaningOf } from "./meaning.js";
import { mentionsOf, type PathUse } from "./mentions.js";
import { members, type FilePair } from "./pairing.js";
import { isMacro } from "./parts.js";
import type { Version } from "./version.js";

type Survivors = Pick<FilePair, "before" | "after" | "pairs">;

function importsOf({ tokens, outline }: SourceFile): string {
  const imports = outline.items.filter(({ kind }) => kind === "use");
  const placeOfImport = (item: Item): string =>
    item.parent ? `${qualifiedName(item)} ${item.first - item.parent.first}` : "";
  return imports
    .map(
      (item) =>
        placeOfImport(item) +
        tokens.canonical({ ...item, first: item.wrapper?.attributes.length ? item.wrapper.first : item.first }),
    )
    .join();
}

function changesNames({ before, after, added, removed }: FilePair): boolean {
  const hasNested = after.outline.items.some(({ parent }) => parent?.kind === "fn");
  return added.length > 0 || removed.length > 0 || hasNested || importsOf(before) !== importsOf(after);
}

function unchanged(file: SourceFile): Survivors {
  const all = (items: readonly Item[]): Item[] =>
    members(items).flatMap((item) => (isMacro(item) ? [item] : [item, ...all(item.children)]));
  return { before: file, after: file, pairs: all(file.outline.roots).map((item) => ({ old: item, now: item })) };
}

export function captures(comparison: Comparison): Change[] {
  const { before, after, edited, untouched } = comparison;
  const realms = new Set(
    edited.filter((file) => file.after.tokens.count > 0 && changesNames(file)).map((file) => after.realm(file.after)),
  );
  if (realms.size === 0) return [];
  const dispatch = new Dispatch(comparison);
  const changes = new Map<unknown, Change>();
  const bystanders = untouched.filter((file) => realms.has(after.realm(file))).map(unchanged);
  for (const file of [...edited, ...bystanders]) {
    for (const { old, now } of file.pairs) {
      const mentions = mentionsOf(file.after, now);
      dispatch.note(file.after, now, mentions.members);
      const earlier = byPath(before, file.before, old, (old === now ? mentions : mentionsOf(file.before, old)).paths);
      for (const [path, uses] of byPath(after, file.after, now, mentions.paths)) {
        const oldUses = earlier.get(path) ?? [];
        uses.forEach((use, position) => {
          const oldUse = oldUses[position] ?? oldUses[0];
          const cause =
            oldUse && captureOf(meaningOf(before, file.before, oldUse), meaningOf(after, file.after, use), use);
          if (!cause) return;
          const key = cause === true ? `${file.after.path} ${path}` : cause;
          if (changes.get(key)?.kind === "spec-changed" || (changes.has(key) && !use.isSpec)) return;
          const { source, token } = cause === true ? { source: file.after, token: use.token } : locate(after, cause);
          changes.set(key, {
            kind: use.isSpec ? "spec-changed" : "exec-changed",
            message: `${quote(use.segments.join("::"))} in ${describe(file.after, now)} may now mean something else`,
            item: qualifiedName(itemAt(source.outline, token)),
            at: placeOf(source, token),
            before: excerptAt(file.before, [oldUse.token]),
            after: excerptAt(source, source === file.after ? [token, use.token] : [token]),
          });
        });
      }
    }
  }
  return [...changes.values(), ...dispatch.changes()];
}

function locate(version: Version, cause: Definition | Import): { source: SourceFile; token: number } {
  const source = version.sourceOf("leaf" in cause ? cause.item.file : cause.file);
  return { source, token: source.tokens.indexAt("leaf" in cause ? cause.leaf.start : cause.symbol.nameStart) };
}

/** Includes the paths in the project's macros that the item uses, since those are looked up at the use. */
function byPath(version: Version, file: SourceFile, item: Item, written: readonly PathUse[]): Map<string, PathUse[]> {
  const uses = [...written];
  const expanded = new Set<Definition>();
  const paths = new Map<string, PathUse[]>();
  for (const use of uses) {
    const key = `${use.role} ${use.segments.join("::")} ${String(use.isSpec)}`;
    // Without nested items the whole body is one scope.
    if (item.children.length > 0 || !paths.has(key)) append(paths, key, use);
    if (use.role !== "macro") continue;
    for (const definition of version.resolve(file, use.scopeToken, use.segments, "macro").definitions) {
      const macro = expanded.has(definition) ? undefined : version.itemOf(definition);
      expanded.add(definition);
      if (!macro) continue;
      for (const { segments, role } of mentionsOf(version.sourceOf(definition.file), macro).paths)
        uses.push({ ...use, segments, role });
    }
  }
  return paths;
}
