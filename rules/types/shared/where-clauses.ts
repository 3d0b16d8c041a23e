/** `where` clauses that could be written in a function's generics, and the edits that do so. */
import {
  splitAtCommas,
  splitBounds,
  tagSet,
  type Edit,
  type Item,
  type SourceFile,
  type Span,
  type Tokens,
} from "../../../src/rule-api.js";

/** A `T: Bound`, with the declaration of its `T`. */
interface Move {
  readonly predicate: Span;
  readonly parameter: Span;
}

export interface SimpleClause {
  readonly item: Item;
  readonly where: Span;
  readonly moves: readonly Move[];
}

/** After `Fn() -> &dyn A`, a `+` would be ambiguous. */
const ENDS_OPENLY = tagSet("->");

/** Use through `file.shared(simpleClauses)`. */
export function simpleClauses({ tokens, outline }: SourceFile): SimpleClause[] {
  return outline.items.flatMap((item) => {
    const { kind, where, generics, inMacro } = item;
    if (kind !== "fn" || !where || !generics || inMacro) return [];
    const unclaimed = new Map(splitAtCommas(tokens, generics, "types").map((each) => [tokens.name(each.first), each]));
    const moves = [];
    for (const predicate of splitAtCommas(tokens, { first: where.first + 1, last: where.last }, "types")) {
      const name = tokens.name(predicate.first);
      const parameter = unclaimed.get(name);
      if (!parameter || !isSingleBound(tokens, predicate) || !takesAnotherBound(tokens, parameter)) return [];
      unclaimed.delete(name);
      moves.push({ predicate, parameter });
    }
    return moves.length > 0 ? [{ item, where, moves }] : [];
  });
}

function isSingleBound(tokens: Tokens, { first, last }: Span): boolean {
  if (!tokens.isName(first) || tokens.tag(first + 1) !== ":") return false;
  return splitBounds(tokens, { first: first + 2, last })[0]?.last === last;
}

function takesAnotherBound(tokens: Tokens, { first, last }: Span): boolean {
  if (first === last) return true;
  const final = splitBounds(tokens, { first: first + 2, last }).at(-1);
  if (tokens.tag(first + 1) !== ":" || final?.last !== last) return false;
  return tokens.findOuter(ENDS_OPENLY, final.first, last + 1) > last;
}

function isRepeated(tokens: Tokens, { predicate, parameter }: Move): boolean {
  const bound = tokens.canonical({ first: predicate.first + 2, last: predicate.last });
  const declared = splitBounds(tokens, { first: parameter.first + 2, last: parameter.last });
  return declared.some((each) => tokens.canonical(each) === bound);
}

/** The bounds' insertions, then the clause's removal. None if a bound spans lines or a line would grow too wide. */
export function inlining(file: SourceFile, { item, where, moves }: SimpleClause, maxWidth: number): Edit[] | undefined {
  const { tokens, lines, text } = file;
  const insertions = moves
    .filter((move) => !isRepeated(tokens, move))
    .map(({ predicate, parameter }): Edit => {
      const bound = text.slice(tokens.start(predicate.first + 2), tokens.end(predicate.last));
      const at = tokens.end(parameter.last);
      return { start: at, end: at, text: `${parameter.first === parameter.last ? ":" : " +"} ${bound}` };
    });
  if (insertions.some((insertion) => insertion.text.includes("\n"))) return undefined;
  const removal = removalOf(file, item, where);
  const growth = new Map<number, number>();
  for (const { start, end, text } of [...insertions, removal]) {
    const line = lines.lineOf(start);
    const broughtUp = lines.end(lines.lineOf(end)) - end - (lines.end(line) - start);
    growth.set(line, (growth.get(line) ?? 0) + text.length + broughtUp);
  }
  const fits = [...growth].every(([line, gain]) => gain <= 0 || lines.end(line) - lines.start(line) + gain <= maxWidth);
  return fits ? [...insertions, removal] : undefined;
}

/** Without the clause, rustfmt puts the `{` or `;` on the signature's last line. A contract stays where it is. */
function removalOf({ tokens, lines, text }: SourceFile, item: Item, where: Span): Edit {
  const start = tokens.end(where.first - 1);
  const next = where.last + 1;
  if (tokens.tag(next) === ";") return { start, end: tokens.start(next), text: "" };
  if (next !== item.body) return { start, end: tokens.end(where.last), text: "" };
  const isOneLine = lines.lineOf(tokens.start(item.keyword)) === lines.lineOf(start);
  const isEmpty = item.last === next + 1 && text.slice(tokens.end(next), tokens.start(item.last)).trim() === "";
  return isOneLine && isEmpty
    ? { start, end: tokens.end(item.last), text: " {}" }
    : { start, end: tokens.start(next), text: " " };
}
