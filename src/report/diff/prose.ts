/** Sentences in which the user's text is kept apart, so that each format can quote it safely. */
import { numeral } from "../terminal.js";

export type Prose = readonly (string | { readonly code: string })[];

/** In the template, a string is the user's text, a number is a count, and prose stays as it is. */
export function prose(pieces: TemplateStringsArray, ...values: readonly (string | number | Prose)[]): Prose {
  return pieces.flatMap((piece, index): Prose => {
    const value = values[index] ?? [];
    if (typeof value === "string") return [piece, { code: value }];
    return typeof value === "number" ? [piece, numeral(value)] : [piece, ...value];
  });
}

export function joinedProse(parts: readonly Prose[], separator = ", "): Prose {
  return parts.flatMap((part, index) => (index > 0 ? [separator, ...part] : part));
}

export function written(text: Prose, quote = (code: string): string => `\`${code}\``): string {
  return text.map((piece) => (typeof piece === "string" ? piece : quote(piece.code))).join("");
}
