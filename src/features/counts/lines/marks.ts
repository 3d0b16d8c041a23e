/** Gives each token a mark, which says what the token counts as and how strongly it claims its line. */
import { hasMeta, type Attribute } from "../../../syntax/attributes.js";
import { readGhost } from "../../../syntax/outline/ghost.js";
import type { Clause, GhostRegion, Item, Mode } from "../../../syntax/outline/model.js";
import type { SourceFile } from "../../../syntax/source-file.js";
import { tagSet } from "../../../syntax/tags.js";
import type { Span, Tokens } from "../../../syntax/tokens.js";
import { append } from "../../../common/append.js";
import { ghostModeOf, slotsOf } from "../../../semantic/ghost-bindings.js";

/** From the weakest to the strongest. A line takes the class of its strongest token. */
export const MARKS = [
  ["frame", "other"],
  ["unverified", "rust"],
  ["ghost-operand", "proof"],
  ["spec-header", "spec"],
  ["proof-header", "proof"],
  ["exec-header", "exec"],
  ["contract", "spec"],
  ["spec-body", "spec"],
  ["proof-body", "proof"],
  ["exec-body", "exec"],
  ["closure-contract", "spec"],
  ["ghost-statement", "proof"],
] as const;

type Mark = (typeof MARKS)[number][0];

const STRENGTHS = new Map<Mark, number>(MARKS.map(([mark], strength) => [mark, strength]));
const FRAMES = new Set(["mod", "impl", "trait", "extern-block", "use", "extern-crate"]);
/** As in Verus's counter, their attributes go with them: a derive is code. */
const DATA = new Set(["struct", "enum", "union", "const", "static"]);
const PROOF = tagSet("proof");
const CLOSURE_STARTS = tagSet("|", "||", "move");
const STATEMENT_EDGES = tagSet(";", "{", "}", "=");
const SEMICOLON = tagSet(";");

/** For each token, an index into `MARKS`. */
export function markTokens(file: SourceFile): Uint8Array {
  return new Marker(file).markFile();
}

function isIgnored(attributes: readonly Attribute[]): boolean {
  return hasMeta(attributes, "verus::line_count::ignore");
}

function isMacro({ kind }: Item): boolean {
  return kind === "macro-rules" || kind === "macro-call";
}

class Marker {
  private readonly tokens: Tokens;
  private readonly marks: Uint8Array;
  /** The items that count as spec, proof or exec. */
  private readonly counted = new Set<Item>();

  constructor(private readonly file: SourceFile) {
    this.tokens = file.tokens;
    this.marks = new Uint8Array(file.tokens.count);
  }

  /** Works from the outside in, so that what is nested overwrites what holds it. */
  markFile(): Uint8Array {
    const { items, wrappers, ghosts, attributes } = this.file.outline;
    if (isIgnored(attributes)) return this.marks;
    const ghostsOf = new Map<Item | undefined, GhostRegion[]>();
    for (const region of ghosts) append(ghostsOf, region.owner, region);
    this.mark({ first: 0, last: this.tokens.count - 1 }, "unverified");
    for (const span of [...attributes, ...wrappers]) this.mark(span, "frame");
    for (const item of items) {
      if (this.counts(item)) this.counted.add(item);
      this.markItem(item);
      if (this.counted.has(item)) for (const region of ghostsOf.get(item) ?? []) this.markGhost(region);
    }
    for (const { first, opener, last } of wrappers) {
      this.mark({ first, last: opener }, "frame");
      this.mark({ first: this.tokens.partner(opener), last }, "frame");
    }
    if (wrappers.length > 0) this.markAtomicGhostBlocks();
    for (const each of [...items, ...wrappers]) if (isIgnored(each.attributes)) this.mark(each, "frame");
    return this.marks;
  }

  private mark({ first, last }: Span, mark: Mark): void {
    this.marks.fill(STRENGTHS.get(mark) ?? 0, first, last + 1);
  }

  private isMarked(token: number, mark: Mark): boolean {
    return this.marks[token] === STRENGTHS.get(mark);
  }

  /** What is nested in an external body goes with that body, though Verus skips it. */
  private counts({ verified, attributes, parent }: Item): boolean {
    if (verified) return true;
    if (hasMeta(attributes, "verifier::external")) return false;
    return hasMeta(attributes, "verus::line_count::consider") || (parent !== undefined && this.counted.has(parent));
  }

  private markItem(item: Item): void {
    const { kind, parent } = item;
    const isCounted = this.counted.has(item);
    if (kind === "broadcast-use") {
      this.mark(item, parent?.kind === "fn" && isCounted ? "ghost-statement" : "frame");
    } else if (FRAMES.has(kind) || (kind === "type" && (parent?.kind === "impl" || parent?.kind === "trait"))) {
      this.mark(item, "frame");
    } else if (isMacro(item) && (isCounted || item.children.some(({ verified }) => verified))) {
      this.mark(item, "frame");
    } else {
      if (isCounted) this.markVerified(item);
      else this.mark(item, "unverified");
      if (!DATA.has(kind)) this.markAttributes(item, isCounted);
    }
  }

  private markVerified(item: Item): void {
    const { tokens } = this;
    const mode = countedMode(item);
    this.mark(item, `${mode}-header`);
    if (mode === "exec") {
      for (const slot of slotsOf(item)) if (ghostModeOf(slot)) this.mark(this.withComma(slot), "ghost-operand");
    }
    for (const clause of item.clauses) this.markClause(clause);
    const isCode = item.kind === "fn" || item.kind === "const" || item.kind === "static";
    if (isCode && item.body >= 0) this.mark({ first: item.body, last: item.last }, `${mode}-body`);
    if (mode === "spec" && item.kind === "fn") this.markProofBlocks(item);
    if (item.kind !== "state-machine") return;
    this.mark({ first: item.first, last: item.body }, "frame");
    this.mark({ first: tokens.partner(item.body), last: item.last }, "frame");
  }

  /** A spec fn may prove its own termination. */
  private markProofBlocks({ keyword, last }: Item): void {
    const { tokens } = this;
    for (let word = tokens.find(PROOF, keyword, last); word < last; word = tokens.find(PROOF, word + 1, last)) {
      const block = readGhost(tokens, word, last);
      if (!block) continue;
      this.mark(block, "ghost-statement");
      word = block.last;
    }
  }

  private markAttributes({ attributes }: Item, isCounted: boolean): void {
    for (const attribute of attributes) {
      this.mark(attribute, isCounted && hasMeta([attribute], "verus_spec") ? "contract" : "frame");
    }
  }

  private markGhost(region: GhostRegion): void {
    const { tokens } = this;
    const { kind, last } = region;
    const isOnClosure = kind === "spec-attribute" && tokens.isIn(last + 1, CLOSURE_STARTS);
    if (kind === "ghost-value") {
      // `Ghost(…)` is itself an exec expression; only what it holds is ghost code.
      const statement = ghostValueLet(tokens, region);
      this.mark(statement ?? tokens.inside(tokens.partner(last)), statement ? "ghost-statement" : "ghost-operand");
    } else if (kind === "closure-clauses" || isOnClosure) {
      this.mark(region, "closure-contract");
    } else {
      this.mark(region, kind === "loop-iterator" || kind === "atomic-call" ? "ghost-operand" : "ghost-statement");
    }
  }

  /** The choice of prover and the frame of `atomically (update) { … }` stay part of the signature. */
  private markClause(clause: Clause): void {
    const { tokens } = this;
    if (clause.keyword === "by") return;
    this.mark(clause.keyword === "atomically" ? tokens.inside(tokens.next(clause.first + 1)) : clause, "contract");
  }

  private withComma({ first, last }: Span): Span {
    return { first, last: this.tokens.tag(last + 1) === "," ? last + 1 : last };
  }

  /** In `atomic_with_ghost!(atomic => operation; ghost g => { … })`, all after the first `;` is proof. */
  private markAtomicGhostBlocks(): void {
    const { tokens } = this;
    for (const bang of tokens.all("!")) {
      if (!tokens.is(bang - 1, "atomic_with_ghost") || !this.isMarked(bang, "exec-body")) continue;
      const closer = tokens.partner(bang + 1);
      const first = tokens.findOuter(SEMICOLON, bang + 2, closer) + 1;
      this.mark({ first, last: closer - 1 }, "ghost-statement");
    }
  }
}

function countedMode({ kind, mode }: Item): Mode {
  if (kind === "assume-specification" || kind === "global") return "spec";
  return kind === "broadcast-group" ? "proof" : mode;
}

/** The whole of `let x = Ghost(…);`, given its value. */
function ghostValueLet(tokens: Tokens, { first, last }: Span): Span | undefined {
  if (tokens.tag(first - 1) !== "=" || tokens.tag(last + 1) !== ";") return undefined;
  let index = first - 2;
  while (index >= 0 && tokens.tag(index) !== "let" && !tokens.isIn(index, STATEMENT_EDGES)) {
    index = Math.min(index, tokens.partner(index)) - 1;
  }
  return tokens.tag(index) === "let" ? { first: index, last: last + 1 } : undefined;
}
