import { attributesStart } from "../attributes.js";
import { outerAttributes } from "../parser/attributes.js";
import { loop } from "../parser/control-flow.js";
import { parseAt } from "../parser/parse.js";
import type { Span, Tokens } from "../tokens.js";
import type { Loop } from "../tree/expressions.js";
import { attributeClauses, outlineClause } from "./items.js";
import type { Clause } from "./model.js";

export interface LoopReading {
  readonly clauses: readonly Clause[];
  readonly body: number;
  readonly inlineClauses: Span | undefined;
  readonly iteratorName: Span | undefined;
}

/** Reads a loop from its keyword up to its body. */
export function readLoop(
  tokens: Tokens,
  first: number,
  keyword: Loop["keyword"],
  limit: number,
  isVerus: boolean,
): LoopReading | undefined {
  if (keyword === "for" && tokens.tag(first + 1) === "<") return undefined;
  const node = parseAt({ tokens, first, limit, isVerus }, (p) => loop(p, first, undefined, keyword));
  // The `for` of an impl in a macro has no `in`.
  if (node.body.kind !== "block" || (node.pattern && tokens.tag(node.pattern.last + 1) !== "in")) return undefined;
  const [inline] = node.clauses;
  const body = node.body.first;
  return {
    clauses: (inline ? node.clauses : clausesBefore(tokens, first)).map(outlineClause),
    body,
    inlineClauses: inline && { first: inline.first, last: body - 1 },
    iteratorName: node.iteratorName && { first: node.iteratorName.first, last: node.iteratorName.last + 1 },
  };
}

function clausesBefore(tokens: Tokens, keyword: number): Clause[] {
  const isLabelled = tokens.tag(keyword - 1) === ":" && tokens.tag(keyword - 2) === "<lifetime>";
  const first = attributesStart(tokens, isLabelled ? keyword - 2 : keyword);
  return attributeClauses(parseAt({ tokens, first, limit: keyword, isVerus: false }, outerAttributes));
}
