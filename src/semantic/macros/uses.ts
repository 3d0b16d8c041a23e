/** Finds the uses of macros by token, so that those in other macros' arguments count too. */
import { PROOF_MACROS, QUOTING_MACROS, STATE_MACHINES, WRAPPERS } from "../../syntax/known-macros.js";
import { isMacroCall, pathStart, readPath } from "../../syntax/shapes.js";
import type { Dialect, SourceFile } from "../../syntax/source-file.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import type { Fact } from "../codebase.js";

export interface MacroUse {
  /** As written, with the macro's name last. */
  readonly path: readonly string[];
  /** The offset of that name. */
  readonly start: number;
}

export interface FileMacros {
  readonly uses: readonly MacroUse[];
  /** Expanded text is read as the file was. */
  readonly dialect: Dialect;
}

/** What `expandMacros` needs beside the symbols and the files' texts. */
export const macrosFact: Fact<FileMacros> = {
  name: "macros",
  collect: ({ tokens, dialect }: SourceFile) => ({ uses: scanMacros(tokens).uses, dialect }),
};

/** The parser reads these itself, so a project's stub of one is not followed. */
const VERUS_MACROS: ReadonlySet<string> = new Set([...WRAPPERS, ...PROOF_MACROS, ...STATE_MACHINES]);

export interface MacroScan {
  /** Those outside definitions and quotations, outer ones first. */
  readonly uses: readonly MacroUse[];
  /** The names of the macros that are defined. */
  readonly defined: readonly string[];
  /** The arguments of the outermost uses of Verus's own macros. */
  readonly verusArguments: readonly Span[];
}

export function scanMacros(tokens: Tokens): MacroScan {
  const verusArguments: Span[] = [];
  const uses: MacroUse[] = [];
  const defined: string[] = [];
  let skippedUpTo = -1;
  for (const bang of tokens.all("!")) {
    if (bang < skippedUpTo) continue;
    if (tokens.tag(bang - 1) === "macro_rules") {
      defined.push(tokens.name(bang + 1));
      skippedUpTo = tokens.partner(bang + 2);
    } else if (isMacroCall(tokens, bang - 1)) {
      const name = tokens.name(bang - 1);
      if (QUOTING_MACROS.has(name)) skippedUpTo = tokens.partner(bang + 1);
      else if (!VERUS_MACROS.has(name)) uses.push(useAt(tokens, bang - 1));
      else if (bang > (verusArguments.at(-1)?.last ?? -1)) verusArguments.push(tokens.inside(bang + 1));
    }
  }
  return { uses, defined, verusArguments };
}

export function useAt(tokens: Tokens, name: number): MacroUse {
  const first = pathStart(tokens, name);
  const path = first === name ? [tokens.name(name)] : readPath(tokens, first, "expression").segments;
  return { path, start: tokens.start(name) };
}
