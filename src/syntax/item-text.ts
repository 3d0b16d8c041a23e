/** The text that belongs to an item, for fixes that move it, remove it or put something before it. */
import type { Item } from "./outline/model.js";
import { itemAt } from "./outline/navigate.js";
import { readWaivers } from "./waivers.js";
import { countLeading } from "./sorted.js";
import type { SourceFile } from "./source-file.js";
import type { Range, Span } from "./tokens.js";

export type CommentKind = "plain" | "outer-doc" | "inner-doc" | "shebang";

export function commentKind(text: string, { start, end }: Range): CommentKind {
  if (text[start] === "#") return "shebang";
  const third = start + 2 < end ? text[start + 2] : "";
  if (third === "!") return "inner-doc";
  // `///` and `/**`, but not `////`, `/***` or `/**/`.
  const fourth = start + 3 < end ? text[start + 3] : "";
  return third === text[start + 1] && fourth !== third && fourth !== "/" ? "outer-doc" : "plain";
}

type Commented = Pick<SourceFile, "comments">;

function countCommentsBefore({ comments }: Commented, offset: number): number {
  return countLeading(comments, ({ start }) => start < offset);
}

export function commentsWithin(file: Commented, { start, end }: Range): Range[] {
  return file.comments.slice(countCommentsBefore(file, start), countCommentsBefore(file, end));
}

export function hasCommentWithin(file: Commented, { start, end }: Range): boolean {
  return countCommentsBefore(file, start) < countCommentsBefore(file, end);
}

/** The item whose body starts with this comment. */
export function itemOpenedBy({ tokens, outline }: SourceFile, comment: Range): Item | undefined {
  const previous = tokens.indexAt(comment.end) - 1;
  const item = itemAt(outline, previous);
  return item?.body === previous && tokens.tag(previous) === "{" ? item : undefined;
}

/** Whether the comment is inside an item. One among a top-level item's attributes is not. */
export function isInsideItem({ tokens, outline }: SourceFile, comment: Range): boolean {
  const next = tokens.indexAt(comment.end);
  const item = itemAt(outline, next);
  return item !== undefined && (item.parent !== undefined || next > item.head);
}

/** Whether a line that starts at this offset continues a string literal. */
export function continuesLiteral({ tokens }: SourceFile, lineStart: number): boolean {
  return tokens.start(tokens.indexAt(lineStart)) < lineStart;
}

export function lineEndOf(text: string): string {
  return text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
}

/** The start of the line, if only white space comes before the offset on it. */
export function ownLineStart(text: string, offset: number): number | undefined {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return start === 0 || text[start - 1] === "\n" ? start : undefined;
}

export function indentAt(text: string, offset: number): string {
  return text.slice(ownLineStart(text, offset) ?? offset, offset);
}

/** Use through `file.shared(waiverStarts)`. */
export function waiverStarts(file: SourceFile): Set<number> {
  return new Set(file.shared(readWaivers).map(({ comment }) => comment.start));
}

/** The comments before a token that belong to it: its docs and waivers, and any with no blank line below them. */
export function leadingComments(file: SourceFile, token: number): Range[] {
  const { text, tokens, lines } = file;
  const before = commentsWithin(tokens, { start: tokens.end(token - 1), end: tokens.start(token) });
  const previousLine = token === 0 ? 0 : lines.lineOf(tokens.end(token - 1));
  const floor = 1 + before.findLastIndex((comment) => ["inner-doc", "shebang"].includes(commentKind(text, comment)));
  let first = before.length;
  for (let index = before.length - 1; index >= floor; index--) {
    const comment = before[index] as Range;
    const nextLine = lines.lineOf(before[first]?.start ?? tokens.start(token));
    const isBound = commentKind(text, comment) === "outer-doc" || file.shared(waiverStarts).has(comment.start);
    const touches = first === index + 1 && nextLine - lines.lineOf(comment.end) <= 1;
    const trailsOtherCode = lines.lineOf(comment.start) === previousLine && commentKind(text, comment) === "plain";
    if ((isBound || touches) && !trailsOtherCode) first = index;
  }
  return before.slice(first);
}

export function startWithComments(file: SourceFile, { first }: Span): number {
  return leadingComments(file, first)[0]?.start ?? file.tokens.start(first);
}

export interface Surroundings {
  /** The end of the code before it, or 0. */
  readonly previousEnd: number;
  /** As `leadingComments` gives them. */
  readonly leading: readonly Range[];
  readonly inner: readonly Range[];
  /** After it on its last line. */
  readonly trailing: readonly Range[];
}

/** The comments that belong to an item. */
export function surroundingsOf(file: SourceFile, { first, last }: Span): Surroundings {
  const { text, tokens } = file;
  const [previousEnd, nextStart] = [tokens.end(first - 1), tokens.start(last + 1)];
  if (!hasCommentWithin(file, { start: previousEnd, end: nextStart }))
    return { previousEnd, leading: [], inner: [], trailing: [] };
  const { start, end } = tokens.range(first, last);
  const after = commentsWithin(file, { start: end, end: nextStart });
  const isOwn = (comment: Range): boolean =>
    file.lines.lineOf(comment.start) === file.lines.lineOf(end) && commentKind(text, comment) !== "outer-doc";
  const others = after.findIndex((comment) => !isOwn(comment));
  return {
    previousEnd,
    leading: leadingComments(file, first),
    inner: commentsWithin(file, { start, end }),
    trailing: others < 0 ? after : after.slice(0, others),
  };
}

/** An item without its outer attributes. */
export function rangeWithoutAttributes({ tokens }: SourceFile, { head, last }: Item): Range {
  return tokens.range(head, last);
}

/** The start of the first line of an item and its comments. None if other code comes first on that line. */
export function itemLineStart(file: SourceFile, item: Span): number | undefined {
  return ownLineStart(file.text, startWithComments(file, item));
}

/** The whole lines of an item and its comments, with the last line end. None if other code shares one of them. */
export function itemLines(file: SourceFile, { first, last }: Span): Range | undefined {
  const { text, tokens, lines } = file;
  const start = itemLineStart(file, { first, last });
  const end = lines.start(lines.lineOf(tokens.end(last)) + 1);
  if (start === undefined || (last + 1 < tokens.count && tokens.start(last + 1) < end)) return undefined;
  const trailing = commentsWithin(tokens, { start: tokens.end(last), end });
  const isOwn = (comment: Range): boolean => comment.end <= end && commentKind(text, comment) === "plain";
  return trailing.every(isOwn) ? { start, end } : undefined;
}

/** Whole lines with the blank line that their removal would leave doubled, or dangling before a `}`. */
export function withSpareBlankLine({ text, lines }: SourceFile, { start, end }: Range): Range {
  const [above, below] = [lines.lineOf(start) - 1, lines.lineOf(end)];
  if (end < text.length && lines.text(below).trim() === "") return { start, end: lines.start(below + 1) };
  const endsBlock = end === text.length || lines.text(below).trimStart().startsWith("}");
  return endsBlock && above > 0 && lines.text(above).trim() === ""
    ? { start: lines.start(above), end }
    : { start, end };
}

/** Where to put something that must come before every item: below the file's header and inner attributes. */
export function startOfItems(file: SourceFile): number {
  const { outline } = file;
  let first = 0;
  for (const attribute of outline.attributes) if (attribute.first === first) first = attribute.last + 1;
  return startBelowHeader(file, { first, last: first });
}

/** The start of an item and its comments, without any that are the file's header. */
export function startBelowHeader(file: SourceFile, { first }: Span): number {
  const comments = leadingComments(file, first);
  const isOwn = (comment: Range): boolean =>
    commentKind(file.text, comment) === "outer-doc" || file.shared(waiverStarts).has(comment.start);
  // Plain comments that open the file are its header, even with no blank line below them.
  const own = comments[0]?.start === 0 ? comments.find(isOwn) : comments[0];
  return own?.start ?? file.tokens.start(first);
}
