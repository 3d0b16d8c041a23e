/** The types and functions that a stretch of signature or contract mentions. */
import { endsValue, isMacroCall, isPathSegment, readPath } from "../../syntax/shapes.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { tierOfName, type Role, type Tier } from "./tiers.js";

/** Something that is written without a name, such as a slice. */
export interface Form {
  readonly tier: Tier;
  readonly description: string;
}

export interface Name {
  readonly path: readonly string[];
  readonly role: Exclude<Role, "module">;
}

export type Mention = Form | Name;

export type Position = "type" | "expression";

const POINTER: Form = { tier: "machine", description: "a raw pointer" };
const SLICE: Form = { tier: "machine", description: "a slice or array" };
const STRING: Form = { tier: "machine", description: "a string literal" };
const NUMBER: Form = { tier: "numeric", description: "numbers" };

const BEFORE_NO_ARRAY = tagSet("#", "!", ">", "opens_invariants", "proof_fn");
const BEFORE_EXPRESSION = tagSet("requires", "ensures", "recommends", "returns");

/** In source order. */
export function mentionsIn(tokens: Tokens, { first, last }: Span, position: Position): Mention[] {
  const mentions: Mention[] = [];
  for (let index = first; index <= last; index++) {
    const mention = formAt(tokens, index) ?? nameAt(tokens, index, position);
    if (mention) mentions.push(mention);
  }
  return mentions;
}

function formAt(tokens: Tokens, index: number): Form | undefined {
  switch (tokens.tag(index)) {
    case "*":
      return tokens.tag(index + 1) === "mut" || tokens.tag(index + 1) === "const" ? POINTER : undefined;
    case "[": {
      const isIndex = endsValue(tokens, index - 1) && !tokens.isIn(index - 1, BEFORE_EXPRESSION);
      return isIndex || tokens.isIn(index - 1, BEFORE_NO_ARRAY) ? undefined : SLICE;
    }
    case "<string>":
      // An attribute's note is no value.
      return tokens.is(index - 2, "proof_note") || tokens.is(index - 2, "custom_err") ? undefined : STRING;
    case "<number>":
      return tokens.tag(index - 1) === "." || tokens.tag(index - 1) === "->" ? undefined : NUMBER;
    default:
      return undefined;
  }
}

function nameAt(tokens: Tokens, index: number, position: Position): Name | undefined {
  const before = tokens.tag(index - 1);
  const isMember = before === "." || (before === "->" && position === "expression");
  const continuesPath = before === "::" && (isPathSegment(tokens, index - 2) || tokens.tag(index - 2) === ">");
  const isMacroVariable = before === "$" && tokens.tag(index) !== "crate";
  if (isMember || continuesPath || isMacroVariable || !isPathSegment(tokens, index)) return undefined;
  const { segments: path, end } = readPath(tokens, index, "expression");
  const name = path.at(-1) ?? "";
  if (isMacroCall(tokens, end - 1)) return { path, role: "macro" };
  // The rest are the words of Verus itself, such as `old` and `Tracked`.
  if (path.length === 1 && tokens.tag(index) !== "<ident>") return undefined;
  if (path.length === 1 && (tokens.tag(end) === ":" || tokens.tag(end) === "=")) {
    if (before !== ":" && before !== "as") return undefined;
  }
  if (position === "type" || /^\p{Lu}.*\p{Ll}/u.test(name)) return { path, role: "type" };
  if (tokens.tag(end) === "(" || path.length > 1) return { path, role: "function" };
  const isTypePlace = ["as", ":", "<", "&"].includes(before) && tokens.tag(end) !== "." && tokens.tag(end) !== "@";
  return isTypePlace && tierOfName(name, "type") ? { path, role: "type" } : undefined;
}
