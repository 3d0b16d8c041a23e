/** What a package may declare without the outline showing it: through macros, and in files that were not read. */
import { append } from "../../common/append.js";
import { wrapperOpeners } from "../../syntax/outline/navigate.js";
import { isMacroCall } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Codebase, CodebaseFile, Fact } from "../codebase.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { STANDARD_MACROS } from "../std/macros.js";

/** For each macro that a file calls inside code: its name, then the words in its arguments. */
export const codeMacrosFact: Fact<string[][]> = { name: "code-macros", collect: collectCodeMacros };

function collectCodeMacros({ tokens, outline }: SourceFile): string[][] {
  const wrappers = wrapperOpeners(outline);
  const calls = new Map<string, Set<string>>();
  let end = 0;
  for (const bang of tokens.all("!")) {
    if (bang < end || !isMacroCall(tokens, bang - 1) || wrappers.has(bang + 1)) continue;
    const name = tokens.name(bang - 1);
    if (STANDARD_MACROS.has(name)) continue;
    const words = calls.get(name) ?? new Set([name]);
    calls.set(name, words);
    end = tokens.partner(bang + 1);
    for (let index = bang; index < end; index++) if (tokens.isWord(index)) words.add(tokens.name(index));
  }
  return [...calls.values()].map((words) => [...words]);
}

/** A package, or a crate that no manifest knows. */
type Package = object;

interface HiddenCode {
  /** The words in the macro calls that may declare something, and in the macros that those lead to. */
  readonly words: Set<string>;
  readonly hasUnreadCode: boolean;
}

const DECLARING_WORDS = ["impl", "trait", "use"];

export class HiddenItems {
  private readonly resolver: Resolver;
  private readonly files = new Map<Package, CodebaseFile[]>();
  private readonly hidden = new Map<Package, HiddenCode>();
  private readonly declaringWords = new Map<CodebaseFile, Set<string>>();

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    for (const file of codebase.files) append(this.files, this.packageOf(file), file);
  }

  packageOf(file: CodebaseFile): Package {
    const crate = this.resolver.tree.modulesOf(file)[0]?.crate;
    if (crate?.kind === "detached" && !crate.host) return crate;
    return file.cargo ?? crate?.host ?? crate ?? file;
  }

  /** Whether hidden code in the file's package may have to do with this name. */
  mayInvolve(file: CodebaseFile, name: string): boolean {
    const owner = this.packageOf(file);
    const hidden = this.hidden.get(owner) ?? this.gather(this.files.get(owner) ?? []);
    this.hidden.set(owner, hidden);
    return hidden.hasUnreadCode || hidden.words.has(name);
  }

  /** Whether a macro call inside one of the file's functions may expand to an import. */
  mayImport(file: CodebaseFile): boolean {
    return this.wordsFromCode(file).has("use");
  }

  private gather(files: readonly CodebaseFile[]): HiddenCode {
    const words = new Set<string>();
    let hasUnreadCode = false;
    for (const file of files) {
      hasUnreadCode ||= !file.complete || this.lacksModule(file);
      for (const word of this.wordsFromCode(file)) words.add(word);
      for (const { symbol } of this.resolver.definitions.in(file)) {
        if (symbol.kind !== "macro-call" || symbol.inMacro) continue;
        for (const word of [symbol.name, ...(symbol.mentions ?? [])]) words.add(word);
      }
    }
    this.followMacros(words);
    return { words, hasUnreadCode: hasUnreadCode || words.has("include") };
  }

  private lacksModule(file: CodebaseFile): boolean {
    const modules = new Set(this.resolver.tree.modulesOf(file));
    for (const { children } of modules) {
      for (const child of [...children.values()].flat()) {
        if (!child.file) return true;
        if (child.file === file) modules.add(child);
      }
    }
    return false;
  }

  /** Inside a function a macro mostly makes an expression, so only the calls that lead to a declaration count. */
  private wordsFromCode(file: CodebaseFile): Set<string> {
    let words = this.declaringWords.get(file);
    if (!words) {
      const calls = codeMacrosFact.name in file.facts ? this.codebase.fact(codeMacrosFact, file) : [];
      const reached = calls.map((call) => this.followMacros(new Set(call)));
      const declaring = reached.filter((each) => DECLARING_WORDS.some((word) => each.has(word)));
      words = new Set(declaring.flatMap((each) => [...each]));
      this.declaringWords.set(file, words);
    }
    return words;
  }

  private followMacros(words: Set<string>): Set<string> {
    // A set's iterator also visits what is added on the way.
    for (const word of words) {
      for (const { symbol } of this.resolver.macros.named(word))
        for (const mention of symbol.mentions ?? []) words.add(mention);
    }
    return words;
  }
}

/** Use through `codebase.shared(hiddenItemsOf)`. It needs `codeMacrosFact`. */
export function hiddenItemsOf(codebase: Codebase): HiddenItems {
  return new HiddenItems(codebase);
}
