/** The `use` items of a file, with the comments that belong to each and the runs that they form. */
import {
  commentKind,
  surroundingsOf,
  writtenTree,
  type Attribute,
  type Fact,
  type Item,
  type Range,
  type SourceFile,
  type WrittenTree,
} from "../../../src/rule-api.js";
import { Layout } from "./layout.js";
import { spell } from "./tree.js";

interface Comments {
  /** The end of the code before it, or 0. */
  readonly previousEnd: number;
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

const LINT_LEVELS = ["allow", "warn", "deny", "forbid"];
const PLAIN_ATTRIBUTES = new Set([...LINT_LEVELS, "cfg", "doc", "deprecated", "stable", "unstable"]);

function hasPlainAttributes(attributes: readonly Attribute[]): boolean {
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
  return file.outline.items.flatMap((item) => {
    const [node] = item.node?.kind === "use" && !item.inMacro ? item.node.trees : [];
    const tree = node && writtenTree(file, node);
    if (!tree || !isWellFormed(file, item, tree)) return [];
    const { start, end } = file.rangeOf(item);
    const header = { visibility: item.visibility, hasPlainAttributes: hasPlainAttributes(item.attributes) };
    return { item, statement: { start, end, tree, ...header, ...commentsOf(file, item) } };
  });
}

export function layoutOf({ text }: SourceFile): Layout {
  return new Layout(text);
}

/** A directive for a test runner, or a licence. */
function isAboutFile(comment: string, isAtTop: boolean): boolean {
  return comment.startsWith("//@") || (isAtTop && /copyright|licen[cs]e|spdx|generated/i.test(comment));
}

export function commentsOf(file: SourceFile, item: Item): Comments {
  const { previousEnd, leading, inner, trailing } = surroundingsOf(file, item);
  const isDoc = (comment: Range): boolean => commentKind(file.text, comment) === "outer-doc";
  const firstDoc = leading.findIndex(isDoc);
  const plain = firstDoc < 0 ? leading : leading.slice(0, firstDoc);
  const isHeader = plain.some(({ start, end }) => isAboutFile(file.text.slice(start, end), previousEnd === 0));
  const isDocumented = firstDoc >= 0 || inner.some(isDoc);
  return { previousEnd, leading: isHeader ? leading.slice(plain.length) : leading, inner, trailing, isDocumented };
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

/** No code stands between them, so neither does the edge of a scope or of `verus!`. */
export function areNeighbours(a: Use, b: Use): boolean {
  return a.statement.end === b.statement.previousEnd;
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

/** The statements by paragraph, for crate rules that rewrite imports. */
export const paragraphsFact: Fact<Statement[][]> = {
  name: "use-paragraphs",
  collect: (file) => file.shared(paragraphsOf).map((uses) => uses.map(({ statement }) => statement)),
};
