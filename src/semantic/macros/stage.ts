/** What one round of expansion keeps from run to run: its files' facts, and its codebase with the resolved names. */
import { Codebase, type CodebaseFile, type Fact } from "../codebase.js";
import { symbolsFact } from "../symbols/fact.js";
import type { FileSymbols, SymbolRecord } from "../symbols/symbol.js";
import { ExpandedFile } from "./expanded-file.js";
import type { Passage } from "./passage.js";
import { macrosFact, type FileMacros } from "./uses.js";

type Facts = CodebaseFile["facts"];

interface Reading {
  readonly text: string;
  readonly round: number;
  readonly facts: Facts;
}

/** By a fact of the file before the round, which lasts as long as that file's text does. */
const readings = new WeakMap<FileMacros, Reading>();

/** The file with its expanded text and that text's facts. None if the text cannot be read. */
export function readExpanded(
  codebase: Codebase,
  file: CodebaseFile,
  passage: Passage,
  wanted: readonly Fact[],
  round: number,
): CodebaseFile | undefined {
  const key = codebase.fact(macrosFact, file);
  const known = readings.get(key);
  const { text } = passage;
  if (known?.text === text && known.round === round && wanted.every(({ name }) => name in known.facts))
    return { ...file, text, facts: known.facts };
  const source = new ExpandedFile(passage, key.dialect);
  if (file.complete && source.problems.some(({ severity }) => severity === "error")) return undefined;
  const facts = Object.fromEntries(wanted.map((fact) => [fact.name, fact.collect(source)]));
  readings.set(key, { text, round, facts });
  return { ...file, text, facts };
}

export class Stage {
  private kept: { readonly codebase: Codebase; readonly key: string } | undefined = undefined;

  /** `lastRounds` has the round that last changed each expanded file. */
  codebaseOf(written: Codebase, given: readonly CodebaseFile[], lastRounds: ReadonlyMap<string, number>): Codebase {
    // `update` changes files and their symbols in place. So the files are copies, and the symbols of a file that has
    // changed from written to expanded, or back, must not meet.
    const files = given.map((file) => ({ ...file }));
    const key = JSON.stringify([
      [...lastRounds],
      files.flatMap(({ path, unexpanded }) => (unexpanded ? [path, unexpanded] : [])),
    ]);
    if (this.kept?.key !== key || !this.kept.codebase.update(written.partsWith(files)))
      this.kept = { codebase: new Codebase(written.partsWith(files)), key };
    return this.kept.codebase;
  }
}

const factsWithoutTemplates = new WeakMap<Facts, Facts>();

/** The items in a macro's definition declare nothing. They become nameless parts of it, which keep their calls. */
export function withoutTemplates(file: CodebaseFile): CodebaseFile {
  let facts = factsWithoutTemplates.get(file.facts);
  if (!facts) {
    const declared = file.facts[symbolsFact.name] as FileSymbols | undefined;
    const symbols = declared && templatesAsParts(declared.symbols);
    facts = symbols ? { ...file.facts, [symbolsFact.name]: { ...declared, symbols } } : file.facts;
    factsWithoutTemplates.set(file.facts, facts);
  }
  return facts === file.facts ? file : { ...file, facts };
}

/** None if there is no template among them. */
function templatesAsParts(written: readonly SymbolRecord[]): SymbolRecord[] | undefined {
  let symbols: SymbolRecord[] | undefined;
  written.forEach((symbol, index) => {
    if (!symbol.inMacro || (symbols ?? written)[symbol.parent]?.kind !== "macro-rules") return;
    (symbols ??= [...written])[index] = { ...symbol, kind: "macro-rules", name: "", leaves: undefined };
  });
  return symbols;
}
