/** Finds the tag of an operator in place, without slicing the text. `codes` are the text's UTF-16 units. */
import { PUNCTUATION, TAGS, tagId } from "./tags.js";

const UNKNOWN = tagId("<unknown>");
const TAG_COUNT = TAGS.length;
const ALPHABET = 128;

export const TAG_LENGTHS = Uint8Array.from(TAGS, (tag, id) => (id === UNKNOWN ? 1 : tag.length));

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
