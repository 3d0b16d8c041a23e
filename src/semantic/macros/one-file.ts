/** Expansion for a reader that has only one file. */
import type { SourceFile } from "../../syntax/source-file.js";
import { Codebase } from "../codebase.js";
import { symbolsFact } from "../symbols/fact.js";
import { ExpandedFile } from "./expanded-file.js";
import { expandFile } from "./file-expansion.js";
import { UseExpander } from "./use-expander.js";
import { scanMacros } from "./uses.js";

/** The file with the uses of its own macros expanded. A use that fails stays as it is. */
export function withOwnMacrosExpanded(source: SourceFile): SourceFile {
  const { path, text, tokens, dialect } = source;
  const { uses } = scanMacros(tokens);
  if (uses.length === 0) return source;
  const facts = { [symbolsFact.name]: symbolsFact.collect(source) };
  const file = { path, text, cargo: undefined, complete: true, facts };
  const { passage } = expandFile(new UseExpander(new Codebase({ files: [file] })), file, uses);
  return passage ? new ExpandedFile(passage, dialect) : source;
}
