/** Whether code that is not checked promises anything. In doubt it does, since users filter by weight. */
import { lastNameOf } from "../../semantic/expressions.js";
import type { Meta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { traitNameOf } from "../../syntax/outline/skipped.js";
import { tagSet } from "../../syntax/tags.js";
import type { Tokens } from "../../syntax/tokens.js";
import type { Weight } from "./site.js";

/** Clauses that bind only the caller, or only the proof. */
const NO_PROMISES = new Set(["requires", "recommends", "decreases", "by"]);
/** The traits of std to whose functions vstd gives no postcondition. */
const TRAITS_WITHOUT_CONTRACTS = new Set(["Debug", "Display", "Error", "Hash", "LowerHex", "UpperHex", "Binary"]);
/** A permission is a claim in itself, `!` says that a call never returns, and a macro's `$` may stand for anything. */
const PROMISING_TOKENS = tagSet("Tracked", "tracked", "!", "$");
const ENSURES = tagSet("ensures");
const BODY_HIDERS = new Set(["verifier::external_body", "verifier::external", "verifier::external_fn_specification"]);

/** The weight of believing an item's contract without checking its body. */
export function weightOfContract(tokens: Tokens, item: Item | undefined): Weight {
  if (!item?.node || !("clauses" in item.node)) return "claim";
  if (item.clauses.some(({ keyword }) => !NO_PROMISES.has(keyword))) return "claim";
  if (inheritsContract(item)) return "claim";
  const end =
    item.clauses.find(({ first }) => first > item.keyword)?.first ??
    item.value?.first ??
    (item.body < 0 ? item.last : item.body);
  return tokens.find(PROMISING_TOKENS, item.keyword, end) < end || callsEnsures(tokens, item) ? "claim" : "unchecked";
}

/** A trait's function has the trait's contract, which may be written in any file. */
function inheritsContract({ node, parent }: Item): boolean {
  if (node?.kind !== "assume-specification")
    return parent?.kind === "impl" && parent.target !== undefined && weightOfImpl(parent) === "claim";
  const trait = node.target?.kind === "path" ? node.target.qualifier?.trait : undefined;
  return trait !== undefined && !TRAITS_WITHOUT_CONTRACTS.has(lastNameOf(trait) ?? "");
}

/** The older syntax states a postcondition as a call at the start of the body. */
function callsEnsures(tokens: Tokens, { body, last }: Item): boolean {
  const call = body < 0 ? last : tokens.findOuter(ENSURES, body + 1, last);
  return call < last && (call === body + 1 || tokens.tag(call - 1) === ";");
}

/** The weight of believing that an impl keeps its trait's promises. */
export function weightOfImpl(impl: Item): Weight {
  return TRAITS_WITHOUT_CONTRACTS.has(traitNameOf(impl)) ? "unchecked" : "claim";
}

/** Whether the token, which is in this item, is code of a function whose body Verus skips in every configuration. */
export function isInUncheckedBody(tokens: Tokens, item: Item | undefined, token: number): boolean {
  if (item?.kind !== "fn" || item.body < 0 || token < item.body) return false;
  const hidesBody = ({ name, conditions }: Meta): boolean =>
    BODY_HIDERS.has(name) && conditions.every((condition) => tokens.canonical(condition) === "verus_keep_ghost");
  // An inner attribute stands in the body, and may be the very one that hides it.
  const isAttribute = item.attributes.some(({ first }) => first === token);
  return !isAttribute && item.attributes.some(({ metas }) => metas.some(hidesBody));
}
