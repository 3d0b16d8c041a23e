/** Names in unchanged contracts and code that a new item or import has taken over. */
import type { Item } from "../../syntax/outline/model.js";
import { itemAt, qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { append } from "../../common/append.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { type Import } from "../../semantic/names/scope.js";
import { quote } from "../holes/site.js";
import { excerptAt, placeOf, type Change } from "./change.js";
import type { Comparison } from "./comparison.js";
import { Dispatch } from "./dispatch.js";
import { describe } from "./items.js";
import { captureOf, meaningOf } from "./meaning.js";
import { mentionsOf, type PathUse } from "./mentions.js";
import { members, type FilePair } from "./pairing.js";
import { isMacro } from "./parts.js";
import { ANY_NAME, suspectNames } from "./suspects.js";
import type { Version } from "../comparison/version.js";

type Survivors = Pick<FilePair, "before" | "after" | "pairs">;

function unchanged(file: SourceFile): Survivors {
  const all = (items: readonly Item[]): Item[] =>
    members(items).flatMap((item) => (isMacro(item) ? [item] : [item, ...all(item.children)]));
  return { before: file, after: file, pairs: all(file.outline.roots).map((item) => ({ old: item, now: item })) };
}

export function captures(comparison: Comparison): Change[] {
  const { before, after, edited, untouched } = comparison;
  const suspects = suspectNames(comparison);
  if (suspects.size === 0) return [];
  const dispatch = new Dispatch(comparison);
  const changes = new Map<unknown, Change>();
  const bystanders = untouched.filter((file) => suspects.has(after.realm(file))).map(unchanged);
  for (const file of [...edited, ...bystanders]) {
    const names = file.pairs.length > 0 ? suspects.get(after.realm(file.after)) : undefined;
    if (!names) continue;
    for (const pair of file.pairs) {
      const mentions = mentionsOf(file.after, pair.now);
      dispatch.note(file.after, pair.now, mentions.members);
      const current = byPath(after, file.after, pair.now, mentions.paths, names);
      if (current.size === 0) continue;
      const earlier = byPath(before, file.before, pair.old, mentionsOf(file.before, pair.old).paths, names);
      for (const [path, uses] of current) {
        const oldUses = earlier.get(path) ?? [];
        for (const [position, use] of uses.entries()) {
          const oldUse = oldUses[position] ?? oldUses[0];
          if (!oldUse) break;
          const cause = captureOf(meaningOf(before, file.before, oldUse), meaningOf(after, file.after, use), use);
          // One change for each cause, which names a specification if it captures one.
          const key = cause === true ? `${file.after.path} ${path}` : cause;
          if (!cause || (changes.has(key) && (!use.isSpec || changes.get(key)?.kind === "spec-changed"))) continue;
          const place = cause === true ? { source: file.after, token: use.token } : locate(after, cause);
          changes.set(key, captureChange(file, pair.now, [oldUse, use], place));
        }
      }
    }
  }
  return [...changes.values(), ...dispatch.changes()];
}

interface Cause {
  readonly source: SourceFile;
  readonly token: number;
}

function captureChange(
  file: Survivors,
  user: Item,
  [oldUse, use]: [PathUse, PathUse],
  { source, token }: Cause,
): Change {
  return {
    kind: use.isSpec ? "spec-changed" : "exec-changed",
    message: `${quote(use.segments.join("::"))} in ${describe(file.after, user)} may now mean something else`,
    item: qualifiedName(itemAt(source.outline, token)),
    at: placeOf(source, token),
    before: excerptAt(file.before, [oldUse.token]),
    after: excerptAt(source, source === file.after ? [token, use.token] : [token]),
  };
}

function locate(version: Version, cause: Definition | Import): Cause {
  const source = version.sourceOf("leaf" in cause ? cause.item.file : cause.file);
  return { source, token: source.tokens.indexAt("leaf" in cause ? cause.leaf.start : cause.symbol.nameStart) };
}

/** Includes the paths in the project's macros that the item uses, since those are looked up at the use. */
function byPath(
  version: Version,
  file: SourceFile,
  item: Item,
  written: readonly PathUse[],
  suspects: ReadonlySet<string>,
): Map<string, PathUse[]> {
  const uses = [...written];
  const expanded = new Set<Definition>();
  const paths = new Map<string, PathUse[]>();
  for (const use of uses) {
    if (suspects.has(ANY_NAME) || use.segments.some((segment) => suspects.has(segment))) {
      const key = `${use.role} ${use.segments.join("::")} ${String(use.isSpec)}`;
      // Without nested items the whole body is one scope.
      if (item.children.length > 0 || !paths.has(key)) append(paths, key, use);
    }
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
