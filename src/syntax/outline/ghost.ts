/** Recognises ghost statements and expressions in exec code. */
import { parseAt } from "../parser/parse.js";
import { CLOSURE_CLAUSES, assertion, atomicTail, clauses } from "../parser/verus.js";
import { endsValue, skipAngles } from "../shapes.js";
import { tagSet } from "../tags.js";
import type { Tokens } from "../tokens.js";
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

function assertEnd(tokens: Tokens, first: number, limit: number): number {
  const afterCondition = tokens.next(first + 1);
  if (tokens.tag(first + 1) === "(" && tokens.tag(afterCondition) !== "by") return afterCondition;
  return parseAt({ tokens, first, limit, isVerus: true }, assertion).last + 1;
}

function readClosureClauses(tokens: Tokens, first: number, limit: number): GhostReading | undefined {
  const before = tokens.tag(first - 1);
  if (before !== "|" && before !== "||" && before !== ">" && !endsValue(tokens, first - 1)) return undefined;
  const end = closureClausesEnd(tokens, first, limit);
  return end > first + 1 && tokens.tag(end) === "{" ? expression("closure-clauses", first, end) : undefined;
}

function closureClausesEnd(tokens: Tokens, first: number, limit: number): number {
  const list = parseAt({ tokens, first, limit, isVerus: true }, (p) => clauses(p, CLOSURE_CLAUSES));
  return (list.at(-1)?.last ?? first - 1) + 1;
}

/** `f(x) 'label: atomically loop |u| -> (au) invariant … { … }` */
function readAtomicCall(tokens: Tokens, keyword: number, limit: number): GhostReading | undefined {
  const first = tokens.tag(keyword - 1) === ":" && tokens.tag(keyword - 2) === "<lifetime>" ? keyword - 2 : keyword;
  if (tokens.tag(first - 1) !== ")") return undefined;
  const { body } = parseAt({ tokens, first, limit, isVerus: true }, atomicTail);
  return body.kind === "block" ? expression("atomic-call", first, body.last + 1) : undefined;
}
