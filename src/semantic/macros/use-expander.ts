/** Expands single uses in the files of one codebase. */
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import { builtInMacro, expandUse, type UseExpansion, type Version } from "./expander.js";
import { Budget, ExpansionFailure } from "./limits.js";
import { Passage } from "./passage.js";
import { macroResolverOf, type MacroResolver } from "./resolution.js";
import { readMacro, type Macro } from "./rules.js";
import type { MacroUse } from "./uses.js";

export class UseExpander {
  readonly resolver: MacroResolver;
  /** Set once an expansion holds a use that has the name of a project's macro, and means none. */
  hasUnresolvedUse = false;
  private readonly macros = new Map<Definition, Macro | ExpansionFailure>();

  constructor(
    codebase: Codebase,
    /** By path. Those of the files that earlier rounds made are given, and the others are added. */
    private readonly passages = new Map<string, Passage>(),
    private readonly budget = budgetFor(codebase),
  ) {
    this.resolver = codebase.shared(macroResolverOf);
  }

  passageOf(file: CodebaseFile): Passage {
    let passage = this.passages.get(file.path);
    if (!passage) this.passages.set(file.path, (passage = writtenPassageOf(file)));
    return passage;
  }

  /** A quick test by name alone. */
  mayExpand({ path }: MacroUse): boolean {
    return this.resolver.mayBeProjectMacro(path.at(-1) ?? "") || builtInMacro(path) !== undefined;
  }

  /** None for an outside macro. */
  expand(file: CodebaseFile, use: MacroUse): UseExpansion | ExpansionFailure | undefined {
    const { resolver } = this;
    const find = (path: readonly string[], caller: Version | undefined): Version[] => {
      const definitions = resolver.resolve(file, use.start, path, caller?.definition);
      this.hasUnresolvedUse ||= !!caller && definitions.length === 0 && resolver.mayBeProjectMacro(path.at(-1) ?? "");
      return definitions.map((definition) => this.versionOf(definition, file));
    };
    return orFailure(() => {
      // This spares lexing a file whose uses are all of outside macros.
      if (find(use.path, undefined).length === 0 && !builtInMacro(use.path)) return undefined;
      return expandUse(this.passageOf(file), use, find, this.budget);
    });
  }

  private versionOf(definition: Definition, user: CodebaseFile): Version {
    const macro =
      this.macros.get(definition) ??
      orFailure(() => readMacro(this.passageOf(definition.file).slice(definition.symbol)));
    this.macros.set(definition, macro);
    if (macro instanceof ExpansionFailure) throw macro;
    return { definition, macro, crateName: this.resolver.crateNameFor(definition, user) };
  }
}

/** Kept so that an edit in one file does not lex the others again. */
const writtenPassages = new WeakMap<CodebaseFile, Passage>();

function writtenPassageOf(file: CodebaseFile): Passage {
  let passage = writtenPassages.get(file);
  if (passage?.text !== file.text) writtenPassages.set(file, (passage = new Passage(file.path, file.text)));
  return passage;
}

export function budgetFor({ files }: Codebase): Budget {
  return new Budget(files.reduce((sum, { text }) => sum + text.length, 0));
}

function orFailure<Value>(work: () => Value): Value | ExpansionFailure {
  try {
    return work();
  } catch (error) {
    if (error instanceof ExpansionFailure) return error;
    throw error;
  }
}
