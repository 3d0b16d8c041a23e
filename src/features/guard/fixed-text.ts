/** The tokens that a proof may not change: what is left of code without proof text, layout and harmless attributes. */
import { readAttribute } from "../../syntax/attributes.js";
import { endsValue, splitAtCommas } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { metaText, significantMetas, waivesProof } from "../comparison/attributes.js";
import { atomicGhostPart, proofMarks, type Cut, type ProofMarks } from "./proof-marks.js";

export interface Piece {
  readonly text: string;
  readonly token: number;
  /** Which version may lack it. */
  readonly missable?: "old" | "new" | "either" | undefined;
  /** For a missable `{`, its `}`, which goes with it. */
  readonly closer?: number | undefined;
  readonly isContract?: boolean;
}

export interface Reading {
  /** Spec code, where parentheses around a term are often there only for a trigger. */
  readonly isSpec?: boolean;
  /** Stretches to leave out, such as nested items. */
  readonly without?: readonly Span[];
  /** Keeps the ghost statement that the span starts with. */
  readonly keepsFirst?: boolean;
}

export function fixedText(file: SourceFile, span: Span | undefined, reading: Reading = {}): Piece[] {
  return span ? new FixedTextReader(file, span, reading).read() : [];
}

export function joined(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join(" ");
}

const TERM_PARTS = tagSet(".", "::", "@", "->", "(", "[", "self", "Self", "<number>");

class FixedTextReader {
  private readonly tokens: Tokens;
  private readonly marks: ProofMarks;
  private readonly pieces: Piece[] = [];
  /** Stretches to pass over, from first token to last. */
  private readonly skips = new Map<number, number>();
  private readonly armEnds = new Set<number>();

  constructor(
    private readonly file: SourceFile,
    private readonly span: Span,
    private readonly reading: Reading,
  ) {
    this.tokens = file.tokens;
    this.marks = file.shared(proofMarks);
    for (const { first, last } of reading.without ?? []) this.skips.set(first, last);
  }

  read(): Piece[] {
    for (let index = this.span.first; index <= this.span.last;) index = this.step(index) + 1;
    return this.pieces;
  }

  /** Returns the last token that it dealt with. */
  private step(index: number): number {
    const { tokens, span } = this;
    const skipped = this.skips.get(index);
    if (skipped !== undefined) return skipped;
    const cut = this.reading.keepsFirst && index === span.first ? undefined : this.marks.cuts.get(index);
    if (cut && cut.last <= span.last) return this.replace(index, cut);
    switch (tokens.tag(index)) {
      case "#":
        return this.attribute(index);
      case "proof":
        if (this.reading.isSpec && index < span.last - 1 && this.startsProofBlock(index))
          return tokens.partner(index + 1);
        break;
      case ",":
        if (this.isIdleComma(index)) return index;
        break;
      case ";":
        this.semicolon(index);
        return index;
      case "(":
      case "[":
      case "{":
        this.open(index);
        return index;
      case "}":
        this.close(index);
        return index;
      case "<string>":
        this.pieces.push({ text: tokens.text(index).replaceAll("\r\n", "\n"), token: index });
        return index;
      default:
    }
    this.push(index);
    return index;
  }

  private push(token: number): void {
    const missable = this.marks.addable.has(token) ? "old" : undefined;
    this.pieces.push({ text: this.tokens.text(token), token, missable });
  }

  private previous(back = 1): string | undefined {
    return this.pieces.at(-back)?.text;
  }

  private replace(token: number, { last, replacement, isContract }: Cut): number {
    if (isContract) {
      const clauses = fixedText(this.file, { first: token + 1, last }, { isSpec: true });
      const text = `${this.tokens.text(token)} ${joined(clauses)}`;
      this.pieces.push({ text, token, missable: "old", isContract });
    }
    for (const text of replacement) this.pieces.push({ text, token });
    if (replacement.at(-1) === "}" && this.tokens.tag(last + 1) === ",") this.skips.set(last + 1, last + 1);
    return last;
  }

  private attribute(hash: number): number {
    const attribute = readAttribute(this.tokens, hash);
    if (!attribute) {
      this.push(hash);
      return hash;
    }
    for (const meta of significantMetas(this.tokens, [attribute])) {
      if (!waivesProof(meta)) this.pieces.push({ text: metaText(this.tokens, meta), token: hash });
    }
    return attribute.last;
  }

  private startsProofBlock(index: number): boolean {
    const before = this.tokens.tag(index - 1);
    return this.tokens.tag(index + 1) === "{" && (before === "{" || before === ";" || before === "}");
  }

  /** One that ends a list or follows a match arm's block. The comma of `(x,)` makes a tuple. */
  private isIdleComma(comma: number): boolean {
    const { tokens } = this;
    if (comma === this.span.last || tokens.tag(comma + 1) === ">") return true;
    if (tokens.tag(comma - 1) === "}" && tokens.tag(tokens.partner(comma - 1) - 1) === "=>") return true;
    if (tokens.tag(comma + 1) !== ")") return tokens.isCloser(comma + 1);
    const opener = tokens.partner(comma + 1);
    const isList = tokens.isName(opener - 1) || [">", "!", "]"].includes(tokens.tag(opener - 1));
    return isList || splitAtCommas(tokens, tokens.inside(opener), "expressions").length > 1;
  }

  private semicolon(token: number): void {
    const previous = this.previous();
    if (previous === undefined || previous === "{" || previous === ";") return;
    const isIdle = this.marks.scaffolding.has(token) || (previous === "}" && this.tokens.isWord(token + 1));
    this.pieces.push({ text: ";", token, missable: isIdle ? "either" : undefined });
  }

  private open(token: number): void {
    const { tokens } = this;
    const closer = tokens.partner(token);
    const ghostPart = atomicGhostPart(tokens, token);
    if (ghostPart >= 0 && ghostPart < closer) this.skips.set(ghostPart, closer - 1);
    if (this.marks.scaffolding.has(token)) {
      this.pieces.push({ text: "{", token, missable: "either", closer });
      if (tokens.tag(token - 1) === "=>") this.armEnds.add(closer);
    } else if (this.reading.isSpec && this.wrapsTerm(token)) {
      this.skips.set(closer, closer);
    } else {
      this.push(token);
    }
  }

  private close(token: number): void {
    if (this.previous() === "{" && this.previous(2) === "else") this.pieces.length -= 2;
    else this.push(token);
    if (this.armEnds.has(token)) this.pieces.push({ text: ",", token, missable: "either" });
  }

  /** Whether these parentheses hold one term with no operator, and are no call's. */
  private wrapsTerm(opener: number): boolean {
    const { tokens } = this;
    const before = this.pieces.at(-1)?.token ?? -1;
    const closer = tokens.partner(opener);
    if (tokens.tag(opener) !== "(" || closer === opener + 1 || tokens.tag(closer + 1) === "(") return false;
    if (endsValue(tokens, before) || (tokens.tag(before) === "!" && tokens.isName(before - 1))) return false;
    for (let index = opener + 1; index < closer; index = tokens.next(index)) {
      const attribute = readAttribute(tokens, index);
      const isOperatorWord = tokens.isName(index) && tokens.isWord(index + 1);
      if (attribute) index = attribute.last;
      else if (isOperatorWord || !(tokens.isName(index) || tokens.isIn(index, TERM_PARTS))) return false;
    }
    return true;
  }
}
