/** Finds the tag of a word or an operator in place, without slicing the text. */
import { PUNCTUATION, TAGS, WORDS, tagId } from "./tags.js";

const IDENT = tagId("<ident>");
const UNKNOWN = tagId("<unknown>");
const WORD_TABLE_MASK = 0xfff;
const wordTable = new Uint8Array(WORD_TABLE_MASK + 1);

function slotOf(text: string, start: number, end: number): number {
  return (text.charCodeAt(start) * 331 + text.charCodeAt(end - 1) * 37 + (end - start) * 1009) & WORD_TABLE_MASK;
}

for (const word of WORDS) {
  let slot = slotOf(word, 0, word.length);
  while (wordTable[slot] !== 0) slot = (slot + 1) & WORD_TABLE_MASK;
  wordTable[slot] = tagId(word);
}

function spellsAt(text: string, start: number, spelling: string): boolean {
  for (let at = 0; at < spelling.length; at++) {
    if (text.charCodeAt(start + at) !== spelling.charCodeAt(at)) return false;
  }
  return true;
}

export function wordId(text: string, start: number, end: number): number {
  for (let slot = slotOf(text, start, end); ; slot = (slot + 1) & WORD_TABLE_MASK) {
    const id = wordTable[slot] ?? 0;
    if (id === 0) return IDENT;
    const word = TAGS[id] ?? "";
    if (word.length === end - start && spellsAt(text, start, word)) return id;
  }
}

/** A trie of operators: the state is a tag id, or a spare id for a prefix such as `=~` that is no operator. */
const transitions = new Uint8Array(256 * 128);
const prefixes: string[] = [...TAGS];
for (const operator of PUNCTUATION) {
  let state = 0;
  for (let length = 1; length <= operator.length; length++) {
    const prefix = operator.slice(0, length);
    if (!prefixes.includes(prefix)) prefixes.push(prefix);
    state = transitions[state * 128 + operator.charCodeAt(length - 1)] = prefixes.indexOf(prefix);
  }
}

export const OPERATOR_LENGTHS = Uint8Array.from(TAGS, (tag, id) => (id === UNKNOWN ? 1 : tag.length));

/** The longest operator at the offset, or `<unknown>`. */
export function operatorId(text: string, offset: number): number {
  let longest = UNKNOWN;
  let state = 0;
  for (let at = offset; at < text.length; at++) {
    const code = text.charCodeAt(at);
    state = code < 128 ? (transitions[state * 128 + code] ?? 0) : 0;
    if (state === 0) break;
    if (state < TAGS.length) longest = state;
  }
  return longest;
}
