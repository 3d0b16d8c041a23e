/** Everything that refers to a function, for fixes that take one away. */
import {
  CallingItems,
  Memo,
  append,
  callGraphOf,
  callsFact,
  definitionsOf,
  exampleWordsFact,
  lastSegment,
  type Call,
  type Callees,
  type Codebase,
  type CodebaseFile,
  type Definition,
  type TypeRef,
} from "../../../../src/rule-api.js";
import { restatementsFact } from "./fact.js";

export const RESTATEMENT_FACTS = [restatementsFact, callsFact, exampleWordsFact];

export interface Caller {
  readonly owner: Definition;
  readonly call: Call;
  readonly isCertain: boolean;
}

class Callers {
  private readonly certain = new Map<Definition, Caller[]>();
  /** Calls share their lists of candidates, so they are kept by list. */
  private readonly byList = new Map<readonly Definition[], Caller[]>();
  private readonly lists = new Map<Definition, (readonly Definition[])[]>();
  private readonly spellers = new Map<string, { file: CodebaseFile; nameId: number }[]>();
  private readonly callingItems = new Map<CodebaseFile, CallingItems>();
  private readonly aliases = new Map<string | undefined, string[]>();
  private readonly exampleWords = new Set<string>();
  private readonly filesNaming = new Memo<string, CodebaseFile, boolean>();

  constructor(private readonly codebase: Codebase) {
    for (const file of codebase.files) {
      if (!RESTATEMENT_FACTS.every(({ name }) => name in file.facts)) continue;
      for (const word of codebase.fact(exampleWordsFact, file)) this.exampleWords.add(word);
      codebase.fact(callsFact, file).names.forEach((path, nameId) => {
        append(this.spellers, lastSegment(path), { file, nameId });
      });
      for (const { symbol } of codebase.shared(definitionsOf).in(file)) {
        for (const { path, alias } of symbol.leaves ?? []) if (alias) append(this.aliases, path.at(-1), alias);
      }
    }
  }

  /** Following calls is the dear part, so it is done only for those that say the name or an alias of it. */
  private followCallsOf(name: string): void {
    const spellings = new Set([name]);
    // A set's iterator also visits what is added on the way.
    for (const spelling of spellings) {
      for (const alias of this.aliases.get(spelling) ?? []) spellings.add(alias);
      for (const { file, nameId } of this.spellers.get(spelling) ?? []) this.followName(file, nameId);
      this.spellers.delete(spelling);
    }
  }

  private followName(file: CodebaseFile, nameId: number): void {
    const definitions = this.codebase.shared(definitionsOf).in(file);
    const byName = this.callingItems.get(file) ?? new CallingItems(this.codebase.fact(callsFact, file));
    this.callingItems.set(file, byName);
    for (const item of byName.of(nameId)) {
      const owner = definitions[item];
      if (owner) this.follow(owner, nameId);
    }
  }

  private follow(owner: Definition, nameId: number): void {
    for (const call of this.codebase.shared(callGraphOf).callsFrom(owner, nameId)) {
      for (const callee of call.certain) append(this.certain, callee, { owner, call, isCertain: true });
      for (const list of call.possible) {
        if (!this.byList.has(list)) for (const callee of list) append(this.lists, callee, list);
        append(this.byList, list, { owner, call, isCertain: false });
      }
    }
  }

  /** None if there may be more: in a file that was not read, or in a doc example. */
  of(callee: Definition): Caller[] | undefined {
    const { unread } = this.codebase.shared(callGraphOf).familyOf(callee.file);
    // A stray file's `mod` items often lead nowhere, and then hide nothing.
    const hasUnread = unread.some(({ isStray }) => !isStray);
    if (hasUnread || this.exampleWords.has(callee.symbol.name)) return undefined;
    this.followCallsOf(callee.symbol.name);
    const possible = (this.lists.get(callee) ?? []).flatMap((list) => this.byList.get(list) ?? []);
    return [...(this.certain.get(callee) ?? []), ...possible].filter(({ owner }) => owner !== callee);
  }

  /** Whether the type is named in a signature, field or macro that the caller's file declares, or that it calls itself. */
  meets({ owner }: Caller, type: Definition): boolean {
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

/** Ghost code lists only the first of equal calls, and a name in a macro is looked up where that is used. */
export function canBeEdited({ owner: { symbol }, call }: Caller): boolean {
  return (
    call.context === "exec" &&
    !symbol.inMacro &&
    symbol.kind !== "macro-rules" &&
    symbol.kind !== "assume-specification"
  );
}

function namesType({ symbol, parent }: Definition, name: string): boolean {
  const { type, params, fields, mentions } = symbol;
  if (holdsWord(type, name) || holdsWord(parent?.symbol.type, name) || mentions?.includes(name)) return true;
  return (params ?? fields)?.some((slot) => holdsWord(slot.type, name)) ?? false;
}

function holdsWord(type: TypeRef | undefined, word: string): boolean {
  return type !== undefined && type.text.includes(word) && type.text.split(/\P{ID_Continue}+/u).includes(word);
}

/** Use through `codebase.shared(callersOf)`. */
export function callersOf(codebase: Codebase): Callers {
  return new Callers(codebase);
}
