/** The start of an item: attributes, visibility, modifiers, and the keyword that tells its kind. */
import { attributesStart, readAttribute, type Attribute } from "../attributes.js";
import { isMacroCall, readPath } from "../shapes.js";
import { tagSet, type Tag } from "../tags.js";
import type { Tokens } from "../tokens.js";
import type { ItemKind } from "./model.js";

export interface Header {
  readonly kind: ItemKind;
  readonly first: number;
  readonly head: number;
  /** For a macro call, the macro's name. */
  readonly keyword: number;
  readonly attributes: Attribute[];
  readonly visibility: string;
  readonly modifiers: readonly Tag[];
}

// prettier-ignore
const MODIFIERS = tagSet(
  "open", "closed", "uninterp", "const", "async", "unsafe", "safe", "extern", "default", "auto", "broadcast", "spec",
  "proof", "axiom", "exec", "ghost", "tracked",
);
const TAKES_ARGUMENTS = tagSet("pub", "open", "spec");
const NO_MODIFIERS: readonly Tag[] = [];

export function readHeader(tokens: Tokens, first: number): Header | undefined {
  const attributes: Attribute[] = [];
  let index = first;
  for (let next = readAttribute(tokens, index); next && !next.inner; next = readAttribute(tokens, index)) {
    attributes.push(next);
    index = next.last + 1;
  }
  const head = index;
  let visibility = "";
  if (tokens.tag(index) === "pub") {
    index = skipModifier(tokens, index);
    visibility = index === head + 1 ? "pub" : tokens.canonical({ first: head, last: index - 1 });
  }
  let modifiers = NO_MODIFIERS;
  for (;;) {
    const kind = kindAt(tokens, index);
    if (kind) return { kind, first, head, keyword: index, attributes, visibility, modifiers };
    if (!tokens.isIn(index, MODIFIERS) || modifiers.includes(tokens.tag(index))) break;
    modifiers = modifiers === NO_MODIFIERS ? [tokens.tag(index)] : modifiers.concat(tokens.tag(index));
    index = skipModifier(tokens, index);
  }
  const name = readPath(tokens, head, "expression").end - 1;
  if (name < head || !isMacroCall(tokens, name)) return undefined;
  return { kind: "macro-call", first, head, keyword: name, attributes, visibility, modifiers: NO_MODIFIERS };
}

function skipModifier(tokens: Tokens, index: number): number {
  if (tokens.isIn(index, TAKES_ARGUMENTS) && tokens.tag(index + 1) === "(") return tokens.next(index + 1);
  return tokens.tag(index) === "extern" && tokens.tag(index + 1) === "<string>" ? index + 2 : index + 1;
}

/** The token after a name, which in a macro may be `$name` or a pasted `[<a b>]`; -1 if no name starts here. */
export function nameEnd(tokens: Tokens, index: number): number {
  if (tokens.isName(index)) return index + 1;
  if (tokens.tag(index) === "$" && tokens.isWord(index + 1)) return index + 2;
  return tokens.tag(index) === "[" && tokens.tag(index + 1) === "<" ? tokens.next(index) : -1;
}

/** The kind of item whose keyword this is. No Verus word is reserved, so the tokens after it decide. */
export function kindAt(tokens: Tokens, index: number): ItemKind | undefined {
  const tag = tokens.tag(index);
  const following = tokens.tag(index + 1);
  const afterName = nameEnd(tokens, index + 1);
  switch (tag) {
    case "fn":
    case "mod":
    case "trait":
    case "struct":
    case "enum":
    case "type":
      return afterName >= 0 ? tag : undefined;
    case "impl":
      return tag;
    case "use":
      return following === "<" ? undefined : tag;
    case "const":
      return afterName >= 0 && tokens.tag(afterName) === ":" ? tag : undefined;
    case "static":
      return following === "mut" || following === "ref" || afterName >= 0 ? tag : undefined;
    case "union":
      return afterName >= 0 && ["{", "<", "where"].includes(tokens.tag(afterName)) ? tag : undefined;
    case "extern":
      if (following === "crate") return "extern-crate";
      return tokens.tag(skipModifier(tokens, index)) === "{" ? "extern-block" : undefined;
    case "macro_rules":
      return following === "!" && nameEnd(tokens, index + 2) >= 0 ? "macro-rules" : undefined;
    case "macro":
      return afterName >= 0 && tokens.isOpener(afterName) ? "macro-rules" : undefined;
    case "broadcast":
      if (following === "use") return "broadcast-use";
      return following === "group" && nameEnd(tokens, index + 2) >= 0 ? "broadcast-group" : undefined;
    case "assume_specification":
      return (following === "[" || following === "<") && tokens.tag(index - 1) !== "."
        ? "assume-specification"
        : undefined;
    case "global":
      return tokens.is(index + 1, "size_of") || tokens.is(index + 1, "layout") ? tag : undefined;
    default:
      return undefined;
  }
}

/** Walks back from an item's keyword to its first attribute, never below `floor`. */
export function headerStart(tokens: Tokens, keyword: number, floor: number): number {
  let first = keyword;
  for (;;) {
    let word = first - 1;
    if (tokens.tag(word) === ")" && tokens.isIn(tokens.partner(word) - 1, TAKES_ARGUMENTS))
      word = tokens.partner(word) - 1;
    else if (tokens.tag(word) === "<string>" && tokens.tag(word - 1) === "extern") word--;
    if (word < floor || tokens.tag(word - 1) === "$") break;
    if (tokens.tag(word) === "pub") return attributesStart(tokens, word, floor);
    if (!tokens.isIn(word, MODIFIERS)) break;
    first = word;
  }
  return attributesStart(tokens, first, floor);
}
