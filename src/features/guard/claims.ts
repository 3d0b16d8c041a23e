/**
 * Exec changes may be allowed because Verus checks the code again. That fails for what a claim names, such as a constant,
 * and for what a trusted body uses. This follows each changed item to its users, through those that only pass it on.
 */
import { inheritsContract, isAssumed } from "../../semantic/contracts.js";
import type { Definition } from "../../semantic/names/definitions.js";
import type { Item, ItemKind } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { partsOf } from "../comparison/parts.js";
import type { Change, Located } from "./change.js";
import type { Edit } from "./edit.js";
import { itemsNaming, mentionsOf, type Mention } from "./mentions.js";
import { importsOf } from "./suspects.js";
import { describe } from "./wording.js";

const DEFINITIONS = new Set<ItemKind>(["const", "static", "type", "struct", "enum", "union", "macro-rules"]);

/** Whether a specification that names the item sees what it is made of. */
function isTransparent({ kind, modifiers }: Item): boolean {
  return DEFINITIONS.has(kind) || (kind === "fn" && modifiers.includes("const"));
}

function isUnverifiedCode({ kind, verified }: Item): boolean {
  return kind === "fn" && !verified;
}

export function claimsBehind(edit: Edit, changes: readonly Change[]): Change[] {
  const subjects = new Map(
    changes.flatMap((change) =>
      change.kind === "exec-changed" && change.subject ? [[change.subject.item, change] as const] : [],
    ),
  );
  const hasClaims = (): boolean =>
    edit.after.files.some(({ outline }) => outline.items.some(({ verified }) => verified));
  if (subjects.size === 0 || !hasClaims()) return [];
  return [...subjects.values()].flatMap(({ subject, ...change }): Change[] => {
    if (!subject || (edit.isNew(subject.item) && !inheritsContract(subject.item))) return [];
    const name = describe(subject.file, subject.item);
    const derived = (kind: Change["kind"], message: string): Change[] => [
      { ...change, kind, detail: undefined, message },
    ];
    const claim = findUser(edit, subject, isTransparent, isClaim);
    if (claim)
      return derived("spec-changed", `${name} changed, and with it what ${describe(claim.file, claim.item)} states`);
    const isCaptured = isAssumed(subject.item) && edit.extentOf(subject.item) !== "code";
    const passesOn = (item: Item): boolean => isUnverifiedCode(item) || (isTransparent(item) && item.kind !== "fn");
    const trusted = isCaptured ? subject : findUser(edit, subject, passesOn, isTrustedCode);
    return trusted
      ? derived(
          "hole-added",
          `${name} changed, and with it the code that is trusted for ${describe(trusted.file, trusted.item)}`,
        )
      : [];
  });
}

function isClaim({ file, item }: Located, { part }: Mention): boolean {
  if (part !== "signature") return part === "claim";
  const statesSomething = partsOf(file, item).contract.length > 0 || item.children.some(({ mode }) => mode !== "exec");
  return item.verified && (statesSomething || (inheritsContract(item) && item.kind === "fn"));
}

function isTrustedCode({ item }: Located, { part }: Mention): boolean {
  return (
    item.mode === "exec" &&
    isAssumed(item) &&
    (item.kind === "fn" ? part === "code" : item.kind === "assume-specification")
  );
}

/** The nearest old item with a mention of the kind wanted. */
function findUser(
  edit: Edit,
  start: Located,
  passesOn: (item: Item) => boolean,
  isWanted: (user: Located, mention: Mention) => boolean,
): Located | undefined {
  const { after } = edit;
  const files = after.files.filter((file) => after.realm(file) === after.realm(start.file));
  const reached = new Map<Item, SourceFile>([[start.item, start.file]]);
  // A map's iterator also visits what is added on the way.
  for (const [used, home] of reached) {
    const target = passesOn(used) ? after.definitionOf(home, used) : undefined;
    const names = target ? withAliases(files, used.name) : [];
    for (const file of target ? files : []) {
      for (const item of itemsNaming(file, names)) {
        const mentions =
          !target || edit.isNew(item) || edit.isIgnored(item)
            ? []
            : mentionsOfTarget(edit, { file, item }, target, names);
        if (mentions.some((mention) => isWanted({ file, item }, mention))) return { file, item };
        if (mentions.length > 0 && !reached.has(item)) reached.set(item, file);
      }
    }
  }
  return undefined;
}

function withAliases(files: readonly SourceFile[], name: string): string[] {
  const leaves = files.flatMap((file) => file.shared(importsOf)).map(({ leaf }) => leaf);
  const names = new Set([name]);
  for (const known of names)
    for (const { path, alias } of leaves) if (alias !== undefined && path.at(-1) === known) names.add(alias);
  return [...names];
}

/** A member of an impl is told by its name, and so is a path in a macro, which is looked up where the macro is used. */
function mentionsOfTarget(
  edit: Edit,
  { file, item }: Located,
  target: Definition,
  names: readonly string[],
): Mention[] {
  const { paths, members } = mentionsOf(edit, file, item);
  const container = target.parent?.symbol.kind;
  if (container === "impl" || container === "trait") return members.filter(({ name }) => names.includes(name));
  return paths.filter(({ segments, scope, role }) => {
    if (
      !segments.some((segment) => names.includes(segment)) ||
      (role === "macro") !== (target.symbol.kind === "macro-rules")
    )
      return false;
    const namespaces = role === "macro" ? (["macro"] as const) : (["value", "type"] as const);
    const meanings = namespaces.map((namespace) => edit.after.resolve(file, scope, segments, namespace));
    const isUnknown = role !== "variable" && meanings.every(({ status }) => status === "unknown");
    return item.kind === "macro-rules" || isUnknown || meanings.some(({ definitions }) => definitions.includes(target));
  });
}
