/** Trust that the old version lacks, or has in another place or form. */
import { readAttribute } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt, qualifiedName } from "../../syntax/outline/navigate.js";
import { isMacroCall } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import { append } from "../../common/append.js";
import { findSites } from "../holes/find.js";
import { quote, type Site } from "../holes/site.js";
import { metaText, significantMetas } from "../comparison/attributes.js";
import { excerptOf, placeOf, type Change, type ChangeDetail } from "./change.js";
import { differenceOf } from "./difference.js";
import { joined } from "./fixed-text.js";
import type { FilePair } from "./pairing.js";
import { partsOf } from "./parts.js";
import { Surroundings } from "./surroundings.js";

/** A trust site, or a use of something that has one. */
export interface Reliance extends Span {
  /** Its kind and target. Two of one sort in one item may be the same one. */
  readonly sort: string;
  readonly message: string;
  readonly detail?: ChangeDetail;
  /** What it says, where that does not depend on the code around it. */
  readonly content?: string | undefined;
  /** Whether it stands for the proof of the item's contract. */
  readonly coversContract?: boolean;
}

export function spanOfSite({ tokens }: SourceFile, { token, end }: Site): Span {
  return { first: token, last: tokens.indexAt(end - 1) };
}

/** Whether the site is an item or one of its attributes, as against a part of its code. */
export function standsOnItem({ item, token }: Site): boolean {
  return item === undefined || token <= item.nameToken || item.attributes.some(({ first }) => first === token);
}

export function siteReliances(file: SourceFile): Reliance[] {
  const { tokens } = file;
  const sites = file.shared(findSites);
  const written = sites.map((site): Reliance => {
    const { kind, message, token } = site;
    const attribute = readAttribute(tokens, token);
    const metas = attribute && significantMetas(tokens, [attribute]).map((meta) => metaText(tokens, meta));
    return {
      ...spanOfSite(file, site),
      sort: kind,
      message,
      content: standsOnItem(site) ? (metas?.join() ?? "") : undefined,
      coversContract: site.trusts && kind !== "no-decreases" && kind !== "assume",
    };
  });
  return [...written, ...disguises(file, new Set(sites.map(({ token }) => token)))];
}

const ASSUMING_WORDS = ["assume", "assume_", "admit", "assume_new", "assume_new_fallback", "inline_air_stmt"] as const;
const ASSUMING = tagSet(...ASSUMING_WORDS);
const CANDIDATES = tagSet("!", "#", ...ASSUMING_WORDS);
const SPLICING_MACROS = new Set(["include", "paste", "concat_idents"]);

/** Ways to write a hole that no reader of tokens could follow. */
function disguises({ tokens, outline }: SourceFile, sites: ReadonlySet<number>): Reliance[] {
  const found: Reliance[] = [];
  for (let index = tokens.find(CANDIDATES); index < tokens.count; index = tokens.find(CANDIDATES, index + 1)) {
    const add = (first: number, last: number, message: string): void =>
      void found.push({ first, last, sort: "disguise", content: tokens.canonical({ first, last }), message });
    if (tokens.isIn(index, ASSUMING)) {
      // A type or module before it may be an alias for the verifier's own.
      const isBareCall = tokens.tag(index + 1) === "(" && tokens.tag(index - 1) !== "::";
      const isOwn = isBareCall || [".", "fn", "$"].includes(tokens.tag(index - 1));
      if (!isOwn && !sites.has(index))
        add(
          index,
          index,
          `${quote(tokens.text(index))} is passed on, renamed or reached through another name, so it may be a hole`,
        );
    } else if (isMacroCall(tokens, index - 1) && SPLICING_MACROS.has(tokens.name(index - 1))) {
      const isItem = itemAt(outline, index)?.keyword === index - 1;
      const last = isItem ? index : tokens.partner(index + 1);
      add(index - 1, last, `${quote(`${tokens.name(index - 1)}!`)} brings in code that cannot be read here`);
    } else if (tokens.tag(index) === "#") {
      const attribute = readAttribute(tokens, index);
      if (attribute?.metas.some(({ name }) => name.includes("$")))
        add(index, attribute.last, "this attribute is chosen by the macro's caller");
    }
  }
  return found;
}

/** Those of the new version that have no equal in the old one. */
export function newReliances(file: FilePair, before: readonly Reliance[], after: readonly Reliance[]): Change[] {
  if (after.length === 0) return [];
  const edits = editsOf(file);
  const [olds, news] = [identify(file.before, before, edits), identify(file.after, after, edits)];
  const unmatched = new Map<string, Identified[]>();
  for (const old of olds) append(unmatched, old.identity, old);
  const fresh = news.filter(({ identity }) => !unmatched.get(identity)?.pop());
  const vanished = new Map<string, Identified[]>();
  for (const old of [...unmatched.values()].flat().reverse()) append(vanished, old.family, old);
  return fresh.map(({ reliance, family, owner }) => {
    const old = vanished.get(family)?.pop()?.reliance;
    const { first, last, message, detail } = reliance;
    return {
      kind: "hole-added",
      detail,
      message: old ? `${message}, and it was moved or what it covers changed` : message,
      item: qualifiedName(owner),
      at: placeOf(file.after, first, last),
      before: old && excerptOf(file.before, old),
      after: excerptOf(file.after, reliance),
    };
  });
}

/** How much of an item differs, for both of its versions. */
type Edit = "nothing" | "proof" | "code";

function editsOf({ before, after, pairs }: FilePair): Map<Item, Edit> {
  const textOf = ({ text, tokens }: SourceFile, { first, last }: Item): string =>
    text.slice(tokens.start(first), tokens.end(last));
  const edits = new Map<Item, Edit>();
  for (const { old, now } of pairs) {
    const isSame = textOf(before, old) === textOf(after, now);
    const edit = isSame
      ? "nothing"
      : differenceOf(partsOf(before, old).body, partsOf(after, now).body)
        ? "code"
        : "proof";
    edits.set(old, edit).set(now, edit);
  }
  return edits;
}

interface Identified {
  readonly reliance: Reliance;
  readonly owner: Item | undefined;
  readonly family: string;
  readonly identity: string;
}

function identify(file: SourceFile, reliances: readonly Reliance[], edits: ReadonlyMap<Item, Edit>): Identified[] {
  const known = new Map<Item, Surroundings>();
  return reliances.map((reliance) => {
    const owner = itemAt(file.outline, reliance.first);
    const family = `${addressOf(file, owner)} ${reliance.sort}`;
    if (!owner) return { reliance, owner, family, identity: `${family} ${reliance.content ?? ""}` };
    const claim = reliance.coversContract ? joined(partsOf(file, owner).contract) : "";
    if (reliance.content !== undefined || edits.get(owner) === "nothing")
      return { reliance, owner, family, identity: `${family} ${claim} ${reliance.content ?? ""}` };
    const surroundings = known.get(owner) ?? new Surroundings(file, owner);
    known.set(owner, surroundings);
    // Where the code itself changed, that is reported, and positions in it cannot be compared.
    const position = edits.get(owner) === "code" ? "" : surroundings.position(reliance.first);
    return { reliance, owner, family, identity: `${family} ${claim} ${position} ${surroundings.describe(reliance)}` };
  });
}

/** Tells apart the items that share a path: those of different impls, or under different `cfg`s. */
function addressOf(file: SourceFile, item: Item | undefined): string {
  if (!item) return "";
  const header =
    item.kind === "impl" ? [item.target, item.type].map((span) => span && file.tokens.canonical(span)) : [];
  return `${addressOf(file, item.parent)}/${item.name} ${header.join()} ${joined(partsOf(file, item).presence)}`;
}
