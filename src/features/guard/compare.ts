/** Did an edit change more than proofs? See docs/guard.md. */
import { compareText } from "../../common/problem.js";
import type { Item } from "../../syntax/outline/model.js";
import type { FilePair } from "../comparison/pairing.js";
import { additions } from "./additions.js";
import type { Unmatched } from "./anchors.js";
import { lostAsserts } from "./asserts.js";
import { oncePerCause, pathCaptures } from "./captures.js";
import type { Change } from "./change.js";
import { claimsBehind } from "./claims.js";
import { closureChanges } from "./closures.js";
import { contractChanges, indirectContractWords } from "./contracts.js";
import { dependenceIn, type Dependence } from "./dependence.js";
import { newDisguises } from "./disguises.js";
import type { Edit } from "./edit.js";
import { coveredCode, newUses, type IsReported } from "./holed-uses.js";
import { newSites, newWaivers, relianceChange, type Reliance } from "./holes.js";
import { fileAttributeChanges, itemChanges, removals } from "./items.js";
import { methodCaptures } from "./methods.js";
import { newRedefinitions } from "./reserved.js";
import { unfinished } from "./tasks.js";

/** Sorted by place. */
export function changesIn(edit: Edit): Change[] {
  if (edit.edited.length + edit.tasks.length === 0) return [];
  const own = itemLevelChanges(edit);
  const captures = [...pathCaptures(edit), ...methodCaptures(edit)];
  return [...own, ...oncePerCause(captures), ...claimsBehind(edit, [...captures, ...own]), ...trustChanges(edit)].sort(
    (a, b) => compareText(a.at.file.path, b.at.file.path) || a.at.start - b.at.start || compareText(a.kind, b.kind),
  );
}

function newItems(edit: Edit, { after }: FilePair): Item[] {
  return after.outline.items.filter((item) => edit.isNew(item) && !edit.isIgnored(item));
}

function itemLevelChanges(edit: Edit): Change[] {
  const words = [indirectContractWords(edit.before), indirectContractWords(edit.after)] as const;
  return edit.edited.flatMap((file) => [
    ...fileAttributeChanges(file),
    ...file.pairs.flatMap((pair) => {
      const { now } = pair;
      if (edit.isIgnored(now)) return [];
      const isFixed = edit.isTask(now) || !edit.isInTask(now);
      const isEdited = edit.extentOf(now) !== "nothing";
      return [
        ...(isFixed ? [...itemChanges(edit, file, pair), ...contractChanges(file, pair, words)] : []),
        ...(isEdited ? closureChanges(edit, file, pair) : []),
        ...(isEdited && edit.terms.keepAsserts ? lostAsserts(edit, file, pair) : []),
      ];
    }),
    ...newItems(edit, file).flatMap((item) => closureChanges(edit, file, { old: item, now: item })),
    ...removals(edit, file),
    ...additions(edit, file.after, file.added),
    ...newRedefinitions(edit, file),
  ]);
}

function trustChanges(edit: Edit): Change[] {
  const dependence = dependenceIn(edit.after);
  const files = edit.edited.filter(({ after }) => after.tokens.count > 0);
  const sites = new Map(files.map((file) => [file, reportedSites(edit, dependence, file)]));
  const places = new Set<string>();
  for (const [{ after }, fresh] of sites) {
    for (const { anchor } of fresh)
      if (!anchor.detail) places.add(`${edit.after.fileOf(after).path}:${anchor.site?.start}`);
  }
  const isReported: IsReported = ({ path, start }) => places.has(`${path}:${start}`);
  const changes = [...sites].flatMap(([file, fresh]) => {
    const uses = dependence ? newUses(edit, dependence, file, isReported) : [];
    const used = new Set(uses.map(({ anchor }) => anchor.first));
    const reliances = [
      ...fresh.filter(({ anchor }) => !(anchor.detail && used.has(anchor.first))),
      ...newDisguises(edit, file).filter(({ owner }) => !edit.isIgnored(owner)),
      ...uses,
    ];
    const rewritten = file.pairs.map(({ now }) => now).filter((item) => edit.extentOf(item) === "code");
    const written = [...rewritten, ...newItems(edit, file)].filter(
      (item) => !edit.isIgnored(item) && !edit.isTask(item),
    );
    return [
      ...reliances.map((reliance) => relianceChange(file, reliance)),
      ...newWaivers(edit, file),
      ...written.flatMap((item) => coveredCode(edit, dependence, file.after, item, isReported)),
    ];
  });
  return [...edit.tasks.flatMap((task) => unfinished(edit, dependence, task, isReported)), ...changes];
}

function reportedSites(edit: Edit, dependence: Dependence | undefined, file: FilePair): Unmatched<Reliance>[] {
  return newSites(edit, file).filter(
    (site) => !edit.isIgnored(site.owner) && !(edit.hasTasks && isIdleWaiver(dependence, file, site)),
  );
}

/** A waiver of termination that no function under it needs. One on a module may reach into other files. */
function isIdleWaiver(
  dependence: Dependence | undefined,
  { after: file }: FilePair,
  { anchor, owner }: Unmatched<Reliance>,
): boolean {
  if (!dependence || anchor.site?.weight !== "termination") return false;
  const covered = file.outline.items.filter(
    ({ first, last }) => !owner || (first >= owner.first && last <= owner.last),
  );
  const mayNeed = (item: Item): boolean =>
    item.kind === "fn"
      ? item.verified && dependence.needsWaiver({ file, item })
      : item.kind === "macro-call" || (item.kind === "mod" && item.body < 0);
  return !covered.some(mayNeed);
}
