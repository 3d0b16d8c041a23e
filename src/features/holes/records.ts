/** Trust sites as plain data that can leave a worker. */
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range } from "../../syntax/tokens.js";
import { WaiverIndex, readWaivers } from "../../syntax/waivers.js";
import { findSites } from "./find.js";
import type { SiteKind, Trust } from "./site.js";
import { statementOf, type Statement } from "./statement.js";

export interface SiteRecord extends Trust, Range {
  /** Whether its weight is other than `none`. */
  readonly trusts: boolean;
  readonly statement: Statement;
  readonly line: number;
  readonly column: number;
  /** The enclosing item's path within the file; empty at file level. */
  readonly item: string;
  /** Its index among the file's items, or -1. */
  readonly itemIndex: number;
  /** The reason of the waiver that covers it. */
  readonly waiver: string | undefined;
}

/** The names by which a waiver covers a site of this kind. */
export function waiverNamesOf(kind: SiteKind): string[] {
  return [kind, "holes", "verus-proof-holes", "all"];
}

export function siteRecords(file: SourceFile): SiteRecord[] {
  const sites = file.shared(findSites);
  if (sites.length === 0) return [];
  const waivers = new WaiverIndex(file.dialect.ignoresWaivers ? [] : file.shared(readWaivers));
  return sites.map((site) => {
    const { kind, message, weight, trusts, isGrave, severity, start, end, item } = site;
    const { line, column } = file.lines.position(start);
    const waiver = waivers.find(start, waiverNamesOf(kind), true)?.reason;
    return {
      kind,
      message,
      weight,
      trusts,
      statement: statementOf(file, site),
      isGrave,
      severity,
      start,
      end,
      line,
      column,
      item: qualifiedName(item),
      itemIndex: item?.index ?? -1,
      waiver,
    };
  });
}
