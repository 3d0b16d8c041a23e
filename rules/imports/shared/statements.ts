/** The `use` items of a file, with the comments that belong to each and the runs that they form. */
import {
  commentKind,
  commentsWithin,
  hasCommentWithin,
  type Attribute,
  type Fact,
  type Item,
  type Range,
  type SourceFile,
  type Span,
  type WrittenTree,
  writtenTree,
} from "../../../src/rule-api.js";
import { Layout } from "./layout.js";
import { spell } from "./tree.js";

export interface Comments {
  /** Directly above it. */
  readonly leading: readonly Range[];
  readonly inner: readonly Range[];
  /** After it on its last line. */
  readonly trailing: readonly Range[];
  readonly isDocumented: boolean;
}

/** Plain data, from the first attribute to the `;`. */
export interface Statement extends Range, Comments {
  readonly tree: WrittenTree;
  readonly visibility: string;
  /** False if an attribute may be a macro, or may mean something else on another import. */
  readonly hasPlainAttributes: boolean;
}

export interface Use {
  readonly item: Item;
  readonly statement: Statement;
}

const NONE: readonly Range[] = [];
const NO_COMMENTS: Comments = { leading: NONE, inner: NONE, trailing: NONE, isDocumented: false };

const LINT_LEVELS = ["allow", "warn", "deny", "forbid"];
const PLAIN_ATTRIBUTES = new Set([...LINT_LEVELS, "cfg", "doc", "deprecated", "stable", "unstable"]);

export function hasPlainAttributes(attributes: readonly Attribute[]): boolean {
  return attributes.every(({ metas }) =>
    metas.every(({ name }) => PLAIN_ATTRIBUTES.has(name) || /^(?:verifier|rustfmt|clippy)::/.test(name)),
  );
}

const hasGap = ({ path, alias, list }: WrittenTree): boolean =>
  list ? list.some(hasGap) : path.length === 0 || alias === "";

/** The parser recovers from errors, so a tree may be printed again only if it spells the whole statement. */
function isWellFormed(file: SourceFile, item: Item, tree: WrittenTree): boolean {
  const squeezed = (text: string): string => text.replaceAll(" ", "").replaceAll(",}", "}");
  return !hasGap(tree) && squeezed(file.canonical(item)).endsWith(squeezed(`use ${spell(tree)};`));
}

/** Those in a macro's definition or arguments are left out: the macro may expect them just so. Use through `file.shared`. */
export function usesOf(file: SourceFile): Use[] {
  const { tokens, outline } = file;
  const uses: Use[] = [];
  for (const item of outline.items) {
    const [node] = item.node?.kind === "use" && !item.inMacro ? item.node.trees : [];
    const tree = node && writtenTree(file, node);
    if (!tree || !isWellFormed(file, item, tree)) continue;
    const { leading, inner, trailing, isDocumented } = commentsOf(file, item);
    const statement: Statement = {
      start: tokens.start(item.first),
      end: tokens.end(item.last),
      leading,
      inner,
      trailing,
      isDocumented,
      tree,
      visibility: item.visibility,
      hasPlainAttributes: hasPlainAttributes(item.attributes),
    };
    uses.push({ item, statement });
  }
  return uses;
}

export function layoutOf({ text }: SourceFile): Layout {
  return new Layout(text);
}

export function isOuterDoc(text: string, comment: Range): boolean {
  return commentKind(text, comment) === "outer-doc";
}

/** An inner doc comment, a shebang, a directive for a test runner, or a licence. */
function isAboutFile(comment: string, isAtTop: boolean): boolean {
  return /^(?:\/[/*]!|#!|\/\/@)/.test(comment) || (isAtTop && /copyright|licen[cs]e|spdx|generated/i.test(comment));
}

export function commentsOf(file: SourceFile, { first, last }: Span): Comments {
  const { tokens, text } = file;
  if (!hasCommentWithin(tokens, { start: tokens.end(first - 1), end: tokens.start(last + 1) })) return NO_COMMENTS;
  const { lines } = file;
  const layout = file.shared(layoutOf);
  const { start, end } = tokens.range(first, last);

  const before = commentsWithin(tokens, { start: tokens.end(first - 1), end: start });
  const firstDoc = before.findIndex((comment) => isOuterDoc(text, comment));
  let from = firstDoc < 0 ? before.length : firstDoc;
  let block = from;
  for (let comment = before[block - 1]; comment; comment = before[--block - 1]) {
    const isAdjacent = layout.lineBreaks(comment.end, before[block]?.start ?? start) <= 1;
    if (!isAdjacent || (first > 0 && lines.lineOf(comment.start) === lines.lineOf(tokens.end(first - 1)))) break;
    if (/^\/[/*]!/.test(layout.slice(comment))) break;
  }
  if (!before.slice(block, from).some((comment) => isAboutFile(layout.slice(comment), first === 0))) from = block;

  const after = commentsWithin(tokens, { start: end, end: tokens.start(last + 1) });
  const others = after.findIndex((each) => lines.lineOf(each.start) > lines.lineOf(end) || isOuterDoc(text, each));
  const inner = commentsWithin(tokens, { start, end });
  return {
    leading: before.slice(from),
    inner,
    trailing: others < 0 ? after : after.slice(0, others),
    isDocumented: firstDoc >= 0 || inner.some((comment) => isOuterDoc(text, comment)),
  };
}

/** Where the statement ends, with its trailing comments. */
export function endOf(statement: Statement): number {
  return statement.trailing.at(-1)?.end ?? statement.end;
}

/** What rustfmt measures before the tree. */
export function leadOf({ visibility }: Pick<Statement, "visibility">): string {
  return visibility === "" ? "use " : `${visibility} use `;
}

/** Splits a list wherever an entry does not go with the one before it. */
export function stretches<Entry>(entries: readonly Entry[], follows: (a: Entry, b: Entry) => boolean): Entry[][] {
  const result: Entry[][] = [];
  for (const entry of entries) {
    const current = result.at(-1);
    if (current && follows(current.at(-1) as Entry, entry)) current.push(entry);
    else result.push([entry]);
  }
  return result;
}

/** No token stands between them, so neither does the edge of a scope or of `verus!`. */
export function areNeighbours(a: Use, b: Use): boolean {
  return a.item.last + 1 === b.item.first;
}

/** Imports on consecutive lines, which rustfmt sorts among themselves. Use through `file.shared`. */
export function paragraphsOf(file: SourceFile): Use[][] {
  const layout = file.shared(layoutOf);
  return stretches(
    file.shared(usesOf),
    (a, b) =>
      areNeighbours(a, b) &&
      b.statement.leading.length === 0 &&
      layout.lineBreaks(endOf(a.statement), b.statement.start) <= 1,
  );
}

/** For crate rules that rewrite imports. */
export const statementsFact: Fact<Statement[]> = {
  name: "use-statements",
  collect: (file) => file.shared(usesOf).map(({ statement }) => statement),
};
