/** Where exec code holds proof text, and the punctuation that Verus demands around it. */
import { readAttribute } from "../../syntax/attributes.js";
import type { GhostRegion, Item, Outline } from "../../syntax/outline/model.js";
import { itemAt, resultColon } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";

/** Tokens to step over, with what stands for them. */
export interface Cut {
  readonly last: number;
  readonly replacement: readonly string[];
  /** A closure's contract: it may be added, but then it may not change. */
  readonly isContract?: boolean;
}

export interface ProofMarks {
  /** By first token. */
  readonly cuts: Map<number, Cut>;
  /** Tokens that only make room for proof text: either version may lack them. */
  readonly scaffolding: Set<number>;
  /** The result types of closures with a contract, which the old version may lack. */
  readonly addable: Set<number>;
}

const STATEMENT_STARTS = tagSet("{", "}", ";");
const PLACE_PARTS = tagSet(".", "*", "self", "<number>");
const CLOSURE_STARTS = tagSet("|", "||", "move");
const AFTER_CLOSURE = tagSet(")", ",", ";", "}", "]");
const SEMICOLON = tagSet(";");

/** Use through `file.shared(proofMarks)`. */
export function proofMarks({ tokens, outline }: SourceFile): ProofMarks {
  const marks: ProofMarks = { cuts: new Map(), scaffolding: new Set(), addable: new Set() };
  const statements: Span[] = [];
  for (const region of outline.ghosts) {
    const statement = markRegion(tokens, region, marks);
    if (!statement) continue;
    const replacement = tokens.tag(statement.first - 1) === "=>" ? ["{", "}"] : [];
    marks.cuts.set(statement.first, { last: statement.last, replacement });
    statements.push(statement);
  }
  for (const statement of viewAssignments(tokens, outline)) {
    marks.cuts.set(statement.first, { last: statement.last, replacement: [] });
    statements.push(statement);
  }
  markScaffolding(
    tokens,
    statements.sort((a, b) => a.first - b.first),
    marks,
  );
  for (const item of outline.items) if (item.inMacro) markLemmaInMacro(tokens, item, marks);
  return marks;
}

/** Returns the statement, if the region is one or makes one ghost. */
function markRegion(tokens: Tokens, region: GhostRegion, marks: ProofMarks): Span | undefined {
  const { kind, first, last } = region;
  const cut = (...replacement: string[]): void => void marks.cuts.set(first, { last, replacement });
  switch (kind) {
    case "ghost-value": {
      const statement = ghostVariable(tokens, region);
      if (!statement) cut(`${tokens.text(first)}()`);
      return statement;
    }
    case "loop-clauses":
    case "loop-iterator":
      cut();
      break;
    case "atomic-call":
      cut("atomically");
      break;
    case "closure-clauses":
      markClosure(tokens, region, marks);
      break;
    case "spec-attribute": {
      // A `cfg_attr` can carry any other attribute along.
      const isAlone = readAttribute(tokens, first)?.metas.length === 1;
      const isContract = tokens.isIn(last + 1, CLOSURE_STARTS);
      if (isAlone) marks.cuts.set(first, { last, replacement: [], isContract });
      break;
    }
    default:
      return region;
  }
  return undefined;
}

/** `let g: Ghost<T> = Ghost(…);`, `self.g = Ghost(…);` or `let Ghost(x) = g;` */
function ghostVariable(tokens: Tokens, { first, last }: Span): Span | undefined {
  if (tokens.tag(first - 1) === "let" && tokens.isIn(first - 2, STATEMENT_STARTS)) {
    const unwraps = tokens.tag(last + 1) === "=" && tokens.isName(last + 2) && tokens.tag(last + 3) === ";";
    return unwraps ? { first: first - 1, last: last + 3 } : undefined;
  }
  if (tokens.tag(first - 1) !== "=" || tokens.tag(last + 1) !== ";") return undefined;
  let start = first - 1;
  let isPlace = true;
  while (start > 0 && !tokens.isIn(start - 1, STATEMENT_STARTS) && !tokens.isOpener(start - 1)) {
    start = Math.min(start - 1, tokens.partner(start - 1));
    if (tokens.tag(start) === "=") return undefined;
    isPlace &&= tokens.isName(start) || tokens.isIn(start, PLACE_PARTS);
  }
  return isPlace || tokens.tag(start) === "let" ? { first: start, last: last + 1 } : undefined;
}

/** `self.g@ = …;` in exec code, which Verus treats as a proof block. */
function viewAssignments(tokens: Tokens, outline: Outline): Span[] {
  const statements: Span[] = [];
  for (const view of tokens.all("@")) {
    const owner = tokens.tag(view + 1) === "=" ? itemAt(outline, view) : undefined;
    if (owner?.kind !== "fn" || owner.mode !== "exec" || !owner.inVerus) continue;
    let first = view;
    while (tokens.isName(first - 1) || tokens.isIn(first - 1, PLACE_PARTS)) first--;
    const last = tokens.findOuter(SEMICOLON, view, owner.last);
    if (tokens.isIn(first - 1, STATEMENT_STARTS) && tokens.tag(last) === ";") statements.push({ first, last });
  }
  return statements;
}

function markClosure(tokens: Tokens, { first, last }: Span, marks: ProofMarks): void {
  marks.cuts.set(first, { last, replacement: [], isContract: true });
  if (tokens.isIn(tokens.next(last + 1), AFTER_CLOSURE)) marks.scaffolding.add(last + 1);
  const opener = tokens.partner(first - 1);
  const colon = tokens.tag(opener - 1) === "->" ? resultColon(tokens, opener) : -1;
  if (colon < 0) return;
  marks.cuts.set(opener, { last: colon, replacement: [] });
  marks.cuts.set(first - 1, { last: first - 1, replacement: [] });
  for (let index = opener - 1; index < first; index++) marks.addable.add(index);
}

/** A proof at the end of a block needs a `;` before it, and one in a match arm needs braces. */
function markScaffolding(tokens: Tokens, statements: readonly Span[], marks: ProofMarks): void {
  const closing = new Map<number, number>();
  for (const { first, last } of statements.toReversed()) {
    const closer = tokens.tag(last + 1) === "}" ? last + 1 : closing.get(last + 1);
    if (closer !== undefined) closing.set(first, closer);
    if (closer !== undefined && tokens.tag(first - 1) === ";") marks.scaffolding.add(first - 1);
    const opener = closer === undefined ? first - 1 : tokens.partner(closer);
    if (tokens.tag(opener) === "{" && tokens.tag(opener - 1) === "=>") marks.scaffolding.add(opener);
  }
}

/** A macro is compared as a whole, so the bodies of its lemmas must be cut out here. */
function markLemmaInMacro(tokens: Tokens, { kind, mode, body }: Item, marks: ProofMarks): void {
  if (kind === "fn" && mode === "proof" && body >= 0)
    marks.cuts.set(body, { last: tokens.partner(body), replacement: ["{", "}"] });
}

/** The first token of the ghost part of the `atomic_with_ghost!(operation; ghost part)` that opens here, or -1. */
export function atomicGhostPart(tokens: Tokens, opener: number): number {
  if (tokens.tag(opener - 1) !== "!" || !tokens.is(opener - 2, "atomic_with_ghost")) return -1;
  return tokens.findOuter(SEMICOLON, opener + 1, tokens.partner(opener));
}
