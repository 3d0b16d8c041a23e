/** Facts about the examples in a file's docs. */
import type { Fact, ParseErrors, SnippetFact } from "../codebase.js";
import type { Lines } from "../../syntax/lines.js";
import { SourceFile } from "../../syntax/source-file.js";
import type { Range } from "../../syntax/tokens.js";
import { lineEndOf } from "../../syntax/item-text.js";
import { compiledText, rustBlocks } from "./code-blocks.js";
import { docsOf, indentOf, type DocLine } from "./doc-lines.js";
import { exampleNames, type ExampleNames, type Usage } from "./free-names.js";

export interface UnboundName extends Range {
  readonly name: string;
  readonly usage: Usage;
}

/** An import is added by inserting `use PATH;` and then `after` at the offset. */
export interface ImportPoint {
  readonly offset: number;
  readonly after: string;
}

export type Doctest =
  | { readonly syntaxError: Range }
  | (Omit<ExampleNames, "free"> & { readonly unbound: readonly UnboundName[]; readonly importPoint: ImportPoint });

/** Items may stand in a function too, so this also serves an example that has its own `main`. */
const inMain = (code: string): string => `fn main() {\n${code}\n}`;
const VERUS_FRAMES = [(code: string) => `verus! {\n${code}\n}`, (code: string) => `verus! { ${inMain(code)} }`];

/** A fence, an indented line of docs, or docs in a block. Most files have none, and are not read further. */
const MAY_HOLD_EXAMPLE = /```|~~~|\/\/[/!](?: {4}| *\t)|\/\*[*!]/;

function examplesOf(file: SourceFile): DocLine[][] {
  if (!MAY_HOLD_EXAMPLE.test(file.text)) return [];
  return docsOf(file, (comment) => MAY_HOLD_EXAMPLE.test(comment))
    .flatMap(rustBlocks)
    .filter((block) => block.some(({ text }) => text !== ""));
}

export const doctestsFact: SnippetFact<Doctest[]> = {
  name: "doctests",
  hasSnippets: (file) => file.shared(examplesOf).length > 0,
  collect: (file, parseErrors) =>
    parseErrors ? file.shared(examplesOf).flatMap((block) => readExample(file, block, parseErrors)) : [],
};

/** The words of a file's examples, whose calls no other fact sees. */
export const exampleWordsFact: Fact<string[]> = {
  name: "example-words",
  collect(file) {
    const lines = file.shared(examplesOf).flat();
    return [...new Set(lines.flatMap(({ text }) => text.match(/\p{ID_Continue}+/gu) ?? []))];
  },
};

function readExample(file: SourceFile, block: readonly DocLine[], parseErrors: ParseErrors): Doctest[] {
  const code = block.map(compiledText).join("\n");
  const framed = (frame: (code: string) => string): SourceFile => new SourceFile(file.path, frame(code), file.dialect);
  const example = framed(inMain);
  const [error] = parseErrors(example);
  const isVerus = file.outline.wrappers.length > 0;
  if (error) {
    // The docs of Verus code often leave out the `verus!` around an example.
    if (isVerus && VERUS_FRAMES.some((frame) => parseErrors(framed(frame)).length === 0)) return [];
    const line = lineAt(block, example.lines, error.start);
    return [{ syntaxError: { start: line.start + indentOf(line), end: line.end } }];
  }
  // Bare Verus illustrates; rustdoc could not compile it with any imports.
  if (isVerus && example.outline.items.some(({ mode, clauses }) => mode !== "exec" || clauses.length > 0)) return [];
  const { free, globs, macros } = exampleNames(example);
  const unbound = free.map(({ name, usage, offset }) => {
    // Counted from the line's end, since a hidden line has lost its `#`.
    const start = lineAt(block, example.lines, offset).end - (example.lines.end(example.lines.lineOf(offset)) - offset);
    return { name, usage, start, end: start + name.length };
  });
  return unbound.length === 0 ? [] : [{ unbound, globs, macros, importPoint: importPoint(file, block, example) }];
}

/** The line of the docs for an offset in the framed example, or the nearest with any text. */
function lineAt(block: readonly DocLine[], lines: Lines, offset: number): DocLine {
  const index = lines.lineOf(offset) - 2;
  const line = block[index];
  if (line && line.text !== "") return line;
  const written = block.filter(({ text }) => text !== "");
  return written.at(index < 0 ? 0 : -1) as DocLine;
}

/** Before the first line of code, which is below any `#![…]`. */
function importPoint(file: SourceFile, block: readonly DocLine[], example: SourceFile): ImportPoint {
  const innerAttribute = example.outline.roots[0]?.attributes.at(-1);
  const below = innerAttribute ? example.lines.lineOf(example.rangeOf(innerAttribute).end) - 1 : 0;
  const line = block.slice(below).find(({ text }) => text !== "") ?? lineAt(block, example.lines, 0);
  const offset = line.start + indentOf(line);
  return { offset, after: lineEndOf(file.text) + file.text.slice(file.lines.start(file.lines.lineOf(offset)), offset) };
}
