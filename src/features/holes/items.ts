/** Trust that is written as an item. */
import { hasMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { isSkippedAsDerived, traitNameOf } from "../../syntax/outline/skipped.js";
import { originalName } from "../../syntax/renames.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import { quote, type FoundTrust, type SiteKind } from "./site.js";
import { weightOfContract, weightOfImpl } from "./weight.js";

/** What Verus concludes from an impl of each. */
const MARKER_TRAITS = new Map([
  ["Send", "may be sent to another thread"],
  ["Sync", "may be shared between threads"],
  ["Structural", "has an `==` that is the equality of specifications"],
]);

export function itemTrust(file: SourceFile, item: Item): (FoundTrust & Span) | undefined {
  if (item.kind === "impl") return item.target && implTrust(file, item, item.target);
  const { tokens } = file;
  const trust = (kind: SiteKind, message: string, last: number): FoundTrust & Span => ({
    kind,
    message,
    weight: kind === "axiom" ? "claim" : weightOfContract(tokens, item),
    source: { kind: "contract", item },
    first: item.nameToken,
    last,
  });
  if (item.kind === "assume-specification") {
    const last = item.target ? item.target.last + 1 : item.keyword;
    return trust("assume-specification", `${quote(item.name)} is assumed to meet this contract`, last);
  }
  if (item.kind === "global") {
    return trust("other-trust", "this layout is assumed in proofs, and checked only when code is generated", item.last);
  }
  if (item.kind !== "fn") return undefined;
  if (item.modifiers.includes("axiom")) {
    const last = tokens.tag(item.nameToken) === "$" ? item.nameToken + 1 : item.nameToken;
    return trust("axiom", `axiom ${quote(qualifiedName(item))} is taken as true without proof`, last);
  }
  if (item.parent?.kind !== "extern-block" || !item.verified) return undefined;
  return trust(
    "other-trust",
    `foreign function ${quote(item.name)} can be called with no body to check`,
    item.nameToken,
  );
}

function implTrust(file: SourceFile, item: Item, trait: Span): (FoundTrust & Span) | undefined {
  const { tokens, outline } = file;
  // An `external` on the impl is a site already.
  if (item.verified || hasMeta(item.attributes, "verifier::external")) return undefined;
  const trust = (kind: SiteKind, message: string): FoundTrust & Span => ({
    kind,
    message,
    weight: weightOfImpl(item),
    isGrave: true,
    source: { kind: "header", item },
    first: item.head,
    last: (item.node?.kind === "impl" ? item.node.type : trait).last,
  });
  const claim = item.modifiers.includes("unsafe") && MARKER_TRAITS.get(originalName(tokens, traitNameOf(item)));
  if (claim) {
    const isVerus = file.dialect.vocabulary?.isVerus === true || file.shared(hasVerusCode);
    return isVerus ? trust("unsafe-impl", `Verus believes, unchecked, that ${quote(item.name)} ${claim}`) : undefined;
  }
  if (!isSkippedAsDerived(tokens, outline, item)) return undefined;
  const name = quote(`impl ${tokens.display(trait)} for ${item.name}`);
  return trust(
    "other-trust",
    `${name} is marked as derived, so Verus may skip it and still believe the trait's contract`,
  );
}

export function hasVerusCode({ outline }: SourceFile): boolean {
  return outline.wrappers.length > 0 || outline.items.some(({ verified }) => verified);
}
