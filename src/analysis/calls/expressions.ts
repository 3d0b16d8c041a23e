/** Reads an item's contract and body into steps. It follows scopes and operands, and passes over what it does not know. */
import { CLOSURE, readClauses } from "../../syntax/outline/clauses.js";
import type { Clause, Item, Loop, Mode } from "../../syntax/outline/model.js";
import { readBindings, resultColon } from "../../syntax/outline/navigate.js";
import { isMacroCall, isPathSegment } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet, type Tag } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import { OperandReader, type Listing } from "./operands.js";
import { endsRepetition, operatorAt, type Operator } from "./operators.js";
import { Flag, OPAQUE, Op, type StepWriter, type Value } from "./steps.js";
import { castEnd, matchesEnd, typeEnd } from "./type-ends.js";

const SEPARATORS = tagSet(",", ";", "=>");
const PREFIXES = tagSet("&", "&&", "mut", "*", "-", "!", "#", "move", "&&&", "|||", "..", "..=");
const BLOCK_STARTS = tagSet("{", "if", "match", "for", "while", "loop", "unsafe");
const STATEMENT_STARTS = tagSet("{", "if", "match", "for", "while", "loop", "unsafe", "proof", "assert");
const AFTER_BLOCK_VALUE = tagSet(".", "?", "@", "as");
const LET_PATTERN_ENDS = tagSet(":", "=", ";");
const LET_TYPE_ENDS = tagSet("=", ";");
const ARM_PATTERN_ENDS = tagSet("=>", "if");
const CLOSURE_PATTERN_ENDS = tagSet(":", ",", "|");
const CLOSURE_TYPE_ENDS = tagSet(",", "|");
const CLOSURE_RESULT_ENDS = tagSet("{", "requires", "ensures");
const IN = tagSet("in");
const QUANTIFIERS = tagSet("forall", "exists", "choose");
/** Expressions nest without delimiters only in the likes of `if if if …`. Deeper than this they are read flat. */
const MAX_DEPTH = 700;

export class ExpressionReader extends OperandReader {
  private readonly loops: Map<number, Loop>;
  private children: readonly Item[] = [];
  private nextChild = 0;
  private inMacroDefinition = false;
  private depth = 0;

  constructor(file: SourceFile, writer: StepWriter) {
    super(file, writer);
    this.loops = new Map(file.outline.loops.map((loop) => [loop.keyword, loop]));
  }

  readItem(item: Item): void {
    const { tokens, writer } = this;
    this.inVerus = item.inVerus || item.kind === "macro-rules";
    this.inMacroDefinition = item.inMacro || item.kind === "macro-rules";
    this.children = item.children;
    this.nextChild = 0;
    this.hasInnerScopes = item.children.some(({ kind }) => kind !== "broadcast-use");
    this.bindSignature(item);
    const { mark } = this.variables;
    if (item.clauses.length > 0) this.bindResult(item);
    writer.flags = Flag.inContract;
    this.clauses(item.clauses);
    this.variables.restore(mark);
    writer.flags = item.kind === "macro-call" ? Flag.inMacroArguments : 0;
    const code = item.value ?? (item.body < 0 ? undefined : tokens.inside(item.body));
    // A transition is ghost code, in which `assert … by { … }` may call lemmas.
    if (code && item.kind === "macro-rules" && tokens.tag(item.keyword) === "macro_rules") this.macroRules(code);
    else if (code) this.span(code, item.kind === "transition" ? "proof" : item.mode);
    this.variables.restore(0);
  }

  /** Only what follows each `=>` is code. */
  private macroRules({ first, last }: Span): void {
    const { tokens } = this;
    for (let index = first; index <= last; index = tokens.next(index)) {
      if (tokens.tag(index - 1) === "=>" && tokens.isOpener(index)) this.span(tokens.inside(index), "exec");
      this.variables.restore(0);
    }
  }

  private bindSignature({ params }: Item): void {
    const { variables, writer } = this;
    let position = 0;
    for (const { pattern, isSelf } of readBindings(this.tokens, params)) {
      if (isSelf) variables.bind("self", writer.add(Op.self, OPAQUE, ""));
      else variables.bindPattern(pattern, writer.add(Op.parameter, OPAQUE, "", position++));
    }
  }

  private bindResult({ type, clauses }: Item): void {
    const { tokens, variables, writer } = this;
    const colon = type ? resultColon(tokens, type.first) : -1;
    const arrow = (clauses[0]?.first ?? 0) - 1;
    let pattern: Span | undefined;
    if (type && colon >= 0) pattern = { first: type.first + 1, last: colon - 1 };
    else if (tokens.tag(arrow) === "=>") pattern = { first: tokens.partner(arrow - 1), last: arrow - 1 };
    if (pattern) variables.bindPattern(pattern, writer.add(Op.result, OPAQUE, ""));
  }

  private clauses(clauses: readonly Clause[]): void {
    for (const { keyword, first, last } of clauses) {
      const { mark } = this.variables;
      if (keyword !== "by") this.span({ first: first + 1, last }, "spec");
      if (keyword !== "with") this.variables.restore(mark);
    }
  }

  private span({ first, last }: Span, context: Mode): void {
    const outer = this.writer.context;
    this.writer.context = context;
    this.at = first;
    this.list(last + 1);
    this.at = last + 1;
    this.writer.context = outer;
  }

  protected list(limit: number): Listing {
    const { tokens, variables } = this;
    const values: Value[] = [];
    let tail = OPAQUE;
    while (this.at < limit) {
      const first = this.at;
      const tag = tokens.tag(first);
      if (this.skipChild()) continue;
      if (tokens.isIn(first, SEPARATORS)) {
        if (tag === ";") tail = OPAQUE;
        this.at++;
      } else if (tag === "#") {
        this.attribute();
      } else if (tag === "let") {
        this.binding(limit, false);
      } else if (tokens.isName(first) && tokens.tag(first + 1) === ":") {
        this.at += 2;
      } else {
        const { mark } = variables;
        const keepsBindings = tokens.is(first, "proof_decl");
        values.push((tail = this.expression(limit, false)));
        if (!keepsBindings) variables.restore(mark);
        // Macros bind names in the manner of `open_invariant!(&inv => state => { … })`.
        if (tokens.tag(this.at) === "=>" && tokens.isName(this.at - 1))
          variables.bind(tokens.name(this.at - 1), OPAQUE);
        this.at = Math.max(this.at, first + 1);
      }
    }
    return { values, tail };
  }

  /** Nested items are read by themselves. */
  private skipChild(): boolean {
    let child = this.children[this.nextChild];
    while (child && child.last < this.at) child = this.children[++this.nextChild];
    if (!child || child.first > this.at) return false;
    this.at = child.last + 1;
    return true;
  }

  /** In a header, such as the condition of an `if`, a `{` after an operand ends the expression. */
  private expression(limit: number, inHeader: boolean): Value {
    const { tokens } = this;
    const isStatement = !inHeader && (tokens.isIn(this.at, STATEMENT_STARTS) || isMacroCall(tokens, this.at));
    this.depth++;
    let value = this.operand(limit, inHeader);
    const waiting: { precedence: number; value: Value }[] = [];
    const isComplete = isStatement && tokens.tag(this.at - 1) === "}" && tokens.tag(this.at) !== "as";
    while (!isComplete && this.at < limit && !tokens.isIn(this.at, SEPARATORS)) {
      const token = this.at;
      const tag = tokens.tag(token);
      if ((tag === "{" && inHeader) || tag === "else" || this.skipChild()) break;
      if (tag === "as" || tag === "is" || tag === "matches") {
        value = this.suffix(tag, value, inHeader);
        continue;
      }
      // In a macro, this is the `*` or `+` that ends a repetition.
      if (this.inMacroDefinition && endsRepetition(tokens, token)) break;
      const operator = operatorAt(tokens, token);
      if (!operator && tokens.tag(token - 1) === "}") break;
      if (operator) {
        // Each operator that still waits for its right side is applied once a looser one follows.
        while ((waiting.at(-1)?.precedence ?? -1) >= operator.precedence) value = waiting.pop()?.value ?? OPAQUE;
        waiting.push({ precedence: operator.precedence, value: this.apply(operator, value, token) });
        this.at += operator.length;
      } else {
        waiting.length = 0;
      }
      value = this.operand(limit, inHeader);
      this.at = Math.max(this.at, token + 1);
    }
    this.depth--;
    return waiting[0]?.value ?? value;
  }

  private apply({ method, result }: Operator, left: Value, token: number): Value {
    const { writer } = this;
    const isExec = writer.context === "exec";
    if (!isExec && result === undefined && this.tokens.tag(token + 1) === "<number>") return this.named("{number}");
    const isCall = method !== undefined && (isExec || result === undefined);
    const call = isCall ? writer.add(Op.operator, left, isExec ? method : `spec_${method}`, 1, token) : OPAQUE;
    return result === undefined ? call : this.named(result);
  }

  private suffix(tag: Tag, operand: Value, inHeader: boolean): Value {
    const { tokens } = this;
    const first = this.at + 1;
    this.at = tag === "matches" ? matchesEnd(tokens, first, inHeader) : castEnd(tokens, first);
    if (tag !== "matches") return tag === "as" ? this.typed(first, this.at) : this.named("bool");
    const { variables } = this;
    const { mark } = variables;
    // How far the names reach depends on the operators around, so one that hides another is left unknown.
    variables.bindPattern({ first, last: this.at - 1 }, operand);
    if (variables.hidesSince(mark)) variables.bindPattern({ first, last: this.at - 1 }, OPAQUE);
    return this.named("bool");
  }

  private operand(limit: number, inHeader: boolean): Value {
    const { tokens, writer } = this;
    let prefix = -1;
    while (this.at < limit) {
      const tag = tokens.tag(this.at);
      if (tag === "#") this.attribute();
      else if (tokens.isIn(this.at, PREFIXES)) prefix = this.at++;
      else if (tag === "|" || tag === "||") return this.closure(limit, inHeader);
      else if (tokens.isIn(this.at, QUANTIFIERS) && tokens.tag(this.at + 1) === "|") this.at++;
      else break;
    }
    if (this.at >= limit || tokens.isIn(this.at, SEPARATORS) || this.skipChild()) return OPAQUE;
    const prefixTag = tokens.tag(prefix);
    if (inHeader && prefixTag === ".." && tokens.tag(this.at) === "{") return OPAQUE;
    const isBlock = tokens.isIn(this.at, BLOCK_STARTS);
    const primary = this.primary(limit, inHeader);
    const endsStatement = (isBlock || tokens.tag(this.at - 1) === "}") && !tokens.isIn(this.at, AFTER_BLOCK_VALUE);
    const value = endsStatement ? primary : this.postfixes(primary);
    if (prefixTag === "*") return value === OPAQUE ? OPAQUE : writer.add(Op.deref, value, "");
    if (prefixTag === ".." || prefixTag === "..=") return this.named("Range");
    if (writer.context !== "exec" || (prefixTag !== "-" && prefixTag !== "!")) return value;
    return writer.add(Op.operator, value, prefixTag === "-" ? "neg" : "not", 0, prefix);
  }

  private primary(limit: number, inHeader: boolean): Value {
    const { tokens } = this;
    const tag = tokens.tag(this.at);
    if (tag === "(") return this.parenthesised();
    if (tag === "[") return this.array();
    if (tag === "{") return this.group().tail;
    const value = this.depth < MAX_DEPTH ? this.keyword(tag, limit, inHeader) : undefined;
    if (value !== undefined) return value;
    const startsPath = tag === "::" || tag === "$" || (tag === "<" && this.opensQualifiedPath());
    if (startsPath || (tag !== "_" && isPathSegment(tokens, this.at))) return this.path(inHeader ? -1 : limit);
    const literal = this.literal();
    if (literal === undefined) this.at++;
    return literal ?? OPAQUE;
  }

  private opensQualifiedPath(): boolean {
    const { tokens } = this;
    const end = typeEnd(tokens, this.at + 1, Math.min(this.at + LONGEST_QUALIFIER, tokens.count), QUALIFIER_ENDS);
    return tokens.tag(end) === ">" && tokens.tag(end + 1) === "::";
  }

  private keyword(tag: Tag, limit: number, inHeader: boolean): Value | undefined {
    const { tokens } = this;
    const following = tokens.tag(this.at + 1);
    switch (tag) {
      case "if":
        return this.conditional(limit);
      case "match":
        return this.match(limit);
      case "for":
      case "while":
      case "loop":
        return this.loop(limit);
      case "let":
        this.binding(limit, inHeader);
        return this.named("bool");
      case "unsafe":
      case "proof":
        if (following !== "{" || (tag === "proof" && (inHeader || !this.inVerus))) return undefined;
        this.at++;
        return this.group(tag === "proof" ? "proof" : this.writer.context).tail;
      case "assert":
      case "assume":
        return this.inVerus && (following === "(" || following === "forall") ? this.assertion(limit) : undefined;
      case "return":
      case "break":
        this.at++;
        this.expression(limit, inHeader);
        return OPAQUE;
      default:
        return undefined;
    }
  }

  private assertion(limit: number): Value {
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

  private binding(limit: number, inHeader: boolean): void {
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

  private conditional(limit: number): Value {
    const { tokens, variables } = this;
    const { mark } = variables;
    let value = OPAQUE;
    for (let hasBranch = true; hasBranch;) {
      if (tokens.tag(this.at) === "if") {
        this.at++;
        this.expression(limit, true);
      }
      const branch = this.at < limit && tokens.tag(this.at) === "{" ? this.group().tail : OPAQUE;
      if (value === OPAQUE) value = branch;
      variables.restore(mark);
      hasBranch = this.at < limit && tokens.tag(this.at) === "else";
      if (hasBranch) this.at++;
    }
    return value;
  }

  private match(limit: number): Value {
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

  private loop(limit: number): Value {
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
      if (isNamed) variables.bind(tokens.name(patternEnd + 1), OPAQUE);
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
  private closure(limit: number, inHeader: boolean): Value {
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
    return this.named(quantifier === "forall" || quantifier === "exists" ? "bool" : "{closure}");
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

const ASSERTION_ENDS = tagSet("by", ";");
const CHAIN_ENDS = tagSet("&&", ";", "{");
const QUALIFIER_ENDS = tagSet(">", ";", ",", ")", "]", "}");
const LONGEST_QUALIFIER = 200;
