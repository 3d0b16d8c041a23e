/** Where text stands on its lines, and how rustfmt would print a tree there. */
import { lineEndOf, ownLineStart, type Range, type UseTree } from "../../../src/rule-api.js";
import { spell } from "./tree.js";

export const RUSTFMT_WIDTH = 100;
const TAB = "    ";

const isBlank = (character: string | undefined): boolean => character === " " || character === "\t";
const widthOf = (text: string): number => text.replaceAll("\t", TAB).length;

export class Layout {
  readonly newline: string;

  constructor(
    readonly text: string,
    private readonly maxWidth = RUSTFMT_WIDTH,
  ) {
    this.newline = lineEndOf(text);
  }

  slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  /** The range with the spaces and tabs on both sides. */
  padded({ start, end }: Range): Range {
    while (isBlank(this.text[start - 1])) start--;
    while (isBlank(this.text[end])) end++;
    return { start, end };
  }

  /** The indentation before the offset, if nothing else precedes it on its line. */
  indentAt(offset: number): string | undefined {
    const start = ownLineStart(this.text, offset);
    return start === undefined ? undefined : this.text.slice(start, offset);
  }

  /** The start of the next line, if nothing follows the offset on its own. */
  lineAfter(offset: number): number | undefined {
    let { end } = this.padded({ start: offset, end: offset });
    if (this.text[end] === "\r") end++;
    if (end === this.text.length) return end;
    return this.text[end] === "\n" ? end + 1 : undefined;
  }

  /** The range's lines with their line end, if it has them to itself. */
  wholeLines(range: Range): Range | undefined {
    const [indent, end] = [this.indentAt(range.start), this.lineAfter(range.end)];
    return indent === undefined || end === undefined ? undefined : { start: range.start - indent.length, end };
  }

  lineBreaks(start: number, end: number): number {
    let count = 0;
    for (let offset = start; offset < end; offset++) if (this.text[offset] === "\n") count++;
    return count;
  }

  /** `lead` is what precedes the tree on its line after the indentation, such as `pub use `. */
  print(tree: UseTree, indent: string, lead: string): string {
    const { list } = tree;
    if (!list) return spell(tree);
    const isNested = list.some((entry) => entry.list);
    // rustfmt keeps two columns in hand besides that of the `;` or `,`.
    if (!isNested && widthOf(indent + lead + spell(tree)) + 3 <= this.maxWidth) return spell(tree);
    const inner = this.deeper(indent);
    const lines: string[] = [];
    let isShared = false;
    for (const entry of list) {
      const text = `${this.print(entry, inner, "")},`;
      const mayShare = !isNested || !text.includes("::");
      const joined = `${lines.at(-1) ?? ""} ${text}`;
      // It does not count the last comma of a list that needs only one line.
      const slack = entry === list.at(-1) && lines.length === 1 ? 1 : 0;
      if (isShared && mayShare && widthOf(inner + joined) < this.maxWidth + slack) lines[lines.length - 1] = joined;
      else lines.push(text);
      isShared = mayShare;
    }
    return this.block(tree.path, lines, indent);
  }

  /** A list with these lines between its braces. */
  block(path: readonly string[], lines: readonly string[], indent: string): string {
    const inner = this.deeper(indent);
    return [[...path, "{"].join("::"), ...lines.map((line) => inner + line), `${indent}}`].join(this.newline);
  }

  private deeper(indent: string): string {
    return indent + (indent.includes("\t") ? "\t" : TAB);
  }
}
