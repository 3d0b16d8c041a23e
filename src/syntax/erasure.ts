/** Turns Verus into Rust of the same length, so that tree-sitter can parse it and every offset still holds. */
import { Canvas } from "./canvas.js";
import { maskGrammarGaps } from "./grammar-gaps.js";
import type { GhostRegion, Item } from "./outline/model.js";
import { readBindings, resultColon } from "./outline/navigate.js";
import { countLeading } from "./sorted.js";
import type { SourceFile } from "./source-file.js";
import { tagSet } from "./tags.js";
import type { Range, Span, Tokens } from "./tokens.js";

export interface Erasure {
  readonly text: string;
  /** Where it differs from the source: sorted and disjoint. */
  readonly ranges: readonly Range[];
  /** Exec code that had to go too, which the Rust rules therefore do not see. */
  readonly unread: readonly Range[];
}

const MODE_WORDS = tagSet(
  "open",
  "closed",
  "uninterp",
  "broadcast",
  "spec",
  "proof",
  "axiom",
  "exec",
  "ghost",
  "tracked",
);
const VERUS_IN_TYPES = tagSet("->", "tracked", "proof_fn");
const STATEMENT_END = tagSet(";");

/** Use through `file.shared(erase)`. */
export function erase(file: SourceFile): Erasure {
  return eraseWithin(file, [{ first: 0, last: file.tokens.count - 1 }]);
}

/** Erases at least within these sorted stretches, which is all that a parse of them needs. */
export function eraseWithin({ tokens, outline }: SourceFile, spans: readonly Span[]): Erasure {
  const canvas = new Canvas(tokens);
  const isWanted = ({ first, last }: Span): boolean =>
    (spans[countLeading(spans, (span) => span.last < first)]?.first ?? Infinity) <= last;
  for (const wrapper of outline.wrappers) {
    if (wrapper.inMacro) continue;
    canvas.blank(wrapper.first, wrapper.opener);
    canvas.blank(tokens.partner(wrapper.opener), wrapper.last);
  }
  for (const item of outline.items) if (isWanted(item)) eraseItem(canvas, tokens, item);
  for (const region of outline.ghosts) if (isWanted(region)) eraseRegion(canvas, tokens, region);
  let done = 0;
  for (const wrapper of outline.wrappers) {
    if (wrapper.last < done || !isWanted(wrapper)) continue;
    done = wrapper.last;
    for (const { first, last } of spans) {
      eraseTypeSyntax(canvas, tokens, Math.max(first, wrapper.opener), Math.min(last + 1, wrapper.last));
    }
  }
  for (const span of spans) maskGrammarGaps(canvas, tokens, outline, span);
  return canvas.finish();
}

function eraseItem(canvas: Canvas, tokens: Tokens, item: Item): void {
  switch (item.kind) {
    case "assume-specification":
    case "broadcast-use":
    case "broadcast-group":
    case "global":
    case "state-machine":
      canvas.blank(item.first, item.last);
      return;
    case "struct":
    case "enum":
      if (item.inVerus) eraseFieldModes(canvas, tokens, item);
      break;
    case "fn":
    case "const":
    case "static":
      eraseContractAndGhostBody(canvas, tokens, item);
      break;
    default:
      return;
  }
  for (let index = item.head; index < item.keyword; index = tokens.next(index)) {
    if (tokens.isIn(index, MODE_WORDS))
      canvas.blank(index, tokens.tag(index + 1) === "(" ? tokens.partner(index + 1) : index);
  }
}

function eraseFieldModes(canvas: Canvas, tokens: Tokens, item: Item): void {
  const groups = item.kind === "struct" ? [Math.max(item.body, item.params)] : [];
  if (item.kind === "enum" && item.body >= 0) {
    for (let index = item.body + 1; index < item.last; index = tokens.next(index)) {
      if (tokens.isOpener(index) && tokens.isName(index - 1)) groups.push(index);
    }
  }
  for (const { modeWord } of groups.flatMap((group) => readBindings(tokens, group))) {
    if (modeWord >= 0) canvas.blank(modeWord);
  }
}

function eraseContractAndGhostBody(canvas: Canvas, tokens: Tokens, item: Item): void {
  for (const clause of item.clauses) canvas.blank(clause.first, clause.last);
  const isGhost = item.mode !== "exec";
  if (isGhost && item.value) canvas.blank(item.value.first - 1, item.value.last);
  if (item.body < 0) return;
  if (isGhost) canvas.blank(item.body + 1, item.last - 1);
  if (item.kind === "fn") return;
  // `const C: T ensures … { e }` becomes `const C: T = e;`, which holds one expression only.
  const holdsStatements = tokens.findOuter(STATEMENT_END, item.body + 1, item.last) < item.last;
  if (holdsStatements && !isGhost) canvas.giveUp(item.body + 1, item.last - 1);
  canvas.overwrite(item.body, item.body, isGhost || holdsStatements ? "" : "=");
  canvas.overwrite(item.last, item.last, ";");
}

function eraseRegion(canvas: Canvas, tokens: Tokens, { kind, first, last }: GhostRegion): void {
  if (kind === "ghost-value") {
    const opener = tokens.partner(last);
    const isPattern = tokens.isName(last - 1) && last - opener === (tokens.tag(opener + 1) === "mut" ? 3 : 2);
    if (!isPattern && opener < last) canvas.blank(opener + 1, last - 1);
  } else {
    // A match arm cannot be empty.
    canvas.overwrite(first, last, tokens.tag(first - 1) === "=>" ? "{}" : "");
  }
}

/** Named results, `tracked` parameters and proof function types. */
function eraseTypeSyntax(canvas: Canvas, tokens: Tokens, from: number, end: number): void {
  for (
    let index = tokens.find(VERUS_IN_TYPES, from, end);
    index < end;
    index = tokens.find(VERUS_IN_TYPES, index + 1, end)
  ) {
    const tag = tokens.tag(index);
    if (tag === "->") {
      const colon = resultColon(tokens, index + 1);
      if (colon < 0) continue;
      const closer = tokens.partner(index + 1);
      canvas.blank(index + 1, colon);
      canvas.blank(tokens.tag(closer - 1) === "," ? closer - 1 : closer, closer);
    } else if (tag === "tracked") {
      const startsBinding = ["(", ",", "->", "|", "]"].includes(tokens.tag(index - 1));
      if (startsBinding && (tokens.isWord(index + 1) || ["&", "("].includes(tokens.tag(index + 1))))
        canvas.blank(index);
    } else {
      let parameters = index + 1;
      while (parameters < end && tokens.tag(parameters) !== "(" && parameters < index + 8)
        parameters = tokens.next(parameters);
      if (tokens.tag(parameters) === "(") canvas.blank(index + 1, parameters - 1);
    }
  }
}
