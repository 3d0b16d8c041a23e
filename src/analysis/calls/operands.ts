/** Reads operands: paths, literals and groups, with the calls, fields and indexes that follow them. */
import { attributeBracket } from "../../syntax/attributes.js";
import { PROOF_MACROS, QUOTING_MACROS } from "../../syntax/outline/macros.js";
import type { Mode } from "../../syntax/outline/model.js";
import { isMacroCall, isPathSegment, readPath, skipAngles } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Tokens } from "../../syntax/tokens.js";
import { Entries } from "./entries.js";
import { MACRO_TYPES } from "./library.js";
import { ANY_COUNT, Builtin, Flag, OPAQUE, Op, type StepWriter, type Value } from "./steps.js";
import { Variables, isCapitalised } from "./variables.js";

const LITERALS = new Map([
  ["<number>", Builtin.number],
  ["<string>", Builtin.str],
  ["<char>", Builtin.char],
  ["true", Builtin.bool],
  ["false", Builtin.bool],
]);

const RANGES = tagSet("..", "..=");

/** The last token of a path that is nothing but plain names and `::`, or -1. */
function plainPathEnd(tokens: Tokens, first: number): number {
  for (let index = first; isPathSegment(tokens, index) && !tokens.isRaw(index); index += 2) {
    if (tokens.tag(index + 1) !== "::") return index;
  }
  return -1;
}

export abstract class OperandReader {
  protected readonly tokens: Tokens;
  protected readonly variables: Variables;
  /** The next token to read. */
  protected at = 0;
  protected inVerus = false;
  /** Set in an item with items of its own, where one path can mean different things in different blocks. */
  protected hasInnerScopes = false;
  protected readonly entries = new Entries();

  constructor(
    file: SourceFile,
    protected readonly writer: StepWriter,
  ) {
    this.tokens = file.tokens;
    this.variables = new Variables(file.tokens, writer);
  }

  /**
   * Reads expressions or statements up to the limit, and leaves their values in `entries`. What it binds stays in scope.
   * Returns the value of the last, unless a `;` follows it.
   */
  protected abstract list(limit: number): Value;

  /** Reads the group that opens here, by default as a scope of its own. */
  protected group(context = this.writer.context, keepsBindings = false): Value {
    const { writer, variables } = this;
    const { mark } = variables;
    const outer = writer.context;
    const closer = this.tokens.partner(this.at);
    const end = Math.max(closer, this.at++) + 1;
    writer.context = context;
    const tail = this.list(closer);
    writer.context = outer;
    this.at = end;
    if (!keepsBindings && variables.mark > mark) variables.restore(mark);
    return tail;
  }

  protected ghostContext(): Mode {
    return this.writer.context === "exec" ? "proof" : this.writer.context;
  }

  protected typed(first: number, end: number): Value {
    return end > first ? this.named(this.tokens.sharedText({ first, last: end - 1 }), first) : OPAQUE;
  }

  private named(type: string, token: number): Value {
    return this.writer.add(Op.type, OPAQUE, type, 0, this.hasInnerScopes ? token : -1, this.hasInnerScopes);
  }

  /** Any other token is passed over. */
  protected literal(): Value {
    return LITERALS.get(this.tokens.tag(this.at++)) ?? OPAQUE;
  }

  protected parenthesised(): Value {
    const { entries } = this;
    const tail = this.group();
    if (entries.count === 1 && this.tokens.tag(this.at - 2) !== ",") return tail;
    let tuple: Value = Builtin.unit;
    for (let position = 0; position < entries.count; position++)
      tuple = this.writer.add(Op.tuple, tuple, "", entries.at(position));
    return tuple;
  }

  protected array(): Value {
    this.group();
    return this.writer.add(Op.array, this.entries.at(0), "");
  }

  /** Only triggers and contracts hold code. */
  protected attribute(): void {
    const { tokens } = this;
    const bracket = attributeBracket(tokens, this.at);
    const holdsCode = tokens.tag(bracket + 1) === "trigger" || tokens.is(bracket + 1, "verus_spec");
    if (bracket < 0) {
      this.at++;
    } else if (holdsCode && tokens.partner(bracket) > bracket + 2) {
      const outer = this.writer.context;
      this.writer.context = tokens.tag(bracket + 1) === "trigger" ? "spec" : "proof";
      this.at = bracket + 2;
      this.list(tokens.partner(bracket));
      this.writer.context = outer;
    }
    if (bracket >= 0) this.at = tokens.next(bracket);
  }

  /** A struct literal must start before `literalLimit`. */
  protected path(literalLimit: number): Value {
    const { tokens } = this;
    const first = this.at;
    const following = tokens.tag(first + 1);
    if (following !== "::" && tokens.isWord(first)) {
      const variable = following === "!" && isMacroCall(tokens, first) ? undefined : this.variables.get(first);
      this.at++;
      return variable ?? this.afterPath(tokens.name(first), first, literalLimit);
    }
    const last = plainPathEnd(tokens, first);
    if (last < 0) return this.longPath(literalLimit);
    this.at = last + 1;
    return this.afterPath(tokens.sharedText({ first, last }), last, literalLimit);
  }

  private longPath(literalLimit: number): Value {
    const { tokens } = this;
    const first = this.at;
    const isQualified = tokens.tag(first) === "<";
    const start = isQualified ? skipAngles(tokens, first) : first;
    const { segments, end } = readPath(tokens, start, "expression");
    this.at = Math.max(end, first + 1);
    // A macro's own variables stand for what its caller wrote, and that is read there.
    if (segments.length === 0 || segments.at(-1)?.startsWith("$")) return OPAQUE;
    const qualifier = isQualified ? tokens.canonical({ first, last: start - 1 }) : "";
    return this.afterPath(qualifier + segments.join("::"), this.lastSegment(start, end), literalLimit);
  }

  private lastSegment(first: number, end: number): number {
    const { tokens } = this;
    let last = first;
    for (let index = first; index < end; index = tokens.tag(index) === "<" ? skipAngles(tokens, index) : index + 1) {
      if (tokens.isWord(index)) last = index;
    }
    return last;
  }

  private afterPath(path: string, name: number, literalLimit: number): Value {
    const { tokens, writer } = this;
    const following = tokens.tag(this.at);
    if (following === "!" && tokens.isOpener(this.at + 1)) return this.macro(path, name);
    if (following === "(") {
      const tag = tokens.tag(name);
      const opener = this.at;
      this.group(tag === "Ghost" || tag === "Tracked" ? this.ghostContext() : writer.context);
      const argument = this.entries.at(0);
      if (this.inVerus && (path === "old" || path === "final")) return argument;
      const subject = isCapitalised(path) || path.includes("::") ? argument : OPAQUE;
      return writer.add(Op.function, subject, path, this.countOf(opener), name, this.hasInnerScopes);
    }
    if (following === "{" && this.at < literalLimit && isCapitalised(tokens.name(name))) {
      this.group();
      return this.named(path, name);
    }
    return writer.add(Op.mention, OPAQUE, path, ANY_COUNT, name, this.hasInnerScopes);
  }

  private macro(path: string, name: number): Value {
    const { tokens, writer } = this;
    const macro = tokens.name(name);
    const { flags } = writer;
    let first = OPAQUE;
    this.at++;
    if (QUOTING_MACROS.has(macro)) {
      this.at = tokens.next(this.at);
    } else if (PROOF_MACROS.has(macro)) {
      const { inVerus } = this;
      this.inVerus = true;
      this.group("proof", macro === "proof_decl");
      this.inVerus = inVerus;
    } else {
      writer.flags |= Flag.inMacroArguments;
      this.group();
      if (MACRO_TYPES.has(macro)) first = this.entries.at(0);
      writer.flags = flags;
    }
    return writer.add(Op.macro, first, path, ANY_COUNT, name, this.hasInnerScopes);
  }

  /** Counted by the reader, so it is trusted only where each entry was read as one expression. */
  private countOf(opener: number): number {
    const { tokens } = this;
    const { count } = this.entries;
    const closer = tokens.partner(opener);
    let commas = 0;
    for (let index = opener + 1; index < closer - 1; index = tokens.next(index)) {
      const tag = tokens.tag(index);
      if (tag === ",") commas++;
      else if (tag === "$" || tag === "requires" || tag === "ensures") return ANY_COUNT;
    }
    return count > commas + 1 ? ANY_COUNT : count;
  }

  protected postfixes(operand: Value): Value {
    const { tokens, writer } = this;
    for (let value = operand; ;) {
      const token = this.at;
      switch (tokens.tag(token)) {
        case ".":
          value = this.member(value);
          break;
        case "@":
          value = this.viewOf(value, this.at++);
          break;
        case "?":
          this.at++;
          value = writer.add(Op.unwrap, value, "");
          break;
        case "->":
          if (!tokens.isName(token + 1) && tokens.tag(token + 1) !== "<number>") return value;
          this.at += 2;
          value = this.fields(value, token + 1);
          break;
        case "[":
          value = this.index(value);
          break;
        case "(":
          this.group();
          value = OPAQUE;
          break;
        default:
          return value;
      }
    }
  }

  private viewOf(value: Value, token: number): Value {
    const { writer } = this;
    const { context } = writer;
    writer.context = "spec";
    const view = writer.add(Op.method, value, "view", 0, token);
    writer.context = context;
    return view;
  }

  private index(value: Value): Value {
    const { tokens, writer } = this;
    const opener = this.at;
    const closer = tokens.partner(opener);
    const isRange = tokens.findOuter(RANGES, opener + 1, closer) < closer;
    this.group();
    const element = writer.add(Op.operator, value, writer.context === "exec" ? "index" : "spec_index", 1, opener);
    return isRange ? value : element;
  }

  private member(receiver: Value): Value {
    const { tokens, writer } = this;
    const name = ++this.at;
    const tag = tokens.tag(name);
    if (!tokens.isWord(name)) {
      if (tag === "$") this.at += 2;
      return tag === "<number>" ? this.fields(receiver, this.at++) : OPAQUE;
    }
    this.at++;
    if (tag === "await") return OPAQUE;
    if (tokens.tag(this.at) === "::" && tokens.tag(this.at + 1) === "<") this.at = skipAngles(tokens, this.at + 1);
    const opener = this.at;
    if (tokens.tag(opener) !== "(") return this.fields(receiver, name);
    this.group();
    return writer.add(Op.method, receiver, tokens.name(name), this.countOf(opener), name);
  }

  /** The lexer may read the `0.1` of `pair.0.1` as one number. */
  private fields(whole: Value, token: number): Value {
    if (whole === OPAQUE) return OPAQUE;
    const name = this.tokens.name(token);
    if (!name.includes(".")) return this.writer.add(Op.field, whole, name);
    return name.split(".").reduce((value, field) => this.writer.add(Op.field, value, field), whole);
  }
}
