/** Reads lists of statements and the operators between operands. It passes over what it does not know. */
import type { Item } from "../../syntax/outline/model.js";
import { isMacroCall, isPathSegment } from "../../syntax/shapes.js";
import { tagSet, type Tag } from "../../syntax/tags.js";
import { ConstructReader, MAX_DEPTH } from "./constructs.js";
import { endsRepetition, operatorAt, type Operator } from "./operators.js";
import { Builtin, OPAQUE, Op, type Value } from "./steps.js";
import { castEnd, matchesEnd, typeEnd } from "./type-ends.js";

const SEPARATORS = tagSet(",", ";", "=>");
const PREFIXES = tagSet("&", "&&", "mut", "*", "-", "!", "#", "move", "&&&", "|||", "..", "..=");
const BLOCK_STARTS = tagSet("{", "if", "match", "for", "while", "loop", "unsafe");
const STATEMENT_STARTS = tagSet("{", "if", "match", "for", "while", "loop", "unsafe", "proof", "assert");
const AFTER_BLOCK_VALUE = tagSet(".", "?", "@", "as");
const PLAIN_NAMES = tagSet("<ident>", "self", "Self", "old");
const POSTFIXES = tagSet(".", "@", "?", "->", "[", "(");
const QUANTIFIERS = tagSet("forall", "exists", "choose");
const QUALIFIER_ENDS = tagSet(">", ";", ",", ")", "]", "}");
const LONGEST_QUALIFIER = 200;
const NO_CHILD = 2 ** 30 - 1;

/** An operator whose right side is still being read, and the value that it will give. */
interface Waiting {
  readonly precedence: number;
  readonly value: Value;
  readonly outer: Waiting | undefined;
}

export class ExpressionReader extends ConstructReader {
  protected inMacroDefinition = false;
  private children: readonly Item[] = [];
  private nextChild = 0;
  /** The first token of that child. */
  private childStart = NO_CHILD;

  /** Nested items are read by themselves. */
  protected passOver(children: readonly Item[]): void {
    this.children = children;
    this.nextChild = 0;
    this.childStart = children[0]?.first ?? NO_CHILD;
  }

  private skipChild(): boolean {
    let child = this.children[this.nextChild];
    while (child && child.last < this.at) child = this.children[++this.nextChild];
    this.childStart = child?.first ?? NO_CHILD;
    if (!child || child.first > this.at) return false;
    this.at = child.last + 1;
    return true;
  }

  protected list(limit: number): Value {
    const { tokens, variables, entries } = this;
    const { top } = entries;
    let tail = OPAQUE;
    while (this.at < limit) {
      const first = this.at;
      if (first >= this.childStart && this.skipChild()) continue;
      const tag = tokens.tag(first);
      if (tag === "," || tag === ";" || tag === "=>") {
        if (tag === ";") tail = OPAQUE;
        this.at++;
      } else if (tag === "#") {
        this.attribute();
      } else if (tag === "let") {
        this.binding(limit, false);
      } else if (tokens.tag(first + 1) === ":" && tokens.isName(first)) {
        this.at += 2;
      } else {
        const { mark } = variables;
        entries.push((tail = this.expression(limit, false)));
        if (variables.mark > mark && !tokens.is(first, "proof_decl")) variables.restore(mark);
        // Macros bind names in the manner of `open_invariant!(&inv => state => { … })`.
        if (this.at < limit && tokens.tag(this.at) === "=>" && tokens.isName(this.at - 1))
          variables.bind(this.at - 1, OPAQUE);
        if (this.at <= first) this.at = first + 1;
      }
    }
    entries.close(top);
    return tail;
  }

  /** In a header, such as the condition of an `if`, a `{` after an operand ends the expression. */
  protected expression(limit: number, inHeader: boolean): Value {
    const first = this.at;
    this.depth++;
    const operand = this.operand(limit, inHeader);
    const goesOn =
      this.at < limit && !this.tokens.isIn(this.at, SEPARATORS) && (inHeader || !this.endsStatement(first));
    const value = goesOn ? this.operators(operand, limit, inHeader) : operand;
    this.depth--;
    return value;
  }

  private endsStatement(first: number): boolean {
    const { tokens } = this;
    if (tokens.tag(this.at - 1) !== "}" || tokens.tag(this.at) === "as") return false;
    return tokens.isIn(first, STATEMENT_STARTS) || isMacroCall(tokens, first);
  }

  private operators(operand: Value, limit: number, inHeader: boolean): Value {
    const { tokens } = this;
    let value = operand;
    let waiting: Waiting | undefined;
    while (this.at < limit && !tokens.isIn(this.at, SEPARATORS)) {
      const token = this.at;
      const tag = tokens.tag(token);
      if ((tag === "{" && inHeader) || tag === "else" || (token >= this.childStart && this.skipChild())) break;
      if (tag === "as" || tag === "is" || tag === "matches") {
        value = this.suffix(tag, value, inHeader);
        continue;
      }
      // In a macro, this is the `*` or `+` that ends a repetition.
      if (this.inMacroDefinition && endsRepetition(tokens, token)) break;
      const operator = operatorAt(tokens, token);
      if (operator) {
        const { precedence } = operator;
        // Each operator that still waits for its right side is applied once a looser one follows.
        for (; waiting && waiting.precedence >= precedence; waiting = waiting.outer) ({ value } = waiting);
        waiting = { precedence, value: this.apply(operator, value, token), outer: waiting };
        this.at += operator.length;
      } else if (tokens.tag(token - 1) === "}") {
        break;
      } else {
        waiting = undefined;
      }
      value = this.operand(limit, inHeader);
      if (this.at <= token) this.at = token + 1;
    }
    for (; waiting; waiting = waiting.outer) ({ value } = waiting);
    return value;
  }

  private apply({ method, ghostMethod, result }: Operator, left: Value, token: number): Value {
    const { writer } = this;
    const isExec = writer.context === "exec";
    if (!isExec && result === undefined && this.tokens.tag(token + 1) === "<number>") return Builtin.number;
    const called = isExec ? method : ghostMethod;
    const call = called === undefined ? OPAQUE : writer.add(Op.operator, left, called, 1, token);
    return result ?? call;
  }

  private suffix(tag: Tag, operand: Value, inHeader: boolean): Value {
    const { tokens } = this;
    const first = this.at + 1;
    this.at = tag === "matches" ? matchesEnd(tokens, first, inHeader) : castEnd(tokens, first);
    if (tag !== "matches") return tag === "as" ? this.typed(first, this.at) : Builtin.bool;
    const { variables } = this;
    const { mark } = variables;
    // How far the names reach depends on the operators around, so one that hides another is left unknown.
    variables.bindPattern({ first, last: this.at - 1 }, operand);
    if (variables.hidesSince(mark)) variables.bindPattern({ first, last: this.at - 1 }, OPAQUE);
    return Builtin.bool;
  }

  private operand(limit: number, inHeader: boolean): Value {
    const isPlain = this.at < limit && this.at < this.childStart && this.tokens.isIn(this.at, PLAIN_NAMES);
    return isPlain ? this.finished(this.path(inHeader ? -1 : limit), false) : this.anyOperand(limit, inHeader);
  }

  /** Adds the postfixes, of which only some can follow a block. */
  private finished(primary: Value, isBlock: boolean): Value {
    const { tokens } = this;
    if (!tokens.isIn(this.at, POSTFIXES)) return primary;
    const isCut = (isBlock || tokens.tag(this.at - 1) === "}") && !tokens.isIn(this.at, AFTER_BLOCK_VALUE);
    return isCut ? primary : this.postfixes(primary);
  }

  private anyOperand(limit: number, inHeader: boolean): Value {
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
    if (this.at >= limit || tokens.isIn(this.at, SEPARATORS)) return OPAQUE;
    if (this.at >= this.childStart && this.skipChild()) return OPAQUE;
    const prefixTag = tokens.tag(prefix);
    if (inHeader && prefixTag === ".." && tokens.tag(this.at) === "{") return OPAQUE;
    const isBlock = tokens.isIn(this.at, BLOCK_STARTS);
    const value = this.finished(this.primary(limit, inHeader), isBlock);
    if (prefixTag === "*") return value === OPAQUE ? OPAQUE : writer.add(Op.deref, value, "");
    if (prefixTag === ".." || prefixTag === "..=") return Builtin.range;
    if (writer.context !== "exec" || (prefixTag !== "-" && prefixTag !== "!")) return value;
    return writer.add(Op.operator, value, prefixTag === "-" ? "neg" : "not", 0, prefix);
  }

  private primary(limit: number, inHeader: boolean): Value {
    const { tokens } = this;
    const tag = tokens.tag(this.at);
    if (tag === "(") return this.parenthesised();
    if (tag === "[") return this.array();
    if (tag === "{") return this.group();
    const value = this.depth < MAX_DEPTH ? this.keyword(tag, limit, inHeader) : undefined;
    if (value !== undefined) return value;
    const startsPath = tag === "::" || tag === "$" || (tag === "<" && this.opensQualifiedPath());
    if (startsPath || (tag !== "_" && isPathSegment(tokens, this.at))) return this.path(inHeader ? -1 : limit);
    return this.literal();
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
        return Builtin.bool;
      case "unsafe":
      case "proof":
        if (following !== "{" || (tag === "proof" && (inHeader || !this.inVerus))) return undefined;
        this.at++;
        return this.group(tag === "proof" ? "proof" : this.writer.context);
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
