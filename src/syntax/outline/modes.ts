/** Which mode an item is in, and whether Verus looks at it. */
import { hasMeta, type Attribute } from "../attributes.js";
import type { Tokens } from "../tokens.js";
import type { Item, Mode, Outline } from "./model.js";
import { isErased, isSkippedAsDerived } from "./skipped.js";

export function modeOf(item: Item): Mode {
  const { modifiers, attributes } = item;
  if (modifiers.includes("spec") || modifiers.includes("ghost")) return "spec";
  if (modifiers.includes("proof") || modifiers.includes("axiom") || modifiers.includes("tracked")) return "proof";
  if (hasMeta(attributes, "verifier::spec")) return "spec";
  if (hasMeta(attributes, "verifier::proof")) return "proof";
  if (item.parent?.kind !== "state-machine") return "exec";
  return hasMeta(attributes, "inductive") ? "proof" : "spec";
}

const OPT_INS = new Set([
  "verus_verify",
  "verus_spec",
  "verifier::verify",
  "verifier::external_body",
  "verifier::spec",
  "verifier::proof",
  "verifier::external_fn_specification",
  "verifier::external_type_specification",
]);

function optsIn(attributes: readonly Attribute[]): boolean {
  return attributes.some((attribute) => attribute.metas.some((meta) => OPT_INS.has(meta.name)));
}

export function markVerified(tokens: Tokens, outline: Outline): void {
  const { items, attributes } = outline;
  if (hasMeta(attributes, "verifier::external")) return;
  const fileOptsIn = optsIn(attributes);
  const hidesChildren = new Set<Item>();
  for (const item of items) {
    const { parent } = item;
    const hidden = (parent && hidesChildren.has(parent)) ?? false;
    const external =
      hidden ||
      hasMeta(item.attributes, "verifier::external") ||
      isErased(tokens, item) ||
      isSkippedAsDerived(tokens, outline, item);
    item.verified = !external && (item.inVerus || optsIn(item.attributes) || (parent?.verified ?? fileOptsIn));
    if (external || (item.kind === "fn" && hasMeta(item.attributes, "verifier::external_body")))
      hidesChildren.add(item);
  }
}
