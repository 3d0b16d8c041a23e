/** Cuts a file down to what a query needs to see, since building the tree costs more than anything else. */
import type { Item, ItemKind, Outline } from "./outline/model.js";
import { itemAt, wrapperOpeners } from "./outline/navigate.js";
import { isMacroCall } from "./shapes.js";
import { countLeading } from "./sorted.js";
import type { SourceFile } from "./source-file.js";
import { tagSet } from "./tags.js";
import type { Span, Tokens } from "./tokens.js";

const CONTAINERS = new Set<ItemKind>(["mod", "impl", "trait", "extern-block"]);
const SEMICOLON = tagSet(";");
/** tree-sitter searches its list of ranges from the start again and again. */
const MOST_FOCI = 300;
const MOST_RANGES = 1000;
const FEWEST_TO_CUT = 2;
const CALLEE_ENDS = tagSet("<ident>", ">");

/**
 * Sorted, disjoint stretches that hold these tokens and together parse as Rust: the header or the statement around each
 * token, with its braces. Tokens that the tree has no node for need none. None where only the whole file will do.
 */
export function excerptsAround(file: SourceFile, focus: readonly number[]): Span[] | undefined {
  const { outline } = file;
  const visible = focus.filter((token) => !isErased(file, token) && !isInMacroDefinition(outline, token));
  if (visible.length > MOST_FOCI) return undefined;
  const spans: Span[] = [];
  const headers: Span[] = [];
  let opensContainer = false;
  for (const token of visible) {
    let unit = itemAt(outline, token);
    if (!unit || (CONTAINERS.has(unit.kind) && unit.body >= 0 && token > unit.body)) return undefined;
    for (let outer = unit.parent; outer; outer = outer.parent) if (!CONTAINERS.has(outer.kind)) unit = outer;
    const { kind, first, body, last } = unit;
    if (body < 0 || (kind !== "fn" && !CONTAINERS.has(kind))) {
      spans.push({ first, last });
      continue;
    }
    opensContainer ||= kind !== "fn";
    spans.push({ first: token > body ? body : first, last: body }, { first: last, last });
    if (token <= body) continue;
    spans.push(...statementAround(file, token, unit));
    headers.push({ first, last: body });
  }
  // The grammar takes a bare block at the top of a file, but not among the items of an impl.
  return withoutOverlap(opensContainer ? spans.concat(headers) : spans);
}

/**
 * The excerpts without the arguments that no query needs: those of calls that hold none of these tokens, and those of
 * macros, which the grammar does not parse anyway.
 */
export function withoutArguments(
  { tokens, outline }: SourceFile,
  spans: readonly Span[],
  focus: readonly number[],
): Span[] {
  const sorted = focus.toSorted((a, b) => a - b);
  const wrappers = wrapperOpeners(outline);
  const isIdle = (opener: number, closer: number): boolean => {
    if (isMacroCall(tokens, opener - 2)) return !wrappers.has(opener);
    const isCall = tokens.tag(opener) === "(" && tokens.isIn(opener - 1, CALLEE_ENDS);
    return isCall && (sorted[countLeading(sorted, (token) => token < opener)] ?? Infinity) > closer;
  };
  const kept: Span[] = [];
  for (const { first, last } of spans) {
    let from = first;
    for (let index = first; index < last && kept.length < MOST_RANGES; index++) {
      const closer = tokens.partner(index);
      if (closer - index - 1 < FEWEST_TO_CUT || closer > last || !isIdle(index, closer)) continue;
      kept.push({ first: from, last: index });
      from = index = closer;
    }
    kept.push({ first: from, last });
  }
  return kept;
}

function isInMacroDefinition(outline: Outline, token: number): boolean {
  let item = itemAt(outline, token);
  while (item?.inMacro) item = item.parent;
  return item?.kind === "macro-rules" && item.body >= 0 && token > item.body;
}

function isErased({ outline }: SourceFile, token: number): boolean {
  const holds = (span: Span | undefined): boolean => span !== undefined && span.first < token && token <= span.last;
  const item = itemAt(outline, token);
  if (item && item.mode !== "exec" && item.kind === "fn" && item.body >= 0 && token > item.body) return true;
  const { ghosts } = outline;
  return holds(ghosts[countLeading(ghosts, ({ first }) => first <= token) - 1]) || (item?.clauses.some(holds) ?? false);
}

/** Only a block of statements has a `;` of its own, and in a macro's arguments nothing can be cut. */
function statementAround({ tokens, outline }: SourceFile, token: number, unit: Item): Span[] {
  const whole = [tokens.inside(unit.body)];
  // Braces in a nested item may hold a list of items.
  if (itemAt(outline, token) !== unit) return whole;
  let innermost: Span[] | undefined;
  for (let inner = token; inner > unit.body;) {
    let opener = inner - 1;
    let previousEnd = -1;
    for (; !tokens.isOpener(opener); opener = Math.min(opener, tokens.partner(opener)) - 1) {
      if (previousEnd < 0 && endsStatement(tokens, opener)) previousEnd = opener;
    }
    const closer = tokens.partner(opener);
    if (isMacroCall(tokens, opener - 2)) {
      innermost = undefined;
    } else if (!innermost && tokens.tag(opener) === "{") {
      const end = tokens.findOuter(SEMICOLON, inner, closer);
      const statement = { first: Math.max(opener, previousEnd) + 1, last: end };
      if (previousEnd >= 0 || end < closer)
        innermost = [{ first: opener, last: opener }, statement, { first: closer, last: closer }];
    }
    inner = opener;
  }
  return innermost ?? whole;
}

function endsStatement(tokens: Tokens, index: number): boolean {
  return tokens.tag(index) === ";" || (tokens.tag(index) === "}" && tokens.tag(index + 1) === "let");
}

function withoutOverlap(spans: Span[]): Span[] {
  const merged: { first: number; last: number }[] = [];
  for (const { first, last } of spans.sort((a, b) => a.first - b.first)) {
    const previous = merged.at(-1);
    if (previous && first <= previous.last + 1) previous.last = Math.max(previous.last, last);
    else merged.push({ first, last });
  }
  return merged;
}
