/** The edits that merge one function into another. */
import {
  commentsWithin,
  indentAt,
  itemLines,
  itemOf,
  sourceOf,
  withSpareBlankLine,
  type Definition,
  type Edit,
  type Range,
} from "../../../src/rule-api.js";

interface Layout {
  /** The whole lines of the comments above the function. */
  readonly comments: Range;
  /** From its name to its end. */
  readonly tail: Range;
  readonly hasInnerComments: boolean;
  /** What to delete to remove it, with its impl if that holds nothing else. None if an attribute matters. */
  readonly removal: Range | undefined;
}

const DISPENSABLE_ATTRIBUTES = new Set(["inline", "must_use"]);

/** Deletes one function and gives its comments to another in its file; with `takesBody`, its parameters and body too. */
export function mergeInto(gone: Definition, kept: Definition, takesBody: boolean): Edit[] | undefined {
  const [from, to] = [layoutOf(gone), layoutOf(kept)];
  if (!from?.removal || !to || gone.file !== kept.file || (takesBody ? to : from).hasInnerComments) return undefined;
  const { text } = gone.file;
  const [oldIndent, newIndent] = [indentAt(text, gone.symbol.start), indentAt(text, kept.symbol.start)];
  const comments = text
    .slice(from.comments.start, from.comments.end)
    .replace(/^[ \t]*(?=\S)/gm, (indent) => newIndent + indent.slice(oldIndent.length));
  const { start } = to.comments;
  const isRepeated = text.slice(start, to.comments.end).includes(comments);
  return [
    { ...from.removal, text: "", discards: isRepeated && comments !== "" },
    ...(isRepeated ? [] : [{ start, end: start, text: comments }]),
    ...(takesBody ? [{ ...to.tail, text: text.slice(from.tail.start, from.tail.end) }] : []),
  ];
}

/** None if a comment or contract would be lost with the function's header. */
function layoutOf(definition: Definition): Layout | undefined {
  const [file, item] = [sourceOf(definition.file), itemOf(definition)];
  const own = item && itemLines(file, item);
  if (!item || !own || item.clauses.length > 0 || item.mode !== "exec") return undefined;
  const { start, nameStart, end } = definition.symbol;
  const tail = { start: nameStart, end };
  const [all, inner] = [commentsWithin(file, own).length, commentsWithin(file, tail).length];
  if (all !== inner + commentsWithin(file, { start: own.start, end: start }).length) return undefined;
  const isOnlyMember = item.parent?.kind === "impl" && item.parent.children.length === 1 && !item.wrapper;
  const around = item.parent && isOnlyMember ? itemLines(file, item.parent) : undefined;
  const removed = around && commentsWithin(file, around).length === all ? around : own;
  const isPlain = item.attributes.every(({ metas }) => metas.every(({ name }) => DISPENSABLE_ATTRIBUTES.has(name)));
  return {
    comments: { start: own.start, end: file.lines.start(file.lines.lineOf(start)) },
    tail,
    hasInnerComments: inner > 0,
    removal: isPlain ? withSpareBlankLine(file, removed) : undefined,
  };
}
