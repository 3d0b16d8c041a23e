import { attributesStart, readAttribute, type Attribute } from "../attributes.js";
import { tagSet } from "../tags.js";
import type { Span, Tokens } from "../tokens.js";
import { LOOP, PLAIN, readAttributeClauses, readClauses, skipExpressions } from "./clauses.js";
import type { Clause } from "./model.js";

export interface LoopReading {
  readonly clauses: readonly Clause[];
  readonly body: number;
  readonly inlineClauses: Span | undefined;
  readonly iteratorName: Span | undefined;
}

const PATTERN_ENDS = tagSet("in", ";", "for");

/** Reads a loop from its `for`, `while` or `loop` up to its body. */
export function readLoop(tokens: Tokens, keyword: number, limit: number, inVerus: boolean): LoopReading | undefined {
  let index = keyword + 1;
  let iteratorName: Span | undefined;
  if (tokens.tag(keyword) === "for") {
    if (tokens.tag(index) === "<") return undefined;
    index = tokens.findOuter(PATTERN_ENDS, index, limit);
    if (tokens.tag(index++) !== "in") return undefined;
    if (tokens.isName(index) && tokens.tag(index + 1) === ":") iteratorName = { first: index, last: (index += 2) - 1 };
  }
  if (tokens.tag(keyword) !== "loop") {
    // The condition is never empty, so its first token is neither a clause word nor the body.
    const from = tokens.tag(index) === "{" || tokens.isIn(index, LOOP.words) ? index - 1 : index;
    index = skipExpressions(
      tokens,
      tokens.tag(from) === "while" ? tokens.next(index) : from,
      limit,
      inVerus ? LOOP : PLAIN,
    );
  }
  const inline = readClauses(tokens, index, limit, LOOP);
  const body = (inline.at(-1)?.last ?? index - 1) + 1;
  if (body >= limit || tokens.tag(body) !== "{") return undefined;
  if (inline.length > 0)
    return { clauses: inline, body, inlineClauses: { first: index, last: body - 1 }, iteratorName };
  const clauses = readAttributeClauses(tokens, loopAttributes(tokens, keyword), LOOP);
  return { clauses, body, inlineClauses: undefined, iteratorName };
}

function loopAttributes(tokens: Tokens, keyword: number): Attribute[] {
  const labelled = tokens.tag(keyword - 1) === ":" && tokens.tag(keyword - 2) === "<lifetime>";
  const attributes: Attribute[] = [];
  let attribute = readAttribute(tokens, attributesStart(tokens, labelled ? keyword - 2 : keyword));
  for (; attribute; attribute = readAttribute(tokens, attribute.last + 1)) attributes.push(attribute);
  return attributes;
}
