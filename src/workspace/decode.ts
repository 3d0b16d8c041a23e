/** The one place where bytes become text. */
import { isAscii, isUtf8 } from "node:buffer";
import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { MAX_FILE_BYTES } from "../syntax/limits.js";

export type Encoding = "UTF-8" | "UTF-16" | "UTF-32" | "Latin-1";

export interface Decoded {
  /** Without a byte-order mark. Line ends are as they were. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly hasBom: boolean;
}

function startsWith(bytes: Buffer, ...prefix: number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

/** Throws, with the cause as its message, where the bytes are not text. */
export function decode(bytes: Buffer): Decoded {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0))
    return { text: utf32(bytes.subarray(4), true), encoding: "UTF-32", hasBom: true };
  if (startsWith(bytes, 0, 0, 0xfe, 0xff))
    return { text: utf32(bytes.subarray(4), false), encoding: "UTF-32", hasBom: true };
  if (startsWith(bytes, 0xff, 0xfe)) return { text: utf16(bytes.subarray(2), true), encoding: "UTF-16", hasBom: true };
  if (startsWith(bytes, 0xfe, 0xff)) return { text: utf16(bytes.subarray(2), false), encoding: "UTF-16", hasBom: true };
  if (bytes.includes(0)) {
    const text = unmarkedUtf16(bytes);
    if (text !== undefined) return { text, encoding: "UTF-16", hasBom: false };
    // Rust allows a NUL in a string or comment, but no text is made of them.
    if (!isUtf8(bytes) || countZeros(bytes, 0, 1) * 20 > bytes.length)
      throw new Error("it holds binary data, not text");
  }
  const hasBom = startsWith(bytes, 0xef, 0xbb, 0xbf);
  const body = hasBom ? bytes.subarray(3) : bytes;
  if (isAscii(body)) return { text: withLineFeeds(body.toString("latin1")), encoding: "UTF-8", hasBom };
  const valid = isUtf8(body);
  return {
    text: withLineFeeds(body.toString(valid ? "utf8" : "latin1")),
    encoding: valid ? "UTF-8" : "Latin-1",
    hasBom,
  };
}

/** Rust ends a `//` comment at LF only, so a file with bare CRs would read as one comment and pass for clean. */
function withLineFeeds(text: string): string {
  if (!text.includes("\n") && /\r./s.test(text)) throw new Error("its lines end in a bare CR; save it with LF or CRLF");
  return text;
}

function countZeros(bytes: Buffer, from: number, step: number): number {
  let zeros = 0;
  for (let at = from; at < bytes.length; at += step) if (bytes[at] === 0) zeros++;
  return zeros;
}

/** Source code is mostly ASCII, which in UTF-16 leaves every other byte zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const [even, odd] = [countZeros(bytes, 0, 2), countZeros(bytes, 1, 2)];
  if (bytes.length % 2 !== 0 || Math.max(even, odd) * 4 < bytes.length || Math.min(even, odd) * 20 > bytes.length)
    return undefined;
  return utf16(bytes, odd > even);
}

function utf16(bytes: Buffer, littleEndian: boolean): string {
  if (bytes.length % 2 !== 0) throw new Error("it is UTF-16 but ends in half a character");
  return withLineFeeds((littleEndian ? bytes : Buffer.from(bytes).swap16()).toString("utf16le"));
}

function utf32(bytes: Buffer, littleEndian: boolean): string {
  if (bytes.length % 4 !== 0) throw new Error("it is UTF-32 but ends in part of a character");
  const read = (index: number): number =>
    littleEndian ? bytes.readUInt32LE(index * 4) : bytes.readUInt32BE(index * 4);
  return withLineFeeds(
    Array.from({ length: bytes.length / 4 }, (_, index) => String.fromCodePoint(read(index))).join(""),
  );
}

/** Throws where a source's text only stands in for the real file. */
export function rejectPlaceholder(text: string): void {
  if (text.startsWith("version https://git-lfs.github.com/spec/"))
    throw new Error("it is a Git LFS pointer; fetch its content with `git lfs pull`");
  if (text.length < 4096 && /^(?:\.{0,2}\/(?![/*])[^\n]*|[^\s/][^\n;{}()"#]*\.rs)\r?\n?$/.test(text))
    throw new Error(`it holds only the path ${text.trim()}, as a link does where git's core.symlinks is off`);
}

/** Reused between reads; decoding copies out of it. */
let scratch = Buffer.allocUnsafeSlow(1 << 16);

/** Throws where the path is no regular file, is past the size limit, or cannot be read or decoded. */
export function readText(path: string, maxBytes = MAX_FILE_BYTES): Decoded {
  // Opening a FIFO would otherwise wait for a writer.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    if (stats.size > maxBytes) throw new Error(`it is larger than the limit of ${String(maxBytes >> 20)} MiB`);
    if (scratch.length < stats.size) scratch = Buffer.allocUnsafeSlow(stats.size);
    let length = 0;
    while (length < stats.size) {
      const read = readSync(descriptor, scratch, length, stats.size - length, length);
      if (read === 0) break;
      length += read;
    }
    return decode(scratch.subarray(0, length));
  } finally {
    closeSync(descriptor);
  }
}
