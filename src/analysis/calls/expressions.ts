/** Reads lists of statements and the operators between operands. It passes over what it does not know. */
import type { Item } from "../../syntax/outline/model.js";
import { isMacroCall, isPathSegment } from "../../syntax/shapes.js";
import { tagSet, type Tag } from "../../syntax/tags.js";
import { ConstructReader, MAX_DEPTH } from "./constructs.js";
import type { Listing } from "./operands.js";
import { endsRepetition, operatorAt, type Operator } from "./operators.js";
import { OPAQUE, Op, type Value } from "./steps.js";
import { castEnd, matchesEnd, typeEnd } from "./type-ends.js";

const SEPARATORS = tagSet(",", ";", "=>");
const PREFIXES = tagSet("&", "&&", "mut", "*", "-", "!", "#", "move", "&&&", "|||", "..", "..=");
const BLOCK_STARTS = tagSet("{", "if", "match", "for", "while", "loop", "unsafe");
const STATEMENT_STARTS = tagSet("{", "if", "match", "for", "while", "loop", "unsafe", "proof", "assert");
const AFTER_BLOCK_VALUE = tagSet(".", "?", "@", "as");
const QUANTIFIERS = tagSet("forall", "exists", "choose");
const QUALIFIER_ENDS = tagSet(">", ";", ",", ")", "]", "}");
const LONGEST_QUALIFIER = 200;

export class ExpressionReader extends ConstructReader {
  protected children: readonly Item[] = [];
  protected nextChild = 0;
  protected inMacroDefinition = false;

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
    if (this.nextChild >= this.children.length) return false;
    let child = this.children[this.nextChild];
    while (child && child.last < this.at) child = this.children[++this.nextChild];
    if (!child || child.first > this.at) return false;
    this.at = child.last + 1;
    return true;
  }

  /** In a header, such as the condition of an `if`, a `{` after an operand ends the expression. */
  protected expression(limit: number, inHeader: boolean): Value {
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
    return waiting.length === 0 ? value : (waiting[0]?.value ?? value);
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
}
