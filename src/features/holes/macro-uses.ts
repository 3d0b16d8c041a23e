/** The sites that uses of the project's own macros write. */
import { append } from "../../common/append.js";
import type { Range } from "../../syntax/tokens.js";
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import { singleUsesOf } from "../../semantic/macros/single-uses.js";
import { macrosFact } from "../../semantic/macros/uses.js";
import { definitionsOf } from "../../semantic/names/definitions.js";
import { siteRecords, type SiteRecord } from "./records.js";

/** Its range is the macro's name. */
export interface SiteWritingUse extends Range {
  readonly file: CodebaseFile;
  readonly name: string;
  /** Those that trust something, with the arguments filled into their statements. Their positions mean nothing. */
  readonly sites: readonly SiteRecord[];
}

/**
 * The files need their texts, symbols and `macrosFact`, and `sitesIn` gives their written sites. Only the uses of macros
 * that lead to a site are expanded, so most codebases cost one pass over their definitions.
 */
export function siteWritingUses(
  codebase: Codebase,
  sitesIn: (file: CodebaseFile) => readonly SiteRecord[],
): SiteWritingUse[] {
  const suspects = macrosLeadingToSites(codebase, sitesIn);
  if (suspects.size === 0) return [];
  return codebase.files.flatMap((file) => {
    const uses = macrosFact.name in file.facts ? codebase.fact(macrosFact, file).uses : [];
    return uses.flatMap(({ path, start }) => {
      const name = path.at(-1) ?? "";
      const expansion = suspects.has(name) ? codebase.shared(singleUsesOf).expansionOf(file, start) : undefined;
      if (!expansion) return [];
      // A site in an argument is listed where it is written, and so is a use in an argument.
      const sites = siteRecords(expansion).filter((site) => {
        const keyword = expansion.outline.items[site.itemIndex]?.keyword ?? -1;
        const offset = site.kind === "axiom" ? expansion.tokens.start(keyword) : site.start;
        const isOwn = expansion.passage.applicationAt(offset) !== undefined;
        return site.trusts && isOwn && expansion.passage.placeOf({ start: offset, end: offset }).start === start;
      });
      return sites.length > 0 ? [{ file, name, start, end: start + name.length, sites }] : [];
    });
  });
}

/** The names, and the aliases, of the macros that hold a site or name one that does. */
function macrosLeadingToSites(codebase: Codebase, sitesIn: (file: CodebaseFile) => readonly SiteRecord[]): Set<string> {
  const definitions = codebase.shared(definitionsOf);
  const macros = definitions.ofKind("macro-rules");
  const names = new Set<string>();
  for (const file of new Set(macros.map((macro) => macro.file))) {
    for (const { itemIndex } of sitesIn(file)) {
      for (let around = definitions.in(file)[itemIndex]; around; around = around.parent)
        if (around.symbol.kind === "macro-rules") names.add(around.symbol.name);
    }
  }
  if (names.size === 0) return names;
  const namedBy = new Map<string, string[]>();
  for (const { symbol } of macros) for (const word of symbol.mentions ?? []) append(namedBy, word, symbol.name);
  for (const { symbol } of definitions.ofKind("use"))
    for (const { path, alias } of symbol.leaves ?? []) if (alias) append(namedBy, path.at(-1) ?? "", alias);
  // A set's iterator also visits what is added on the way.
  for (const name of names) for (const user of namedBy.get(name) ?? []) names.add(user);
  return names;
}
