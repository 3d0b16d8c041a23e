import type { Tokens } from "./tokens.js";

/** Whether the `#` starts an attribute of one word, such as `#[trigger]` or `#[test]`. Most are, and need no reading. */
export function isBareAttribute(tokens: Tokens, hash: number): boolean {
  return tokens.tag(hash + 1) === "[" && tokens.isName(hash + 2) && tokens.tag(hash + 3) === "]";
}
