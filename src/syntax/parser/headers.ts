/** The start of an item: visibility, modifiers, and the keyword that tells its kind. */
import { tagSet, type Tag } from "../tags.js";
import type { Tokens } from "../tokens.js";
import type { AttributeNode } from "../tree/base.js";
import type { Item, ItemHeader } from "../tree/items.js";
import { NONE, type Cursor } from "./cursor.js";
import { nameEnd } from "./paths.js";

export type KeywordKind = Exclude<Item["kind"], "macro-item" | "repetition" | "error">;

export interface KindedHeader extends ItemHeader {
  readonly itemKind: KeywordKind;
}

// prettier-ignore
export const MODIFIERS = tagSet(
  "open", "closed", "uninterp", "const", "async", "unsafe", "safe", "extern", "default", "auto", "broadcast", "spec",
  "proof", "axiom", "exec", "ghost", "tracked",
);
/** The words that a parenthesis may follow, as in `pub(crate)` and `spec(checked)`. */
export const TAKES_ARGUMENTS = tagSet("pub", "open", "spec");
const RESTRICTIONS = tagSet("crate", "super", "self");

export function visibility(p: Cursor): string {
  const first = p.position;
  if (!p.eat("pub")) return "";
  // In a tuple struct, `pub (A, B)` is a public field of a tuple type.
  const isRestricted = p.at("(") && (p.peek(1) === "in" || (p.atAny(RESTRICTIONS, 1) && p.peek(2) === ")"));
  if (!isRestricted) return "pub";
  p.skip();
  return p.tokens.canonical({ first, last: p.position - 1 });
}

/** Moves to the keyword if an item that has one starts here, and otherwise stays. */
export function itemHeader(p: Cursor, attributes: readonly AttributeNode[]): KindedHeader | undefined {
  const { tokens, position: head } = p;
  const written = visibility(p);
  let modifiers: readonly Tag[] = NONE;
  while (!p.atEnd()) {
    const keyword = p.position;
    const itemKind = itemKindAt(tokens, keyword);
    if (itemKind) return { attributes, visibility: written, modifiers, keyword, itemKind };
    if (!p.atAny(MODIFIERS) || modifiers.includes(p.peek())) break;
    modifiers = [...modifiers, p.peek()];
    p.position = afterModifier(tokens, keyword);
  }
  p.position = head;
  return undefined;
}

export function afterModifier(tokens: Tokens, index: number): number {
  if (tokens.isIn(index, TAKES_ARGUMENTS) && tokens.tag(index + 1) === "(") return tokens.next(index + 1);
  return tokens.tag(index) === "extern" && tokens.tag(index + 1) === "<string>" ? index + 2 : index + 1;
}

/** The kind of item whose keyword this is. No Verus word is reserved, so the tokens after it decide. */
export function itemKindAt(tokens: Tokens, index: number): KeywordKind | undefined {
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
      return tokens.tag(afterModifier(tokens, index)) === "{" ? "extern-block" : undefined;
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
