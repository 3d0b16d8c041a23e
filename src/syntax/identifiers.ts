import { lex } from "./lexer.js";

/** Keywords of some edition that the lexer takes for names. */
const RESERVED =
  /^(?:_|abstract|async|await|become|box|do|dyn|final|gen|macro|override|priv|try|typeof|unsized|virtual|yield)$/;

/** Whether the text can name an item in every edition. */
export function isIdentifier(text: string): boolean {
  const tokens = lex(text);
  return tokens.isName(0) && tokens.is(0, text) && !RESERVED.test(text);
}
