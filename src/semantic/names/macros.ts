/** `macro_rules!` definitions by name, and what a call of one might declare. */
import { append } from "../../common/append.js";
import type { Definition, Definitions } from "./definitions.js";
import type { Crate, ModuleTree } from "./module-tree.js";

/** Calls whose expansion can hold names that appear nowhere in their arguments. */
const INVENTS_NAMES = ["include", "paste", "concat_idents"];

function homeOf(crate: Crate): object {
  return crate.cargo ?? crate.host ?? crate;
}

/** Up to this many calls are asked one by one. */
const FEW_CALLS = 16;

/** Item-level calls by the words that they lead to. Those of one macro share a list. */
type CallWords = Map<string, (readonly Definition[])[]>;

export class MacroIndex {
  private readonly byName = new Map<string, Definition[]>();
  private readonly byHome = new Map<object, Map<string, Definition[]>>();
  private readonly vocabularies = new Map<string, Set<string>>();
  private readonly argumentWords = new Map<Definition, Set<string>>();
  private readonly inventors = new Map<Definition, boolean>();
  private readonly calls: readonly Definition[];
  private words: CallWords | undefined = undefined;
  private readonly callSets = new WeakMap<readonly Definition[], ReadonlySet<Definition>>();

  constructor(
    private readonly definitions: Definitions,
    tree: ModuleTree,
  ) {
    this.calls = definitions.ofKind("macro-call");
    for (const definition of definitions.ofKind("macro-rules")) {
      const { name } = definition.symbol;
      append(this.byName, name, definition);
      for (const home of new Set(tree.modulesOf(definition.file).map(({ crate }) => homeOf(crate)))) {
        const byName = this.byHome.get(home) ?? new Map<string, Definition[]>();
        this.byHome.set(home, byName);
        append(byName, name, definition);
      }
    }
  }

  /** Those in the crate's package or, without a manifest, in the crate itself. */
  namedIn(crate: Crate, name: string): readonly Definition[] {
    return this.byHome.get(homeOf(crate))?.get(name) ?? [];
  }

  named(name: string): readonly Definition[] {
    return this.byName.get(name) ?? [];
  }

  /** Whether the word is in an item-level call's arguments, or in any of the project's macros that the call leads to. */
  mentions(call: Definition, word: string): boolean {
    const { name, mentions = [] } = call.symbol;
    let words = this.argumentWords.get(call);
    if (!words) this.argumentWords.set(call, (words = new Set([name, ...mentions])));
    return words.has(word) || this.vocabularyOf(name).has(word);
  }

  mayDeclare(call: Definition, name: string): boolean {
    let invents = this.inventors.get(call);
    if (invents === undefined)
      this.inventors.set(call, (invents = INVENTS_NAMES.some((word) => this.mentions(call, word))));
    return invents || this.mentions(call, name);
  }

  /** Those of the calls that mention the word. The list must not change afterwards. */
  mentioning(calls: readonly Definition[], word: string): Definition[] {
    return this.among(calls, [word]) ?? calls.filter((call) => this.mentions(call, word));
  }

  /** The same for those that may declare the name. */
  declaring(calls: readonly Definition[], name: string): Definition[] {
    return this.among(calls, [name, ...INVENTS_NAMES]) ?? calls.filter((call) => this.mayDeclare(call, name));
  }

  /** Goes from the words to their calls, unless asking each call is less work. */
  private among(calls: readonly Definition[], words: readonly string[]): Definition[] | undefined {
    if (calls.length <= FEW_CALLS) return undefined;
    const byWord = (this.words ??= this.indexWords());
    const lists = words.flatMap((word) => byWord.get(word) ?? []);
    if (lists.reduce((sum, { length }) => sum + length, 0) > calls.length) return undefined;
    const wanted = this.callSets.get(calls) ?? new Set(calls);
    this.callSets.set(calls, wanted);
    return [...new Set(lists.flat())].filter((call) => wanted.has(call)).sort((a, b) => a.ordinal - b.ordinal);
  }

  /** These words, and the names and aliases of the macros that hold one of them or name a macro that does. */
  leadingTo(words: Iterable<string>): Set<string> {
    const namedBy = new Map<string, string[]>();
    for (const { symbol } of this.definitions.ofKind("macro-rules"))
      for (const word of symbol.mentions ?? []) append(namedBy, word, symbol.name);
    for (const { symbol } of this.definitions.ofKind("use"))
      for (const { path, alias } of symbol.leaves ?? []) if (alias) append(namedBy, path.at(-1) ?? "", alias);
    const names = new Set(words);
    // A set's iterator also visits what is added on the way.
    for (const name of names) for (const user of namedBy.get(name) ?? []) names.add(user);
    return names;
  }

  private indexWords(): CallWords {
    const byWord: CallWords = new Map();
    const byMacro = new Map<string, Definition[]>();
    for (const call of this.calls) {
      const alone = [call];
      append(byMacro, call.symbol.name, call);
      for (const word of call.symbol.mentions ?? []) append(byWord, word, alone);
    }
    for (const [macro, calls] of byMacro) for (const word of this.vocabularyOf(macro)) append(byWord, word, calls);
    return byWord;
  }

  private vocabularyOf(macro: string): ReadonlySet<string> {
    let words = this.vocabularies.get(macro);
    if (!words) {
      words = new Set([macro]);
      // A set's iterator also visits what is added on the way.
      for (const word of words)
        for (const { symbol } of this.named(word)) for (const mention of symbol.mentions ?? []) words.add(mention);
      this.vocabularies.set(macro, words);
    }
    return words;
  }
}
