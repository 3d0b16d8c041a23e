/** Reads the constructs that bind names or change the mode: `let`, `if`, `match`, loops, closures and assertions. */
import { CLOSURE, readClauses } from "../../syntax/outline/clauses.js";
import type { Clause, Loop, Mode } from "../../syntax/outline/model.js";
import { resultColon } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import { OperandReader } from "./operands.js";
import { Builtin, OPAQUE, Op, type StepWriter, type Value } from "./steps.js";
import { typeEnd } from "./type-ends.js";

const LET_PATTERN_ENDS = tagSet(":", "=", ";");
const LET_TYPE_ENDS = tagSet("=", ";");
const ARM_PATTERN_ENDS = tagSet("=>", "if");
const CLOSURE_PATTERN_ENDS = tagSet(":", ",", "|");
const CLOSURE_TYPE_ENDS = tagSet(",", "|");
const CLOSURE_RESULT_ENDS = tagSet("{", "requires", "ensures");
const IN = tagSet("in");
/** Expressions nest without delimiters only in the likes of `if if if …`. Deeper than this they are read flat. */
export const MAX_DEPTH = 700;
const ASSERTION_ENDS = tagSet("by", ";");
const CHAIN_ENDS = tagSet("&&", ";", "{");

export abstract class ConstructReader extends OperandReader {
  protected depth = 0;
  private readonly loops: Map<number, Loop>;

  constructor(file: SourceFile, writer: StepWriter) {
    super(file, writer);
    this.loops = new Map(file.outline.loops.map((loop) => [loop.keyword, loop]));
  }

  protected abstract expression(limit: number, inHeader: boolean): Value;

  protected clauses(clauses: readonly Clause[]): void {
    for (const { keyword, first, last } of clauses) {
      const { mark } = this.variables;
      if (keyword !== "by") this.span({ first: first + 1, last }, "spec");
      if (keyword !== "with") this.variables.restore(mark);
    }
  }

  protected span({ first, last }: Span, context: Mode): void {
    const outer = this.writer.context;
    this.writer.context = context;
    this.at = first;
    this.list(last + 1);
    this.at = last + 1;
    this.writer.context = outer;
  }

  protected assertion(limit: number): Value {
    const { tokens, variables } = this;
    const { mark } = variables;
    const end = tokens.tag(++this.at) === "(" ? tokens.next(this.at) : tokens.findOuter(ASSERTION_ENDS, this.at, limit);
    if (tokens.tag(this.at) === "forall") {
      this.at++;
      this.closureParameters(end);
    }
    this.span({ first: this.at, last: end - 1 }, "spec");
    if (tokens.tag(end) === "by") {
      this.at = tokens.tag(end + 1) === "(" ? tokens.next(end + 1) : end + 1;
      this.clauses(readClauses(tokens, this.at, limit, CLOSURE));
      if (tokens.tag(this.at) === "{") this.group("proof");
    }
    variables.restore(mark);
    return OPAQUE;
  }

  protected binding(limit: number, inHeader: boolean): void {
    const { tokens, variables, writer } = this;
    const first = this.at + 1;
    const patternEnd = tokens.findOuter(LET_PATTERN_ENDS, first, limit);
    const isGhost = patternEnd > first + 1 && (tokens.tag(first) === "ghost" || tokens.tag(first) === "tracked");
    const isTyped = tokens.tag(patternEnd) === ":";
    this.at = isTyped ? typeEnd(tokens, patternEnd + 1, limit, LET_TYPE_ENDS) : patternEnd;
    let value = isTyped ? this.typed(patternEnd + 1, this.at) : OPAQUE;
    if (this.at < limit && tokens.tag(this.at) === "=") {
      const { context } = writer;
      const { mark } = variables;
      if (isGhost) writer.context = this.ghostContext();
      this.at++;
      // In `let A(a) = x && a.f()` the initialiser ends early, so that the rest sees the names.
      const initial = this.expression(inHeader ? this.chainEnd(limit) : limit, inHeader);
      variables.restore(mark);
      if (!inHeader && tokens.tag(this.at) === "else" && tokens.tag(++this.at) === "{") this.group();
      writer.context = context;
      if (!isTyped || tokens.tag(patternEnd + 1) === "_") value = initial;
    }
    variables.bindPattern({ first, last: patternEnd - 1 }, value);
  }

  private chainEnd(limit: number): number {
    const end = this.tokens.findOuter(CHAIN_ENDS, this.tokens.next(this.at), limit);
    return this.tokens.tag(end) === "&&" ? end : limit;
  }

  protected conditional(limit: number): Value {
    const { tokens, variables } = this;
    const { mark } = variables;
    let value = OPAQUE;
    for (let hasBranch = true; hasBranch;) {
      if (tokens.tag(this.at) === "if") {
        this.at++;
        this.expression(limit, true);
      }
      const branch = this.at < limit && tokens.tag(this.at) === "{" ? this.group() : OPAQUE;
      if (value === OPAQUE) value = branch;
      variables.restore(mark);
      hasBranch = this.at < limit && tokens.tag(this.at) === "else";
      if (hasBranch) this.at++;
    }
    return value;
  }

  protected match(limit: number): Value {
    const { tokens, variables } = this;
    this.at++;
    const scrutinee = this.expression(limit, true);
    if (this.at >= limit || tokens.tag(this.at) !== "{") return OPAQUE;
    const closer = tokens.partner(this.at);
    const end = tokens.next(this.at++);
    const { mark } = variables;
    let value = OPAQUE;
    while (this.at < closer) {
      const patternEnd = tokens.findOuter(ARM_PATTERN_ENDS, this.at, closer);
      // Without an arrow these are no arms, but a macro's repetition of them.
      if (patternEnd >= closer) break;
      variables.bindPattern({ first: this.at, last: patternEnd - 1 }, scrutinee);
      this.at = patternEnd + 1;
      if (tokens.tag(patternEnd) === "if") this.expression(closer, false);
      if (tokens.tag(this.at) === "=>") this.at++;
      const arm = this.expression(closer, false);
      if (value === OPAQUE) value = arm;
      variables.restore(mark);
    }
    this.list(closer);
    this.at = end;
    return value;
  }

  protected loop(limit: number): Value {
    const { tokens, variables, writer } = this;
    const keyword = this.at++;
    const loop = this.loops.get(keyword);
    const clauses = loop?.clauses.filter(({ first }) => first > keyword) ?? [];
    const headerEnd = clauses[0]?.first ?? loop?.body ?? limit;
    const { mark } = variables;
    const patternEnd = tokens.tag(keyword) === "for" && loop ? tokens.findOuter(IN, this.at, headerEnd) : -1;
    if (patternEnd >= 0) {
      const isNamed = tokens.tag(patternEnd + 2) === ":";
      this.at = patternEnd + (isNamed ? 3 : 1);
      const iterator = writer.add(Op.operator, this.expression(headerEnd, true), "into_iter", 0, keyword);
      writer.add(Op.operator, iterator, "next", 0, keyword);
      if (isNamed) variables.bind(patternEnd + 1, OPAQUE);
      variables.bindPattern({ first: keyword + 1, last: patternEnd - 1 }, writer.add(Op.element, iterator, ""));
    } else if (tokens.tag(keyword) === "while") {
      this.expression(headerEnd, true);
    }
    if (loop) this.list(headerEnd);
    this.clauses(clauses);
    if (this.at < limit && tokens.tag(this.at) === "{") this.group();
    variables.restore(mark);
    return OPAQUE;
  }

  /** Also a quantifier. */
  protected closure(limit: number, inHeader: boolean): Value {
    const { tokens, variables } = this;
    const { mark } = variables;
    const quantifier = tokens.tag(this.at - 1);
    const bound = this.closureParameters(limit);
    if (this.depth >= MAX_DEPTH) return OPAQUE;
    if (tokens.tag(this.at) === "->") {
      const colon = resultColon(tokens, ++this.at);
      const pattern = { first: this.at + 1, last: colon - 1 };
      if (colon >= 0) variables.bindPattern(pattern, this.typed(colon + 1, tokens.partner(this.at)));
      this.at = typeEnd(tokens, this.at, limit, CLOSURE_RESULT_ENDS);
    }
    if (this.inVerus) this.clauses(readClauses(tokens, this.at, limit, CLOSURE));
    this.expression(limit, inHeader);
    variables.restore(mark);
    if (quantifier === "choose") return bound.length === 1 ? (bound[0] ?? OPAQUE) : OPAQUE;
    return quantifier === "forall" || quantifier === "exists" ? Builtin.bool : Builtin.closure;
  }

  private closureParameters(limit: number): Value[] {
    const { tokens } = this;
    const values: Value[] = [];
    if (tokens.tag(this.at++) === "||") return values;
    while (this.at < limit && tokens.tag(this.at) !== "|") {
      const first = this.at;
      const patternEnd = tokens.findOuter(CLOSURE_PATTERN_ENDS, first, limit);
      const isTyped = tokens.tag(patternEnd) === ":";
      this.at = isTyped ? typeEnd(tokens, patternEnd + 1, limit, CLOSURE_TYPE_ENDS) : patternEnd;
      // No closing bar: this was no closure, and what was passed over is code.
      if (this.at >= limit || tokens.isCloser(this.at)) {
        this.at = first;
        return values;
      }
      const value = isTyped ? this.typed(patternEnd + 1, this.at) : OPAQUE;
      this.variables.bindPattern({ first, last: patternEnd - 1 }, value);
      values.push(value);
      if (tokens.tag(this.at) === ",") this.at++;
    }
    this.at = Math.min(this.at + 1, limit);
    return values;
  }
}
