/** The blocks of a doc comment that rustdoc compiles as tests. */
import { indentOf, type DocLine } from "./doc-lines.js";

const FENCE = /^\s*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?=[^`]*$)|~{3,})(.*)$/;
/** Lists, footnotes and HTML, in which indented text is not code. */
const CONTAINER = /^\s*(?:(?:[-*+]|\d+[.)])(?:\s|$)|\[\^|<\w)/;
const RUST_FLAG = /^(?:should_panic|no_run|test_harness|standalone_crate|edition\d+|ignore-.+)$/;
const NOT_COMPILED = ["ignore", "compile_fail", "custom"];
const CODE_INDENT = 4;

export function rustBlocks(lines: readonly DocLine[]): DocLine[][] {
  const blocks: DocLine[][] = [];
  let inContainer = false;
  let inParagraph = false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as DocLine;
    const [, fence, info = ""] = FENCE.exec(line.text) ?? [];
    if (CONTAINER.test(line.text) && !isIndented(line)) inContainer = true;
    else if (line.text !== "" && indentOf(line) === 0 && (!inParagraph || fence !== undefined)) inContainer = false;

    if (isIndented(line) && !inParagraph && !inContainer) {
      const end = endOfBlock(lines, index, (next) => next.text !== "" && !isIndented(next));
      blocks.push(lines.slice(index, end));
      index = end - 1;
    } else if (fence === undefined) {
      inParagraph = line.text !== "" && !/^#{1,6}(?:\s|$)/.test(line.text);
    } else {
      const end = endOfBlock(lines, index, ({ text }) => /^\s*(?:`+|~+)$/.test(text) && text.includes(fence));
      if (isCompiled(info)) blocks.push(lines.slice(index + 1, end));
      index = end;
      inParagraph = false;
    }
  }
  return blocks;
}

function isIndented(line: DocLine): boolean {
  return indentOf(line) >= CODE_INDENT || line.text.startsWith("\t");
}

function endOfBlock(lines: readonly DocLine[], first: number, ends: (line: DocLine) => boolean): number {
  let end = first + 1;
  while (end < lines.length && !ends(lines[end] as DocLine)) end++;
  return end;
}

/** An unknown word names another language, unless a flag of rustdoc's comes first or `rust` is there too. */
function isCompiled(info: string): boolean {
  const words: string[] = info.replace(/\{[^{}]*\}|\([^()]*\)/g, " ").match(/[^\s,]+/g) ?? [];
  if (words.some((word) => NOT_COMPILED.includes(word))) return false;
  return words[0] === undefined || RUST_FLAG.test(words[0]) || words.includes("rust");
}

/** A line as it is compiled: `# ` hides it from readers only, and `##` stands for `#`. */
export function compiledText({ text }: DocLine): string {
  return text.replace(/^(\s*)#(?=[#\s]|$)/, "$1");
}
