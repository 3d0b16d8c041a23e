/** The part of an item that a reader must read: all of a definition, but only the contract of what Verus checks. */
import type { CodebaseFile } from "../../semantic/codebase.js";
import type { Expansion } from "../../semantic/macros/expansion.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { itemOf, sourceOf } from "../../semantic/sources.js";
import type { Item } from "../../syntax/outline/model.js";
import { printCode } from "../../syntax/print.js";
import type { Range, Span } from "../../syntax/tokens.js";
import type { TrustSite } from "../trust/model.js";
import type { Lines } from "./model.js";

export interface StatedText {
  readonly place: Lines;
  /** Where a macro makes the item, the lines of its template. */
  readonly template: Lines | undefined;
  readonly source: string;
  readonly normalText: string;
}

/** A trait's members are definitions of their own. */
function statedSpan({ kind, mode, first, body, last }: Item): Span {
  const isHeaderOnly = kind === "trait" || kind === "impl" || kind === "mod" || (kind === "fn" && mode !== "spec");
  return { first, last: isHeaderOnly && body >= 0 ? body - 1 : last };
}

function linesOf(file: CodebaseFile, { start, end }: Range): Lines {
  const { lines } = sourceOf(file);
  return { path: file.path, line: lines.lineOf(start), endLine: lines.lineOf(Math.max(start, end - 1)) };
}

/** `definition` is one of the expanded codebase. */
export function statedTextOf(expansion: Expansion, definition: Definition): StatedText {
  const written = expansion.writtenDefinitionOf(definition);
  const isMade = !written || written.symbol.inMacro;
  const shown = isMade ? definition : written;
  const { file, symbol } = shown;
  const item = itemOf(shown);
  const text = sourceOf(file);
  const range = item ? text.rangeOf(statedSpan(item)) : symbol;
  const fromName = { start: symbol.nameStart, end: range.end };
  const source = withoutIndentation(file.text, range);
  // The expanded text also shows a change to a macro that the definition uses.
  const normalText = printed(definition) ?? source;
  if (!isMade) return { place: linesOf(file, fromName), template: undefined, source, normalText };
  const home = expansion.written.file(file.path) ?? file;
  const place = linesOf(home, expansion.placeOf(file.path, fromName));
  if (!expansion.isExpanded(file.path)) return { place, template: undefined, source, normalText };
  return { place, template: templateOf(expansion, file.path, range), source: normalText, normalText };
}

function printed(definition: Definition): string | undefined {
  const item = itemOf(definition);
  return item?.node && printCode(sourceOf(definition.file), item.node, { ...statedSpan(item), first: item.head });
}

/** The item of the written text that holds a made item's last character. */
function templateOf(expansion: Expansion, path: string, { end }: Range): Lines | undefined {
  const origin = expansion.originOf(path, end - 1);
  const file = expansion.written.file(origin.path);
  const item = file && sourceOf(file).itemAt(origin.offset);
  return item && linesOf(file, sourceOf(file).rangeOf(statedSpan(item)));
}

/** The lines that spell a site's statement: its item's contract, or the site itself. */
export function linesOfSite(file: CodebaseFile | undefined, site: TrustSite): Lines {
  if (!file) return { path: site.path, line: site.line, endLine: site.line };
  const source = sourceOf(file);
  const item = site.statement.parts.some(({ role }) => role === "signature") ? source.itemAt(site.start) : undefined;
  if (!item || item.kind === "macro-call" || item.kind === "macro-rules") return linesOf(file, site);
  const last = item.body < 0 ? item.last : item.body - 1;
  return linesOf(file, source.rangeOf({ first: item.head, last }));
}

function withoutIndentation(text: string, { start, end }: Range): string {
  const [first = "", ...rest] = text.slice(start, end).split(/\r?\n/);
  const indentation = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
  return [first, ...rest.map((line) => (line.startsWith(indentation) ? line.slice(indentation.length) : line))].join(
    "\n",
  );
}
