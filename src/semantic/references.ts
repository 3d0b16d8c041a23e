/** Every call and mention of a function, for fixes that remove it. */
import { append } from "../common/append.js";
import { Memo } from "../common/memo.js";
import type { Callees } from "./calls/call.js";
import { Callers, type Caller } from "./calls/callers.js";
import { callsFact } from "./calls/fact.js";
import { callGraphOf } from "./calls/graph.js";
import { lastSegment } from "./calls/paths.js";
import type { Codebase, CodebaseFile } from "./codebase.js";
import { exampleWordsFact } from "./doctests/fact.js";
import { definitionsOf, type Definition } from "./names/definitions.js";
import type { TypeRef } from "./symbols/symbol.js";

export const REFERENCE_FACTS = [callsFact, exampleWordsFact];

class References {
  private readonly callers: Callers;
  /** By name, the files that call or mention something of that name. */
  private readonly filesCalling = new Map<string, CodebaseFile[]>();
  private readonly resolvedFiles = new Set<CodebaseFile>();
  private readonly aliases = new Map<string | undefined, string[]>();
  private readonly exampleWords = new Set<string>();
  private readonly filesNaming = new Memo<string, CodebaseFile, boolean>();

  constructor(private readonly codebase: Codebase) {
    this.callers = new Callers(codebase.shared(callGraphOf), []);
    for (const file of codebase.files) {
      if (!REFERENCE_FACTS.every(({ name }) => name in file.facts)) continue;
      for (const word of codebase.fact(exampleWordsFact, file)) this.exampleWords.add(word);
      for (const path of codebase.fact(callsFact, file).names) append(this.filesCalling, lastSegment(path), file);
      for (const { symbol } of codebase.shared(definitionsOf).in(file)) {
        for (const { path, alias } of symbol.leaves ?? []) if (alias) append(this.aliases, path.at(-1), alias);
      }
    }
  }

  /** Resolving calls is costly, so it is done only in the files that spell the name, or an alias of it. */
  private followCallsOf(name: string): void {
    const spellings = new Set([name]);
    // A set's iterator also visits what is added on the way.
    for (const spelling of spellings) {
      for (const alias of this.aliases.get(spelling) ?? []) spellings.add(alias);
      for (const file of this.filesCalling.get(spelling) ?? []) this.followCallsIn(file);
      this.filesCalling.delete(spelling);
    }
  }

  private followCallsIn(file: CodebaseFile): void {
    if (this.resolvedFiles.has(file)) return;
    this.resolvedFiles.add(file);
    const graph = this.codebase.shared(callGraphOf);
    for (const owner of this.codebase.shared(definitionsOf).in(file)) this.callers.add(owner, graph.callsFrom(owner));
  }

  /** Undefined if a file that was not read, or a doc example, may hold further calls. */
  of(callee: Definition): Caller[] | undefined {
    const { unread } = this.codebase.shared(callGraphOf).familyOf(callee.file);
    // A stray file's `mod` items often lead nowhere, and then hide nothing.
    const hasUnread = unread.some(({ isStray }) => !isStray);
    if (hasUnread || this.exampleWords.has(callee.symbol.name)) return undefined;
    this.followCallsOf(callee.symbol.name);
    return this.callers.of(callee).filter(({ owner }) => owner !== callee);
  }

  /** Whether a signature, field or macro in the caller's file names the type, or a function that the caller calls does. */
  mayHoldValueOf({ owner }: Caller, type: Definition): boolean {
    const { name } = type.symbol;
    if (this.isNamedIn(owner.file, name)) return true;
    const graph = this.codebase.shared(callGraphOf);
    const leadsToType = ({ certain }: Callees): boolean => certain.some((callee) => namesType(callee, name));
    return graph.calleesOf(owner, "exec").some(leadsToType) || graph.calleesOf(owner, "ghost").some(leadsToType);
  }

  private isNamedIn(file: CodebaseFile, type: string): boolean {
    const definitions = this.codebase.shared(definitionsOf);
    return this.filesNaming.of(type, file, () => definitions.in(file).some((each) => namesType(each, type)));
  }
}

function namesType({ symbol, parent }: Definition, name: string): boolean {
  const { type, params, fields, mentions } = symbol;
  if (holdsWord(type, name) || holdsWord(parent?.symbol.type, name) || mentions?.includes(name)) return true;
  return (params ?? fields)?.some((slot) => holdsWord(slot.type, name)) ?? false;
}

function holdsWord(type: TypeRef | undefined, word: string): boolean {
  return type !== undefined && type.text.includes(word) && type.text.split(/\P{ID_Continue}+/u).includes(word);
}

/** Use through `codebase.shared(referencesOf)`. */
export function referencesOf(codebase: Codebase): References {
  return new References(codebase);
}
