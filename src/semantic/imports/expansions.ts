/** What the macros that a file calls need in scope. A macro is known by what its path resolves to. */
import { append } from "../../common/append.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import { macroResolverOf } from "../macros/resolution.js";
import { singleUsesOf } from "../macros/single-uses.js";
import { macrosFact } from "../macros/uses.js";
import type { Definition } from "../names/definitions.js";
import { isMacroKnown, outsideMacroNeeds } from "../std/known-macros.js";
import { mentionsOf } from "./fact.js";
import { MacroCandidates, type CallSite } from "./macro-candidates.js";
import { MentionCollector, wordsOf, type Mentions } from "./mentions.js";

export class Expansions {
  /** The words of every expansion, beyond those in the arguments. */
  readonly mentions = new Set<Partial<Mentions>>();
  /** Whether there is a macro whose expansion may hold any name. */
  hasUnknown = false;
  /** Whether `include!` pastes in code that may use anything. */
  includesCode = false;

  add({ mentions, hasUnknown, includesCode }: Expansions): void {
    for (const each of mentions) this.mentions.add(each);
    this.hasUnknown ||= hasUnknown;
    this.includesCode ||= includesCode;
  }
}

class ExpansionFinder {
  private readonly candidates: MacroCandidates;
  private readonly byFile = new Map<CodebaseFile, Expansions>();

  constructor(private readonly codebase: Codebase) {
    this.candidates = new MacroCandidates(codebase);
  }

  /** For the whole file, since a macro such as `verus!` also acts on the scopes inside its arguments. */
  in(file: CodebaseFile): Expansions {
    let expansions = this.byFile.get(file);
    if (expansions) return expansions;
    this.byFile.set(file, (expansions = new Expansions()));
    const { codebase } = this;
    const offsets = new Map<string, number[]>();
    for (const { path, start } of codebase.fact(macrosFact, file).uses) append(offsets, path.join("::"), start);
    const isExpandable = (call: string): boolean => {
      const name = call.split("::").at(-1) ?? "";
      return offsets.has(call) && (name === "paste" || codebase.shared(macroResolverOf).mayBeProjectMacro(name));
    };
    const expandable = new Set<string>();
    for (const { macros, parent, start } of mentionsOf(codebase, file)?.scopes ?? []) {
      for (const call of wordsOf(macros)) {
        if (isExpandable(call)) expandable.add(call);
        else expansions.add(this.followTemplates([call], { file, offset: parent < 0 ? -1 : start }));
      }
    }
    // Which of the project's macros a name means depends on where it stands.
    for (const call of expandable)
      for (const offset of offsets.get(call) ?? []) expansions.add(this.ofUse(call, { file, offset }));
    return expansions;
  }

  /** Templates are enough, and far cheaper than expanding, unless they paste names or call an argument. */
  private ofUse(call: string, site: CallSite): Expansions {
    const estimate = this.followTemplates([call], site);
    const expanded = estimate.hasUnknown && this.codebase.shared(singleUsesOf).expansionOf(site.file, site.offset);
    if (!expanded) return estimate;
    const { mentions } = new MentionCollector(expanded).add({ start: 0, end: expanded.text.length });
    const exact = this.followTemplates(wordsOf(mentions.macros), site);
    exact.mentions.add(mentions);
    return exact;
  }

  /** The words of every rule of the called macros, and of the macros that those call. */
  private followTemplates(calls: readonly string[], site: CallSite): Expansions {
    const expansions = new Expansions();
    // A map's iterator also visits what is added on the way.
    const callers = new Map<Definition | undefined, readonly string[]>([[undefined, calls]]);
    for (const [caller, paths] of callers) {
      for (const path of paths) {
        const isAtHome = caller !== undefined && path.startsWith("crate::");
        const from = isAtHome ? { file: caller.file, offset: caller.symbol.start } : site;
        const { definitions, outside, isOpen } = this.candidates.of(path, from);
        expansions.hasUnknown ||= isOpen || !outside.every(isMacroKnown);
        expansions.includesCode ||= outside.some((each) => each.at(-1) === "include");
        for (const needs of outside.flatMap(outsideMacroNeeds)) expansions.mentions.add(needs);
        for (const definition of definitions.filter((each) => !callers.has(each))) {
          const template = mentionsOf(this.codebase, definition.file)?.macros.get(definition.index);
          if (template) expansions.mentions.add(template);
          else expansions.hasUnknown = true;
          callers.set(definition, wordsOf(template?.macros ?? ""));
        }
      }
    }
    return expansions;
  }
}

/** Use through `codebase.shared(expansionsOf)`. */
export function expansionsOf(codebase: Codebase): ExpansionFinder {
  return new ExpansionFinder(codebase);
}
