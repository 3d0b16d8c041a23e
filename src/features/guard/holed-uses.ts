/** New reliance on the holes that the old version has: new uses of what rests on one, and new code under one. */
import { append } from "../../common/append.js";
import type { Call } from "../../semantic/calls/call.js";
import { isAssumed } from "../../semantic/contracts.js";
import type { Definition } from "../../semantic/names/definitions.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { FilePair } from "../comparison/pairing.js";
import type { Version } from "../comparison/version.js";
import { quote } from "../holes/site.js";
import type { TrustSite } from "../trust/model.js";
import { isUncheckedImpl } from "./additions.js";
import { addressOf, unmatched, type Anchor, type Unmatched } from "./anchors.js";
import { placeOf, type Change } from "./change.js";
import { calleesOf, type Dependence } from "./dependence.js";
import type { Edit } from "./edit.js";
import { keptExcerptOf } from "./excerpts.js";
import { isUse, type Reliance } from "./holes.js";
import { surroundingsIn } from "./surroundings.js";
import { describe } from "./wording.js";

/** Whether a site of the new version is reported as new. */
export type IsReported = (site: TrustSite) => boolean;

export function describeSite(dependence: Dependence, { kind, path, line }: TrustSite): string {
  return `the ${quote(kind)} at ${dependence.sourceAt(path)?.path ?? path}:${line}`;
}

/** What an item names that rests on a site. Without a `definition`, only the trust graph shows it, as for an impl that a call picks or a lemma that a macro makes. */
interface Target {
  readonly name: string;
  readonly definition: Definition | undefined;
  readonly root: TrustSite;
  readonly isCertain: boolean;
}

export function newUses(
  edit: Edit,
  dependence: Dependence,
  { before, after }: FilePair,
  isReported: IsReported,
): Unmatched<Reliance>[] {
  const oldItems = new Map<string, Item[]>();
  for (const item of before.outline.items) append(oldItems, item.name, item);
  return after.outline.items.flatMap((item) => {
    const targets = edit.isIgnored(item) ? [] : targetsOf(edit, dependence, after, item);
    const uses = targets
      .filter(({ root }) => !isReported(root))
      .flatMap((target) => usesOf(edit, dependence, after, item, target));
    if (uses.length === 0) return [];
    const namesakes = (oldItems.get(item.name) ?? []).filter(
      (old) => addressOf(before, old) === addressOf(after, item),
    );
    const former = namesakes.flatMap((old) =>
      targets.flatMap((target) => anchorsOf(edit, edit.before, before, old, target)),
    );
    const fresh = unmatched(edit, [after, uses], [before, former]);
    // One call may have several targets.
    return [...new Map(fresh.map((use) => [use.anchor.first, use])).values()];
  });
}

function targetsOf(edit: Edit, dependence: Dependence, file: SourceFile, item: Item): Target[] {
  const own = edit.after.definitionOf(file, item);
  const nodes = dependence.nodesOf(own);
  const roots = dependence.rootsBeyondScopeOf(nodes[0]);
  // The graph charges an impl's hole to the code that picks the impl, so an edit of generic code counts without it.
  const isEditedProof = edit.extentOf(item) !== "nothing" && (item.verified || item.inMacro);
  if (item.kind === "fn" && !isEditedProof && !nodes.some((node) => roots.of(node))) return [];
  const target = (
    name: string,
    definition: Definition | undefined,
    node: number | undefined,
    isCertain: boolean,
  ): Target[] => {
    const root = node === undefined ? undefined : roots.of(node);
    return root && node !== undefined
      ? [{ name, definition, root, isCertain: isCertain && roots.isCertain(node) }]
      : [];
  };
  const targets = [...edit.after.callsIn(file, item)].flatMap(([name, all]) => {
    // Verus does not look at a trusted body, so nothing in it relies on anything.
    const calls = all.filter(({ inContract }) => inContract || !isAssumed(item));
    const callees = [...new Set(calls.flatMap(calleesOf))].filter((callee) => callee !== own);
    return callees.flatMap((callee) =>
      target(
        name,
        callee,
        dependence.holedNodeBehind(callee, roots),
        calls.some(({ certain }) => certain.includes(callee)),
      ),
    );
  });
  for (const { to, start, certain } of nodes.flatMap((node) => dependence.edgesFrom(node))) {
    const token = file.tokens.indexAt(start);
    const name = file.tokens.name(token);
    const isUnlisted = roots.of(to) && !targets.some((known) => known.name === name);
    if (isUnlisted && surroundingsIn(file, item).mentions.has(token))
      targets.push(...target(name, undefined, to, certain));
  }
  return targets;
}

function usesOf(edit: Edit, dependence: Dependence, file: SourceFile, item: Item, target: Target): Reliance[] {
  const { name, definition, root, isCertain } = target;
  const used = definition && edit.after.itemOf(definition);
  // What is left out of the comparison may have gained any hole.
  const isSupplied = !edit.isIgnored(used) && !edit.isIgnored(dependence.locate(root)?.item);
  // A task is judged by all that it rests on.
  if (isSupplied && edit.isInTask(item)) return [];
  const shown = quote(used ? qualifiedName(used) : name);
  const hole = `${describeSite(dependence, root)}${isSupplied ? ", which the old version already had" : ""}`;
  const text = {
    message: `${item.name === "" ? "this" : describe(file, item)} ${isCertain ? "now relies" : "may now rely"} on ${shown}, and so on ${hole}`,
    help: `do without ${shown}`,
    detail: isSupplied ? ("hole-used" as const) : undefined,
  };
  return anchorsOf(edit, edit.after, file, item, target).map((anchor) => ({ ...anchor, ...text }));
}

/** Each place where an item of either version may call the target. Calls of exec code are only counted. */
function anchorsOf(edit: Edit, version: Version, file: SourceFile, item: Item, { name, definition }: Target): Anchor[] {
  const { tokens } = file;
  const sort = definition ? `${name} ${edit.after.identity(definition)}` : name;
  const calls = definition ? (version.callsIn(file, item).get(name) ?? []) : [];
  const reaches = (call: Call): boolean =>
    calleesOf(call).some((callee) => `${name} ${version.identity(callee)}` === sort);
  const listed = calls.filter(reaches).map(({ start }) => tokens.indexAt(start));
  const { kind, mode } = definition?.symbol ?? {};
  // A definition says the same wherever it is named.
  if (mode === "spec") return listed.slice(0, 1).map((first) => ({ first, last: first, sort }));
  const isCode = mode === "exec" && kind !== "macro-rules" && kind !== "broadcast-group";
  if (isCode || (item.kind !== "fn" && item.kind !== "transition") || (definition && listed.length === 0))
    return listed.map((first) => ({ first, last: first, sort }));
  // Of equal calls in ghost code, the graph lists only the first.
  const { mentions } = surroundingsIn(file, item);
  const known = new Set(calls.map(({ start }) => tokens.indexAt(start)));
  const repeated = [...mentions.keys()].filter((token) => !known.has(token) && tokens.name(token) === name);
  // A lemma that rests on a hole may excuse any code, so in other code it is another use.
  const content = edit.extentOf(item) === "code" ? String(version === edit.after) : "";
  return [...listed, ...repeated].map((first) => {
    const node = mentions.get(first);
    return {
      first,
      last: node?.last ?? first,
      sort,
      content,
      isInCode: node !== undefined || item.kind === "transition",
    };
  });
}

/** For a new item, or one whose code changed. Verus does not check that code, or checks it under an assumption. */
export function coveredCode(
  edit: Edit,
  dependence: Dependence | undefined,
  file: SourceFile,
  item: Item,
  isReported: IsReported,
): Change[] {
  const sites =
    dependence?.nodesOf(edit.after.definitionOf(file, item)).flatMap((node) => dependence.sitesCovering(node)) ?? [];
  const site = sites.find((each) => !isReported(each) && !isUse(each));
  const isInUncheckedImpl = item.parent && !edit.isNew(item.parent) && isUncheckedImpl(edit, file, item.parent);
  const hole =
    dependence && site
      ? describeSite(dependence, site)
      : isInUncheckedImpl
        ? "an impl that is not verified"
        : undefined;
  if (hole === undefined || !["fn", "const", "static"].includes(item.kind)) return [];
  const name = describe(file, item);
  const token = site?.path === edit.after.fileOf(file).path ? file.tokens.indexAt(site.start) : item.nameToken;
  const isNew = edit.isNew(item);
  const message = isNew
    ? `the new ${name} stands under ${hole}`
    : site?.kind === "external-body"
      ? `the trusted body of ${name} was rewritten, and Verus does not check it against its contract`
      : `${hole} now covers other code in ${name}`;
  const help = `${isNew ? `move ${name} out of its reach` : `restore the code of ${name}`}, or close the hole`;
  const after = keptExcerptOf(file, ...[token, item.nameToken].map((first) => ({ first, last: first })));
  return [{ kind: "hole-added", message, help, item: qualifiedName(item), at: placeOf(file, item.nameToken), after }];
}
