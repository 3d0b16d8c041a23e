/** The waiver comments that the old version lacks. */
import type { CodebaseFile } from "../../semantic/codebase.js";
import { sourceOf } from "../../semantic/sources.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { readWaivers } from "../../syntax/waivers.js";
import { Leftovers } from "./leftovers.js";
import type { Matching } from "./matching.js";
import type { NewWaiver } from "./model.js";

type Waiver = Omit<NewWaiver, "grows"> & { readonly coversItem: boolean };

/** `guardsTrust` tells whether a waiver's name covers a rule about trust. */
export function newWaivers(matching: Matching, guardsTrust: (name: string) => boolean): NewWaiver[] {
  const { before, after, renames } = matching;
  const oldTexts = new Map(before.written.files.map(({ path, text }) => [before.mount(path), text]));
  const olds = before.written.files.filter(({ path, text }) => after.written.file(before.mount(path))?.text !== text);
  const news = after.written.files.filter(({ path, text }) => after.isTarget(path) && oldTexts.get(path) !== text);
  const waivers = new Leftovers(olds.flatMap(waiversIn), news.flatMap(waiversIn), () => undefined);
  const keyOf = ({ rules, reason, coversFile, coversItem, path, item }: Waiver, isOld: boolean): string => {
    // An item takes its waivers along when it moves. A waiver with no reason does not cover a hole.
    const scope =
      coversFile || item === "" ? (isOld ? matching.newPathOf(path) : path) : item.split("::").slice(-2).join();
    return JSON.stringify([rules.toSorted(), reason === "", coversFile, coversItem, scope]);
  };
  const renamed = (waiver: Waiver, isOld: boolean): Waiver => ({
    ...waiver,
    item: (isOld ? renames.apply(waiver.item) : waiver.item).split("::").at(-1) ?? "",
  });
  waivers.pair(
    { keyOf: (waiver, isOld) => keyOf(waiver, isOld) + waiver.reason, ties: "in-order" },
    { keyOf, ties: "in-order" },
    { keyOf: (waiver, isOld) => keyOf(renamed(waiver, isOld), isOld), ties: "in-order" },
  );
  return waivers.news.map((waiver) => ({ ...waiver, grows: waiver.rules.some(guardsTrust) }));
}

function waiversIn(file: CodebaseFile): Waiver[] {
  const source = sourceOf(file);
  return source
    .shared(readWaivers)
    .filter(({ names }) => names.length > 0)
    .map(({ comment: { start, end }, covers, names, reason }) => {
      const coversFile = covers.start === 0 && covers.end === file.text.length;
      const owner = coversFile ? undefined : source.itemAt(covers.start);
      const coversItem = owner !== undefined && source.rangeOf(owner).end <= covers.end;
      const item = qualifiedName(owner);
      return {
        path: file.path,
        start,
        end,
        line: source.lines.lineOf(start),
        item,
        rules: names,
        reason,
        coversFile,
        coversItem,
      };
    });
}
