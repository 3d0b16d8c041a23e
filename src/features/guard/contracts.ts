/** Changes to contracts, one for each clause. */
import { append } from "../../common/append.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import {
  BUILTIN_CONTRACT_WORDS,
  clauseNamedIn,
  contractCalls,
  type ContractWords,
} from "../comparison/contract-calls.js";
import {
  calledCondition,
  contractDifferences,
  contractKey,
  type ClauseDifference,
  type Condition,
} from "../comparison/contract.js";
import { isUntouched, type FilePair, type ItemPair } from "../comparison/pairing.js";
import { isMacro, partsOf } from "../comparison/parts.js";
import type { Version } from "../comparison/version.js";
import { quote } from "../holes/site.js";
import { placeOf, type Change } from "./change.js";
import { diffOf, excerptOf, tokensOf, type Stretch } from "./excerpts.js";
import { importsOf } from "./suspects.js";
import { describe, headerOf, quoteAll } from "./wording.js";

/** The aliases and macros through which a version can state a contract. */
export function indirectContractWords(version: Version): ContractWords {
  const words = new Map(BUILTIN_CONTRACT_WORDS);
  const aliases = version.files
    .flatMap((file) => file.shared(importsOf))
    .filter(({ leaf }) => leaf.alias !== undefined);
  const macros = version.files.flatMap((file) =>
    file.outline.items.flatMap(({ node, name }) => (node?.kind === "macro-rules" ? [{ file, node, name }] : [])),
  );
  const add = (name: string, clause: string | undefined): unknown => clause !== undefined && words.set(name, clause);
  for (let known = 0; known < words.size;) {
    known = words.size;
    for (const { leaf } of aliases) add(leaf.alias ?? "", words.get(leaf.path.at(-1) ?? ""));
    for (const { file, node, name } of macros) if (!words.has(name)) add(name, clauseNamedIn(file, node, words));
  }
  return new Map([...words].filter(([word]) => !BUILTIN_CONTRACT_WORDS.has(word)));
}

/** `words` are those of the old version and of the new one. */
export function contractChanges(
  file: FilePair,
  pair: ItemPair,
  words: readonly [ContractWords, ContractWords],
): Change[] {
  const isSameText = isUntouched(file, pair);
  if (isMacro(pair.now)) return isSameText ? [] : claimsLostFromMacro(file, pair);
  if (isSameText && words[0].size + words[1].size === 0) return [];
  const [was, is] = [contractIn(file.before, pair.old, words[0]), contractIn(file.after, pair.now, words[1])];
  return contractDifferences(was, is).map((difference) =>
    clauseChange(file, pair, describe(file.after, pair.now), difference, [{ contract: was }, { contract: is }]),
  );
}

function contractIn(file: SourceFile, item: Item, words: ContractWords): Condition[] {
  const body = item.node && "clauses" in item.node && "body" in item.node ? item.node.body : undefined;
  const indirect = body && words.size > 0 ? contractCalls(file, body, words) : [];
  return [...partsOf(file, item).contract, ...indirect.map((call) => calledCondition(file, call))];
}

/** One version's conditions, and the first tokens of the closures that have or lack them. */
interface Side {
  readonly contract: readonly Condition[];
  readonly heads?: readonly number[];
}

export function clauseChange(
  { before, after }: FilePair,
  { old, now }: ItemPair,
  owner: string,
  { clause, lost, gained }: ClauseDifference,
  [was, is]: readonly [Side, Side],
): Change {
  const stretch = (file: SourceFile, item: Item, { contract, heads = [] }: Side): Stretch => {
    const conditions = contract.filter((condition) => condition.clause === clause);
    const keywords = conditions.map(({ keyword }) => keyword);
    return {
      file,
      tokens: [...heads, ...keywords, ...conditions.flatMap((condition) => tokensOf(condition))],
      landmarks: [item.nameToken, ...keywords],
    };
  };
  const [lostText, gainedText] = [quoteAll(before, lost), quoteAll(after, gained)];
  const quotesKeyword = [...lost, ...gained].every(({ first, keyword }) => first === keyword);
  const part = clause === "->" ? "the result's name" : quotesKeyword ? "the contract" : `the ${quote(clause)}`;
  const [verb, help] =
    gained.length === 0
      ? [`lost ${lostText}`, `put ${lostText} back`]
      : lost.length === 0
        ? [`gained ${gainedText}`, `remove ${gainedText}`]
        : [`has ${gainedText} in place of ${lostText}`, `put ${lostText} back in place of ${gainedText}`];
  const place =
    gained[0]?.first ?? is.contract.find((condition) => condition.clause === clause)?.keyword ?? now.nameToken;
  return {
    // Its `when` limits where a spec function is defined.
    kind: clause === "when" && now.mode === "spec" ? "spec-changed" : "contract-changed",
    clause,
    message: `${part} of ${owner} ${verb}`,
    help,
    item: qualifiedName(now),
    at: placeOf(after, place, gained[0]?.last),
    ...diffOf(stretch(before, old, was), stretch(after, now, is)),
  };
}

/** A macro is compared as a whole and as code, but the contracts and definitions that it holds are claims. */
function claimsLostFromMacro({ before, after }: FilePair, { old, now }: ItemPair): Change[] {
  const claimsIn = (file: SourceFile, { children }: Item, claims = new Map<string, Item[]>()): Map<string, Item[]> => {
    for (const item of children) {
      const { signature, contract, body } = partsOf(file, item);
      const definition = item.mode === "spec" ? body.key : "";
      if (contract.length > 0 || definition !== "")
        append(claims, `${signature.key} ${item.name} ${contractKey(contract)} ${definition}`, item);
      claimsIn(file, item, claims);
    }
    return claims;
  };
  const kept = claimsIn(after, now);
  return [...claimsIn(before, old)].flatMap(([claim, items]) =>
    items.slice(kept.get(claim)?.length ?? 0).map((item): Change => ({
      kind: item.mode === "spec" ? "spec-changed" : "contract-changed",
      message: `what ${describe(before, item)} states inside ${describe(after, now)} changed or is gone`,
      help: `restore ${describe(before, item)}`,
      item: qualifiedName(now),
      at: placeOf(after, now.nameToken),
      before: excerptOf(before, headerOf(item)),
    })),
  );
}
