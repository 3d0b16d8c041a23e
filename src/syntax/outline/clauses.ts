/** Where contract clauses stop and the body starts. */
import { attributeBracket, findMeta, type Attribute } from "../attributes.js";
import { endsValue, readPath } from "../shapes.js";
import { tagSet, type TagSet } from "../tags.js";
import type { Tokens } from "../tokens.js";
import type { Clause } from "./model.js";

// prettier-ignore
const CONTRACT_WORDS = [
  "requires", "recommends", "ensures", "default_ensures", "returns", "decreases", "opens_invariants", "no_unwind",
] as const;

/** What owns a list of clauses. */
export interface Host {
  readonly words: TagSet;
  /** Only a function's clauses may hold a bare `{ … },` as a condition. */
  readonly allowsBlockConditions: boolean;
}

export const FUNCTION: Host = { words: tagSet(...CONTRACT_WORDS), allowsBlockConditions: true };
export const CLOSURE: Host = { words: tagSet("requires", "ensures"), allowsBlockConditions: false };
export const LOOP: Host = {
  words: tagSet("invariant", "invariant_except_break", "invariant_ensures", "ensures", "decreases"),
  allowsBlockConditions: false,
};
export const PLAIN: Host = { words: tagSet(), allowsBlockConditions: false };
export const FUNCTION_CLAUSE_STARTS = tagSet("by", "with", "atomically", ...CONTRACT_WORDS);

// prettier-ignore
const STEERING = tagSet(
  ";", "{", "#", "if", "match", "matches", "->", "while", "loop", "invariant", "invariant_except_break",
  "invariant_ensures", ...CONTRACT_WORDS,
);
const CONTINUATIONS = tagSet(",", "{", "&&", "||", "==>", "==", ".", ...CONTRACT_WORDS, "invariant");

/**
 * Steps over a list of expressions that holds no struct literal. Returns the token that ends it: the next clause
 * word, the body's `{`, a `;`, or `limit`.
 */
export function skipExpressions(tokens: Tokens, from: number, limit: number, host: Host): number {
  let awaitedBlocks = 0;
  let attributeEnd = -1;
  let index = tokens.findOuter(STEERING, from, limit);
  while (index < limit) {
    const tag = tokens.tag(index);
    const before = tokens.tag(index - 1);
    const atListStart = index === from || before === ",";
    const afterValue = !atListStart && index - 1 !== attributeEnd && (endsValue(tokens, index - 1) || before === "..");
    let next = tokens.next(index);
    if (tag === ";" || tag === "while" || tag === "loop" || tokens.isCloser(index)) return index;
    if (tag === "{") {
      const closesGenerics = before === ">" && (awaitedBlocks > 0 || !tokens.isIn(next, CONTINUATIONS));
      if (atListStart) {
        if (!host.allowsBlockConditions || tokens.tag(next) !== ",") return index;
      } else if ((afterValue || closesGenerics) && tokens.tag(next) !== "=") {
        if (awaitedBlocks-- === 0) return index;
      }
    } else if (tag === "#") {
      const bracket = attributeBracket(tokens, index);
      if (bracket >= 0) next = (attributeEnd = tokens.partner(bracket)) + 1;
    } else if (tag === "if" || tag === "match" || (tag === "->" && (before === "|" || before === "||"))) {
      awaitedBlocks++;
    } else if (tag === "matches" && afterValue) {
      const { end } = readPath(tokens, index + 1, "expression");
      if (end > index + 1 && tokens.tag(end) === "{") next = tokens.next(end);
    } else if (tokens.isIn(index, host.words) && (atListStart || afterValue || before === ">")) {
      return index;
    }
    index = tokens.findOuter(STEERING, next, limit);
  }
  return limit;
}

/** Reads clauses from the clause word at `from`. They end at the token after the last one. */
export function readClauses(tokens: Tokens, from: number, limit: number, host: Host): Clause[] {
  const clauses: Clause[] = [];
  const starts = host === FUNCTION ? FUNCTION_CLAUSE_STARTS : host.words;
  for (let first = from; first < limit && tokens.isIn(first, starts);) {
    const keyword = tokens.tag(first);
    let end: number;
    if (keyword === "by") end = tokens.next(first + 1);
    else if (keyword === "atomically") end = skipAtomicSpecification(tokens, first);
    else end = skipExpressions(tokens, first + 1, limit, host);
    clauses.push({ keyword, first, last: Math.min(end, limit) - 1 });
    first = end;
  }
  return clauses;
}

function skipAtomicSpecification(tokens: Tokens, keyword: number): number {
  const end = tokens.next(tokens.next(keyword + 1));
  return tokens.tag(end) === "," ? end + 1 : end;
}

const RESULT_ARROW = tagSet("=>");

/** The clauses of `#[verus_spec(name => …)]`. */
export function readAttributeClauses(tokens: Tokens, attributes: readonly Attribute[], host: Host): Clause[] {
  const args = findMeta(attributes, "verus_spec")?.args ?? -1;
  if (args < 0) return [];
  const limit = tokens.partner(args);
  const named = !tokens.isIn(args + 1, FUNCTION_CLAUSE_STARTS) && !tokens.isIn(args + 1, host.words);
  return readClauses(tokens, named ? tokens.findOuter(RESULT_ARROW, args + 1, limit) + 1 : args + 1, limit, host);
}
