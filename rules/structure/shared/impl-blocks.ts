/** What a fix must know about a trait impl in order to move it. */
import {
  isMacroCall,
  isModuleLevel,
  itemLines,
  tagSet,
  withSpareBlankLine,
  type Fact,
  type Range,
  type SourceFile,
  type Span,
  type Tokens,
} from "../../../src/rule-api.js";

export interface ImplBlock {
  /** From the trait's name to the end of the type. */
  readonly header: Range;
  /** Its whole lines, comments included, and what to delete in taking it away. None if it shares a line. */
  readonly text: { readonly lines: Range; readonly removal: Range } | undefined;
  /** The first token of the `verus!` around it, or -1. */
  readonly wrapper: number;
  /** The names of the macros that it calls. */
  readonly macros: readonly string[];
}

export interface ImplBlocks {
  /** By symbol index. Empty where there are not two to put in order. */
  readonly blocks: ReadonlyMap<number, ImplBlock>;
  /** Whether the file says `line!()`, whose value any move may change. */
  readonly readsLineNumbers: boolean;
}

const BANG = tagSet("!");

export const implBlocksFact: Fact<ImplBlocks> = { name: "impl-blocks", collect: collectBlocks };

function collectBlocks(file: SourceFile): ImplBlocks {
  const { tokens, outline } = file;
  const blocks = new Map<number, ImplBlock>();
  const impls = outline.items.filter((item) => item.kind === "impl" && item.target && isModuleLevel(item));
  if (impls.length < 2) return { blocks, readsLineNumbers: false };
  for (const item of impls) {
    const lines = itemLines(file, item);
    blocks.set(item.index, {
      header: tokens.range(item.target?.first ?? item.keyword, item.type?.last ?? item.keyword),
      text: lines && { lines, removal: withSpareBlankLine(file, lines) },
      wrapper: item.wrapper?.first ?? -1,
      macros: macrosCalledIn(tokens, item),
    });
  }
  return { blocks, readsLineNumbers: macrosCalledIn(tokens, { first: 0, last: tokens.count }).includes("line") };
}

function macrosCalledIn(tokens: Tokens, { first, last }: Span): string[] {
  const names = new Set<string>();
  for (let bang = tokens.find(BANG, first, last); bang < last; bang = tokens.find(BANG, bang + 1, last)) {
    if (isMacroCall(tokens, bang - 1)) names.add(tokens.name(bang - 1));
  }
  return [...names];
}
