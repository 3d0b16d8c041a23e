/** Changes to the items that the old version has. */
import type { Item, ItemKind } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { countLeading } from "../../syntax/sorted.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import { quote } from "../holes/site.js";
import { significantMetas, waivesProof } from "../comparison/attributes.js";
import { excerptAt, excerptOf, placeOf, type Change, type ChangeKind } from "./change.js";
import { differenceOf, type Difference } from "./difference.js";
import type { Piece } from "./fixed-text.js";
import type { FilePair, ItemPair } from "./pairing.js";
import { headerEnd, metaPieces, partsOf } from "./parts.js";

export function describe({ tokens }: SourceFile, item: Item): string {
  if (item.kind === "impl" && item.target) return quote(`impl ${tokens.display(item.target)} for ${item.name}`);
  return quote(item.name === "" ? item.kind : qualifiedName(item));
}

export function headerOf({ tokens }: SourceFile, item: Item): Span {
  return { first: item.first, last: Math.max(headerEnd(item, tokens), item.clauses.at(-1)?.last ?? 0) };
}

/** The kind of a change to what the item is or does. */
export function kindOfCode({ mode }: Item): ChangeKind {
  return mode === "exec" ? "exec-changed" : "spec-changed";
}

type Places = Pick<Change, "at" | "before" | "after">;

/** The lines that differ, and with `items` also the lines of their names. */
function placesOf({ before, after }: FilePair, difference: Difference, items?: ItemPair): Places {
  const tokensOf = (pieces: readonly Piece[], item: Item | undefined): number[] => [
    ...pieces.map(({ token }) => token),
    ...(item ? [item.nameToken] : []),
  ];
  const changed = tokensOf(difference.after, items?.now);
  return {
    at: placeOf(after, changed[0] ?? 0),
    before: excerptAt(before, tokensOf(difference.before, items?.old)),
    after: excerptAt(after, changed),
  };
}

export function itemChanges(file: FilePair, pair: ItemPair): Change[] {
  const { old, now } = pair;
  const [was, is] = [partsOf(file.before, old), partsOf(file.after, now)];
  const name = describe(file.after, now);
  const changes: Change[] = [];
  const report = (kind: ChangeKind, message: string, places: Places): void =>
    void changes.push({ kind, message, item: qualifiedName(now), ...places });

  const presence = differenceOf(was.presence, is.presence);
  if (presence) {
    const message = `${name} may be compiled out: its \`cfg\`, path or enclosing macro changed`;
    report("item-removed", message, placesOf(file, presence, pair));
  }
  if (now.kind === "broadcast-group") return changes;
  if (old.verified && !now.verified && !VERIFIED_BY_MEMBER.has(now.kind)) {
    report("item-removed", `${name} is no longer verified`, {
      at: placeOf(file.after, now.nameToken),
      before: excerptOf(file.before, headerOf(file.before, old)),
      after: excerptOf(file.after, headerOf(file.after, now)),
    });
  }
  const signature = differenceOf(was.signature, is.signature);
  if (signature && old.mode !== now.mode) {
    report(
      "contract-changed",
      `${name} was ${old.mode} code and is now ${now.mode} code`,
      placesOf(file, signature, pair),
    );
  } else if (signature && INTERFACES.has(now.kind)) {
    report("contract-changed", `the signature of ${name} changed`, placesOf(file, signature, pair));
  } else if (signature) {
    report(kindOfCode(now), `the declaration of ${name} changed`, placesOf(file, signature, pair));
  }
  const contract = differenceOf(was.contract, is.contract);
  if (contract && now.mode === "spec" && !differenceOf(withoutDomain(was.contract), withoutDomain(is.contract))) {
    report("spec-changed", `the condition under which ${name} is defined changed`, placesOf(file, contract, pair));
  } else if (contract) {
    report("contract-changed", `the contract of ${name} changed`, placesOf(file, contract, pair));
  }
  const body = differenceOf(was.body, is.body);
  if (body?.before.some(({ isContract }) => isContract)) {
    report("contract-changed", `the contract of a closure in ${name} changed`, placesOf(file, body, pair));
  }
  if (body && differenceOf(withoutClosureContracts(was.body), withoutClosureContracts(is.body))) {
    const message = `the ${old.mode === "exec" ? "code" : "definition"} of ${name} changed`;
    report(kindOfCode(old), message, placesOf(file, body, body.after.length === 0 ? pair : undefined));
  }
  return changes;
}

const INTERFACES = new Set<ItemKind>(["fn", "trait", "impl", "assume-specification"]);
/** It makes no difference whether these stand inside `verus!`. */
const VERIFIED_BY_MEMBER = new Set<ItemKind>(["mod", "macro-rules", "extern-crate"]);

function withoutDomain(contract: readonly Piece[]): readonly Piece[] {
  const start = contract.findIndex(({ text }) => text === "decreases");
  return start < 0 ? contract : contract.slice(0, start);
}

function withoutClosureContracts(body: readonly Piece[]): Piece[] {
  return body.filter(({ isContract }) => !isContract);
}

export function removals({ before, after, pairs, removed }: FilePair): Change[] {
  const survivors = pairs.toSorted((a, b) => a.old.first - b.old.first);
  const isFileGone = after.tokens.count === 0;
  return removed.map((old) => {
    const next = survivors[countLeading(survivors, (pair) => pair.old.first < old.first)]?.now;
    return {
      kind: "item-removed",
      message: `${describe(before, old)} was removed`,
      item: qualifiedName(old),
      at: isFileGone ? placeOf(before, old.nameToken) : placeOf(after, next?.first ?? after.tokens.count - 1),
      before: excerptOf(before, headerOf(before, old)),
    };
  });
}

export function fileAttributeChanges(file: FilePair): Change[] {
  const parts = [
    { kind: "item-removed", isCfg: true, message: "this file may be compiled out: its `cfg` changed" },
    { kind: "exec-changed", isCfg: false, message: "the attributes of this file changed" },
  ] as const;
  if (file.before.tokens.count === 0 || file.after.tokens.count === 0) return [];
  return parts.flatMap(({ kind, isCfg, message }) => {
    const piecesOf = ({ tokens, outline }: SourceFile): Piece[] => {
      const metas = significantMetas(tokens, outline.attributes);
      return metaPieces(
        tokens,
        metas.filter((meta) => (meta.name === "cfg") === isCfg && !waivesProof(meta)),
      );
    };
    const difference = differenceOf(piecesOf(file.before), piecesOf(file.after));
    return difference ? [{ kind, message, item: "", ...placesOf(file, difference) }] : [];
  });
}
