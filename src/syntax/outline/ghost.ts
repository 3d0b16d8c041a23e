/** Recognises ghost statements and expressions in exec code. */
import { endsValue, skipAngles } from "../shapes.js";
import { tagSet } from "../tags.js";
import type { Tokens } from "../tokens.js";
import { CLOSURE, LOOP, readClauses } from "./clauses.js";
import type { GhostKind } from "./model.js";

export interface GhostReading {
  readonly kind: GhostKind;
  readonly first: number;
  readonly last: number;
  readonly isStatement: boolean;
}

// prettier-ignore
export const GHOST_STARTS = [
  "proof", "assert", "assume", "reveal", "reveal_with_fuel", "hide", "ghost", "tracked", "Ghost", "Tracked", "requires",
  "ensures", "atomically",
] as const;

const STATEMENT_BOUNDARIES = tagSet("{", "}", ";", "=>", "]", "<end>");
const SEMICOLON = tagSet(";");
const BY_OR_END = tagSet("by", ";");
const ATOMIC_CALL_PARTS = tagSet("{", ";", "invariant", "invariant_except_break", "ensures");

/** The ghost code that this word starts, if it does. Only for code where Verus syntax applies. */
export function readGhost(tokens: Tokens, index: number, limit: number): GhostReading | undefined {
  const before = tokens.tag(index - 1);
  const following = tokens.tag(index + 1);
  const startsStatement = tokens.isIn(index - 1, STATEMENT_BOUNDARIES);
  if (before === ".") return undefined;
  switch (tokens.tag(index)) {
    case "proof":
      return startsStatement && following === "{"
        ? statement(tokens, "proof-block", index, tokens.next(index + 1))
        : undefined;
    case "assert":
      if (following !== "forall" && following !== "(") return undefined;
      return startsStatement ? statement(tokens, "assert", index, assertEnd(tokens, index, limit)) : undefined;
    case "assume":
      return startsStatement && following === "("
        ? statement(tokens, "assume", index, tokens.next(index + 1))
        : undefined;
    case "ghost":
    case "tracked":
      return before === "let"
        ? statement(tokens, "ghost-let", index - 1, tokens.findOuter(SEMICOLON, index, limit))
        : undefined;
    case "Ghost":
    case "Tracked": {
      const opener = following === "::" && tokens.tag(index + 2) === "<" ? skipAngles(tokens, index + 2) : index + 1;
      return tokens.tag(opener) === "(" ? expression("ghost-value", index, tokens.next(opener)) : undefined;
    }
    case "requires":
    case "ensures":
      return readClosureClauses(tokens, index, limit);
    case "atomically":
      return readAtomicCall(tokens, index, limit);
    default:
      return startsStatement && following === "("
        ? statement(tokens, "reveal", index, tokens.next(index + 1))
        : undefined;
  }
}

export function statement(tokens: Tokens, kind: GhostKind, first: number, end: number): GhostReading {
  return { kind, first, last: tokens.tag(end) === ";" ? end : end - 1, isStatement: true };
}

function expression(kind: GhostKind, first: number, end: number): GhostReading {
  return { kind, first, last: end - 1, isStatement: false };
}

function assertEnd(tokens: Tokens, keyword: number, limit: number): number {
  let index = tokens.tag(keyword + 1) === "(" ? tokens.next(keyword + 1) : tokens.findOuter(BY_OR_END, keyword, limit);
  if (tokens.tag(index) !== "by") return index;
  index++;
  if (tokens.tag(index) === "(") index = tokens.next(index);
  index = (readClauses(tokens, index, limit, CLOSURE).at(-1)?.last ?? index - 1) + 1;
  return tokens.tag(index) === "{" ? tokens.next(index) : index;
}

function readClosureClauses(tokens: Tokens, index: number, limit: number): GhostReading | undefined {
  const before = tokens.tag(index - 1);
  if (before !== "|" && before !== "||" && before !== ">" && !endsValue(tokens, index - 1)) return undefined;
  const end = (readClauses(tokens, index, limit, CLOSURE).at(-1)?.last ?? index) + 1;
  return end > index + 1 && tokens.tag(end) === "{" ? expression("closure-clauses", index, end) : undefined;
}

/** `f(x) 'label: atomically loop |u| -> (au) invariant … { … }` */
function readAtomicCall(tokens: Tokens, keyword: number, limit: number): GhostReading | undefined {
  const first = tokens.tag(keyword - 1) === ":" && tokens.tag(keyword - 2) === "<lifetime>" ? keyword - 2 : keyword;
  if (tokens.tag(first - 1) !== ")") return undefined;
  const clauses = tokens.findOuter(ATOMIC_CALL_PARTS, keyword, limit);
  const body = (readClauses(tokens, clauses, limit, LOOP).at(-1)?.last ?? clauses - 1) + 1;
  return tokens.tag(body) === "{" ? expression("atomic-call", first, tokens.next(body)) : undefined;
}
