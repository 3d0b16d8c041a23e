/** What a worker learns about functions that may say the same thing as a namesake. */
import {
  commentsWithin,
  isModuleLevel,
  itemLines,
  leadingComments,
  ownLineStart,
  readBindings,
  readPath,
  skipAngles,
  splitAtCommas,
  tagSet,
  withSpareBlankLine,
  type Fact,
  type Item,
  type Range,
  type SourceFile,
  type Span,
  type Tokens,
} from "../../../../src/rule-api.js";

/** A body that is only a call of something with the function's own name. */
export interface Forward {
  /** What stands before the name: the trait of `<T as Trait>::f`. None for a method call on the first parameter. */
  readonly owner: readonly string[] | undefined;
  /** Whether its arguments are just the parameters, in order. */
  readonly isExact: boolean;
}

/** Known only where no comment, attribute or contract would be lost with the function's header. */
export interface Layout {
  /** The whole lines of the comments above it; empty where its own lines start. */
  readonly comments: Range;
  /** From its name to its end. */
  readonly tail: Range;
  readonly hasInnerComments: boolean;
  /** What to delete in taking it away: with its impl, if that holds nothing else. None if an attribute matters. */
  readonly removal: Range | undefined;
}

export interface FunctionText {
  /** The body's tokens, with parameters named by position. */
  readonly code: string;
  readonly forward: Forward | undefined;
  readonly layout: Layout | undefined;
}

export interface Restatements {
  /** By symbol index: the functions that forward, or have a namesake of another sort in the file. */
  readonly functions: ReadonlyMap<number, FunctionText>;
  /** The start of a line where each module can take an import, by the module's symbol index or -1. */
  readonly importLines: ReadonlyMap<number, number>;
}

const AS = tagSet("as");
const BORROWS = tagSet("&", "*", "mut");
const DISPENSABLE_ATTRIBUTES = new Set(["inline", "must_use"]);

export const restatementsFact: Fact<Restatements> = { name: "restatements", collect };

function sortOf({ parent }: Item): string {
  return parent?.kind !== "impl" ? "free" : parent.target ? "trait" : "inherent";
}

function collect(file: SourceFile): Restatements {
  const candidates = file.outline.items.filter(
    (item) => item.kind === "fn" && item.body >= 0 && !item.inMacro && (isModuleLevel(item) || sortOf(item) !== "free"),
  );
  const sorts = new Map<string, string>();
  for (const item of candidates) {
    sorts.set(item.name, (sorts.get(item.name) ?? sortOf(item)) === sortOf(item) ? sortOf(item) : "several");
  }
  const functions = new Map<number, FunctionText>();
  for (const item of candidates) {
    const forward = forwardOf(file.tokens, item);
    if (!forward && sorts.get(item.name) !== "several") continue;
    functions.set(item.index, { code: codeOf(file.tokens, item), forward, layout: layoutOf(file, item) });
  }
  return { functions, importLines: importLinesOf(file) };
}

function parameterNames(tokens: Tokens, { params }: Item): string[] {
  return readBindings(tokens, params).map(({ pattern, isSelf }) => (isSelf ? "self" : tokens.text(pattern.last)));
}

function codeOf(tokens: Tokens, item: Item): string {
  const parameters = parameterNames(tokens, item);
  const words: string[] = [];
  for (let index = item.body + 1; index < item.last; index++) {
    const isMember = tokens.tag(index - 1) === "." || tokens.tag(index - 1) === "::" || tokens.tag(index + 1) === "::";
    const position = tokens.isWord(index) && !isMember ? parameters.indexOf(tokens.text(index)) : -1;
    words.push(position < 0 ? tokens.text(index) : `$${position}`);
  }
  return words.join(" ");
}

function forwardOf(tokens: Tokens, item: Item): Forward | undefined {
  const first = tokens.tag(item.body + 1) === "return" ? item.body + 2 : item.body + 1;
  const closer = tokens.tag(item.last - 1) === ";" ? item.last - 2 : item.last - 1;
  const opener = tokens.partner(closer);
  if (tokens.tag(closer) !== ")" || opener <= first) return undefined;
  const isMethod = tokens.tag(first + 1) === ".";
  const isQualified = tokens.tag(first) === "<";
  const nameStart = isMethod ? first + 2 : isQualified ? skipAngles(tokens, first) + 1 : first;
  const { segments, end } = readPath(tokens, nameStart, "expression");
  if (end !== opener || segments.pop() !== item.name) return undefined;

  const parameters = parameterNames(tokens, item);
  if (isMethod && !tokens.is(first, parameters.shift() ?? "")) return undefined;
  const passed = splitAtCommas(tokens, tokens.inside(opener), "expressions").map((each) => borrowed(tokens, each));
  const isExact = passed.join() === parameters.join() && tokens.tag(opener - 1) !== ">";
  if (!isQualified) return { owner: isMethod ? undefined : segments, isExact };
  const as = tokens.findOuter(AS, first, nameStart);
  return { owner: readPath(tokens, as < nameStart ? as + 1 : first + 1, "type").segments, isExact };
}

/** An argument without its `&`, `&mut` or `*`. */
function borrowed(tokens: Tokens, { first, last }: Span): string {
  while (first < last && tokens.isIn(first, BORROWS)) first++;
  return tokens.canonical({ first, last });
}

function layoutOf(file: SourceFile, item: Item): Layout | undefined {
  const { tokens, lines } = file;
  const own = itemLines(file, item);
  if (!own || item.clauses.length > 0 || item.mode !== "exec") return undefined;
  const tail = tokens.range(item.nameToken, item.last);
  const [all, inner] = [commentsWithin(tokens, own).length, commentsWithin(tokens, tail).length];
  if (all !== inner + leadingComments(file, item.first).length) return undefined;
  const isOnlyMember = item.parent?.kind === "impl" && item.parent.children.length === 1 && !item.wrapper;
  const around = item.parent && isOnlyMember ? itemLines(file, item.parent) : undefined;
  const removed = around && commentsWithin(tokens, around).length === all ? around : own;
  const isPlain = item.attributes.every(({ metas }) => metas.every(({ name }) => DISPENSABLE_ATTRIBUTES.has(name)));
  return {
    comments: { start: own.start, end: lines.start(lines.lineOf(tokens.start(item.first))) },
    tail,
    hasInnerComments: inner > 0,
    removal: isPlain ? withSpareBlankLine(file, removed) : undefined,
  };
}

function importLinesOf(file: SourceFile): Map<number, number> {
  const { text, tokens, outline } = file;
  const starts = new Map<number, number>();
  for (const item of outline.items) {
    const module = item.parent?.index ?? -1;
    if (starts.has(module) || !isModuleLevel(item)) continue;
    let { first } = item;
    for (let wrapper = item.wrapper; wrapper; wrapper = wrapper.outer) first = wrapper.first;
    const start = ownLineStart(text, leadingComments(file, first)[0]?.start ?? tokens.start(first));
    if (start !== undefined) starts.set(module, start);
  }
  return starts;
}
