/** The Markdown of a file's doc comments, line by line. */
import { attributeBracket, attributesStart } from "../../syntax/attributes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range, Tokens } from "../../syntax/tokens.js";
import { commentKind } from "../../syntax/item-text.js";

/** Its range is that of its text in the file. */
export interface DocLine extends Range {
  readonly text: string;
}

/**
 * The docs of each item that has a wanted comment, without comment marks and common indentation. Docs that
 * `#[doc = …]` or a macro's `#[$meta]` adds to are left out: the attribute may open a fence or supply an import.
 */
export function docsOf({ text, tokens }: SourceFile, isWanted: (comment: string) => boolean): DocLine[][] {
  const byOwner = new Map<number, { first: number; comments: Range[] }>();
  for (const comment of tokens.comments) {
    const kind = commentKind(text, comment);
    if (kind !== "outer-doc" && kind !== "inner-doc") continue;
    const isOuter = kind === "outer-doc";
    const first = isOuter ? attributesStart(tokens, tokens.indexAt(comment.end)) : innerStart(tokens, comment);
    const owner = 2 * first + Number(isOuter);
    const docs = byOwner.get(owner);
    if (docs) docs.comments.push(comment);
    else byOwner.set(owner, { first, comments: [comment] });
  }
  return [...byOwner.values()]
    .filter(({ comments }) => comments.some(({ start, end }) => isWanted(text.slice(start, end))))
    .filter(({ first }) => !hasDocAttribute(tokens, first))
    .map(({ comments }) => unindented(comments.flatMap((comment) => linesOf(text, comment))));
}

/** The first token of the inner attributes around an inner doc comment. */
function innerStart(tokens: Tokens, comment: Range): number {
  let first = tokens.indexAt(comment.end);
  while (tokens.tag(first - 1) === "]" && tokens.tag(tokens.partner(first - 1) - 1) === "!")
    first = tokens.partner(first - 1) - 2;
  return first;
}

function hasDocAttribute(tokens: Tokens, first: number): boolean {
  for (let hash = first; attributeBracket(tokens, hash) >= 0;) {
    const end = tokens.next(attributeBracket(tokens, hash));
    for (; hash < end; hash++) {
      if (tokens.tag(hash) === "$" || (tokens.is(hash, "doc") && tokens.tag(hash + 1) === "=")) return true;
    }
  }
  return false;
}

function linesOf(source: string, comment: Range): DocLine[] {
  const isBlock = source[comment.start + 1] === "*";
  let start = comment.start + 3;
  const lines = source
    .slice(start, isBlock ? comment.end - 2 : comment.end)
    .split("\n")
    .map((raw) => {
      const text = raw.trimEnd();
      const line = { start, end: start + text.length, text };
      start += raw.length + 1;
      return line;
    });
  const hasStarMargin = lines.slice(1).every(({ text }) => /^\s*(?:\*|$)/.test(text));
  if (!hasStarMargin) return lines;
  return lines.map((line, index) => (index === 0 ? line : dropColumns(line, line.text.indexOf("*") + 1)));
}

export function indentOf({ text }: DocLine): number {
  return text.length - text.trimStart().length;
}

function dropColumns({ start, end, text }: DocLine, count: number): DocLine {
  return { start: Math.min(start + count, end), end, text: text.slice(count) };
}

function unindented(lines: readonly DocLine[]): DocLine[] {
  const margin = lines.reduce((least, line) => (line.text === "" ? least : Math.min(least, indentOf(line))), Infinity);
  return lines.map((line) => dropColumns(line, margin));
}
