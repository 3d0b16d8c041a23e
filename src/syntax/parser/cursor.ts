/** The parser's position in the tokens, and the steps that all productions share. */
import { MAX_NESTING_DEPTH } from "../limits.js";
import type { Tag, TagSet } from "../tags.js";
import type { Range, Span, Tokens } from "../tokens.js";
import type { Deferred, ErrorNode, Extent } from "../tree/base.js";
import type { Node } from "../tree/nodes.js";

export interface ParseError extends Range {
  readonly message: string;
}

export interface ParseContext {
  readonly tokens: Tokens;
  /** The macros that hold Verus items. */
  readonly wrappers: ReadonlySet<string>;
  /** Grows as deferred groups are parsed. */
  readonly errors: ParseError[];
  /** The stretches that were left unparsed since they nest too deeply. */
  readonly abandoned: Span[];
}

type Fields<Made> = Made extends unknown ? Omit<Made, keyof Extent> : never;
type Mutable<Value> = { -readonly [Key in keyof Value]: Value[Key] };

/** Operators and keywords nest without delimiters too, so this lies a little above the lexer's limit. */
const MAX_DEPTH = MAX_NESTING_DEPTH + 100;
export const NONE: readonly never[] = [];

export class Cursor {
  readonly tokens: Tokens;
  private depth = 0;
  private lastErrorAt = -1;

  constructor(
    readonly context: ParseContext,
    /** The next token. */
    public position: number,
    /** The first token that is out of reach: the closer of the innermost group. */
    public limit: number,
    /** Whether Verus's words and operators are syntax here. */
    public isVerus: boolean,
  ) {
    this.tokens = context.tokens;
  }

  /** The tag of the next token, or of one further ahead. */
  peek(ahead = 0): Tag {
    return this.position + ahead < this.limit ? this.tokens.tag(this.position + ahead) : "<end>";
  }

  at(tag: Tag): boolean {
    return this.peek() === tag;
  }

  atAny(set: TagSet, ahead = 0): boolean {
    return this.position + ahead < this.limit && this.tokens.isIn(this.position + ahead, set);
  }

  /** For a word that has no tag of its own. */
  atWord(word: string): boolean {
    return this.at("<ident>") && this.tokens.is(this.position, word);
  }

  /** Whether a word that can name something comes next. */
  atName(ahead = 0): boolean {
    return this.position + ahead < this.limit && this.tokens.isName(this.position + ahead);
  }

  atOpener(ahead = 0): boolean {
    return this.position + ahead < this.limit && this.tokens.isOpener(this.position + ahead);
  }

  /** A cursor that was started in the middle of a group knows no limit for it, and ends at its closer. */
  atEnd(): boolean {
    return this.position >= this.limit || this.tokens.isCloser(this.position);
  }

  /** `$(`, or the `#(` of `quote!` and `seq!`. */
  atRepetition(): boolean {
    return (this.at("$") || this.at("#")) && this.peek(1) === "(";
  }

  /** Whether a token ahead follows the one before it with no space. */
  touches(ahead: number): boolean {
    return this.tokens.start(this.position + ahead) === this.tokens.end(this.position + ahead - 1);
  }

  /** Steps over one token, or over a whole group. */
  skip(): void {
    const { tokens, position } = this;
    const closer = tokens.partner(position);
    // An unclosed group ends before the token that it is matched with.
    const isClosed = closer <= position || tokens.partner(closer) === position;
    this.position = Math.min(Math.max(position, closer) + Number(isClosed), this.limit);
  }

  skipTo(stops: TagSet): void {
    while (!this.atEnd() && !this.atAny(stops)) this.skip();
  }

  eat(tag: Tag): boolean {
    if (this.peek() !== tag) return false;
    this.position++;
    return true;
  }

  expect(tag: Tag): boolean {
    if (this.eat(tag)) return true;
    this.complain(`expected \`${tag}\``);
    return false;
  }

  /** A second complaint about the same token is an echo of the first. */
  complain(message: string): void {
    if (this.position > this.lastErrorAt)
      this.context.errors.push({
        start: this.tokens.start(this.position),
        end: this.tokens.end(this.position),
        message,
      });
    this.lastErrorAt = Math.max(this.lastErrorAt, this.position);
  }

  /** Stands for something that should come next and does not. */
  missing(what: string): ErrorNode {
    this.complain(`expected ${what}`);
    return this.finish(this.position, { kind: "error" });
  }

  /** Makes a node of the tokens from `first` up to the cursor. */
  finish<Made extends Node>(first: number, fields: Fields<Made>): Made {
    const node = fields as unknown as Mutable<Extent>;
    node.first = first;
    node.last = this.position - 1;
    ({ start: node.start, end: node.end } = this.rangeFrom(first));
    return node as Made;
  }

  /** The text of the tokens from `first` up to the cursor. */
  rangeFrom(first: number): Range {
    const start = this.tokens.start(first);
    return { start, end: this.position > first ? this.tokens.end(this.position - 1) : start };
  }

  /** Runs a production that can contain itself. Past the nesting limit, the rest of the group is an error. */
  nested<Made, Argument>(production: (p: Cursor, argument: Argument) => Made, argument: Argument): Made | ErrorNode {
    if (this.depth >= MAX_DEPTH) {
      const first = this.position;
      this.complain(`this nests more than ${MAX_DEPTH} deep`);
      this.lastErrorAt = this.position = this.limit;
      this.context.abandoned.push({ first, last: this.limit - 1 });
      return this.finish<ErrorNode>(first, { kind: "error" });
    }
    this.depth++;
    const made = production(this, argument);
    this.depth--;
    return made;
  }

  /** Runs a production inside the group that opens here, and goes on after the group whatever it finds. */
  inGroup<Made>(production: (p: Cursor) => Made): Made {
    const { position: opener, limit } = this;
    this.skip();
    const after = this.position;
    this.position = opener + 1;
    this.limit = Math.min(this.tokens.partner(opener), limit);
    const made = production(this);
    if (!this.atEnd()) this.complain("expected the end of the group");
    this.position = after;
    this.limit = limit;
    return made;
  }

  /** Elements with commas between them, up to the end of the group. Where a comma is missing, no element is lost. */
  commaList<Element>(element: (p: Cursor) => Element): Element[] {
    const elements: Element[] = [];
    while (!this.atEnd()) {
      const first = this.position;
      const isRepetition = this.atRepetition();
      elements.push(element(this));
      if (this.atEnd() || this.eat(",") || isRepetition) continue;
      this.complain("expected `,`");
      if (this.position === first) this.skip();
    }
    return elements;
  }

  groupList<Element>(element: (p: Cursor) => Element): Element[] {
    return this.inGroup((p) => p.commaList(element));
  }

  /** Steps over the group that opens here, and leaves its contents for later. */
  defer<Content extends Node>(
    production: (p: Cursor) => readonly Content[],
    isVerus = this.isVerus,
  ): Deferred<Content> {
    const opener = this.position;
    const limit = Math.min(this.tokens.partner(opener), this.limit);
    this.skip();
    return new DeferredGroup(this.context, opener, limit, isVerus, production);
  }

  /** A cursor at the same place whose errors are its own, for trying a production. */
  trial(): Cursor {
    const { tokens, wrappers, abandoned } = this.context;
    return new Cursor({ tokens, wrappers, abandoned, errors: [] }, this.position, this.limit, this.isVerus);
  }
}

class DeferredGroup<Content extends Node> implements Deferred<Content> {
  private parsed: readonly Content[] | undefined = undefined;

  constructor(
    private readonly context: ParseContext,
    readonly opener: number,
    private readonly limit: number,
    private readonly isVerus: boolean,
    private readonly production: (p: Cursor) => readonly Content[],
  ) {}

  get nodes(): readonly Content[] {
    return (this.parsed ??= this.production(new Cursor(this.context, this.opener + 1, this.limit, this.isVerus)));
  }
}
