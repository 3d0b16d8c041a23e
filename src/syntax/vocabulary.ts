/** Finds the tag of a word or an operator in place, without slicing the text. `codes` are the text's UTF-16 units. */
import { PUNCTUATION, TAGS, WORDS, tagId } from "./tags.js";

const IDENT = tagId("<ident>");
const UNKNOWN = tagId("<unknown>");
const TAG_COUNT = TAGS.length;
const ALPHABET = 128;

export const TAG_LENGTHS = Uint8Array.from(TAGS, (tag, id) => (id === UNKNOWN ? 1 : tag.length));

const WORD_TABLE_MASK = 0xfff;
const SPELLING_WIDTH = 32;
const wordTable = new Uint8Array(WORD_TABLE_MASK + 1);
const spellings = new Uint8Array(TAG_COUNT * SPELLING_WIDTH);

function slotOf(first: number, last: number, length: number): number {
  return (first * 331 + last * 37 + length * 1009) & WORD_TABLE_MASK;
}

for (const word of WORDS) {
  const id = tagId(word);
  let slot = slotOf(word.charCodeAt(0), word.charCodeAt(word.length - 1), word.length);
  while (wordTable[slot] !== 0) slot = (slot + 1) & WORD_TABLE_MASK;
  wordTable[slot] = id;
  for (let at = 0; at < word.length; at++) spellings[id * SPELLING_WIDTH + at] = word.charCodeAt(at);
}

export function wordId(codes: Uint16Array, start: number, end: number): number {
  const length = end - start;
  for (let slot = slotOf(codes[start] ?? 0, codes[end - 1] ?? 0, length); ; slot = (slot + 1) & WORD_TABLE_MASK) {
    const id = wordTable[slot] ?? 0;
    if (id === 0) return IDENT;
    if (TAG_LENGTHS[id] !== length) continue;
    let same = 0;
    while (same < length && codes[start + same] === spellings[id * SPELLING_WIDTH + same]) same++;
    if (same === length) return id;
  }
}

/** A trie of operators: the state is a tag id, or a spare id for a prefix such as `=~` that is no operator. */
const transitions = new Uint8Array(256 * ALPHABET);
const prefixes: string[] = [...TAGS];
for (const operator of PUNCTUATION) {
  let state = 0;
  for (let length = 1; length <= operator.length; length++) {
    const prefix = operator.slice(0, length);
    if (!prefixes.includes(prefix)) prefixes.push(prefix);
    state = transitions[state * ALPHABET + operator.charCodeAt(length - 1)] = prefixes.indexOf(prefix);
  }
}

/** The longest operator at the offset, or `<unknown>`. A zero must follow the text in `codes`. */
export function operatorId(codes: Uint16Array, offset: number): number {
  let longest = UNKNOWN;
  let state = 0;
  for (let at = offset; ; at++) {
    const code = codes[at] ?? 0;
    state = code < ALPHABET ? (transitions[state * ALPHABET + code] ?? 0) : 0;
    if (state === 0) return longest;
    if (state < TAG_COUNT) longest = state;
  }
}
