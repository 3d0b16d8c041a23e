/** What the HTML page needs from a file's tree, so that the file is not parsed again outside its worker. */
import type { Fact } from "../../semantic/codebase.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range } from "../../syntax/tokens.js";
import type { LineCounts } from "../counts/lines/classes.js";
import { classifyLines } from "../counts/lines/classify.js";
import { standsOnItem } from "../guard/holes.js";
import { headerOf } from "../guard/wording.js";
import { findSites } from "../holes/find.js";
import type { Site } from "../holes/site.js";

export type LineRange = readonly [first: number, last: number];

export interface PageFacts {
  readonly lines: LineCounts;
  /** By the offset of each site, the lines of source that show it, in order. */
  readonly siteLines: Map<number, readonly LineRange[]>;
}

/** How many lines are shown on each side of a site within a body. */
const CONTEXT = 3;

/** A trusted function is shown whole, since its body is the code that is not checked. */
function linesOfSite(file: SourceFile, site: Site): LineRange[] {
  const linesOf = ({ start, end }: Range): LineRange => [file.lines.lineOf(start), file.lines.lineOf(end - 1)];
  const { item } = site;
  const [first, last] = linesOf(site);
  if (!item) return [[first, last]];
  const [itemFirst, itemLast] = linesOf(file.rangeOf(item));
  const [, headerLast] = linesOf(file.rangeOf(headerOf(item)));
  const whole: LineRange = [Math.min(first, itemFirst), Math.max(last, itemLast)];
  const isOnItem = standsOnItem(site);
  if (isOnItem && item.kind !== "mod") return [whole];
  const margin = isOnItem ? 0 : CONTEXT;
  const [from, to] = [Math.max(first - margin, whole[0]), Math.min(last + margin, whole[1])];
  return from > headerLast + 2
    ? [
        [whole[0], headerLast],
        [from, to],
      ]
    : [[whole[0], Math.max(to, headerLast)]];
}

function collect(file: SourceFile): PageFacts {
  const siteLines = new Map(file.shared(findSites).map((site) => [site.start, linesOfSite(file, site)]));
  return { lines: classifyLines(file).counts, siteLines };
}

export const pageFact: Fact<PageFacts> = { name: "page", collect };
