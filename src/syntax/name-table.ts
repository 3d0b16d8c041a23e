/**
 * Each distinct word once, for all the files that a thread reads. A name is then one string that does not keep its
 * source alive, is hashed once, and is mostly found in a map by its address.
 */
import { TAGS, WORDS, tagId } from "./tags.js";

/** A word's code holds the id of its tag in these bits, and the id of its name above them. */
export const TAG_BITS = 8;
export const TAG_MASK = (1 << TAG_BITS) - 1;
const IDENT = tagId("<ident>");

/** Random, so that no file can be written to make its names collide. */
export const HASH_SEED = Math.floor(Math.random() * 2 ** 30);
export const HASH_FACTOR = 0x01000193;
const SPREAD = 0x9e3779b1;

const enum Slot {
  hash = 0,
  code = 1,
  offset = 2,
  length = 3,
}
const SLOT_SIZE = 4;
const FIRST_SLOT_BITS = 11;
const UNITS_PER_CALL = 4096;
/** Past this many units a new table is begun, so that memory stays flat over any number of files. */
const MOST_UNITS = 1 << 20;

export function hashOf(units: Uint16Array, start: number, end: number): number {
  let hash = HASH_SEED;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (units[at] ?? 0), HASH_FACTOR);
  return hash;
}

export class NameTable {
  private slotBits = FIRST_SLOT_BITS;
  private slots = new Int32Array(SLOT_SIZE << FIRST_SLOT_BITS);
  private units = new Uint16Array(1 << 14);
  /** By id. No name has the id 0, and each ends where the next starts. */
  private readonly offsets = [0, 0];
  private readonly texts: (string | undefined)[] = [""];

  constructor() {
    const units = new Uint16Array(Math.max(...WORDS.map(({ length }) => length)));
    for (const word of WORDS) {
      for (let at = 0; at < word.length; at++) units[at] = word.charCodeAt(at);
      this.texts[this.codeOf(units, 0, word.length, hashOf(units, 0, word.length), TAGS.indexOf(word)) >> TAG_BITS] =
        word;
    }
  }

  /** All ids are below this. */
  get size(): number {
    return this.texts.length;
  }

  get isFull(): boolean {
    return (this.offsets.at(-1) ?? 0) > MOST_UNITS;
  }

  /** `tag` is for a word that is new. */
  codeOf(source: Uint16Array, start: number, end: number, hash: number, tag = IDENT): number {
    const { slots, units } = this;
    const length = end - start;
    for (let slot = this.firstSlot(hash); ; slot = (slot + SLOT_SIZE) & (slots.length - 1)) {
      const code = slots[slot + Slot.code] ?? 0;
      if (code === 0) return this.add(slot, source.subarray(start, end), hash, tag);
      if (slots[slot + Slot.hash] !== hash || slots[slot + Slot.length] !== length) continue;
      const offset = slots[slot + Slot.offset] ?? 0;
      let same = 0;
      while (same < length && source[start + same] === units[offset + same]) same++;
      if (same === length) return code;
    }
  }

  text(id: number): string {
    return this.texts[id] ?? this.spell(id);
  }

  private firstSlot(hash: number): number {
    return (Math.imul(hash, SPREAD) >>> (32 - this.slotBits)) * SLOT_SIZE;
  }

  private spell(id: number): string {
    const end = this.offsets[id + 1] ?? 0;
    let text = "";
    for (let at = this.offsets[id] ?? 0; at < end; at += UNITS_PER_CALL) {
      text += Reflect.apply(
        String.fromCharCode,
        undefined,
        this.units.subarray(at, Math.min(at + UNITS_PER_CALL, end)),
      ) as string;
    }
    return (this.texts[id] = text);
  }

  private add(slot: number, word: Uint16Array, hash: number, tag: number): number {
    const { slots } = this;
    const id = this.texts.push(undefined) - 1;
    const offset = this.offsets[id] ?? 0;
    const end = offset + word.length;
    if (end > this.units.length) {
      const grown = new Uint16Array(end * 2);
      grown.set(this.units);
      this.units = grown;
    }
    this.units.set(word, offset);
    this.offsets.push(end);
    const code = (id << TAG_BITS) | tag;
    slots[slot + Slot.hash] = hash;
    slots[slot + Slot.code] = code;
    slots[slot + Slot.offset] = offset;
    slots[slot + Slot.length] = word.length;
    if (id * 2 > 1 << this.slotBits) this.grow();
    return code;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(SLOT_SIZE << ++this.slotBits));
    for (let from = 0; from < old.length; from += SLOT_SIZE) {
      if (old[from + Slot.code] === 0) continue;
      let to = this.firstSlot(old[from + Slot.hash] ?? 0);
      while (slots[to + Slot.code] !== 0) to = (to + SLOT_SIZE) & (slots.length - 1);
      for (let field = 0; field < SLOT_SIZE; field++) slots[to + field] = old[from + field] ?? 0;
    }
  }
}

let current: NameTable | undefined;

/** The table for the next file. Ids mean something only within one table. */
export function currentNames(): NameTable {
  if (!current || current.isFull) current = new NameTable();
  return current;
}
