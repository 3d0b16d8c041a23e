/** Changes to the items that the old version has. */
import { hasMeta } from "../../syntax/attributes.js";
import type { Item, ItemKind } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import { countLeading } from "../../syntax/sorted.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { significantMetas, waivesProof } from "../comparison/attributes.js";
import { formOf, type Form } from "../comparison/normal-form.js";
import { isUntouched, type FilePair, type ItemPair } from "../comparison/pairing.js";
import { isInherentImpl, isLemma, metaPieces, partsOf } from "../comparison/parts.js";
import { placeOf, type Change, type ChangeKind } from "./change.js";
import { hasOtherClosureTypes } from "./closures.js";
import type { Edit } from "./edit.js";
import { diffOf, differingTokens, excerptOf, tokensOf } from "./excerpts.js";
import { describe, headerOf } from "./wording.js";

const INTERFACES = new Set<ItemKind>(["fn", "trait", "impl", "assume-specification"]);
/** It makes no difference whether these stand inside `verus!`. */
const VERIFIED_BY_MEMBER = new Set<ItemKind>(["mod", "macro-rules", "extern-crate"]);
const TYPES = new Set<ItemKind>(["struct", "enum", "union"]);

type Shown = Pick<Change, "at" | "before" | "after">;

/** Where two forms differ, shown under the item's name. */
function difference({ before, after }: FilePair, old: Form, now: Form, pair?: ItemPair): Shown {
  const differing = differingTokens(old, now);
  const stretch = (file: SourceFile, tokens: number[], item?: Item) => ({
    file,
    tokens,
    landmarks: item ? [item.nameToken] : [],
  });
  return {
    at: placeOf(after, differing.first ?? pair?.now.nameToken ?? 0),
    ...diffOf(stretch(before, differing.before, pair?.old), stretch(after, differing.after, pair?.now)),
  };
}

function headers({ before, after }: FilePair, { old, now }: ItemPair): Shown {
  const stretch = (file: SourceFile, item: Item) => ({
    file,
    tokens: tokensOf(headerOf(item)),
    landmarks: [item.nameToken],
  });
  return { at: placeOf(after, now.nameToken), ...diffOf(stretch(before, old), stretch(after, now)) };
}

/** All but its contract. */
export function itemChanges(edit: Edit, file: FilePair, pair: ItemPair): Change[] {
  const { old, now } = pair;
  const [was, is] = [partsOf(file.before, old), partsOf(file.after, now)];
  const name = describe(file.after, now);
  const changes: Change[] = [];
  const report = (kind: ChangeKind, message: string, restore: string, shown: Shown): void =>
    void changes.push({
      kind,
      message,
      help: `restore ${restore}`,
      item: qualifiedName(now),
      subject: { file: file.after, item: now },
      ...shown,
    });
  const codeKind = old.mode === "exec" ? "exec-changed" : "spec-changed";

  if (was.presence.key !== is.presence.key) {
    const message = `${name} may be compiled out: its \`cfg\`, path or enclosing macro changed`;
    report(
      "item-removed",
      message,
      `the attributes of ${name} and the macro around it`,
      difference(file, was.presence, is.presence, pair),
    );
  }
  if (now.kind === "broadcast-group") return changes;
  if (old.verified && !now.verified && !VERIFIED_BY_MEMBER.has(now.kind))
    report("item-removed", `${name} is no longer verified`, `${name} to verified code`, headers(file, pair));
  const isSignatureKept =
    (isUntouched(file, pair) && hasSameImpl(file, pair)) || was.signature.key === is.signature.key;
  if (!isSignatureKept || (!edit.isTask(now) && changesBeyondSignature(old, now))) {
    const shown = isSignatureKept ? headers(file, pair) : difference(file, was.signature, is.signature, pair);
    const part = `the ${INTERFACES.has(now.kind) ? "signature" : "declaration"} of ${name}`;
    if (old.mode !== now.mode)
      report("contract-changed", `${name} was ${old.mode} code and is now ${now.mode} code`, part, shown);
    else report(INTERFACES.has(now.kind) ? "contract-changed" : codeKind, `${part} changed`, part, shown);
  }
  if (edit.isTask(now) || old.mode !== now.mode || isUntouched(file, pair)) return changes;
  const part = `the ${old.mode === "exec" ? "code" : "definition"} of ${name}`;
  const onlyProofs = now.kind === "fn" && now.mode === "exec" ? ", and add only proof text to it" : "";
  if (was.body.key !== is.body.key)
    report(codeKind, `${part} changed`, part + onlyProofs, difference(file, was.body, is.body, pair));
  else if (hasOtherClosureTypes(file, pair))
    report(
      codeKind,
      `the result type of a closure in ${name} changed`,
      "the closure's result type",
      headers(file, pair),
    );
  return changes;
}

function hasSameImpl({ before, after }: FilePair, { old, now }: ItemPair): boolean {
  if (!isInherentImpl(old.parent) || !isInherentImpl(now.parent)) return true;
  return partsOf(before, old.parent).signature.key === partsOf(after, now.parent).signature.key;
}

/** Without `external_body`, a spec function gains a definition and a type its fields. A declared lemma may gain a proof. */
function changesBeyondSignature(old: Item, now: Item): boolean {
  const isHidden = ({ attributes }: Item): boolean => hasMeta(attributes, "verifier::external_body");
  if ((old.mode === "spec" || TYPES.has(old.kind)) && isHidden(old) && !isHidden(now)) return true;
  const isDeclared = ({ kind, mode, body, modifiers }: Item): boolean =>
    kind === "fn" && mode !== "spec" && body < 0 && !modifiers.includes("axiom");
  return isDeclared(old) !== isDeclared(now) && (isDeclared(now) || !isLemma(now));
}

export function removals(edit: Edit, { before, after, pairs, removed }: FilePair): Change[] {
  const survivors = pairs.toSorted((a, b) => a.old.first - b.old.first);
  const isFileGone = after.tokens.count === 0;
  return removed
    .filter((old) => !edit.isIgnored(old) && !(edit.isInTask(old) && !edit.isTask(old)))
    .map((old) => {
      const next = survivors[countLeading(survivors, (pair) => pair.old.first < old.first)]?.now;
      return {
        kind: "item-removed",
        message: `${describe(before, old)} was removed`,
        help: `restore ${describe(before, old)} under its old name and in its old module`,
        item: qualifiedName(old),
        at: isFileGone ? placeOf(before, old.nameToken) : placeOf(after, next?.first ?? after.tokens.count - 1),
        before: excerptOf(before, headerOf(old)),
      };
    });
}

/** A file's own attributes, by the kind of change that they make. */
export function fileAttributeChanges(file: FilePair): Change[] {
  if (file.before.tokens.count === 0 || file.after.tokens.count === 0) return [];
  const kindOf = (name: string): ChangeKind =>
    name === "cfg" ? "item-removed" : name.startsWith("verifier::") ? "contract-changed" : "exec-changed";
  return (["item-removed", "contract-changed", "exec-changed"] as const).flatMap((kind) => {
    const formIn = (source: SourceFile): Form => {
      const metas = significantMetas(source.tokens, source.outline.attributes);
      return formOf(
        metaPieces(
          source,
          metas.filter((meta) => kindOf(meta.name) === kind && !waivesProof(meta)),
        ),
      );
    };
    const [old, now] = [formIn(file.before), formIn(file.after)];
    const message =
      kind === "item-removed"
        ? "this file may be compiled out: its `cfg` changed"
        : "the attributes of this file changed";
    return old.key === now.key
      ? []
      : [{ kind, message, help: "restore the file's attributes", item: "", ...difference(file, old, now) }];
  });
}
