/** What the expansions of vstd's and Verus's macros need in scope. */
import type { Codebase } from "../../src/semantic/codebase.js";
import { mentionsFact } from "../../src/semantic/imports/fact.js";
import { MentionCollector, wordsOf, type Mentions } from "../../src/semantic/imports/mentions.js";
import { resolverOf } from "../../src/semantic/names/resolver.js";
import { isBuiltInMacro } from "../../src/semantic/std/known-macros.js";
import type { MacroNeeds, MacroRecord, ModuleRecord } from "../../src/semantic/std/vstd.js";
import { isMacroCall } from "../../src/syntax/shapes.js";
import type { SourceFile } from "../../src/syntax/source-file.js";

export const PROCEDURAL_CRATES = ["verus_builtin_macros", "verus_state_machines_macros"];

export const sortedList = (words: Iterable<string>): string => [...new Set(words)].sort().join(" ");

/** The macros that a procedural crate exports: its marked functions, and the first argument of synstructure's macros. */
export function proceduralMacrosOf(codebase: Codebase, crate: string): string[] {
  return (codebase.shared(resolverOf).tree.libraries.named(crate)?.root.items ?? []).flatMap(({ symbol }) => {
    if (symbol.name === "decl_derive" || symbol.name === "decl_attribute") return symbol.mentions?.slice(0, 1) ?? [];
    return symbol.attributes?.some((name) => name.startsWith("proc_macro")) ? [symbol.name] : [];
  });
}

/** The contributed macros derive names from their input, so nothing can be said of what they need. */
const isContributed = (path: string): boolean => path.includes("/contrib/");

/**
 * Read from the code that the crate quotes. That code is in pieces, so most of its words are variables and inherent
 * methods. It can rely only on the prelude, and on the `spec_…` methods that operators stand for.
 */
function proceduralNeeds(sources: readonly SourceFile[], crate: string, prelude: ModuleRecord): MacroNeeds {
  const quoted = sources
    .filter(({ path }) => path.startsWith(`${crate}/`) && !isContributed(path))
    .map((source) => {
      const { tokens } = source;
      const collector = new MentionCollector(source);
      for (const bang of tokens.all("!"))
        if (isMacroCall(tokens, bang - 1) && tokens.name(bang - 1).includes("quote"))
          collector.add(source.rangeOf(tokens.inside(bang + 1)));
      return collector.mentions;
    });
  const traits = prelude.traits ?? {};
  const names = new Set([...Object.keys(traits), ...wordsOf(prelude.items ?? "")]);
  const members = new Set(Object.values(traits).flatMap(wordsOf));
  return {
    names: sortedList(quoted.flatMap((each) => wordsOf(each.names)).filter((name) => names.has(name))),
    members: sortedList(
      quoted.flatMap((each) => wordsOf(each.members)).filter((name) => members.has(name) || name.startsWith("spec_")),
    ),
  };
}

/** By name. A macro is left out if it leads to one whose needs are not known. */
export function macroNeedsOf(
  codebase: Codebase,
  sources: readonly SourceFile[],
  modules: Readonly<Record<string, ModuleRecord>>,
): Record<string, MacroRecord> {
  const contributed = new Set(wordsOf(modules["vstd::contrib"]?.macros ?? ""));
  const records: Record<string, MacroRecord> = {};
  const procedural = new Map<string, string>();
  for (const crate of PROCEDURAL_CRATES) {
    records[crate] = proceduralNeeds(sources, crate, modules["vstd::prelude"] ?? {});
    for (const name of proceduralMacrosOf(codebase, crate))
      if (!contributed.has(name) && !name.startsWith("exec_spec")) procedural.set(name, crate);
  }
  const definitionsNamed = (name: string): Mentions[] =>
    codebase
      .shared(resolverOf)
      .macros.named(name)
      .flatMap(({ file, index }) => codebase.fact(mentionsFact, file).macros.get(index) ?? []);

  const recordOf = (macro: string): MacroRecord | undefined => {
    const called = new Set([macro]);
    for (const name of called) {
      if (!procedural.has(name) && definitionsNamed(name).length === 0 && !isBuiltInMacro(name)) return undefined;
      for (const path of definitionsNamed(name).flatMap(({ macros }) => wordsOf(macros)))
        if (!path.startsWith("#")) called.add(path.split("::").at(-1) ?? "");
    }
    const definitions = [...called].flatMap(definitionsNamed);
    return {
      names: sortedList(definitions.flatMap(({ names }) => wordsOf(names))) || undefined,
      members: sortedList(definitions.flatMap(({ members }) => wordsOf(members))) || undefined,
      completesPaths: definitions.some(({ completesPaths }) => completesPaths) || undefined,
      crates: sortedList([...called].flatMap((name) => procedural.get(name) ?? [])) || undefined,
    };
  };
  for (const name of wordsOf(sortedList(Object.values(modules).flatMap(({ macros = "" }) => wordsOf(macros))))) {
    const record = recordOf(name);
    if (record) records[name] = record;
  }
  return records;
}
