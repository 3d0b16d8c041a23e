/** Masks valid Rust that tree-sitter-rust would reject. No mask hides anything that a rule could ask about. */
import type { Canvas } from "./canvas.js";
import type { Outline } from "./outline/model.js";
import { itemAt } from "./outline/navigate.js";
import { endsValue, skipAngles } from "./shapes.js";
import { tagSet } from "./tags.js";
import type { Tokens } from "./tokens.js";

const SUSPECTS = tagSet("~", "=~=", "!~=", "=~~=", "!~~=", "raw", "<number>", "::", "<", ":", "let", "as", "extern");
const AFTER_EMPTY_BOUNDS = tagSet(">", ",");
const LET_TYPE_ENDS = tagSet("=", ";");
/** A function may have such a name, but the grammar allows it no turbofish. */
const PRIMITIVE = /^(?:[iuf]\d+|[iu]size|bool|char|str)$/;
const PATH_PARTS = tagSet("::", "<ident>");

export function maskGrammarGaps(canvas: Canvas, tokens: Tokens, outline: Outline): void {
  /** Up to here the scan is known to be inside a type. */
  let typeEnd = -1;
  for (let index = tokens.find(SUSPECTS); index < tokens.count; index = tokens.find(SUSPECTS, index + 1)) {
    const following = tokens.tag(index + 1);
    switch (tokens.tag(index)) {
      case "::":
        if (following !== "<") break;
        if (PRIMITIVE.test(tokens.text(index - 1))) canvas.overwrite(index - 1, index - 1, "f");
        // The grammar takes `T::<X>` only in expressions.
        if (index < typeEnd || isInSignature(outline, index)) canvas.blank(index);
        else typeEnd = skipAngles(tokens, index + 1);
        break;
      case "<":
        // Where no value comes before it, and it is not half of a shift, it opens `<Type as Trait>`.
        if (index >= typeEnd && !endsValue(tokens, index - 1) && tokens.tag(index - 1) !== "<")
          typeEnd = skipAngles(tokens, index);
        break;
      case "let": {
        const colon = following === "mut" ? index + 3 : index + 2;
        if (tokens.tag(colon) === ":" && index >= typeEnd) typeEnd = letTypeEnd(tokens, colon);
        break;
      }
      case "as":
        if (index < typeEnd) break;
        for (typeEnd = index + 1; tokens.isIn(typeEnd, PATH_PARTS);) typeEnd++;
        break;
      case ":":
        if (tokens.isIn(index + 1, AFTER_EMPTY_BOUNDS) && isInGenerics(outline, index)) canvas.blank(index);
        break;
      case "extern":
        maskExternQualifiers(canvas, outline, index);
        break;
      case "raw":
        // `&raw` is taken for a raw borrow even where `raw` is a variable.
        if (tokens.tag(index - 1) === "&" && following !== "const" && following !== "mut")
          canvas.overwrite(index, index, "r_w");
        break;
      case "<number>":
        if (outline.wrappers.length > 0 && /(?:int|nat|real)$/.test(tokens.text(index)))
          canvas.overwrite(index, index, "0");
        break;
      default:
        canvas.overwrite(index, index, tokens.tag(index) === "~" ? "" : "==");
    }
  }
}

function letTypeEnd(tokens: Tokens, colon: number): number {
  let index = colon;
  while (index < tokens.count && !tokens.isIn(index, LET_TYPE_ENDS) && !tokens.isCloser(index)) {
    index = tokens.tag(index) === "<" ? skipAngles(tokens, index) : tokens.next(index);
  }
  return index;
}

function isInSignature(outline: Outline, index: number): boolean {
  const item = itemAt(outline, index);
  if (!item || item.inMacro || index < item.keyword) return false;
  if (item.kind === "struct" || item.kind === "enum" || item.kind === "union") return true;
  return index < (item.value?.first ?? (item.body < 0 ? item.last : item.body));
}

function isInGenerics(outline: Outline, index: number): boolean {
  const node = itemAt(outline, index)?.node;
  const generics = node && "generics" in node ? node.generics : undefined;
  return generics !== undefined && index > generics.first && index < generics.last;
}

/** The 2024 edition's `unsafe extern { safe fn … }`. */
function maskExternQualifiers(canvas: Canvas, outline: Outline, keyword: number): void {
  const block = itemAt(outline, keyword);
  if (block?.kind !== "extern-block") return;
  if (block.modifiers.includes("unsafe")) canvas.blank(keyword - 1);
  for (const item of block.children) {
    if (item.modifiers.includes("safe") || (item.kind === "static" && item.modifiers.includes("unsafe")))
      canvas.blank(item.keyword - 1);
  }
}
