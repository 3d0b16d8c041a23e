/** Trust sites and waivers that the old version lacks, or has in another place or form. */
import { hasMeta, readAttribute } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { countLeading } from "../../syntax/sorted.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import { readWaivers } from "../../syntax/waivers.js";
import { metaText, significantMetas } from "../comparison/attributes.js";
import { contractKey } from "../comparison/contract.js";
import type { FilePair } from "../comparison/pairing.js";
import { partsOf } from "../comparison/parts.js";
import { findSites } from "../holes/find.js";
import { quote, type Site } from "../holes/site.js";
import { unmatched, type Anchor, type Unmatched } from "./anchors.js";
import { placeOf, type Change } from "./change.js";
import type { Edit } from "./edit.js";
import { diffOf, excerptOf, tokensOf, type Stretch } from "./excerpts.js";

/** Something that is taken on trust. */
export interface Reliance extends Anchor, Pick<Change, "message" | "help" | "detail"> {
  readonly site?: Site;
}

export function spanOfSite({ tokens }: SourceFile, { token, end }: Site): Span {
  return { first: token, last: tokens.indexAt(end - 1) };
}

/** Whether the site is an item or one of its attributes, as against a part of its code. */
export function standsOnItem({ item, token }: Site): boolean {
  return item === undefined || token <= item.nameToken || item.attributes.some(({ first }) => first === token);
}

/** Such a site is a call of a lemma or macro that holds the hole itself. */
export function isUse({ kind }: Pick<Site, "kind">): boolean {
  return kind === "assume-wrapper" || kind === "macro-use";
}

export function newSites(edit: Edit, { before, after }: FilePair): Unmatched<Reliance>[] {
  return unmatched(edit, [after, sitesIn(after)], [before, sitesIn(before)]);
}

function sitesIn(file: SourceFile): Reliance[] {
  const { tokens } = file;
  return file.shared(findSites).map((site) => {
    const { kind, message, token, item, trusts, weight } = site;
    const attribute = readAttribute(tokens, token);
    const metas = attribute ? significantMetas(tokens, [attribute]).map((meta) => metaText(tokens, meta)) : [];
    const coversContract = item && trusts && weight !== "termination" && kind !== "assume" && !isUse(site);
    // In older versions of Verus, this attribute puts a lemma in scope everywhere.
    const isGlobal = item !== undefined && hasMeta(item.attributes, "verifier::broadcast_forall");
    return {
      ...spanOfSite(file, site),
      sort: kind,
      content: `${metas.join()} ${String(isGlobal)} ${coversContract ? contractKey(partsOf(file, item).contract) : ""}`,
      isInCode: !standsOnItem(site),
      message,
      help:
        weight === "termination"
          ? "remove it, and give each loop and recursion a `decreases`"
          : "remove it, and prove what it stands for",
      detail: isUse(site) ? "hole-used" : undefined,
      site,
    };
  });
}

export function relianceChange({ before, after }: FilePair, { anchor, owner, relative }: Unmatched<Reliance>): Change {
  const { first, last, message, help, detail, isInCode } = anchor;
  const change = { kind: "hole-added", detail, item: qualifiedName(owner), at: placeOf(after, first, last) } as const;
  if (!relative) return { ...change, message, help, after: excerptOf(after, anchor) };
  const stretch = (file: SourceFile, span: Span): Stretch => ({
    file,
    tokens: tokensOf(span),
    landmarks: [span.first],
  });
  return {
    ...change,
    message: `${message}; ${isInCode ? "it moved, or what it depends on changed" : "what it stands for changed"}`,
    help: `restore it as it is at ${before.path}:${lineOf(before, relative)}, ${isInCode ? "with the code that leads to it" : "with its contract"}`,
    ...diffOf(stretch(before, relative), stretch(after, anchor)),
  };
}

function lineOf(file: SourceFile, span: Span): number {
  return file.lines.lineOf(file.rangeOf(span).start);
}

/** A waiver is new if its item had none like it, or if it covers a site that it did not. */
export function newWaivers(edit: Edit, { before, after }: FilePair): Change[] {
  const anchorsIn = (file: SourceFile) =>
    file.shared(readWaivers).flatMap((waiver) => {
      const { covers, names, reason } = waiver;
      const sort = `${names.toSorted().join()} ${String(reason === "")} ${String(covers.end === file.text.length)}`;
      const first = Math.min(file.tokens.indexAt(covers.start), file.tokens.count - 1);
      const sites = file.shared(findSites);
      const covered = sites.slice(
        ...[covers.start, covers.end].map((offset) => countLeading(sites, ({ start }) => start < offset)),
      );
      const spans = covered.map((site) => spanOfSite(file, site));
      return [
        { first, last: first, sort, waiver },
        ...spans.map((span) => ({ ...span, sort, content: file.canonical(span), waiver })),
      ];
    });
  const fresh = unmatched(edit, [after, anchorsIn(after)], [before, anchorsIn(before)]).filter(
    ({ owner }) => !edit.isIgnored(owner),
  );
  const owners = new Map<(typeof fresh)[number]["anchor"]["waiver"], Item | undefined>(
    fresh.map(({ anchor, owner }) => [anchor.waiver, owner]),
  );
  return [...owners].map(([{ comment, names }, owner]) => {
    const line = after.lines.lineOf(comment.start);
    return {
      kind: "hole-added",
      detail: "waiver-added",
      message: `this waiver of ${quote(names.join(", "))} is new, or covers more than it did`,
      help: "remove the comment",
      item: qualifiedName(owner),
      at: { file: after, ...comment },
      after: { path: after.path, lines: [{ line, text: after.lines.text(line).slice(0, 200) }], omitted: 0 },
    };
  });
}
