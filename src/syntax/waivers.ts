/** Waiver comments, and the code that each covers. */
import { itemAt } from "./outline/navigate.js";
import { countLeading } from "./sorted.js";
import type { SourceFile } from "./source-file.js";
import { tagSet } from "./tags.js";
import type { Range, Tokens } from "./tokens.js";

export interface Waiver {
  readonly comment: Range;
  /** Findings that start in here are waived. */
  readonly covers: Range;
  /** Rule ids, aliases or groups, as written. Empty if the comment is malformed. */
  readonly names: readonly string[];
  /** Empty if none is given. */
  readonly reason: string;
  /** A project's own phrase rather than `proofsweep: allow(…)`. */
  readonly isPhrase: boolean;
}

const MARKER = /(?:\/\/!?|\/\*!?)[^\S\n]*proofsweep[^\S\n]*:/y;
const DIRECTIVE = /^\s*allow\s*\(([^()]*)\)\s*(?:--(.*))?$/s;

/** Sorted by the start of what they cover. Use through `file.shared(readWaivers)`. */
export function readWaivers(file: SourceFile): Waiver[] {
  const { text, tokens } = file;
  const phrases = file.dialect.waiverPhrases.map(lettersOf);
  const waivers: Waiver[] = [];
  for (const comment of tokens.comments) {
    MARKER.lastIndex = comment.start;
    if (MARKER.test(text)) {
      const { names, reason } = readDirective(text.slice(MARKER.lastIndex, contentEnd(text, comment)));
      const covers = text[comment.start + 2] === "!" ? { start: 0, end: text.length } : coverage(file, comment);
      waivers.push({ comment, covers, names, reason, isPhrase: false });
    } else if (phrases.length > 0 && !/[/!*]/.test(text.charAt(comment.start + 2))) {
      const reason = text.slice(comment.start + 2, contentEnd(text, comment)).trim();
      if (!phrases.some((phrase) => lettersOf(reason).startsWith(phrase))) continue;
      waivers.push({ comment, covers: phraseCoverage(file, comment), names: ["holes"], reason, isPhrase: true });
    }
  }
  return waivers.sort((a, b) => a.covers.start - b.covers.start);
}

export type Directive = Pick<Waiver, "names" | "reason">;

/** Reads what follows `proofsweep:` in a comment. */
export function readDirective(text: string): Directive {
  const [, list = "", reason = ""] = DIRECTIVE.exec(text) ?? [];
  const names = list.split(",").map((name) => name.trim());
  return { names: names.filter((name) => name !== ""), reason: reason.trim() };
}

function contentEnd(text: string, comment: Range): number {
  return text[comment.start + 1] === "*" ? comment.end - 2 : comment.end;
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function coverage({ tokens, lines, outline }: SourceFile, comment: Range): Range {
  const next = tokens.indexAt(comment.end);
  const line = lines.lineOf(comment.start);
  if (next > 0 && tokens.end(next - 1) > lines.start(line)) {
    // After the `);` that ends a long call, the comment is about that call.
    const closer = tokens.tag(next - 1) === ";" ? next - 2 : next - 1;
    const opener = tokens.tag(closer) === ")" ? tokens.partner(closer) : closer;
    return { start: lines.start(Math.min(line, lines.lineOf(tokens.end(Math.max(opener, 0))))), end: lines.end(line) };
  }
  if (next >= tokens.count || tokens.isCloser(next)) return { start: comment.start, end: comment.start };
  const item = itemAt(outline, next);
  return item && next <= item.keyword
    ? tokens.range(item.first, item.last)
    : tokens.range(next, statementEnd(tokens, next));
}

/** A phrase anywhere in an item's header also covers the attributes above it. */
function phraseCoverage(file: SourceFile, comment: Range): Range {
  const { tokens, outline } = file;
  const covers = coverage(file, comment);
  const previous = tokens.indexAt(comment.start) - 1;
  const item = itemAt(outline, previous);
  const inHeader = item && previous < item.last && (item.body < 0 || previous <= item.body);
  return inHeader ? { start: tokens.start(item.first), end: Math.max(covers.end, comment.end) } : covers;
}

const CONTINUATIONS = tagSet("else", ".", "?", ";", ",", "{", "=", "=>", "&&", "||", "==>");

function statementEnd(tokens: Tokens, first: number): number {
  for (let index = first; ; index = tokens.next(index)) {
    const tag = tokens.tag(index);
    if (tag === "<end>" || tokens.isCloser(index)) return index - 1;
    if (tag === ";") return index;
    // A comma ends a field or match arm, but not a list of binders, generics or clauses.
    if (tag === "," && endsListEntry(tokens, first, index)) return index;
    if (tag === "{" && !tokens.isIn(tokens.next(index), CONTINUATIONS)) return tokens.partner(index);
  }
}

const STATEMENT_KEYWORDS = tagSet("let", "while", "for", "loop", "if", "assert", "#");

function endsListEntry(tokens: Tokens, first: number, comma: number): boolean {
  const between = tokens.source.slice(tokens.end(comma), tokens.start(comma + 1));
  return between.includes("\n") && (tokens.tag(first) === "#" || !tokens.isIn(first, STATEMENT_KEYWORDS));
}

/** Answers which waivers cover an offset, in time that does not grow with those that do not. */
export class WaiverIndex {
  private readonly farthestEnd: number[] = [];

  constructor(private readonly waivers: readonly Waiver[]) {
    for (const { covers } of waivers) this.farthestEnd.push(Math.max(covers.end, this.farthestEnd.at(-1) ?? 0));
  }

  /** The innermost waiver that covers the offset and gives one of the names. */
  find(offset: number, names: readonly string[], needsReason: boolean): Waiver | undefined {
    const started = countLeading(this.waivers, ({ covers }) => covers.start <= offset);
    for (let index = started - 1; index >= 0 && (this.farthestEnd[index] ?? 0) > offset; index--) {
      const waiver = this.waivers[index];
      if (!waiver || waiver.covers.end <= offset || (needsReason && waiver.reason === "")) continue;
      if (waiver.names.some((name) => names.includes(name))) return waiver;
    }
    return undefined;
  }
}
