/** Other names for the attributes, macros, functions and types that decide what a verifier checks. */
import { readPath, skipAngles } from "./shapes.js";
import type { Tokens } from "./tokens.js";

/** Each is an ordinary item, which `use … as` can rename. The `verifier::` attributes are not. */
// prettier-ignore
export const RENAMABLE = [
  "verus_verify", "verus_spec", "verus_erase_ghost", "exec_spec_unverified", "assume", "assume_", "admit",
  "inline_air_stmt", "Tracked", "Ghost", "Send", "Sync", "Structural", "trusted", "extern_spec", "prusti_assume",
  "prusti_inhale", "any_where",
] as const;

/** A new name, and the original one. */
export type Rename = readonly [string, string];

const ORIGINALS = new Set<string>(RENAMABLE);
const BEFORE_IMPORTED_NAME = new Set(["::", ",", "{", "use"]);
const AFTER_IMPORT = new Set([";", ",", "}"]);

/** Kept beside the tokens, since the parser reads attributes from those alone. */
const known = new WeakMap<Tokens, ReadonlyMap<string, string>>();

/** Reads a file's renames, on top of those that other files of its crate export. */
export function readRenames(tokens: Tokens, inherited: readonly Rename[] = []): ReadonlyMap<string, string> {
  const renames = new Map(inherited);
  const add = (name: string, old: string): void => {
    const original = renames.get(old) ?? old;
    if (ORIGINALS.has(original) && !ORIGINALS.has(name) && name !== "_") renames.set(name, original);
  };
  for (const index of tokens.all("as")) {
    if (AFTER_IMPORT.has(tokens.tag(index + 2)) && BEFORE_IMPORTED_NAME.has(tokens.tag(index - 2)))
      add(tokens.name(index + 1), tokens.name(index - 1));
  }
  for (const index of tokens.all("type")) {
    const equals = tokens.tag(index + 2) === "<" ? skipAngles(tokens, index + 2) : index + 2;
    if (tokens.tag(equals) === "=")
      add(tokens.name(index + 1), readPath(tokens, equals + 1, "type").segments.at(-1) ?? "");
  }
  known.set(tokens, renames);
  return renames;
}

/** The original name for each new one. */
export function renamesOf(tokens: Tokens): ReadonlyMap<string, string> {
  return known.get(tokens) ?? readRenames(tokens);
}

export function originalName(tokens: Tokens, name: string): string {
  return renamesOf(tokens).get(name) ?? name;
}
