/** Searches that must also see into attributes and the macro arguments that the tree keeps as tokens. */
import { isMacroCall, stringValue } from "./shapes.js";
import type { SourceFile } from "./source-file.js";
import type { Range, Span, Tokens } from "./tokens.js";

/** The value of every string literal, in order. */
export function stringsIn({ tokens }: SourceFile): string[] {
  return tokens.all("<string>").map((token) => stringValue(tokens, token));
}

/** The distinct names in a stretch of code. */
export function namesIn({ tokens }: SourceFile, span: Span): Set<string> {
  return namesWhere(tokens, span, (token) => tokens.isName(token));
}

/** The distinct names in the file that no `::` precedes. */
export function unqualifiedNamesIn({ tokens }: SourceFile): Set<string> {
  return namesWhere(
    tokens,
    { first: 0, last: tokens.count - 1 },
    (token) => tokens.isName(token) && tokens.tag(token - 1) !== "::",
  );
}

/** Each `.name` and `owner::name` with one of these names. The owner is empty where it is no plain path. */
export function selectionsIn({ tokens }: SourceFile, names: ReadonlySet<string>): { owner: string[]; name: string }[] {
  return [...tokens.all("."), ...tokens.all("::")]
    .filter((token) => tokens.isName(token + 1) && names.has(tokens.name(token + 1)))
    .map((token) => {
      const owner: string[] = [];
      for (let at = token; tokens.tag(at) === "::" && tokens.isName(at - 1); at -= 2) owner.push(tokens.name(at - 1));
      return { owner: owner.reverse(), name: tokens.name(token + 1) };
    });
}

/** The distinct names of the macros that a stretch of code calls. */
export function macrosCalledIn({ tokens }: SourceFile, span: Span): Set<string> {
  return namesWhere(tokens, span, (token) => isMacroCall(tokens, token));
}

function namesWhere(tokens: Tokens, { first, last }: Span, test: (token: number) => boolean): Set<string> {
  const names = new Set<string>();
  for (let token = first; token <= last; token++) if (test(token)) names.add(tokens.name(token));
  return names;
}

/** The `super::super` at the start of a path. Its range is the first `super`. */
export interface SuperPrefix extends Range {
  readonly length: number;
  /** Whether it is the `super` of `pub(super)`. */
  readonly isVisibility: boolean;
}

export function superPrefixesIn({ tokens }: SourceFile): SuperPrefix[] {
  const continuesPrefix = (token: number): boolean =>
    tokens.tag(token) === "super" && tokens.tag(token - 1) === "::" && tokens.tag(token - 2) === "super";
  return tokens.all("super").flatMap((token) => {
    if (continuesPrefix(token)) return [];
    let length = 1;
    while (continuesPrefix(token + 2 * length)) length++;
    const isVisibility = tokens.tag(token - 2) === "pub" && tokens.tag(token + 1) === ")";
    return { ...tokens.range(token), length, isVisibility };
  });
}
