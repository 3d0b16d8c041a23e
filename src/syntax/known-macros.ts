/** The macros whose contents the parser understands. */
import { renamesOf } from "./renames.js";
import { tagSet } from "./tags.js";
import type { Tokens } from "./tokens.js";

// prettier-ignore
export const WRAPPERS = [
  "verus", "verus_", "verus_impl", "verus_trait_impl", "verus_keep_ghost", "verus_erase_ghost", "struct_with_invariants",
];
export const STATE_MACHINES = new Set(["state_machine", "tokenized_state_machine", "tokenized_state_machine_vstd"]);
export const TRANSITIONS = new Set(["init", "transition", "readonly", "property"]);
export const PROOF_MACROS = new Set(["proof", "proof_decl", "proof_with"]);
/** The items in them are text for another crate, not part of this one. */
export const QUOTING_MACROS = new Set(["quote", "quote_spanned", "parse_quote", "parse_quote_spanned", "stringify"]);

/** The built-in wrappers and the configured ones. */
export function wrapperNames(tokens: Tokens, configured: readonly string[]): Set<string> {
  const renamed = [...renamesOf(tokens)].flatMap(([name, original]) => (WRAPPERS.includes(original) ? name : []));
  return withAliases(tokens, [...WRAPPERS, "struct_with_invariants_vstd", ...renamed, ...configured]);
}

/** Macros' names, and the names that this file gives to them with `use … as`. */
export function withAliases(tokens: Tokens, macros: readonly string[]): Set<string> {
  const names = new Set(macros);
  for (const index of tokens.all("as")) {
    const following = tokens.tag(index + 2);
    const endsImport = following === ";" || following === "," || following === "}";
    if (endsImport && tokens.isName(index - 1) && names.has(tokens.name(index - 1))) names.add(tokens.name(index + 1));
  }
  return names;
}

const VERUS_HINTS = tagSet("!", "spec", "proof", "axiom", "exec", "requires", "ensures", "assume_specification");

/** Whether an unknown macro holds a function header that only Verus accepts, outside any wrapper of its own. */
export function holdsVerusSyntax(tokens: Tokens, opener: number, wrappers: ReadonlySet<string>): boolean {
  const end = tokens.partner(opener);
  for (
    let index = tokens.find(VERUS_HINTS, opener, end);
    index < end;
    index = tokens.find(VERUS_HINTS, index + 1, end)
  ) {
    const tag = tokens.tag(index);
    if (tag === "!") {
      if (tokens.isOpener(index + 1) && wrappers.has(tokens.name(index - 1))) index = tokens.partner(index + 1);
    } else if (
      tag === "requires" || tag === "ensures" ? tokens.tag(index - 1) === ")" : tokens.tag(index + 1) === "fn"
    ) {
      return true;
    }
  }
  return false;
}
