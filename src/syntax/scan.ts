/** Searches that must also see into attributes and the macro arguments that the tree keeps as tokens. */
import { isMacroCall, stringValue } from "./shapes.js";
import type { SourceFile } from "./source-file.js";
import type { Range, Span } from "./tokens.js";

/** The value of every string literal, in order. */
export function stringsIn({ tokens }: SourceFile): string[] {
  return tokens.all("<string>").map((token) => stringValue(tokens, token));
}

/** The distinct names in a stretch of code. */
export function namesIn({ tokens }: SourceFile, span: Span): Set<string> {
  return new Set(tokensOf(span).flatMap((token) => (tokens.isName(token) ? tokens.name(token) : [])));
}

/** The distinct names in the file that no `::` precedes. */
export function unqualifiedNamesIn({ tokens }: SourceFile): Set<string> {
  const names = new Set<string>();
  for (let index = 0; index < tokens.count; index++)
    if (tokens.isName(index) && tokens.tag(index - 1) !== "::") names.add(tokens.name(index));
  return names;
}

/** The distinct names of the macros that a stretch of code calls. */
export function macrosCalledIn({ tokens }: SourceFile, span: Span): Set<string> {
  return new Set(tokensOf(span).flatMap((token) => (isMacroCall(tokens, token) ? tokens.name(token) : [])));
}

function tokensOf({ first, last }: Span): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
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
