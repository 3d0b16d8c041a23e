import { HASH } from "./characters.js";
import { TAG_BITS, TAG_MASK, hashOf, type NameTable } from "./name-table.js";
import { FIRST_NAME_ID, FIRST_WORD_ID, TAGS, tagId, tagSet, type Tag, type TagSet } from "./tags.js";

/** Offsets into the text in UTF-16 units; `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Token indexes; both ends are included, and `last < first` is empty. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

export interface SyntaxProblem {
  readonly offset: number;
  /** An error means that some of the text could not be read. */
  readonly severity: "error" | "warning";
  readonly message: string;
}

/**
 * Each token takes four slots: its tag's id or a word's code, start, end and a link. A delimiter's link is the index of
 * its partner. Any other token's is the complement of the count of tokens up to the previous one with its tag.
 */
export const TOKEN_SLOTS = 4;
const FIRST_OPENER = tagId("(");
const FIRST_CLOSER = tagId(")");
const ENDS_IN_LETTER = tagSet(...TAGS.slice(FIRST_WORD_ID), "<lifetime>", "<number>");
const SPACE = 0x20;
const sharedUnits = new Uint16Array(512);

/** A file's tokens. An index out of range reads as an `<end>` token, so looking ahead or behind needs no check. */
export class Tokens {
  readonly count: number;
  /** How often `next` was called, so that a reader can tell when it keeps going over the same ground. */
  steps = 0;

  constructor(
    readonly source: string,
    readonly names: NameTable,
    private readonly slots: Int32Array,
    /** By tag, the count of tokens up to the last one with that tag. */
    private readonly latest: readonly number[],
    /** Every comment, doc comments and the shebang included, in order. */
    readonly comments: readonly Range[],
    readonly problems: readonly SyntaxProblem[],
  ) {
    this.count = slots.length / TOKEN_SLOTS;
  }

  private id(index: number): number {
    return index >= 0 && index < this.count ? (this.slots[index * TOKEN_SLOTS] ?? 0) & TAG_MASK : 0;
  }

  // These two are called most of all, mostly before V8 would inline `id`.
  tag(index: number): Tag {
    return index >= 0 && index < this.count
      ? (TAGS[(this.slots[index * TOKEN_SLOTS] ?? 0) & TAG_MASK] ?? "<end>")
      : "<end>";
  }

  isIn(index: number, set: TagSet): boolean {
    return set[index >= 0 && index < this.count ? (this.slots[index * TOKEN_SLOTS] ?? 0) & TAG_MASK : 0] === 1;
  }

  /** A word's id in `names`, the same with or without `r#`; 0 for any other token. */
  nameId(index: number): number {
    return index >= 0 && index < this.count ? (this.slots[index * TOKEN_SLOTS] ?? 0) >> TAG_BITS : 0;
  }

  /** An identifier or a keyword. */
  isWord(index: number): boolean {
    return this.id(index) >= FIRST_WORD_ID;
  }

  /** A word that can name something. No Verus word is reserved, so they all can. */
  isName(index: number): boolean {
    return this.id(index) >= FIRST_NAME_ID;
  }

  /** Whether a word is written with `r#`. */
  isRaw(index: number): boolean {
    return this.source.charCodeAt(this.start(index) + 1) === HASH && this.end(index) > this.start(index) + 1;
  }

  isOpener(index: number): boolean {
    const id = this.id(index);
    return id >= FIRST_OPENER && id < FIRST_CLOSER;
  }

  isCloser(index: number): boolean {
    const id = this.id(index);
    return id >= FIRST_CLOSER && id < FIRST_CLOSER + 3;
  }

  /** Whether the token is spelled exactly so. Allocates nothing. */
  is(index: number, spelling: string): boolean {
    const start = this.start(index);
    return this.end(index) - start === spelling.length && this.source.startsWith(spelling, start);
  }

  start(index: number): number {
    return index < 0 ? 0 : (this.slots[index * TOKEN_SLOTS + 1] ?? this.source.length);
  }

  end(index: number): number {
    return index < 0 ? 0 : (this.slots[index * TOKEN_SLOTS + 2] ?? this.source.length);
  }

  /** The matching delimiter, or the token itself. An unclosed opener matches the place where its group had to end. */
  partner(index: number): number {
    const link = this.slots[index * TOKEN_SLOTS + 3] ?? index;
    return link < 0 ? index : link;
  }

  /** The next token at the same depth: steps over a whole group when `index` opens one. */
  next(index: number): number {
    this.steps++;
    return Math.max(index, this.slots[index * TOKEN_SLOTS + 3] ?? index) + 1;
  }

  /** A word comes from the name table, since a slice would keep the whole source alive. */
  text(index: number): string {
    const start = this.start(index);
    const end = this.end(index);
    const name = this.names.text(this.nameId(index));
    return name.length === end - start ? name : this.source.slice(start, end);
  }

  /** A word without the `r#` of a raw identifier. */
  name(index: number): string {
    const id = this.nameId(index);
    return id === 0 ? this.text(index) : this.names.text(id);
  }

  range(first: number, last = first): Range {
    return { start: this.start(first), end: this.end(last) };
  }

  /** The tokens between an opener and its closer. */
  inside(opener: number): Span {
    return { first: opener + 1, last: this.partner(opener) - 1 };
  }

  /** The first token in `[from, to)` whose tag is in the set, at any depth; `to` if there is none. */
  find(set: TagSet, from = 0, to = this.count): number {
    const { slots } = this;
    const limit = Math.min(to, this.count);
    for (let index = from; index < limit; index++) {
      if (set[(slots[index * TOKEN_SLOTS] ?? 0) & TAG_MASK] === 1) return index;
    }
    return to;
  }

  /** As `find`, but steps over groups, and stops at the closer of the group that it started in. */
  findOuter(set: TagSet, from: number, to: number): number {
    for (let index = from; index < to; index = this.next(index)) {
      if (this.isIn(index, set) || this.isCloser(index)) return index;
    }
    return to;
  }

  has(set: TagSet): boolean {
    for (let id = set.indexOf(1); id >= 0; id = set.indexOf(1, id + 1)) if (this.latest[id] !== 0) return true;
    return false;
  }

  /** The tokens with a tag, in order. It visits no others. */
  all(tag: Exclude<Tag, "(" | "[" | "{" | ")" | "]" | "}">): number[] {
    const found: number[] = [];
    for (let count = this.latest[tagId(tag)] ?? 0; count > 0; count = ~(this.slots[count * TOKEN_SLOTS - 1] ?? -1))
      found.push(count - 1);
    return found.reverse();
  }

  /** The first token that ends after the offset; `count` if there is none. */
  indexAt(offset: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.end(middle) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The tokens on one line without comments, spaced as they were written. For messages. */
  display({ first, last }: Span): string {
    let text = "";
    for (let index = first; index <= last; index++) {
      const spaced = index > first && this.start(index) > this.end(index - 1);
      text += spaced ? ` ${this.text(index)}` : this.text(index);
    }
    return text;
  }

  /** The tokens with a space only between words, so equal for any layout. For comparing. */
  canonical({ first, last }: Span): string {
    let text = "";
    for (let index = first; index <= last; index++) {
      const spaced = index > first && this.isWord(index) && this.isIn(index - 1, ENDS_IN_LETTER);
      text += spaced ? ` ${this.text(index)}` : this.text(index);
    }
    return text;
  }

  /** The same as `canonical`, but one string for all equal texts. For types and paths, which repeat and are kept. */
  sharedText(span: Span): string {
    const { source, names, slots } = this;
    const { first, last } = span;
    if (first === last && this.isWord(first) && !this.isRaw(first)) return this.name(first);
    let length = 0;
    let previous = 0;
    for (let slot = first * TOKEN_SLOTS; slot <= last * TOKEN_SLOTS; slot += TOKEN_SLOTS) {
      const id = (slots[slot] ?? 0) & TAG_MASK;
      let at = slots[slot + 1] ?? 0;
      const end = slots[slot + 2] ?? 0;
      if (length + end - at >= sharedUnits.length) return this.canonical(span);
      if (id >= FIRST_WORD_ID && ENDS_IN_LETTER[previous] === 1) sharedUnits[length++] = SPACE;
      previous = id;
      while (at < end) sharedUnits[length++] = source.charCodeAt(at++);
    }
    return names.text(names.codeOf(sharedUnits, 0, length, hashOf(sharedUnits, 0, length)) >> TAG_BITS);
  }
}
