/** Joins the sites as they are written with their copies in the expanded code. */
import { append } from "../../common/append.js";
import { countLeading } from "../../syntax/sorted.js";
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import type { Expansion } from "../../semantic/macros/expansion.js";
import { definitionsOf, type Definition } from "../../semantic/names/definitions.js";
import type { SiteRecord } from "../holes/records.js";
import type { Place } from "./edges.js";
import { sitesFact } from "./fact.js";

/** The item or file of the expanded codebase that holds a copy of a site, and the copy's place there. */
export interface SiteCopy extends Place {
  readonly owner: Definition | CodebaseFile;
}

export interface PlacedSite {
  /** With its place in the written text. */
  readonly site: SiteRecord;
  readonly path: string;
  /** The item or file whose own site it is. None where macros make any number of copies of it. */
  readonly owner: Definition | CodebaseFile | undefined;
  /** Without an owner, the macro's definition that holds it, or the item around the use whose argument it is. */
  readonly source: Definition | undefined;
  /** Without an owner, the copies that trust something. */
  readonly copies: readonly SiteCopy[];
  /** Wherever it stands in the expanded code. */
  readonly places: readonly SiteCopy[];
}

const NO_COPIES: readonly SiteCopy[] = [];

/** In the order of files and lines. */
export function placeSites(expansion: Expansion): PlacedSite[] {
  const { written, codebase } = expansion;
  const definitions = codebase.shared(definitionsOf);
  const copies = new Map<SiteRecord, SiteCopy[]>();
  const made = new Map<string, PlacedSite[]>();
  for (const file of codebase.files.filter(hasSites)) {
    const { path } = file;
    for (const copy of sitesIn(codebase, file)) {
      const item = definitions.in(file)[copy.itemIndex];
      const owner = macroAround(item) ?? item ?? file;
      const original = expansion.isExpanded(path) ? originalOf(expansion, path, copy, item) : copy;
      const place = { start: copy.start, end: copy.end, line: copy.line, owner };
      if (original && original.trusts === copy.trusts) {
        append(copies, original, place);
      } else if (copy.trusts) {
        // Only the use shows that this is a site, as where an argument names the attribute.
        const site = { ...copy, ...expansion.placeOf(path, copy) };
        append(made, path, { site, path, owner, source: undefined, copies: NO_COPIES, places: [place] });
      }
    }
  }
  return written.files.filter(hasSites).flatMap((file) => {
    const { path } = file;
    const placed = sitesIn(written, file).map((site): PlacedSite => {
      const item = written.shared(definitionsOf).in(file)[site.itemIndex];
      const macro = macroAround(item);
      const all = copies.get(site) ?? NO_COPIES;
      if (!macro && all.length === 1)
        return { site, path, owner: all[0]?.owner, source: undefined, copies: NO_COPIES, places: all };
      return {
        site,
        path,
        owner: undefined,
        source: macro ?? item,
        copies: site.trusts ? all : NO_COPIES,
        places: all,
      };
    });
    const more = made.get(path);
    return more ? [...placed, ...more].sort((a, b) => a.site.start - b.site.start) : placed;
  });
}

/** A use of a macro is left out, since the graph has the sites that it writes. */
function sitesIn(codebase: Codebase, file: CodebaseFile): SiteRecord[] {
  return codebase.fact(sitesFact, file).filter(({ kind }) => kind !== "macro-use");
}

function hasSites({ facts }: CodebaseFile): boolean {
  return sitesFact.name in facts;
}

/** The outermost macro definition that an item is, or lies in. */
function macroAround(item: Definition | undefined): Definition | undefined {
  let macro: Definition | undefined;
  for (let around = item; around; around = around.parent) if (around.symbol.kind === "macro-rules") macro = around;
  return macro;
}

function originalOf(expansion: Expansion, path: string, copy: SiteRecord, item?: Definition): SiteRecord | undefined {
  const { written } = expansion;
  const sitesAt = (offset: number): [CodebaseFile | undefined, number, readonly SiteRecord[]] => {
    const origin = expansion.originOf(path, offset);
    const file = written.file(origin.path);
    return [file, origin.offset, file && hasSites(file) ? written.fact(sitesFact, file) : []];
  };
  const firstFrom = (sites: readonly SiteRecord[], offset: number): SiteRecord | undefined =>
    sites[countLeading(sites, ({ start }) => start < offset)];
  const [, offset, sites] = sitesAt(copy.start);
  const same = firstFrom(sites, offset);
  if (same?.start === offset && same.kind !== "macro-use") return same;
  if (item?.symbol.nameStart !== copy.start) return undefined;
  // An axiom's site is its name, which an argument may supply. The item's last token is the template's own.
  const [file, end, others] = sitesAt(item.symbol.end - 1);
  const template = file && written.shared(definitionsOf).at(file, end);
  const named = template && firstFrom(others, template.symbol.nameStart);
  return named?.kind === copy.kind && named.itemIndex === template?.index ? named : undefined;
}
