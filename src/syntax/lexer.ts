/** Rust's lexical grammar and Verus's operators, in one pass with no recursion. */
import {
  APOSTROPHE,
  ASCII_WORD,
  HASH,
  QUOTE,
  SLASH,
  STAR,
  blockCommentEnd,
  charEnd,
  isDigit,
  isWideSpace,
  lineCommentEnd,
  numberEnd,
  rawStringEnd,
  rawStringHashes,
  shebangEnd,
  startsWord,
  stringEnd,
  wordEnd,
} from "./characters.js";
import { doubled } from "./doubled.js";
import { MAX_NESTING_DEPTH } from "./limits.js";
import { HASH_FACTOR, HASH_SEED, TAG_MASK, currentNames, hashOf } from "./name-table.js";
import { TAG_LENGTHS, operatorId } from "./operators.js";
import { FIRST_NAME_ID, TAGS, tagId } from "./tags.js";
import { TOKEN_SLOTS, Tokens, type Range, type SyntaxProblem } from "./tokens.js";

const UNKNOWN = tagId("<unknown>");
const IDENT = tagId("<ident>");
const LIFETIME = tagId("<lifetime>");
const STRING = tagId("<string>");
const CHAR = tagId("<char>");
const NUMBER = tagId("<number>");
const DOT = tagId(".");
const FIRST_OPENER = tagId("(");
const FIRST_CLOSER = tagId(")");
const LAST_CLOSER = tagId("}");
const MAX_PROBLEMS = 5;
const NONE_SEEN: readonly number[] = TAGS.map(() => 0);
const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;

/** Shared by all calls; each result gets an exact copy. */
let scratch = new Int32Array(1 << 16);
/** The text's code units and a zero. Reading these is about twice as fast as `charCodeAt`. */
let sharedCodes = new Uint16Array(1 << 16);

function codesOf(text: string): Uint16Array {
  if (sharedCodes.length <= text.length) sharedCodes = new Uint16Array(text.length * 2);
  const bytes = Buffer.from(sharedCodes.buffer, 0, text.length * 2);
  bytes.write(text, "utf16le");
  if (IS_BIG_ENDIAN) bytes.swap16();
  sharedCodes[text.length] = 0;
  return sharedCodes;
}

export function lex(text: string): Tokens {
  return new Lexer(text).run();
}

class Lexer {
  private count = 0;
  private tooDeep = false;
  private sawStray = false;
  private readonly latest = NONE_SEEN.slice();
  private readonly openers: number[] = [];
  private readonly comments: Range[] = [];
  private readonly problems: SyntaxProblem[] = [];

  private readonly names = currentNames();
  private readonly codes: Uint16Array;

  constructor(private readonly text: string) {
    this.codes = codesOf(text);
  }

  run(): Tokens {
    const { text } = this;
    const start = shebangEnd(text);
    if (start > 0) this.comments.push({ start: 0, end: start });
    this.scan(start);
    if (this.tooDeep) return new Tokens(text, this.names, new Int32Array(0), NONE_SEEN, [], this.problems);
    // An unclosed string or comment explains the delimiters that it swallowed.
    this.abandonOpeners(0, !this.problems.some((problem) => problem.severity === "error"));
    const slots = scratch.slice(0, this.count * TOKEN_SLOTS);
    return new Tokens(text, this.names, slots, this.latest, this.comments, this.problems);
  }

  private scan(start: number): void {
    const { codes } = this;
    const { length } = this.text;
    for (let at = start; at < length;) {
      let code = codes[at] ?? 0;
      while (code === 0x20 || (code >= 0x09 && code <= 0x0d)) code = codes[++at] ?? 0;
      if (at === length) return;
      if (code >= 128) at = this.wide(at, code);
      else if (ASCII_WORD[code] === 1) at = isDigit(code) ? this.number(at) : this.word(at);
      else if (code === SLASH) at = this.slash(at);
      else if (code === QUOTE) at = this.string(at, stringEnd(this.text, at));
      else if (code === APOSTROPHE) at = this.apostrophe(at);
      else at = this.operator(at);
    }
  }

  private push(id: number, start: number, end: number): number {
    const slot = this.count * TOKEN_SLOTS;
    if (slot === scratch.length) scratch = doubled(scratch);
    const slots = scratch;
    slots[slot] = id;
    slots[slot + 1] = start;
    slots[slot + 2] = end;
    slots[slot + 3] = ~(this.latest[id & TAG_MASK] ?? 0);
    this.latest[id & TAG_MASK] = ++this.count;
    return end;
  }

  private fail(offset: number, message: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push({ offset, severity: "error", message });
  }

  private word(start: number): number {
    const { codes } = this;
    let end = start;
    let hash = HASH_SEED;
    let following = codes[end] ?? 0;
    while (following < 128 && ASCII_WORD[following] === 1) {
      hash = Math.imul(hash ^ following, HASH_FACTOR);
      following = codes[++end] ?? 0;
    }
    if (following >= 128) {
      end = wordEnd(this.text, end);
      return this.push(this.normalizedCode(start, end), start, end);
    }
    if (following === QUOTE || following === HASH || following === APOSTROPHE) {
      const prefixedEnd = this.prefixed(start, end, following);
      if (prefixedEnd > 0) return prefixedEnd;
    }
    return this.push(this.names.codeOf(codes, start, end, hash), start, end);
  }

  /** rustc compares names in Unicode's composed form. */
  private normalizedCode(start: number, end: number): number {
    const word = this.text.slice(start, end).normalize();
    const units = Uint16Array.from({ length: word.length }, (_, index) => word.charCodeAt(index));
    return this.names.codeOf(units, 0, units.length, hashOf(units, 0, units.length));
  }

  /** Raw, byte and C strings, bytes and raw identifiers. Returns 0 if the word is no such prefix. */
  private prefixed(start: number, end: number, following: number): number {
    const { text } = this;
    const prefix = text.slice(start, end);
    if (prefix === "r" || prefix === "br" || prefix === "cr") {
      const hashes = rawStringHashes(text, end);
      if (hashes >= 0) return this.string(start, rawStringEnd(text, end, hashes));
    }
    if (prefix === "r" && following === HASH && startsWord(text, end + 1)) {
      const nameEnd = wordEnd(text, end + 1);
      const code = this.normalizedCode(end + 1, nameEnd);
      return this.push((code & TAG_MASK) < FIRST_NAME_ID ? (code & ~TAG_MASK) | IDENT : code, start, nameEnd);
    }
    if ((prefix === "b" || prefix === "c") && following === QUOTE) return this.string(start, stringEnd(text, end));
    const byteEnd = prefix === "b" && following === APOSTROPHE ? charEnd(text, end) : -1;
    return byteEnd < 0 ? 0 : this.push(CHAR, start, byteEnd);
  }

  private number(start: number): number {
    const isTupleIndex = this.count > 0 && scratch[(this.count - 1) * TOKEN_SLOTS] === DOT;
    return this.push(NUMBER, start, numberEnd(this.text, start, isTupleIndex));
  }

  private string(start: number, end: number): number {
    if (end < 0) this.fail(start, "this string is never closed, so the rest of the file was not read");
    return this.push(STRING, start, end < 0 ? this.text.length : end);
  }

  private apostrophe(start: number): number {
    const { text } = this;
    const end = charEnd(text, start);
    if (end > 0) return this.push(CHAR, start, end);
    const nameStart = text.startsWith("r#", start + 1) ? start + 3 : start + 1;
    return startsWord(text, nameStart) ? this.push(LIFETIME, start, wordEnd(text, nameStart)) : this.stray(start);
  }

  private slash(start: number): number {
    const { text } = this;
    const following = text.charCodeAt(start + 1);
    if (following !== SLASH && following !== STAR) return this.operator(start);
    let end = following === SLASH ? lineCommentEnd(text, start) : blockCommentEnd(text, start);
    if (end < 0) {
      this.fail(start, "this block comment is never closed, so the rest of the file was not read");
      end = text.length;
    }
    this.comments.push({ start, end });
    return end;
  }

  private wide(start: number, code: number): number {
    if (isWideSpace(code)) return start + 1;
    return startsWord(this.text, start) ? this.word(start) : this.stray(start);
  }

  private stray(start: number): number {
    const code = this.text.codePointAt(start) ?? 0;
    if (!this.sawStray) {
      const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
      this.problems.push({ offset: start, severity: "warning", message: `the character ${name} starts no Rust token` });
    }
    this.sawStray = true;
    return this.push(UNKNOWN, start, start + (code > 0xffff ? 2 : 1));
  }

  private operator(start: number): number {
    const id = operatorId(this.codes, start);
    if (id > LAST_CLOSER) return this.push(id, start, start + (TAG_LENGTHS[id] ?? 1));
    if (id === UNKNOWN) return this.stray(start);
    return id < FIRST_CLOSER ? this.open(id, start) : this.close(id, start);
  }

  private open(id: number, start: number): number {
    if (this.openers.push(this.count) <= MAX_NESTING_DEPTH) return this.push(id, start, start + 1);
    this.tooDeep = true;
    const message = `delimiters nest more than ${String(MAX_NESTING_DEPTH)} deep, so the file was not read`;
    this.problems.push({ offset: start, severity: "error", message });
    return this.text.length;
  }

  private close(id: number, start: number): number {
    const { openers } = this;
    const wanted = id - FIRST_CLOSER + FIRST_OPENER;
    let depth = openers.length - 1;
    while (depth >= 0 && scratch[(openers[depth] ?? 0) * TOKEN_SLOTS] !== wanted) depth--;
    if (depth < 0) {
      this.fail(start, `this \`${TAGS[id] ?? ""}\` closes nothing`);
      return this.push(UNKNOWN, start, start + 1);
    }
    if (depth < openers.length - 1) this.abandonOpeners(depth + 1, true);
    const opener = openers.pop() ?? 0;
    const closer = this.count;
    this.push(id, start, start + 1);
    scratch[opener * TOKEN_SLOTS + 3] = closer;
    scratch[closer * TOKEN_SLOTS + 3] = opener;
    return start + 1;
  }

  /** Ends the groups from this depth inwards at the current token. */
  private abandonOpeners(depth: number, report: boolean): void {
    const abandoned = this.openers.splice(depth);
    for (const opener of abandoned) scratch[opener * TOKEN_SLOTS + 3] = this.count;
    const innermost = abandoned.at(-1);
    if (!report || innermost === undefined) return;
    const offset = scratch[innermost * TOKEN_SLOTS + 1] ?? 0;
    this.fail(offset, `this \`${this.text.charAt(offset)}\` is never closed`);
  }
}
