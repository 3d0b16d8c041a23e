/** What the HTML report needs from a file's text, so that the text itself can stay in the worker. */
import type { SourceFile } from "../../syntax/source-file.js";
import type { Fact } from "../../semantic/codebase.js";
import { excerptOf, type Excerpt } from "../guard/excerpts.js";
import { spanOfSite, standsOnItem } from "../guard/holes.js";
import { headerOf } from "../guard/wording.js";
import type { LineCounts } from "../counts/lines/classes.js";
import { classifyLines } from "../counts/lines/classify.js";
import { findSites } from "../holes/find.js";

export interface Audit {
  readonly lines: LineCounts;
  /** By the offset of each site. One that stands for a proof shows the item's contract, which is what is trusted. */
  readonly excerpts: Map<number, Excerpt | undefined>;
}

function collect(file: SourceFile): Audit {
  const excerpts = new Map<number, Excerpt | undefined>();
  for (const site of file.shared(findSites)) {
    const coversItem = standsOnItem(site) || site.kind === "admit" || site.kind === "assume-false";
    const header = site.item && coversItem ? [headerOf(site.item)] : [];
    excerpts.set(site.start, excerptOf(file, spanOfSite(file, site), ...header));
  }
  return { lines: classifyLines(file).counts, excerpts };
}

export const auditFact: Fact<Audit> = { name: "audit", collect };
