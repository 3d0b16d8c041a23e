/** Parses a file again, for a crate rule that needs the trees of only a few. Such a rule needs `dialectFact`. */
import type { Item } from "../syntax/outline/model.js";
import { SourceFile, type Dialect } from "../syntax/source-file.js";
import type { CodebaseFile, Fact } from "./codebase.js";
import type { Definition } from "./names/definitions.js";

export const dialectFact: Fact<Dialect> = { name: "dialect", collect: ({ dialect }) => dialect };

/** By a file's facts, which two versions of a codebase share where the file is the same in both. */
const sources = new WeakMap<CodebaseFile["facts"], SourceFile>();

export function sourceOf(file: CodebaseFile): SourceFile {
  let source = sources.get(file.facts);
  // `Codebase.update` changes a file's text in place.
  if (source?.text !== file.text) {
    source = new SourceFile(file.path, file.text, file.facts[dialectFact.name] as Dialect | undefined);
    sources.set(file.facts, source);
  }
  return source;
}

/** None for a definition that its file's text does not spell out. */
export function itemOf({ file, index, symbol }: Definition): Item | undefined {
  const source = sourceOf(file);
  const item = source.outline.items[index];
  return item && source.rangeOf(item).start === symbol.start ? item : undefined;
}
