/** Replaces the uses in one file by their expansions. */
import type { CodebaseFile, UnexpandedUse } from "../codebase.js";
import type { UseExpansion } from "./expander.js";
import { ExpansionFailure } from "./limits.js";
import { PassageBuilder, type Passage } from "./passage.js";
import type { UseExpander } from "./use-expander.js";
import type { MacroUse } from "./uses.js";

export interface FileExpansion {
  /** None if no use was replaced. */
  readonly passage: Passage | undefined;
  /** With their places in the new text. */
  readonly unexpanded: readonly UnexpandedUse[];
  readonly definesMacros: boolean;
}

/** `uses` are in order. Those inside another's arguments are expanded as part of it. */
export function expandFile(expander: UseExpander, file: CodebaseFile, uses: readonly MacroUse[]): FileExpansion {
  const output = new PassageBuilder(file.path);
  const unexpanded: UnexpandedUse[] = [];
  let [copied, definesMacros] = [0, false];
  const add = ({ replaced, passage, definesMacros: defines }: UseExpansion): void => {
    const written = expander.passageOf(file);
    output.append(written, { start: copied, end: written.tokens.start(replaced.first) });
    output.append(passage, { start: 0, end: passage.text.length });
    copied = written.tokens.end(replaced.last);
    definesMacros ||= defines;
  };
  for (const use of uses) {
    const outcome = use.start < copied ? undefined : expander.expand(file, use);
    if (outcome instanceof ExpansionFailure)
      unexpanded.push(unexpandedUse(use, outcome.message, copied === 0 ? 0 : output.nextOffset - copied));
    else if (outcome) add(outcome);
  }
  if (copied === 0) return { passage: undefined, unexpanded, definesMacros };
  output.append(expander.passageOf(file), { start: copied, end: file.text.length });
  return { passage: output.assemble(), unexpanded, definesMacros };
}

export function unexpandedUse({ path, start }: MacroUse, reason: string, shift = 0): UnexpandedUse {
  const name = path.at(-1) ?? "";
  return { name, reason, start: start + shift, end: start + shift + name.length };
}
