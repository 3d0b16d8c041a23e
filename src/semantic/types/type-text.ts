/** Questions about a type or bound that the symbols hold as canonical text. */
import { lex } from "../../syntax/lexer.js";
import { skipAngles, splitAtCommas } from "../../syntax/shapes.js";
import type { TypeRef } from "../symbols/symbol.js";
import { tagSet } from "../../syntax/tags.js";

const ANGLE = tagSet("<");
const CONTINUES_PATH = tagSet("<", "::", "=", "!");

/** Whether the type is its path, and not a reference, pointer or trait object that leads to it. */
export function isByValue({ path, text }: TypeRef): boolean {
  return path.length > 0 && !/^(?:[&*]|dyn |impl )/.test(text);
}

/** The first list of generic arguments, without lifetimes. */
export function typeArguments(text: string): string[] {
  if (!text.includes("<")) return [];
  const tokens = lex(text);
  const opener = tokens.findOuter(ANGLE, 0, tokens.count);
  if (tokens.tag(opener) !== "<") return [];
  return splitAtCommas(tokens, { first: opener + 1, last: skipAngles(tokens, opener) - 2 }, "types")
    .filter(({ first }) => tokens.tag(first) !== "<lifetime>")
    .map((argument) => tokens.canonical(argument));
}

/** Replaces type parameters, or `Self`, wherever they start a path. */
export function substitute(text: string, replacements: ReadonlyMap<string, string>): string {
  if (replacements.size === 0) return text;
  const tokens = lex(text);
  let result = "";
  let copied = 0;
  for (let index = 0; index < tokens.count; index++) {
    const startsPath = tokens.isWord(index) && tokens.tag(index - 1) !== "::";
    const replacement = startsPath ? replacements.get(tokens.name(index)) : undefined;
    if (replacement === undefined) continue;
    result += text.slice(copied, tokens.start(index)) + replacement;
    copied = tokens.end(index);
  }
  return result + text.slice(copied);
}

/** Canonical text with its usual spaces put back, for messages. */
export function readable(text: string): string {
  return text.replace(/[,;]/g, "$& ").replace(/->|[+=]/g, " $& ");
}

/** Whether `part` is one whole type within `text`, and not the start or end of a longer path. */
export function containsType(text: string, part: string): boolean {
  if (!text.includes(part)) return false;
  if (text === part) return text !== "";
  const tokens = lex(text);
  for (let first = 0; first < tokens.count; first++) {
    if (tokens.tag(first - 1) === "::" || !text.startsWith(part, tokens.start(first))) continue;
    const end = tokens.start(first) + part.length;
    const last = tokens.indexAt(end - 1);
    if (tokens.end(last) === end && !tokens.isIn(last + 1, CONTINUES_PATH)) return true;
  }
  return false;
}
