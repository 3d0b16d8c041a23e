/** Where each kind of lexeme ends. Every function takes the offset of its first character; -1 means it never ends. */

export const QUOTE = 0x22;
export const HASH = 0x23;
export const APOSTROPHE = 0x27;
export const STAR = 0x2a;
export const SLASH = 0x2f;
const NEWLINE = 0x0a;
const DOT = 0x2e;
const BACKSLASH = 0x5c;

export const ASCII_WORD = new Uint8Array(128).map((_, code) => Number(/\w/.test(String.fromCharCode(code))));
const WORD_START = /[\p{XID_Start}_]/uy;
const WORD_REST = /\p{XID_Continue}*/uy;

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** Rust's white space outside ASCII, and a byte-order mark left inside joined files. */
export function isWideSpace(code: number): boolean {
  return code === 0x85 || code === 0x200e || code === 0x200f || code === 0x2028 || code === 0x2029 || code === 0xfeff;
}

export function startsWord(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  if (code < 128) return ASCII_WORD[code] === 1 && !isDigit(code);
  WORD_START.lastIndex = offset;
  return WORD_START.test(text);
}

export function wordEnd(text: string, offset: number): number {
  for (let end = offset; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code >= 128) {
      WORD_REST.lastIndex = end;
      WORD_REST.test(text);
      return WORD_REST.lastIndex;
    }
    if (ASCII_WORD[code] === 0) return end;
  }
  return text.length;
}

/** Leaves the line end, CR included, outside the comment. */
export function lineCommentEnd(text: string, offset: number): number {
  const newline = text.indexOf("\n", offset);
  if (newline < 0) return text.length;
  return text.charCodeAt(newline - 1) === 0x0d ? newline - 1 : newline;
}

export function blockCommentEnd(text: string, offset: number): number {
  let depth = 0;
  for (let at = offset; at < text.length - 1; at++) {
    const code = text.charCodeAt(at);
    if (code === SLASH && text.charCodeAt(at + 1) === STAR) {
      depth++;
      at++;
    } else if (code === STAR && text.charCodeAt(at + 1) === SLASH) {
      if (--depth === 0) return at + 2;
      at++;
    }
  }
  return -1;
}

export function stringEnd(text: string, offset: number): number {
  for (let at = offset + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH) at++;
  }
  return -1;
}

/** The number of `#` before the quote of a raw string, or -1 if no quote follows them. */
export function rawStringHashes(text: string, offset: number): number {
  let at = offset;
  while (text.charCodeAt(at) === HASH) at++;
  return text.charCodeAt(at) === QUOTE ? at - offset : -1;
}

export function rawStringEnd(text: string, offset: number, hashes: number): number {
  const closing = `"${"#".repeat(hashes)}`;
  const found = text.indexOf(closing, offset + hashes + 1);
  return found < 0 ? -1 : found + closing.length;
}

/** Room for `'\u{10_FFFF}'` written with any reasonable number of underscores. */
const LONGEST_CHAR = 24;

/** -1 where the apostrophe starts no character literal: it is then a lifetime or a mistake. */
export function charEnd(text: string, offset: number): number {
  const first = text.codePointAt(offset + 1) ?? NEWLINE;
  if (first === BACKSLASH) {
    for (let at = offset + 3; at < offset + LONGEST_CHAR && text.charCodeAt(at) !== NEWLINE; at++) {
      if (text.charCodeAt(at) === APOSTROPHE) return at + 1;
    }
    return -1;
  }
  const closing = offset + (first > 0xffff ? 3 : 2);
  return first !== NEWLINE && text.charCodeAt(closing) === APOSTROPHE ? closing + 1 : -1;
}

/** After a dot a number is a tuple index, so `x.0.1` holds no fraction. */
export function numberEnd(text: string, offset: number, isTupleIndex: boolean): number {
  let end = wordEnd(text, offset);
  if (isTupleIndex || text.startsWith("0x", offset)) return end;
  const mayBeFraction = text.charCodeAt(end) === DOT && text.charCodeAt(end + 1) !== DOT && !startsWord(text, end + 1);
  // A suffix ends the number, so the dot of `1u8.$method()` is no decimal point.
  if (mayBeFraction && /^[\d_]+$/.test(text.slice(offset, end))) end = wordEnd(text, end + 1);
  const signed = text[end] === "+" || text[end] === "-";
  const hasSignedExponent = signed && isDigit(text.charCodeAt(end + 1)) && /^[\d_.]+e$/i.test(text.slice(offset, end));
  return hasSignedExponent ? wordEnd(text, end + 1) : end;
}

/** `#!` at the very start is a shebang unless it begins an inner attribute. Returns 0 if there is none. */
export function shebangEnd(text: string): number {
  if (!text.startsWith("#!")) return 0;
  let at = 2;
  while (at >= 0 && at < text.length) {
    if (text.charCodeAt(at) <= 0x20) at++;
    else if (text.startsWith("//", at)) at = lineCommentEnd(text, at);
    else if (text.startsWith("/*", at)) at = blockCommentEnd(text, at);
    else break;
  }
  return text[at] === "[" ? 0 : lineCommentEnd(text, 0);
}
