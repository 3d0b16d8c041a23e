import type { Definition } from "../../semantic/names/definitions.js";
import type { CodeChange } from "./model.js";

/** The source of both, each without the indentation of its first line. */
export function codeChange(old: Definition | undefined, now: Definition | undefined): CodeChange {
  return { before: old ? codeOf(old) : "", after: now ? codeOf(now) : "" };
}

function codeOf({ file: { text }, symbol: { start, end } }: Definition): string {
  const lineStart = text.lastIndexOf("\n", start) + 1;
  const indentation = /^[ \t]*/.exec(text.slice(lineStart, start))?.[0] ?? "";
  const lines = text.slice(start, end).split(/\r?\n/);
  return lines.map((line) => (line.startsWith(indentation) ? line.slice(indentation.length) : line)).join("\n");
}
