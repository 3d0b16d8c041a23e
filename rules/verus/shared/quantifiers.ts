/** Quantifiers, and how each gets its trigger. */
import {
  attributeBracket,
  isBareAttribute,
  readAttribute,
  skipAngles,
  splitAtCommas,
  tagSet,
  type SourceFile,
  type Tokens,
} from "../../../src/rule-api.js";

const QUANTIFIER_TAGS = ["forall", "exists", "choose"] as const;
export const QUANTIFIERS = tagSet(...QUANTIFIER_TAGS);

const BINDER_ENDS = tagSet("|", "||", ";", "=", "==");
// prettier-ignore
const BODY_END_TAGS = [
  ",", ";", "&&&", "|||", "by", "requires", "recommends", "ensures", "returns", "decreases", "invariant",
  "invariant_except_break", "opens_invariants", "no_unwind",
] as const;
const BODY_ENDS = tagSet(...BODY_END_TAGS);
/** All that matters inside a quantifier's body. */
const TELLING = tagSet(...QUANTIFIER_TAGS, ...BODY_END_TAGS, "(", "[", "{", ")", "]", "}", "<", "#", "$");
const TERM_LINKS = tagSet(".", "::", "@", "->", "*", "&", "!");
const LONGEST_TERM = 200;

export interface Quantifier {
  readonly keyword: number;
  /** The bar that closes its variables. */
  readonly bar: number;
  /** `unknown` where a macro's caller supplies part of the body. */
  trigger: "none" | "auto" | "all_triggers" | "written" | "unknown";
}

interface Open {
  /** More than one where quantifiers of one kind follow each other directly, as Verus merges those. */
  readonly members: Quantifier[];
  readonly variables: Set<string>;
  readonly depth: number;
}

/** In source order. One pass keeps the quantifiers whose bodies it is in on a stack. */
export function findQuantifiers({ tokens, outline }: SourceFile): Quantifier[] {
  const bodies = new Set<number>();
  for (const { body } of outline.items) bodies.add(body);
  for (const { body } of outline.loops) bodies.add(body);
  const found: Quantifier[] = [];
  const open: Open[] = [];
  let depth = 0;
  const next = (index: number): number => tokens.find(open.length > 0 ? TELLING : QUANTIFIERS, index + 1);
  for (let index = next(-1); index < tokens.count; index = next(index)) {
    const tag = tokens.tag(index);
    if (tokens.isCloser(index) || tokens.isIn(index, BODY_ENDS) || (tokens.isOpener(index) && bodies.has(index))) {
      while (open.at(-1)?.depth === depth) open.pop();
    }
    if (tokens.isOpener(index)) depth++;
    else if (tokens.isCloser(index)) depth--;
    else if (tag === "<" && tokens.tag(index - 1) === "::") index = skipAngles(tokens, index) - 1;
    else if (tag === "#") noteAttribute(tokens, index, open);
    else if (tag === "$" && tokens.tag(index + 1) !== "crate") mark(open.at(-1), "unknown");
    else if (tokens.isIn(index, QUANTIFIERS)) {
      const quantifier = readQuantifier(tokens, index);
      if (!quantifier) continue;
      found.push(quantifier);
      enter(tokens, quantifier, open, depth);
      index = quantifier.bar;
    }
  }
  return found;
}

function readQuantifier(tokens: Tokens, keyword: number): Quantifier | undefined {
  if (tokens.tag(keyword + 1) !== "|" || tokens.tag(keyword - 1) === ".") return undefined;
  const bar = tokens.findOuter(BINDER_ENDS, keyword + 2, tokens.count);
  return tokens.tag(bar) === "|" ? { keyword, bar, trigger: "none" } : undefined;
}

function enter(tokens: Tokens, quantifier: Quantifier, open: Open[], depth: number): void {
  const { keyword, bar } = quantifier;
  const outer = open.at(-1);
  const previous = outer?.members.at(-1);
  const isMerged = previous?.bar === keyword - 1 && tokens.tag(previous.keyword) === tokens.tag(keyword);
  const entry: Open = outer && isMerged ? outer : { members: [], variables: new Set(), depth };
  if (entry !== outer) open.push(entry);
  entry.members.push(quantifier);
  for (const { first } of splitAtCommas(tokens, { first: keyword + 2, last: bar - 1 }, "types")) {
    entry.variables.add(tokens.name(first));
  }
}

function mark(entry: Open | undefined, trigger: Quantifier["trigger"]): void {
  if (entry?.members.at(-1)?.trigger !== "none") return;
  for (const member of entry.members) member.trigger = trigger;
}

function noteAttribute(tokens: Tokens, hash: number, open: readonly Open[]): void {
  const bracket = attributeBracket(tokens, hash);
  const isBare = isBareAttribute(tokens, hash);
  const attribute = isBare ? undefined : readAttribute(tokens, hash);
  const word = isBare ? tokens.name(hash + 2) : attribute?.metas.at(-1)?.name.replace("verifier::", "");
  if (word === "auto" || word === "auto_trigger") mark(open.at(-1), "auto");
  else if (word === "all_triggers") mark(open.at(-1), word);
  else if (word === "trigger" && attribute?.inner) mark(open.at(-1), "written");
  else if (word === "trigger") mark(ownerOfTerm(tokens, tokens.next(bracket), open), "written");
}

/** A marked term belongs to the innermost quantifier whose variables it mentions. */
function ownerOfTerm(tokens: Tokens, first: number, open: readonly Open[]): Open | undefined {
  if (open.length < 2) return open[0];
  let end = first;
  while (tokens.isWord(end) || tokens.isIn(end, TERM_LINKS) || ["(", "["].includes(tokens.tag(end))) {
    end = tokens.next(end);
  }
  const length = Math.min(end - first, LONGEST_TERM);
  const words = Array.from({ length }, (_, offset) => tokens.name(first + offset));
  return open.findLast(({ variables }) => words.some((word) => variables.has(word))) ?? open.at(-1);
}
