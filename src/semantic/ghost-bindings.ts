/** Parameters, fields and variables that exist only for the verifier. */
import type { Item } from "../syntax/outline/model.js";
import { readBindings, type Binding } from "../syntax/outline/navigate.js";
import { typePath } from "../syntax/shapes.js";
import { tagSet } from "../syntax/tags.js";
import type { Tokens } from "../syntax/tokens.js";

export type GhostMode = "ghost" | "tracked";

export interface GhostBinding extends Binding {
  readonly mode: GhostMode;
}

export const GHOST_WORDS = tagSet("ghost", "tracked", "Ghost", "Tracked");
const VARIANT_FIELDS = tagSet("(", "{");

/** The mode that one of `GHOST_WORDS` stands for. */
export function modeOfWord(word: string | undefined): GhostMode | undefined {
  if (word === "ghost" || word === "Ghost") return "ghost";
  return word === "tracked" || word === "Tracked" ? "tracked" : undefined;
}

/** An item's parameters or fields that have a mode word, or the type `Ghost<…>` or `Tracked<…>`. */
export function ghostBindings(tokens: Tokens, item: Item): GhostBinding[] {
  return bindingLists(tokens, item)
    .filter((opener) => tokens.find(GHOST_WORDS, opener, tokens.partner(opener)) < tokens.partner(opener))
    .flatMap((opener) => readBindings(tokens, opener))
    .flatMap((binding) => {
      const word = binding.modeWord >= 0 ? tokens.tag(binding.modeWord) : typePath(tokens, binding.type).at(-1);
      const mode = modeOfWord(word);
      return mode ? [{ ...binding, mode }] : [];
    });
}

function bindingLists(tokens: Tokens, { kind, params, body }: Item): number[] {
  if (params >= 0) return [params];
  if (body < 0) return [];
  if (kind === "struct") return [body];
  if (kind !== "enum") return [];
  const openers: number[] = [];
  const end = tokens.partner(body);
  for (let index = body + 1; index < end; index = tokens.next(index)) {
    if (tokens.isIn(index, VARIANT_FIELDS)) openers.push(index);
  }
  return openers;
}

/** Whether the token is the mode word of a `let ghost` or `let tracked`, and not a variable of that name. */
export function isGhostLet(tokens: Tokens, word: number): boolean {
  const tag = tokens.tag(word);
  if ((tag !== "ghost" && tag !== "tracked") || tokens.tag(word - 1) !== "let") return false;
  return !["=", ":", ";"].includes(tokens.tag(word + 1));
}
