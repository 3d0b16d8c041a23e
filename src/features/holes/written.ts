/** Finds trust sites by token, so that they are found inside any macro and wherever the outline lost its way. */
import { attributeBracket, readAttribute } from "../../syntax/attributes.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import { renamesOf } from "../../syntax/renames.js";
import { isMacroCall } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import { attributeTrust } from "./attributes.js";
import { callTrust, macroTrust } from "./calls.js";
import { itemTrust } from "./items.js";
import type { FoundTrust, Site } from "./site.js";
import { isInUncheckedBody } from "./weight.js";
import { holedWrappers, wrapperCalls } from "./wrappers.js";

const CALLEES = [
  "assume",
  "assume_",
  "admit",
  "assume_new",
  "assume_new_fallback",
  "inline_air_stmt",
  "any_where",
] as const;
const CANDIDATES = tagSet("#", "!", ...CALLEES);
const WITH_ALIASES = tagSet("#", "!", "<ident>", ...CALLEES);

/** All sites but the uses of macros, in source order. Use through `file.shared(writtenSites)`. */
export function writtenSites(file: SourceFile): Site[] {
  const { tokens, outline } = file;
  const sites: Site[] = [];
  const add = (trust: FoundTrust, token: number, last: number, item = itemAt(outline, token)): void => {
    sites.push(placeSite(file, trust, { first: token, last }, item));
  };
  const aliases = new Map([...renamesOf(tokens)].filter(([, original]) => CALLEES.some((name) => name === original)));
  const wanted = aliases.size > 0 ? WITH_ALIASES : CANDIDATES;
  for (let index = tokens.find(wanted); index < tokens.count; index = tokens.find(wanted, index + 1)) {
    const tag = tokens.tag(index);
    if (tag === "#") {
      const bracket = attributeBracket(tokens, index);
      const attribute = bracket < 0 || tokens.tag(bracket + 1) === "trigger" ? undefined : readAttribute(tokens, index);
      if (!attribute) continue;
      const item = itemAt(outline, index);
      for (const meta of attribute.metas) {
        const trust = attributeTrust(file, attribute, meta, item);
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
    if (trust) add(trust, trust.first, trust.last, item);
  }
  // A lemma whose only hole is a call of a wrapper may be a wrapper in turn.
  const taken = new Set<number>();
  for (let mayGrow = true; mayGrow;) {
    const calls = wrapperCalls(file, sites).filter(({ first }) => !taken.has(first));
    for (const call of calls) add(call, call.first, call.last);
    for (const { first } of calls) taken.add(first);
    mayGrow = calls.length > 0 && holedWrappers(sites.slice(-calls.length)).length > 0;
  }
  return sites.sort((a, b) => a.start - b.start);
}

export function placeSite(
  { tokens, outline }: SourceFile,
  trust: FoundTrust,
  span: Span,
  item = itemAt(outline, span.first),
): Site {
  const { kind, isGrave, severity, source = { kind: "code", span } } = trust;
  // An impl counts wherever it stands, and other verifiers do not heed Verus's attributes.
  const isIdle = kind !== "other-verifier" && item?.kind !== "impl" && isInUncheckedBody(tokens, item, span.first);
  const weight = isIdle ? "none" : trust.weight;
  const message = isIdle ? `${trust.message}, in a body that is not checked anyway` : trust.message;
  const { start, end } = tokens.range(span.first, span.last);
  return {
    kind,
    message,
    weight,
    trusts: weight !== "none",
    isGrave,
    severity,
    source,
    token: span.first,
    item,
    start,
    end,
  };
}
