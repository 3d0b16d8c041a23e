/** The vocabulary of tokens. Each entry has a small id, so that scans compare numbers and never slice the text. */

const CLASSES = ["<end>", "<unknown>", "<lifetime>", "<string>", "<char>", "<number>"] as const;

/** `>` never joins its neighbours, nor `<` another `<`, so that generics can be matched by counting. */
// prettier-ignore
export const PUNCTUATION = [
  "(", "[", "{", ")", "]", "}", ";", ",", ".", ":", "#", "$", "?", "@", "~", "!", "=", "<", ">", "+", "-", "*", "/",
  "%", "^", "&", "|", "::", "->", "=>", "==", "!=", "<=", "&&", "||", "..", "..=", "...", "+=", "-=", "*=", "/=", "%=",
  "^=", "&=", "|=", "==>", "<==", "<==>", "===", "!==", "=~=", "!~=", "=~~=", "!~~=", "&&&", "|||",
] as const;

// prettier-ignore
const KEYWORDS = [
  "as", "break", "const", "continue", "crate", "else", "enum", "extern", "false", "fn", "for", "if", "impl", "in",
  "let", "loop", "match", "mod", "move", "mut", "pub", "ref", "return", "self", "Self", "static", "struct", "super",
  "trait", "true", "type", "unsafe", "use", "where", "while",
] as const;

/** Words that mean something in some position or edition, and are ordinary names elsewhere. */
// prettier-ignore
const CONTEXTUAL_WORDS = [
  "_", "async", "await", "dyn", "auto", "default", "safe", "union", "macro", "macro_rules", "raw", "cfg", "cfg_attr",
  "derive", "verus", "verifier", "spec", "proof", "exec", "axiom", "open", "closed", "uninterp", "broadcast", "group",
  "global", "ghost", "tracked", "Ghost", "Tracked", "assume_specification", "by", "with", "atomically", "requires",
  "recommends", "ensures", "default_ensures", "returns", "decreases", "opens_invariants", "no_unwind", "invariant",
  "invariant_except_break", "invariant_ensures", "via", "when", "assert", "assume", "assume_", "admit", "reveal",
  "reveal_with_fuel", "hide", "forall", "exists", "choose", "implies", "matches", "is", "has", "old", "final",
  "trigger", "all_triggers", "assume_new", "assume_new_fallback", "inline_air_stmt", "spec_fn", "proof_fn",
  "outer_mask", "inner_mask", "any_where",
] as const;

export const WORDS = [...KEYWORDS, ...CONTEXTUAL_WORDS] as const;
export const TAGS = [...CLASSES, ...PUNCTUATION, ...WORDS, "<ident>"] as const;

/** What a token is: its own spelling for punctuation and known words, otherwise a class in angle brackets. */
export type Tag = (typeof TAGS)[number];

export function tagId(tag: Tag): number {
  return TAGS.indexOf(tag);
}

export const FIRST_WORD_ID = CLASSES.length + PUNCTUATION.length;
export const FIRST_NAME_ID = FIRST_WORD_ID + KEYWORDS.length;

/** A set of tags, indexed by id. */
export type TagSet = Uint8Array;

export function tagSet(...tags: Tag[]): TagSet {
  const set = new Uint8Array(TAGS.length);
  for (const tag of tags) set[tagId(tag)] = 1;
  return set;
}
