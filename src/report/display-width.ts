import type StringWidth from "string-width";

const PRINTABLE_ASCII = /^[ -~]*$/;
let stringWidth: typeof StringWidth | undefined;

/** How many columns of a terminal the text takes: two for a Chinese character or an emoji, none for an accent. */
export function displayWidth(text: string): number {
  if (PRINTABLE_ASCII.test(text)) return text.length;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- An import would load Unicode's tables in every run.
  stringWidth ??= (require("string-width") as { default: typeof StringWidth }).default;
  return stringWidth(text);
}
