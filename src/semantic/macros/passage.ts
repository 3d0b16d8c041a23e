/** Text that remembers where each part of it came from. Expansion turns passages into further passages. */
import { lex } from "../../syntax/lexer.js";
import { countLeading } from "../../syntax/sorted.js";
import type { Range, Span, Tokens } from "../../syntax/tokens.js";
import type { FragmentKind } from "./fragments.js";
import type { Budget } from "./limits.js";

/** One application of a macro's rule: the macro's name in the passage that holds the use. */
export interface Application extends Range {
  readonly passage: Passage;
}

/** A stretch of a passage, up to the next piece. */
interface Piece {
  readonly start: number;
  readonly from: Passage;
  readonly offset: number;
  /** Set for new text, such as a pasted name. All of it stands for this many characters at `offset`. */
  readonly standsFor: number | undefined;
  /** Set for text that a macro's definition supplied, as against its arguments. */
  readonly application: Application | undefined;
}

/** A matched `expr`, `ty` or the like. Another macro sees it as one token, and cannot look inside. */
export interface SealedFragment {
  readonly kind: FragmentKind;
  readonly length: number;
}

export interface WrittenRange extends Range {
  readonly path: string;
}

export class Passage {
  private lexed: Tokens | undefined = undefined;

  constructor(
    /** Of the file that it is, or that it will become part of. */
    readonly path: string,
    readonly text: string,
    /** None for a file as it is written. */
    private readonly pieces: readonly Piece[] = [],
    /** By offset. */
    readonly sealed = new Map<number, SealedFragment>(),
    /** Whether it strings finished passages together, as against being what one macro gave. */
    private readonly isAssembly = false,
  ) {}

  get tokens(): Tokens {
    return (this.lexed ??= lex(this.text));
  }

  slice({ start, end }: Range): Passage {
    const piece = { start: 0, from: this, offset: start, standsFor: undefined, application: undefined };
    return new Passage(this.path, this.text.slice(start, end), [piece]);
  }

  /** A procedural macro gives its arguments back as plain tokens. */
  unseal({ first, last }: Span): void {
    for (let index = first; index <= last && this.sealed.size > 0; index++)
      this.sealed.delete(this.tokens.start(index));
  }

  /** Where a character is written: in the file, in an argument or in a macro's definition. */
  originOf(offset: number): { readonly path: string; readonly offset: number } {
    const piece = this.pieceAt(offset);
    return piece ? piece.from.originOf(offsetBefore(piece, offset)) : { path: this.path, offset };
  }

  /** The application whose definition supplied a character. Only names of one application mean the same variable. */
  applicationAt(offset: number): Application | undefined {
    const piece = this.pieceAt(offset);
    return piece && (piece.application ?? piece.from.applicationAt(offsetBefore(piece, offset)));
  }

  /** The written file, or the output of the one macro, that a character is part of. */
  containerAt(offset: number): Passage {
    const piece = this.isAssembly ? this.pieceAt(offset) : undefined;
    return piece ? piece.from.containerAt(offsetBefore(piece, offset)) : this;
  }

  /** Where to show a range in the written file: at the same text if the file has it, or else at the macro's name. */
  placeOf({ start, end }: Range): Range {
    const first = this.placeOfCharacter(start);
    if (end <= start) return { start: first.start, end: first.start };
    return { start: first.start, end: Math.max(first.end, this.placeOfCharacter(end - 1).end) };
  }

  private placeOfCharacter(offset: number): Range {
    const piece = this.pieceAt(offset);
    if (!piece) return { start: offset, end: offset + 1 };
    const { from, application, standsFor } = piece;
    if (standsFor === undefined && !application) return from.placeOfCharacter(offsetBefore(piece, offset));
    const [passage, start, end] = application
      ? [application.passage, application.start, application.end]
      : [from, piece.offset, piece.offset + (standsFor ?? 1)];
    // One lookup for the whole name, since two at each level would double with the depth.
    const place = passage.placeOfCharacter(start);
    return place.end - place.start > 1 ? place : { start: place.start, end: place.start + end - start };
  }

  private pieceAt(offset: number): Piece | undefined {
    return this.pieces[Math.max(0, countLeading(this.pieces, ({ start }) => start <= offset) - 1)];
  }
}

function offsetBefore({ start, offset, standsFor }: Piece, at: number): number {
  return standsFor === undefined ? offset + at - start : offset;
}

/** A long string or comment costs a step for each so many characters. */
const CHARACTERS_PER_STEP = 16;

export class PassageBuilder {
  /** Kept apart, since reading a string that is still growing copies all of it. */
  lastCharacter = "";
  private text = "";
  private readonly pieces: Piece[] = [];
  private readonly sealed = new Map<number, SealedFragment>();
  /** The token that would continue the latest piece. */
  private following = -1;

  constructor(
    private readonly path: string,
    private readonly budget?: Budget,
  ) {}

  /** The offset at which a new piece would start. */
  get nextOffset(): number {
    return this.pieces.length === 0 ? 0 : this.text.length + 1;
  }

  /** Neighbouring tokens keep what is between them, so that `>` and `=` stay one operator. */
  copy(from: Passage, { first, last }: Span, application?: Application): void {
    if (last < first) return;
    const { tokens } = from;
    const latest = this.pieces.at(-1);
    const continues = first === this.following && latest?.from === from && latest.application === application;
    const start = continues ? tokens.end(first - 1) : tokens.start(first);
    if (!continues) this.open(from, start, undefined, application);
    const shift = this.text.length - start;
    this.add(from.text.slice(start, tokens.end(last)), last - first + 1);
    this.following = last + 1;
    for (let index = first; index <= last && from.sealed.size > 0; index++) {
      const fragment = from.sealed.get(tokens.start(index));
      if (fragment) this.sealed.set(tokens.start(index) + shift, fragment);
    }
  }

  /** A stretch of text with its comments. It does not lex the passage. */
  append(from: Passage, { start, end }: Range): void {
    this.open(from, start, undefined);
    this.text += from.text.slice(start, end);
  }

  /** New text that stands for a range of another passage. */
  write(text: string, { passage, start, end }: Application): void {
    this.open(passage, start, end - start, undefined);
    this.add(text, 1);
  }

  /** Makes one token of all that `fill` adds. */
  seal(kind: FragmentKind, fill: () => void): void {
    const start = this.nextOffset;
    this.following = -1;
    fill();
    if (this.text.length > start) this.sealed.set(start, { kind, length: this.text.length - start });
  }

  finish(): Passage {
    return new Passage(this.path, this.text, this.pieces, this.sealed);
  }

  /** For a passage that strings finished ones together. */
  assemble(): Passage {
    return new Passage(this.path, this.text, this.pieces, undefined, true);
  }

  private open(from: Passage, offset: number, standsFor: number | undefined, application?: Application): void {
    if (this.pieces.length > 0) this.text += " ";
    this.pieces.push({ start: this.text.length, from, offset, standsFor, application });
    this.following = -1;
  }

  private add(text: string, tokenCount: number): void {
    this.budget?.spend(Math.max(tokenCount, Math.floor(text.length / CHARACTERS_PER_STEP)));
    this.text += text;
    this.lastCharacter = text.slice(-1);
  }
}

/** Tokens of one passage. */
export interface Excerpt extends Span {
  readonly passage: Passage;
}

export function wholeOf(passage: Passage): Excerpt {
  return { passage, first: 0, last: passage.tokens.count - 1 };
}
