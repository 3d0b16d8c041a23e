/** `macro_rules!` definitions by name, and what a call of one might declare. */
import { append } from "../append.js";
import type { Definition } from "./definitions.js";
import type { Crate, ModuleTree } from "./module-tree.js";

/** Calls whose expansion can hold names that appear nowhere in their arguments. */
const INVENTS_NAMES = ["include", "paste", "concat_idents"];

function homeOf(crate: Crate): object {
  return crate.cargo ?? crate.host ?? crate;
}

export class MacroIndex {
  private readonly byName = new Map<string, Definition[]>();
  private readonly byHome = new Map<object, Map<string, Definition[]>>();
  private readonly vocabularies = new Map<string, Set<string>>();
  private readonly argumentWords = new Map<Definition, Set<string>>();
  private readonly inventors = new Map<Definition, boolean>();

  constructor(definitions: readonly Definition[], tree: ModuleTree) {
    for (const definition of definitions) {
      const { kind, name } = definition.symbol;
      if (kind !== "macro-rules") continue;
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

  private vocabularyOf(macro: string): Set<string> {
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
