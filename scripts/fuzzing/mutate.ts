/** Damages source text in the ways that half-finished edits and bad merges do. */
import { lex } from "../../src/syntax/lexer.js";
import { PUNCTUATION, WORDS } from "../../src/syntax/tags.js";

/** Gives a whole number below the limit. The same seed gives the same numbers. */
export type Dice = (limit: number) => number;

export function diceFrom(seed: number): Dice {
  let state = BigInt(seed);
  return (limit) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 33n) % Math.max(1, limit);
  };
}

export function pick<T>(choices: readonly T[], dice: Dice): T {
  return choices[dice(choices.length)] as T;
}

const DELIMITERS = PUNCTUATION.slice(0, 6);
const FRAGMENTS = [
  "/*",
  "*/",
  "//",
  '"',
  "'",
  'r#"',
  "\\",
  "\r\n",
  "🦀",
  "$",
  "#[",
  "verus! {",
  " /* c */ ",
  " // c\n",
  "r#",
];

/** Most keep the delimiters balanced, since only such text reaches the rules and the fixer. */
export function mutate(text: string, donor: string, dice: Dice): string {
  const tokens = lex(text);
  const index = dice(tokens.count);
  const plain = tokens.isOpener(index) || tokens.isCloser(index) ? index + 1 : index;
  const replace = (first: number, last: number, by: string): string =>
    text.slice(0, tokens.start(first)) + by + text.slice(tokens.end(last));
  const group = (from = tokens, at = index): [number, number] => [
    Math.min(at, from.partner(at)),
    Math.max(at, from.partner(at)),
  ];
  switch (dice(14)) {
    case 0:
      return text.slice(0, dice(text.length));
    case 1:
      return text.slice(0, dice(text.length)) + donor.slice(dice(donor.length));
    case 2:
      return replace(index, index, pick(DELIMITERS, dice));
    case 3:
      return replace(index, index - 1, pick(FRAGMENTS, dice));
    case 4:
    case 5:
      return replace(...group(), "");
    case 6: {
      const [first, last] = group();
      const kind = dice(3);
      return replace(
        first,
        last,
        `${"([{".charAt(kind)}${text.slice(tokens.end(first), tokens.start(last))}${")]}".charAt(kind)}`,
      );
    }
    case 7:
    case 8: {
      const other = lex(donor);
      const { start, end } = other.range(...group(other, dice(other.count)));
      return replace(index, index - 1, ` ${donor.slice(start, end)} `);
    }
    case 9:
      return replace(plain, plain, pick(PUNCTUATION.slice(DELIMITERS.length), dice));
    case 10:
      return `${text.slice(0, tokens.start(index))}${pick([" /* c */ ", " // c\n", "\n\n"], dice)}${text.slice(tokens.start(index))}`;
    default:
      return replace(plain, plain, ` ${pick(WORDS, dice)} `);
  }
}
