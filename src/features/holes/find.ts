/** Finds trust sites by token, so that they are found inside any macro and wherever the outline lost its way. */
import { attributeBracket, readAttribute } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt, qualifiedName } from "../../syntax/outline/navigate.js";
import { isMacroCall } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import { attributeTrust } from "./attributes.js";
import { callTrust, macroTrust, type Call } from "./calls.js";
import { quote, type FoundTrust, type Site } from "./site.js";
import { isInUncheckedBody, weightOfContract } from "./weight.js";

const CALLEES = ["assume", "assume_", "admit", "assume_new", "assume_new_fallback", "inline_air_stmt"] as const;
const CANDIDATES = tagSet("#", "!", ...CALLEES);
const WITH_ALIASES = tagSet("#", "!", "<ident>", ...CALLEES);

/** In source order. Use through `file.shared(findSites)`. */
export function findSites(file: SourceFile): Site[] {
  const { tokens, outline } = file;
  const sites: Site[] = [];
  const add = (trust: FoundTrust, token: number, last: number, item = itemAt(outline, token)): void => {
    sites.push(placeSite(file, trust, { first: token, last }, item));
  };
  const aliases = calleeAliases(file);
  const wanted = aliases.size > 0 ? WITH_ALIASES : CANDIDATES;
  for (let index = tokens.find(wanted); index < tokens.count; index = tokens.find(wanted, index + 1)) {
    const tag = tokens.tag(index);
    if (tag === "#") {
      const bracket = attributeBracket(tokens, index);
      const attribute = bracket < 0 || tokens.tag(bracket + 1) === "trigger" ? undefined : readAttribute(tokens, index);
      if (!attribute) continue;
      const item = itemAt(outline, index);
      for (const meta of attribute.metas) {
        const trust = attributeTrust(tokens, attribute, meta, item);
        if (trust) add(trust, index, attribute.last, item);
      }
      // Only contracts hold code; `verifier::assume(…)` is no call.
      if (!attribute.metas.some(({ name }) => name === "verus_spec")) index = attribute.last;
    } else if (tag === "!") {
      if (!isMacroCall(tokens, index - 1)) continue;
      const call = macroTrust(tokens, index - 1);
      if (call) add(call, index - 1, call.last);
    } else {
      const callee = tag === "<ident>" ? aliases.get(tokens.name(index)) : tag;
      const call = callee === undefined ? undefined : callTrust(file, index, callee);
      if (call) add(call, index, call.last);
    }
  }
  for (const item of outline.items) {
    const trust = itemTrust(file, item);
    if (trust) add(trust, item.nameToken, trust.last, item);
  }
  return sites.sort((a, b) => a.start - b.start);
}

export function placeSite({ tokens }: SourceFile, trust: FoundTrust, span: Span, item: Item | undefined): Site {
  const { kind, isGrave, source = { kind: "code", span } } = trust;
  // An impl counts wherever it stands, and other verifiers do not heed Verus's attributes.
  const isIdle = kind !== "other-verifier" && item?.kind !== "impl" && isInUncheckedBody(tokens, item, span.first);
  const weight = isIdle ? "none" : trust.weight;
  const message = isIdle ? `${trust.message}, in a body that is not checked anyway` : trust.message;
  const { start, end } = tokens.range(span.first, span.last);
  return { kind, message, weight, trusts: weight !== "none", isGrave, source, token: span.first, item, start, end };
}

/** The other names that `use … as` gives to the functions that assume. */
function calleeAliases({ tokens }: SourceFile): Map<string, string> {
  const aliases = new Map<string, string>();
  for (const index of tokens.all("as")) {
    const callee = tokens.tag(index - 1);
    const isPath = ["::", ",", "{"].includes(tokens.tag(index - 2));
    if (isPath && (callee === "admit" || callee === "assume" || callee === "assume_"))
      aliases.set(tokens.name(index + 1), callee);
  }
  return aliases;
}

function itemTrust({ tokens }: SourceFile, item: Item): Call | undefined {
  const trust = (kind: Call["kind"], message: string, last: number): Call => ({
    kind,
    message,
    weight: kind === "axiom" ? "claim" : weightOfContract(tokens, item),
    source: { kind: "contract", item },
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
  if (item.parent?.kind === "extern-block" && item.verified) {
    return trust(
      "other-trust",
      `foreign function ${quote(item.name)} can be called with no body to check`,
      item.nameToken,
    );
  }
  return undefined;
}
