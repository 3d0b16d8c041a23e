/** What makes two findings the same one, wherever the code has moved and however it is laid out. */
import { createHash } from "node:crypto";
import { lex } from "../syntax/lexer.js";
import type { Finding } from "./finding.js";
import type { Sources } from "./sources.js";

const LONGEST_TEXT = 120;

/** The finding's tokens, without comments, layout or the commas that formatters add before a closing delimiter. */
export function normalizedText({ path, start, end }: Finding, sources: Sources): string {
  const source = sources.text(path).slice(start, end).replaceAll("\r\n", "\n");
  const tokens = lex(source);
  let text = tokens.count === 0 ? source.trim().replace(/\s+/g, " ") : "";
  for (let index = 0; index < tokens.count; index++) {
    const endsList = tokens.isCloser(index + 1) || tokens.tag(index + 1) === ">";
    if (tokens.tag(index) === "," && endsList) continue;
    text += tokens.isWord(index) && /\w$/.test(text.slice(-1)) ? ` ${tokens.text(index)}` : tokens.text(index);
  }
  if (text.length <= LONGEST_TEXT) return text;
  const digest = createHash("sha256").update(text).digest("hex").slice(0, 16);
  return `${Array.from(text.slice(0, LONGEST_TEXT)).slice(0, 60).join("")}… ${digest}`;
}
