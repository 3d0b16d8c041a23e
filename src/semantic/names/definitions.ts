import type { ItemKind } from "../../syntax/outline/model.js";
import { append } from "../../common/append.js";
import { ofNamesOnly, type Codebase, type CodebaseFile } from "../codebase.js";
import { symbolAt, symbolsFact } from "../symbols/fact.js";
import type { SymbolRecord } from "../symbols/symbol.js";

/** A symbol in its file. There is one object for each, so they can be compared and used as keys. */
export interface Definition {
  readonly file: CodebaseFile;
  /** Its index among the file's symbols and items. */
  readonly index: number;
  /** Its index among all the definitions of the codebase. */
  readonly ordinal: number;
  readonly symbol: SymbolRecord;
  readonly parent: Definition | undefined;
  readonly children: readonly Definition[];
}

interface FileDefinitions {
  readonly all: readonly Definition[];
  readonly roots: readonly Definition[];
  readonly symbols: readonly SymbolRecord[];
}

/** Shared, and never added to. */
const CHILDLESS: Definition[] = [];

export class Definitions {
  readonly all: readonly Definition[];
  private readonly byFile = new Map<CodebaseFile, FileDefinitions>();
  private readonly byKind = new Map<ItemKind, Definition[]>();

  constructor(codebase: Codebase) {
    const everything: Definition[] = [];
    this.all = everything;
    for (const file of codebase.files) {
      const all: (Definition & { children: Definition[] })[] = [];
      const roots: Definition[] = [];
      // A file whose facts failed has been reported; it then simply defines nothing.
      const symbols = symbolsFact.name in file.facts ? codebase.fact(symbolsFact, file).symbols : [];
      for (const symbol of symbols) {
        const parent = symbol.parent < 0 ? undefined : all[symbol.parent];
        const definition = { file, index: all.length, ordinal: everything.length, symbol, parent, children: CHILDLESS };
        all.push(definition);
        everything.push(definition);
        append(this.byKind, symbol.kind, definition);
        if (parent?.children === CHILDLESS) parent.children = [definition];
        else (parent?.children ?? roots).push(definition);
      }
      this.byFile.set(file, { all, roots, symbols });
    }
  }

  in(file: CodebaseFile): readonly Definition[] {
    return this.byFile.get(file)?.all ?? [];
  }

  ofKind(kind: ItemKind): readonly Definition[] {
    return this.byKind.get(kind) ?? [];
  }

  rootsOf(file: CodebaseFile): readonly Definition[] {
    return this.byFile.get(file)?.roots ?? [];
  }

  /** The innermost definition around an offset. */
  at(file: CodebaseFile, offset: number): Definition | undefined {
    const known = this.byFile.get(file);
    const index = known ? symbolAt(known.symbols, offset) : -1;
    return index < 0 ? undefined : known?.all[index];
  }
}

/** Use through `codebase.shared(definitionsOf)`. */
export const definitionsOf = ofNamesOnly((codebase) => new Definitions(codebase));

/** What these items put into the scope around them: themselves, and the contents of extern blocks and macro calls. */
export function scopeMembers(items: readonly Definition[]): readonly Definition[] {
  return items.some(lendsMembers) ? addMembers(items, []) : items;
}

function addMembers(items: readonly Definition[], members: Definition[]): Definition[] {
  for (const item of items) {
    members.push(item);
    if (lendsMembers(item)) addMembers(item.children, members);
  }
  return members;
}

function lendsMembers({ children, symbol }: Definition): boolean {
  return children.length > 0 && (symbol.kind === "extern-block" || symbol.kind === "macro-call");
}

/** Whether it, or anything around it in its file, is under a `cfg`. */
export function isConditional(definition: Definition | undefined): boolean {
  return definition !== undefined && (definition.symbol.cfg !== undefined || isConditional(definition.parent));
}
