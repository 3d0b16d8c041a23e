/** Items that Verus skips although they stand in Verus syntax, with no `external` on them. */
import { hasMeta } from "../attributes.js";
import { withAliases } from "../known-macros.js";
import { originalName } from "../renames.js";
import type { Tokens } from "../tokens.js";
import type { Item, Outline } from "./model.js";

/** Verus takes a derived impl of one of these as external. */
const UNVERIFIED_DERIVES = ["PartialEq", "Eq", "Hash", "Default", "Debug", "Ord", "PartialOrd"];

/** The last segment of the trait that an impl is of, or empty. */
export function traitNameOf({ node }: Item): string {
  const trait = node?.kind === "impl" && node.trait?.kind === "trait-bound" ? node.trait.trait : undefined;
  return (trait?.kind === "path" ? trait.segments.at(-1)?.name : undefined) ?? "";
}

/** `verus_erase_ghost!` drops every contract and proof before Verus sees the code. */
export function isErased(tokens: Tokens, { wrapper }: Item): boolean {
  return wrapper !== undefined && originalName(tokens, wrapper.name) === "verus_erase_ghost";
}

/**
 * Whether Verus may skip an impl for its `#[automatically_derived]`. Such an impl gets its type's attributes in place
 * of its own, so it is known to be verified only where that type is in sight.
 */
export function isSkippedAsDerived(tokens: Tokens, { items }: Outline, impl: Item): boolean {
  if (impl.kind !== "impl" || !impl.target || !hasMeta(impl.attributes, "automatically_derived")) return false;
  if (!impl.inVerus && !hasMeta(impl.attributes, "verus_verify")) return false;
  if (withAliases(tokens, UNVERIFIED_DERIVES).has(traitNameOf(impl))) return true;
  const type = items.find(
    ({ kind, name, parent }) => (kind === "struct" || kind === "enum") && name === impl.name && parent === impl.parent,
  );
  return !type || ["verifier::external", "verifier::external_derive"].some((name) => hasMeta(type.attributes, name));
}
