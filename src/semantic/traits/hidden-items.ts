/** What a package may declare without the outline showing it: through macros, and in files that were not read. */
import { append } from "../../common/append.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt, wrapperOpeners } from "../../syntax/outline/navigate.js";
import { isMacroCall } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { segmentNames } from "../../syntax/tree/text.js";
import type { Codebase, CodebaseFile, Fact } from "../codebase.js";
import { MacroCandidates } from "../imports/macro-candidates.js";
import { singleUsesOf } from "../macros/single-uses.js";
import type { Definition } from "../names/definitions.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { hasMacroAttribute } from "../std/attributes.js";
import { isMacroKnown } from "../std/known-macros.js";
import { STANDARD_MACROS } from "../std/macros.js";
import { standardMembers, standardTraitName } from "../std/traits.js";

/** For each macro that a file calls other than as an item: its name, then the words in its arguments. */
export const codeMacrosFact: Fact<string[][]> = { name: "code-macros", collect: collectCodeMacros };

function collectCodeMacros({ tokens, outline }: SourceFile): string[][] {
  const wrappers = wrapperOpeners(outline);
  const calls = new Map<string, Set<string>>();
  let end = 0;
  for (const bang of tokens.all("!")) {
    if (bang < end || !isMacroCall(tokens, bang - 1)) continue;
    const name = tokens.name(bang - 1);
    // This wrapper moves its functions into an impl.
    const makesImpl = name.startsWith("struct_with_invariants");
    if (STANDARD_MACROS.has(name) || (wrappers.has(bang + 1) && !makesImpl)) continue;
    end = tokens.partner(bang + 1);
    if (itemAt(outline, bang)?.kind === "macro-call") continue;
    const words = calls.get(name) ?? new Set(makesImpl ? [name, "impl"] : [name]);
    calls.set(name, words);
    for (let index = bang; index < end; index++)
      if (tokens.isWord(index) && tokens.tag(index - 1) !== "broadcast") words.add(tokens.name(index));
  }
  return [...calls.values()].map((words) => [...words]);
}

/** A package, or a crate that no manifest knows. */
type Package = object;

interface HiddenCode {
  /** The words of the macro calls that may declare something, and of the macros that those lead to. */
  readonly words: Set<string>;
  /** The words of the expansions whose impls are known, with the members of the traits that those implement. */
  readonly expandedWords: Set<string>;
  readonly hasUnreadCode: boolean;
}

const GIVES_MEMBERS = ["impl", "trait", "use"];
const DECLARES_TYPES = ["struct", "enum", "union", "type", "trait", "mod"];

export class HiddenItems {
  private readonly resolver: Resolver;
  private readonly macros: MacroCandidates;
  private readonly files = new Map<Package, CodebaseFile[]>();
  private readonly hidden = new Map<Package, HiddenCode>();
  private readonly callWords = new Map<CodebaseFile, Set<string>[]>();

  constructor(private readonly codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
    this.macros = new MacroCandidates(codebase);
    for (const file of codebase.files) append(this.files, this.packageOf(file), file);
  }

  packageOf(file: CodebaseFile): Package {
    const crate = this.resolver.tree.modulesOf(file)[0]?.crate;
    if (crate?.kind === "detached" && !crate.host) return crate;
    return file.cargo ?? crate?.host ?? crate ?? file;
  }

  /** Whether hidden code in the file's package may declare a member, or implement a trait, of this name. */
  mayInvolve(file: CodebaseFile, name: string): boolean {
    return this.mayExtend(file, name) || this.hiddenAround(file).expandedWords.has(name);
  }

  /** Whether hidden code in the file's package may give a type of this name members that it does not spell. */
  mayExtend(file: CodebaseFile, type: string): boolean {
    const { hasUnreadCode, words } = this.hiddenAround(file);
    return hasUnreadCode || words.has(type);
  }

  /** Whether a macro call inside the file's code may expand to an import, or to a type of this name. */
  mayBindInCode(file: CodebaseFile, name = ""): boolean {
    return this.wordsOfCalls(file).some(
      (words) => words.has("use") || (words.has(name) && DECLARES_TYPES.some((keyword) => words.has(keyword))),
    );
  }

  /** Whether an item-level call may bring this name into its scope; without a name, any trait. */
  mayBind(call: Definition, name?: string): boolean {
    const { file, symbol } = call;
    // A call inside another call is part of that one's arguments or expansion.
    if (symbol.inMacro) return false;
    const uses = this.codebase.shared(singleUsesOf);
    const [expansion, names] = [uses.expansionOf(file, symbol.nameStart), uses.namesOf(file, symbol.nameStart)];
    const mayOutsideBind = (path: readonly string[], words: ReadonlySet<string>): boolean => {
      const { definitions, outside, isOpen } = this.macros.of(path.join("::"), { file, offset: symbol.nameStart });
      const isKnown = !isOpen && definitions.length === 0 && outside.every(isMacroKnown) && path.at(-1) !== "include";
      return !isKnown || words.has("use") || words.has(name ?? "trait");
    };
    if (!expansion || !names) return mayOutsideBind(symbol.target?.path ?? [], new Set(symbol.mentions));
    const { roots } = expansion.outline;
    if (
      roots.some(
        ({ node }) => node?.kind === "macro-item" && mayOutsideBind(segmentNames(node.call.path), names.mentioned),
      )
    )
      return true;
    return name === undefined
      ? roots.some(({ kind }) => kind === "use" || kind === "trait")
      : names.importsGlob || names.defined.has(name);
  }

  /** The words in the definitions of the project's macros that the file calls. */
  wordsOfMacrosIn(file: CodebaseFile): Set<string> {
    const written = [...this.codeMacros(file).flat(), ...this.itemCalls(file).flatMap(wordsOfCall)];
    return this.followMacros(new Set(written.filter((word) => this.resolver.macros.named(word).length > 0)));
  }

  private hiddenAround(file: CodebaseFile): HiddenCode {
    const owner = this.packageOf(file);
    const hidden = this.hidden.get(owner) ?? this.gather(this.files.get(owner) ?? []);
    this.hidden.set(owner, hidden);
    return hidden;
  }

  private gather(files: readonly CodebaseFile[]): HiddenCode {
    const [words, expandedWords] = [new Set<string>(), new Set<string>()];
    for (const file of files) {
      // Inside a function a macro mostly makes an expression, so only the calls that lead to a declaration count.
      for (const each of this.wordsOfCalls(file))
        if (GIVES_MEMBERS.some((keyword) => each.has(keyword))) for (const word of each) words.add(word);
      for (const call of this.itemCalls(file)) {
        const expanded = this.wordsOfExpansion(call);
        for (const word of expanded ?? wordsOfCall(call)) (expanded ? expandedWords : words).add(word);
      }
    }
    this.followMacros(words);
    const isUnread = (file: CodebaseFile): boolean => !file.complete || this.lacksModule(file);
    return { words, expandedWords, hasUnreadCode: words.has("include") || files.some(isUnread) };
  }

  /** None unless the call expands to nothing but functions, constants and impls whose traits are known. */
  private wordsOfExpansion({ file, symbol: { nameStart } }: Definition): string[] | undefined {
    const uses = this.codebase.shared(singleUsesOf);
    const [expansion, names] = [uses.expansionOf(file, nameStart), uses.namesOf(file, nameStart)];
    const addedBy = ({ kind, node, attributes }: Item): readonly string[] | undefined => {
      if (hasMacroAttribute(attributes.flatMap(({ metas }) => metas.map(({ name }) => name)))) return undefined;
      if (node?.kind !== "impl") return kind === "fn" || kind === "const" || kind === "type" ? [] : undefined;
      if (!node.trait) return [];
      if (node.trait.kind !== "trait-bound" || node.trait.trait.kind !== "path") return undefined;
      const path = segmentNames(node.trait.trait);
      const trait = this.resolver.resolve(file, nameStart, path, "type");
      if (trait.status === "local") return trait.definitions.map(({ symbol }) => symbol.name);
      return standardMembers(standardTraitName(trait, { path }) ?? "");
    };
    const added = expansion?.outline.items.map(addedBy);
    return names && added?.every((each) => each !== undefined) ? [...names.mentioned, ...added.flat()] : undefined;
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

  private itemCalls(file: CodebaseFile): Definition[] {
    return this.resolver.definitions.in(file).filter(({ symbol }) => symbol.kind === "macro-call" && !symbol.inMacro);
  }

  private codeMacros(file: CodebaseFile): string[][] {
    return codeMacrosFact.name in file.facts ? this.codebase.fact(codeMacrosFact, file) : [];
  }

  /** For each macro called in the file's code, the words of its arguments and of the macros that it leads to. */
  private wordsOfCalls(file: CodebaseFile): Set<string>[] {
    const words = this.callWords.get(file) ?? this.codeMacros(file).map((call) => this.followMacros(new Set(call)));
    this.callWords.set(file, words);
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

function wordsOfCall({ symbol }: Definition): string[] {
  return [symbol.name, ...(symbol.mentions ?? [])];
}

/** Use through `codebase.shared(hiddenItemsOf)`. It needs `codeMacrosFact`. */
export function hiddenItemsOf(codebase: Codebase): HiddenItems {
  return new HiddenItems(codebase);
}
