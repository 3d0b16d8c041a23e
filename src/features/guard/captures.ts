/** Paths in unchanged contracts and code that a new item or import has taken over. */
import { append } from "../../common/append.js";
import type { Definition } from "../../semantic/names/definitions.js";
import type { Import } from "../../semantic/names/scope.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt, qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Version } from "../comparison/version.js";
import { quote } from "../holes/site.js";
import { placeOf, type Change, type Located } from "./change.js";
import type { Edit } from "./edit.js";
import { excerptOf, keptExcerptOf } from "./excerpts.js";
import { captureOf, meaningOf } from "./meaning.js";
import { itemsNaming, mentionsOf, type Mention, type PathUse } from "./mentions.js";
import { ANY_NAME, suspectNames } from "./suspects.js";
import { describe } from "./wording.js";

/** The new item or import that takes a name over. */
export interface Cause {
  readonly file: SourceFile;
  readonly token: number;
}

export function pathCaptures(edit: Edit): Change[] {
  const { before, after } = edit;
  const suspects = suspectNames(edit);
  const changes: Change[] = [];
  for (const file of suspects.size > 0 ? edit.survivors : []) {
    const names = suspects.get(after.realm(file.after));
    if (!names) continue;
    const macros = after.resolver.definitions.ofKind("macro-rules").map(({ symbol }) => symbol.name);
    const concerned = names.has(ANY_NAME) ? undefined : itemsNaming(file.after, [...names, ...macros]);
    for (const { old, now } of file.pairs) {
      if (edit.isIgnored(now) || concerned?.has(now) === false) continue;
      const current = byPath(edit, after, file.after, now, names);
      const earlier = current.size > 0 ? byPath(edit, before, file.before, old, names) : current;
      for (const [path, uses] of current) {
        const oldUses = earlier.get(path) ?? [];
        for (const [position, use] of uses.entries()) {
          const oldUse = oldUses[position] ?? oldUses[0];
          const cause =
            oldUse && captureOf(meaningOf(before, file.before, oldUse), meaningOf(after, file.after, use), use);
          if (!cause) continue;
          const place = cause === true ? { file: file.after, token: use.token } : locate(after, cause);
          const message = `${quote(use.segments.join("::"))} in ${describe(file.after, now)} may now mean something else`;
          changes.push(captureChange(place, { file: file.after, item: now }, use, message));
        }
      }
    }
  }
  return changes;
}

export function captureChange(cause: Cause, user: Located, { token, part }: Mention, message: string): Change {
  const owner = itemAt(cause.file.outline, cause.token);
  const isClaim = part === "claim" || (part === "signature" && user.item.kind === "fn");
  const isOwnName = cause.file === user.file && cause.token === token;
  return {
    kind: isClaim ? "spec-changed" : "exec-changed",
    message,
    help: isOwnName
      ? "restore the imports"
      : owner?.kind === "use"
        ? "restore this import"
        : "give the new item another name",
    item: qualifiedName(owner),
    subject: user,
    at: placeOf(cause.file, cause.token),
    before: keptExcerptOf(user.file, { first: token, last: token }),
    after: isOwnName ? undefined : excerptOf(cause.file, { first: cause.token, last: cause.token }),
  };
}

/** One change for each cause, which names a specification if it captures one. */
export function oncePerCause(captures: readonly Change[]): Change[] {
  const byCause = new Map<string, Change>();
  for (const change of captures) {
    const key = `${change.at.file.path}:${change.after ? change.at.start : change.message.split(" ")[0]}`;
    if (!byCause.has(key) || (byCause.get(key)?.kind !== "spec-changed" && change.kind === "spec-changed"))
      byCause.set(key, change);
  }
  return [...byCause.values()];
}

function locate(version: Version, cause: Definition | Import): Cause {
  const file = version.sourceOf("leaf" in cause ? cause.item.file : cause.file);
  return { file, token: file.tokens.indexAt("leaf" in cause ? cause.leaf.start : cause.symbol.nameStart) };
}

/** Includes the paths in the project's macros that the item uses, since those are looked up at the use. */
function byPath(
  edit: Edit,
  version: Version,
  file: SourceFile,
  item: Item,
  suspects: ReadonlySet<string>,
): Map<string, PathUse[]> {
  const uses = mentionsOf(edit, file, item).paths;
  const expanded = new Set<Definition>();
  const paths = new Map<string, PathUse[]>();
  for (const use of uses) {
    if (suspects.has(ANY_NAME) || use.segments.some((segment) => suspects.has(segment))) {
      const key = `${use.role} ${use.segments.join("::")} ${use.part}`;
      // Without nested items the whole body is one scope.
      if (item.children.length > 0 || !paths.has(key)) append(paths, key, use);
    }
    if (use.role !== "macro") continue;
    for (const definition of version.resolve(file, use.scope, use.segments, "macro").definitions) {
      const macro = expanded.has(definition) ? undefined : version.itemOf(definition);
      expanded.add(definition);
      if (!macro) continue;
      for (const { segments, role } of mentionsOf(edit, version.sourceOf(definition.file), macro).paths)
        uses.push({ ...use, segments, role });
    }
  }
  return paths;
}
